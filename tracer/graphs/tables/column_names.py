"""What the names in a header say about their columns."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, permutations

from tracer.graphs.tables.rows import Row

TITLE_LINES = 10
"""How far down a header is looked for."""

LABEL_NAMES = ("id", "node", "vertex", "label", "name")
"""Of a column that lists the vertices."""

_THING = "(?:node|vertex|id|name|label|station|city|user|person|protein|gene|actor|end|point)"
_PLAIN_PAIRS = [
    (re.compile(f"{_THING}*(?:{one}){_THING}*"), re.compile(f"{_THING}*(?:{other}){_THING}*"))
    for one, other in (
        ("source|src|from|origin", "target|tgt|dst|dest|destination|to"),
        ("tail|parent|sender|ego|left|subject", "head|child|receiver|recipient|alter|right|object"),
        ("von|quelle|origen|de", "nach|ziel|destino|vers"),
        (f"{_THING}[1au]", f"{_THING}[2bv]"),
        ("source|src|from|origin|start", "target|tgt|dst|dest|destination|to|end"),
    )
]
"""The surest first."""
_ROLES = {
    (one, other)
    for ones, others in (
        ("source src from origin start f s", "target tgt trg dst dest destination to end t"),
        ("tail parent sender left first", "head child receiver right second"),
    )
    for one in ones.split()
    for other in others.split()
} | {tuple(pair.split("/")) for pair in "1/2 a/b u/v i/j".split()}
_NEXT = {"2": "3", "b": "c"}
_VALUES = set(
    """weight weights cost costs price value values score count counts length distance dist
    capacity rating rank time timestamp date year at lat latitude lon lng long longitude x y z
    pos position depth size amount freq frequency strength age degree port w""".split()
)
_KINDS = set(
    "user customer author actor person item movie product paper article event group book".split()
)
_RELATED = {*"friend follower followee partner neighbor neighbour".split(), *chain(*_ROLES)}
_OTHER_WORDS = """node vertex id name label edge link gene protein station city type relation
    interaction column col var index key""".split()
_COLUMN_WORDS = {word for word in chain(_VALUES, _KINDS, _OTHER_WORDS, _RELATED) if len(word) > 1}


@lru_cache(4096)
def words_of(name: str) -> tuple[str, ...]:
    """`FromNodeId` and `from_node_id` have the same."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:80])
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def plain_ends(names: Sequence[str]) -> list[tuple[int, int]]:
    """Columns that are called a source and a target, in so many words."""
    joined = ["".join(words_of(name)) for name in names[:100]]
    for one, other in _PLAIN_PAIRS:
        sources = [i for i, name in enumerate(joined) if one.fullmatch(name)]
        targets = [i for i, name in enumerate(joined) if other.fullmatch(name) and i not in sources]
        if sources and targets and not _goes_on(names, names[targets[0]]):
            return list(zip(sources, targets, strict=False))
    return []


def paired_ends(names: Sequence[str]) -> list[tuple[int, int]]:
    """Columns whose names differ only in a role, as `from_bus` and `to_bus` do."""
    found = []
    for (i, one), (j, other) in permutations(enumerate(map(words_of, names[:60])), 2):
        if len(one) == len(other) and _VALUES.isdisjoint(one) and not "".join(one).isdecimal():
            differing = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
            if len(differing) == 1 and differing[0] in _ROLES and not _goes_on(names, names[j]):
                found.append((i, j))
    return found


def _goes_on(names: Sequence[str], second: str) -> bool:
    """`E1, E2, E3` is a series, and no pair."""
    *stem, last = words_of(second)
    return last in _NEXT and (*stem, _NEXT[last]) in map(words_of, names[:100])


def header_among(rows: Sequence[Row]) -> int | None:
    """The first row that names a source and a target, and is as wide as a header would be."""
    for position, (_, fields) in enumerate(rows[:TITLE_LINES]):
        if ends := plain_ends(fields):
            below = rows[position + 1 : position + 2]
            titled = any(plain_ends(each) and each != fields for _, each in below)
            if not titled and all(max(ends[0]) < len(each) for _, each in below):
                return position
    return None


def is_column_name(name: str) -> bool:
    """Such as `user_id`, or R's `V1`."""
    words = [word for word in words_of(name) if not word.isdecimal()]
    return bool(words and _COLUMN_WORDS.issuperset(words)) or bool(re.fullmatch(r"[VX]\d+", name))


def names_a_value(name: str, *, surely: bool = False) -> bool:
    """A letter such as `x` may name anything."""
    return any(word in _VALUES and len(word) > surely for word in words_of(name))


def names_a_role(name: str) -> bool:
    """Such as `parent`, which is another vertex."""
    return name.casefold() in _RELATED


def is_value_name(name: str) -> bool:
    """A whole word, such as `weight`."""
    return len(name) > 1 and name.casefold() in _VALUES


def heads_values(names: Sequence[str]) -> bool:
    """Whether a row goes on as only a header does: `a,b,weight`."""
    return any(map(is_value_name, names[2:12]))


def names_the_row(name: str) -> bool:
    """Whether it is what an index is called, or the id of an edge."""
    words = set(words_of(name)) - {"id", "no", "nr", "number", "0"}
    whole = words <= {"unnamed", "index", "row", "edge", "link", "suid", "eid", "idx"}
    return whole and name != "0"


def name_two_kinds(one: str, other: str) -> bool:
    """Such as `userId` and `movieId`, which each have their own numbers."""
    kinds = [_KINDS.intersection(words_of(name)) for name in (one, other)]
    return all(kinds) and kinds[0] != kinds[1]
