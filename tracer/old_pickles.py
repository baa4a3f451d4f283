"""Keep loading the results that releases 0.1.0 and 0.2.0 pickled.

A pickle names each class by the module that defined it, and many of those modules have moved. This
is the only place that knows their old names. Importing it puts a small stand-in for each into
`sys.modules`. `pickle.load` finds the stand-ins even in a process that has not imported `tracer`,
because Python imports a package before it looks for a module inside it.

When a class that a release can pickle moves or gains a field, it needs a line here. The pickles in
tests/data/frozen/pickles show whether one is missing.
"""

import sys
from collections.abc import Callable, Mapping
from types import ModuleType

from core.events import fill_in_when_unpickled
from tracer.replay.public_events import Fraction
from tracer.replay.replay import _from_lines
from tracer.replay.snapshot import Snapshot
from tracer.state import graph
from tracer.system.errors import InputError
from tracer.verify.certificate.report import ResultReport, Undecided
from tracer.verify.ratio_bounds import Bound
from tracer.verify.report import Gap, Ratio, Report, Violation


class _Attributes:
    """Stands in for an internal class of 0.1.0, and merely holds the attributes that it had."""


def _unsupported_error() -> type:
    from tracer.run.recording import UnsupportedError

    return UnsupportedError


def _migrated_history() -> type:
    from tracer.replay.index.migration import MigratedHistory

    return MigratedHistory


def _add_module(
    name: str,
    contents: Mapping[str, object],
    on_demand: Mapping[str, Callable[[], object]] | None = None,
) -> None:
    """Add a stand-in module. The functions in `on_demand` import what start-up should not."""

    def import_on_demand(attribute: str) -> object:
        if on_demand is None or attribute not in on_demand:
            raise AttributeError(f"module {name!r} has no attribute {attribute!r}")
        return on_demand[attribute]()

    module = sys.modules[name] = ModuleType(name)
    vars(module).update(contents, __getattr__=import_on_demand)


_add_module("tracer.errors", {"InputError": InputError})
_add_module("tracer.recording", {}, {"UnsupportedError": _unsupported_error})
_add_module("tracer.checker", {})
_add_module("tracer.checker.bounds", {"Bound": Bound})
_add_module(
    "tracer.checker.report", {"Gap": Gap, "Ratio": Ratio, "Report": Report, "Violation": Violation}
)
_add_module("tracer.results", {})
_add_module("tracer.results.report", {"ResultReport": ResultReport, "Undecided": Undecided})
_add_module("tracer.history", {})
_add_module("tracer.history.handing", {"Fraction": Fraction})
_add_module("tracer.history.replay", {"_from_lines": _from_lines})

# 0.1.0 pickled a snapshot with its whole index, which `MigratedHistory` converts.
_add_module("tracer.history.snapshot", {"Snapshot": Snapshot})
_add_module("tracer.history.index", {"Listing": _Attributes}, {"Index": _migrated_history})
_add_module("tracer.history.payments", {"Payments": _Attributes, "_Kind": _Attributes})
vars(graph).setdefault("Part", _Attributes)

# These fields came after 0.1.0. `core.events` does the same for the events.
fill_in_when_unpickled(Report, {"cases": {}, "gaps": ()})
# These came after 0.2.0.
fill_in_when_unpickled(Violation, {"source": None, "details": ()})
