"""What the names in a header say about their columns."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, permutations

from tracer.graphs.tables.rows import Row

MAX_HEADER_ROW = 10
"""How many rows down a header is looked for."""
MAX_COLUMNS = 12
"""How many columns are examined for what their values show."""
LABEL_NAMES = ("id", "node", "vertex", "label", "name")
"""The names of a column that lists the vertices."""

# These bound the time that is spent on a very wide table, or on a very long field.
_MAX_NAMES = 100
_MAX_NAMES_IN_PAIRS = 60
_MAX_NAME_LENGTH = 80

_NOUN = "(?:node|vertex|id|name|label|station|city|user|person|protein|gene|actor|end|point)"
_SOURCE_TARGET_PATTERNS = [
    (re.compile(f"{_NOUN}*(?:{one}){_NOUN}*"), re.compile(f"{_NOUN}*(?:{other}){_NOUN}*"))
    for one, other in (
        ("source|src|from|origin", "target|tgt|dst|dest|destination|to"),
        ("tail|parent|sender|ego|left|subject", "head|child|receiver|recipient|alter|right|object"),
        ("von|quelle|origen|de", "nach|ziel|destino|vers"),
        (f"{_NOUN}[1au]", f"{_NOUN}[2bv]"),
        ("source|src|from|origin|start", "target|tgt|dst|dest|destination|to|end"),
    )
]
"""Patterns for the names of a source and a target column, the most reliable first."""
_ROLE_PAIRS = {
    (one, other)
    for ones, others in (
        ("source src from origin start f s", "target tgt trg dst dest destination to end t"),
        ("tail parent sender left first", "head child receiver right second"),
    )
    for one in ones.split()
    for other in others.split()
} | {("0", "1"), ("1", "2"), ("a", "b"), ("u", "v"), ("i", "j")}
"""Pairs of words that tell the two ends apart in names that are otherwise equal."""
_SUCCESSOR = {"1": "2", "2": "3", "b": "c"}
_VALUE_WORDS = set(
    """weight weights cost costs price value values score count counts length distance dist
    capacity rating rank time timestamp date year at lat latitude lon lng long longitude x y z
    pos position depth size amount freq frequency strength age degree port w""".split()
)
_KIND_WORDS = set(
    "user customer author actor person item movie product paper article event group book".split()
)
"""Kinds of things that commonly form the two sides of a bipartite graph."""
_ROLE_WORDS = {*"friend follower followee partner neighbor neighbour".split(), *chain(*_ROLE_PAIRS)}
_OTHER_WORDS = """node vertex id name label edge link gene protein station city type relation
    interaction column col var index key""".split()
_HEADER_WORDS = {
    word for word in chain(_VALUE_WORDS, _KIND_WORDS, _OTHER_WORDS, _ROLE_WORDS) if len(word) > 1
}


@lru_cache(4096)
def words_of(name: str) -> tuple[str, ...]:
    """Return the words and numbers in lower case: `FromNodeId` and `from_node_id` give the same."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:_MAX_NAME_LENGTH])
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def source_target_columns(names: Sequence[str]) -> list[tuple[int, int]]:
    """Return the pairs of columns with well-known names of ends: `source,target`, `node1,node2`."""
    joined = ["".join(words_of(name)) for name in names[:_MAX_NAMES]]
    for source, target in _SOURCE_TARGET_PATTERNS:
        sources = [i for i, name in enumerate(joined) if source.fullmatch(name)]
        targets = [
            i for i, name in enumerate(joined) if target.fullmatch(name) and i not in sources
        ]
        if sources and targets and not _has_successor(names, names[targets[0]]):
            return list(zip(sources, targets, strict=False))
    return []


def paired_end_columns(names: Sequence[str]) -> list[tuple[int, int]]:
    """Return the pairs of columns whose names differ only in a role, like `from_bus,to_bus`."""
    found = []
    columns = enumerate(map(words_of, names[:_MAX_NAMES_IN_PAIRS]))
    for (i, one), (j, other) in permutations(columns, 2):
        if len(one) != len(other) or not _VALUE_WORDS.isdisjoint(one) or "".join(one).isdecimal():
            continue
        differing = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
        differ_in_role = len(differing) == 1 and differing[0] in _ROLE_PAIRS
        if differ_in_role and not _has_successor(names, names[j]):
            found.append((i, j))
    return found


def _has_successor(names: Sequence[str], second: str) -> bool:
    """Return whether a third name follows the second, as in `E1,E2,E3`, which is not a pair."""
    *stem, last = words_of(second)
    return last in _SUCCESSOR and (*stem, _SUCCESSOR[last]) in map(words_of, names[:_MAX_NAMES])


def find_source_target_header(rows: Sequence[Row]) -> int | None:
    """Return the index of the first row that names a source and a target, or None.

    The next row must have those columns and must not be another such header. That rules out a
    title like "Roads from A to B".
    """
    for index, (_, fields) in enumerate(rows[:MAX_HEADER_ROW]):
        if not (ends := source_target_columns(fields)):
            continue
        if index + 1 == len(rows):
            return index
        below = rows[index + 1][1]
        below_is_header = source_target_columns(below) and below != fields
        if not below_is_header and max(ends[0]) < len(below):
            return index
    return None


def form_of(label: str) -> str:
    """Return the label with `*` for each number, and for a single letter at its end."""
    return re.sub(r"\d+|(?<![^\W\d_])[^\W\d_]$", "*", label)


def is_typical_column_name(name: str) -> bool:
    """Return whether the name has only words common in headers, like `user_id`, or is R's `V1`."""
    words = [word for word in words_of(name) if not word.isdecimal()]
    return bool(words and _HEADER_WORDS.issuperset(words)) or bool(re.fullmatch(r"[VX]\d+", name))


def mentions_value(name: str, *, ignore_letters: bool = False) -> bool:
    """Return whether a word of the name is a quantity, like `weight` or the less certain `x`."""
    shortest = 2 if ignore_letters else 1
    return any(word in _VALUE_WORDS and len(word) >= shortest for word in words_of(name))


def is_value_name(name: str) -> bool:
    """Return whether the whole name is a quantity such as `weight`, and not a single letter."""
    return len(name) > 1 and name.casefold() in _VALUE_WORDS


def has_value_column(names: Sequence[str]) -> bool:
    """Return whether a name after the first two is a quantity, as in `a,b,weight`."""
    return any(map(is_value_name, names[2:MAX_COLUMNS]))


def is_end_name(name: str) -> bool:
    """Return whether the name is that of a source or a target, which calls for the other one."""
    singular = "".join(words_of(name)).removesuffix("s")
    return any(each.fullmatch(singular) for each in _SOURCE_TARGET_PATTERNS[0])


def is_role_name(name: str) -> bool:
    """Return whether the name refers to another vertex, as `parent` and `friend` do."""
    return name.casefold() in _ROLE_WORDS


def is_row_id_name(name: str) -> bool:
    """Return whether the name suits a column that identifies the row: `index`, `edge_id` or ""."""
    words = set(words_of(name)) - {"id", "no", "nr", "number", "0"}
    row_words = {"unnamed", "index", "row", "edge", "link", "suid", "eid", "idx"}
    return words <= row_words and name != "0"


def name_different_kinds(one: str, other: str) -> bool:
    """Return whether two names refer to different kinds of things, like `userId` and `movieId`."""
    kinds = [_KIND_WORDS.intersection(words_of(name)) for name in (one, other)]
    return all(kinds) and kinds[0] != kinds[1]
