"""For each planted bug, a small graph on which the checker reports it.

Many bugs show only under some orders of the edges and the vertices, so keep both as they are.
"""

import json
from collections import namedtuple
from pathlib import Path

Witness = namedtuple("Witness", "edges costs rule")
"""The arguments for `log_of`, and the rule that is broken first. Some rules need `--audit`."""


def _parse(entry):
    edges = [tuple(edge.split("-")) for edge in entry["edges"].split()]
    costs = {str(v): int(cost) for v, cost in enumerate(entry["costs"].split())}
    return Witness(edges, costs, entry["rule"])


_ENTRIES = json.loads(Path(__file__).with_suffix(".json").read_text("utf-8"))
WITNESSES = {bug: _parse(entry) for bug, entry in _ENTRIES.items()}
