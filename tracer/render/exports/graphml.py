"""The graph that remains after the hitting set is removed, as GraphML."""

import re
from collections.abc import Collection, Iterator
from unicodedata import is_normalized
from xml.sax.saxutils import quoteattr

from tracer.log.numbers import float_text
from tracer.log.text import printable
from tracer.replay.queries.subgraphs import Blocks, induced
from tracer.replay.replay import Replay

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _ids(labels: Collection[str]) -> dict[str, str]:
    """Return a distinct id for each label, as a quoted attribute.

    Characters that XML cannot hold are escaped, and `_` is appended while that gives a taken id.
    """
    taken = set(labels)
    ids = {}
    for label in labels:
        text = _NOT_XML.sub(lambda match: printable(match[0]), label)
        while text != label and text in taken:
            text += "_"
        taken.add(text)
        ids[label] = quoteattr(text)
        if not is_normalized("NFC", text):  # Composing its accents could give another label.
            ids[label] = ids[label].encode("ascii", "xmlcharrefreplace").decode()
    return ids


def graphml(replay: Replay) -> Iterator[str]:
    """Yield the lines of the file. An edge's kind is its block's: bridge, cycle or diamond."""
    costs = replay.history.state.costs
    removed = set(replay.state_at(-1).hitting_set)
    remainder = induced(replay.history.neighbours, (v for v in costs if v not in removed))
    ids = _ids(costs)
    blocks = Blocks(remainder)
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield '<key id="cost" for="node" attr.name="cost" attr.type="string"/>'
    yield '<key id="kind" for="edge" attr.name="kind" attr.type="string"/>'
    yield '<key id="cost_decimal" for="node" attr.name="cost_decimal" attr.type="double"/>'
    yield '<graph edgedefault="undirected">'
    for v in remainder:
        rounded = f'<data key="cost_decimal">{float_text(costs[v])}</data>'
        yield f'<node id={ids[v]}><data key="cost">{costs[v]}</data>{rounded}</node>'
    for u, neighbours in remainder.items():
        for v, edges in neighbours.items():
            if u < v:
                kind = f'<data key="kind">{blocks.kind(u, v)}</data>'
                yield from [f"<edge source={ids[u]} target={ids[v]}>{kind}</edge>"] * edges
    yield "</graph></graphml>"
