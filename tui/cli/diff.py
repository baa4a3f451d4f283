"""`diamonds diff`: shows where two runs first differ, and how their results differ.

The comparison itself is in `tracer.replay.queries.difference`.
"""

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import orjson

from core.events import Event, Exact, Label
from tracer.log import text
from tracer.log.encode import encode
from tracer.log.numbers import brief
from tracer.replay.explanations.marks import names, plain
from tracer.replay.explanations.summary import summary
from tui.cli import options
from tui.cli.explanations.tables import listing
from tui.cli.output import Status, UsageError, paint, path_text, print_json, worst

if TYPE_CHECKING:
    from tracer.replay.queries.difference import Difference, Divergence
    from tracer.state.fold import State

EXAMPLES = """
    diamonds diff ours.jsonl theirs.jsonl
"""
_MAX_LABELS_IN_EVENT = 10
_MAX_LABELS_IN_LIST = 30
_MAX_NUMBER_WIDTH = 24
"""A longer exact number is shown rounded."""


class _Totals(NamedTuple):
    answer: list[Label]
    cost: Exact
    lower_bound: Exact


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(
        commands, "diff", run, "find the first difference between two traces", EXAMPLES
    )
    parser.add_argument("a", metavar="A", help="the first trace, or - for standard input")
    parser.add_argument("b", metavar="B", help="the second trace, or - for standard input")
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Show the first step at which two runs differ, and how their results differ. Vertices
    are matched by label, and two ways of writing the same step count as equal.

    The exit status is 0 if the runs are the same, and 1 if they are not.
    """
    from tracer.replay.queries.difference import compare
    from tui.cli.trace_input import TraceInput

    if args.a == "-" and args.b == "-":
        raise UsageError("standard input can be read only once")
    traces = TraceInput(args.a), TraceInput(args.b, quiet=True)
    difference = compare(*traces)
    if args.json:
        print_json({"a": path_text(args.a), "b": path_text(args.b), **_as_json(difference)})
    elif difference.same:
        print("The runs are the same.")
    else:
        print(
            text.printable(f"A is {args.a}, and B is {args.b}."), *_as_lines(difference), sep="\n"
        )
    reading_status = worst(trace.status for trace in traces)
    if reading_status != Status.OK:
        return reading_status
    return Status.OK if difference.same else Status.VIOLATED


def _totals(state: "State") -> _Totals:
    """Return the result that a run claims at its end or, if it is unfinished, has so far."""
    if state.finish is not None:
        return _Totals(list(state.finish.hitting_set), state.finish.cost, state.finish.lower_bound)
    cost = sum((state.costs[v] for v in state.answer), Exact(0))
    return _Totals(state.answer, cost, state.lower_bound)


def _only_in(one: _Totals, other: _Totals) -> list[Label]:
    """Return the vertices that are in the first answer but not in the second."""
    return sorted(set(one.answer) - set(other.answer))


def _event_line(side: str, entry: tuple[int, Event] | None) -> str:
    if entry is None:
        return f"  {side}  ends here"
    seq, event = entry
    return f"  {side}  {seq:>6}  {event.type:<18} {plain(summary(event, _MAX_LABELS_IN_EVENT))}"


def _as_lines(difference: "Difference") -> Iterator[str]:
    for name, in_a, in_b in difference.setup:
        yield f"The {name} is {in_a} in A, and {in_b} in B."
    if difference.parting is None:
        yield "Every step is the same."
    else:
        yield from _first_difference_lines(difference.parting)
    a, b = map(_totals, difference.states)
    rows = [
        ("finished", *("no" if state.finish is None else "yes" for state in difference.states)),
        ("vertices removed", len(a.answer), len(b.answer)),
        ("cost", *(brief(run.cost, _MAX_NUMBER_WIDTH, "up") for run in (a, b))),
        ("lower bound", *(brief(run.lower_bound, _MAX_NUMBER_WIDTH, "down") for run in (a, b))),
    ]
    yield from listing(("in the end", "A", "B"), rows)
    for side, vertices in (("A", _only_in(a, b)), ("B", _only_in(b, a))):
        if vertices:
            yield f"  only {side} removes {plain(names(vertices, _MAX_LABELS_IN_LIST))}"


def _first_difference_lines(parting: "Divergence") -> Iterator[str]:
    """Yield the last shared events, the two that differ, and the state just before them."""
    yield ""
    yield "The runs first differ here:"
    for entry in parting.before:
        yield paint(_event_line("=", entry), "dim")
    for side, first in zip("AB", parting.events, strict=True):
        yield _event_line(side, first)
    details = [
        (f"{what} {text.labels(vertices)}", a, b) for what, vertices, a, b in parting.details
    ]
    yield from listing(("what differs", "A", "B"), details)
    if parting.before:
        yield ""
        size = text.count(parting.inserted, "vertex", "vertices")
        bound = brief(parting.lower_bound, rounding="down")
        yield f"Just before, X has {size}, and the lower bound is {bound}."
    rows = [(text.label(v), role, brief(residual)) for v, role, residual in parting.statuses]
    yield from listing(("vertex", "role", "residual"), rows)


def _as_json(difference: "Difference") -> dict[str, object]:
    a, b = map(_totals, difference.states)
    parting = difference.parting
    return {
        "same": difference.same,
        "setup": {name: {"a": in_a, "b": in_b} for name, in_a, in_b in difference.setup},
        "parting": None if parting is None else _first_difference_json(parting),
        "only_in": {"a": _only_in(a, b), "b": _only_in(b, a)},
        "cost": {"a": str(a.cost), "b": str(b.cost)},
        "lower_bound": {"a": str(a.lower_bound), "b": str(b.lower_bound)},
    }


def _first_difference_json(parting: "Divergence") -> dict[str, object]:
    return {
        "a": _event_json(parting.events[0]),
        "b": _event_json(parting.events[1]),
        "details": [
            {"what": what, "vertices": vertices, "a": a, "b": b}
            for what, vertices, a, b in parting.details
        ],
        "inserted": parting.inserted,
        "lower_bound": str(parting.lower_bound),
        "vertices": {
            v: {"role": role, "residual": str(residual)} for v, role, residual in parting.statuses
        },
    }


def _event_json(entry: tuple[int, Event] | None) -> dict[str, object] | None:
    if entry is None:
        return None
    seq, event = entry
    return {"seq": seq, "event": orjson.Fragment(encode(event).strip())}
