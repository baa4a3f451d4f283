"""`diamonds diff`."""

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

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
    from tracer.replay.queries.difference import Difference, Parting
    from tracer.state.fold import State

EXAMPLES = """
    diamonds diff ours.jsonl theirs.jsonl
"""


def register(commands: options.Commands) -> None:
    parser = options.add_command(commands, "diff", run, "find where two runs part", EXAMPLES)
    parser.add_argument("a", metavar="A", help="a trace, or - for standard input")
    parser.add_argument("b", metavar="B", help="another")
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Show the first step at which two runs differ, and how their results differ. Vertices are
    matched by label. Status 0 if the runs are the same, and 1 if not."""
    from tracer.replay.queries.difference import compare
    from tui.cli.loading import Reading

    if args.a == "-" == args.b:
        raise UsageError("standard input can be read only once")
    readings = Reading(args.a), Reading(args.b, quiet=True)
    difference = compare(*readings)
    if args.json:
        print_json({"a": path_text(args.a), "b": path_text(args.b), **_as_json(difference)})
    elif difference.same:
        print("The runs are the same.")
    else:
        print(
            text.printable(f"A is {args.a}, and B is {args.b}."), *_as_lines(difference), sep="\n"
        )
    damage = worst(reading.status for reading in readings)
    return damage or (Status.OK if difference.same else Status.VIOLATED)


def _result(state: "State") -> tuple[list[Label], Exact, Exact]:
    """As claimed at the end, or else so far."""
    if state.finish is not None:
        return list(state.finish.hitting_set), state.finish.cost, state.finish.lower_bound
    return state.answer, sum((state.costs[v] for v in state.answer), Exact(0)), state.lower_bound


def _only(difference: "Difference") -> tuple[list[Label], list[Label]]:
    one, other = (set(_result(state)[0]) for state in difference.states)
    return sorted(one - other), sorted(other - one)


def _line(side: str, entry: tuple[int, Event] | None) -> str:
    if entry is None:
        return f"  {side}  ends here"
    return f"  {side}  {entry[0]:>6}  {entry[1].type:<18} {plain(summary(entry[1], 10))}"


def _as_lines(difference: "Difference") -> Iterator[str]:
    yield from (f"The {name} is {a} in A, and {b} in B." for name, a, b in difference.setup)
    if (parting := difference.parting) is None:
        yield "Every step is the same."
    else:
        yield from _parting_lines(parting)
    results = [_result(state) for state in difference.states]
    rows = [
        ("finished", *("no" if state.finish is None else "yes" for state in difference.states)),
        ("vertices removed", *(len(answer) for answer, _, _ in results)),
        ("cost", *(brief(cost, 24) for _, cost, _ in results)),
        ("lower bound", *(brief(bound, 24) for _, _, bound in results)),
    ]
    yield from listing(("in the end", "A", "B"), rows, len(rows), None)
    for side, only in zip("AB", _only(difference), strict=True):
        yield from [f"  only {side} removes {plain(names(only, 30))}"] if only else []


def _parting_lines(parting: "Parting") -> Iterator[str]:
    yield from ("", "The runs part here:")
    yield from (paint(_line("=", entry), "dim") for entry in parting.before)
    yield from (_line(side, entry) for side, entry in zip("AB", parting.events, strict=True))
    details = [
        (f"{what} {text.labels(vertices)}", a, b) for what, vertices, a, b in parting.details
    ]
    yield from listing(("what differs", "A", "B"), details, len(details), None)
    if parting.before:
        yield ""
        size = text.count(parting.inserted, "vertex", "vertices")
        yield f"Just before, X has {size}, and the lower bound is {brief(parting.lower_bound)}."
    rows = [(text.label(v), role, brief(residual)) for v, role, residual in parting.standings]
    yield from listing(("vertex", "role", "residual"), rows, len(rows), None)


def _as_json(difference: "Difference") -> dict[str, object]:
    def side(entry: tuple[int, Event] | None) -> object:
        return entry and {"seq": entry[0], "event": orjson.Fragment(encode(entry[1]).strip())}

    parting, results = difference.parting, [_result(state) for state in difference.states]
    return {
        "same": difference.same,
        "setup": {name: {"a": a, "b": b} for name, a, b in difference.setup},
        "parting": parting
        and {
            "a": side(parting.events[0]),
            "b": side(parting.events[1]),
            "details": [
                dict(zip(("what", "vertices", "a", "b"), each, strict=True))
                for each in parting.details
            ],
            "inserted": parting.inserted,
            "lower_bound": str(parting.lower_bound),
            "vertices": {
                v: {"role": role, "residual": str(left)} for v, role, left in parting.standings
            },
        },
        "only_in": dict(zip("ab", _only(difference), strict=True)),
        "cost": {"a": str(results[0][1]), "b": str(results[1][1])},
        "lower_bound": {"a": str(results[0][2]), "b": str(results[1][2])},
    }
