"""The document on the state of a run just after an event.

As in the paper, X is the set of chosen vertices, and L is the list of triples (Section 5.2.2): each
is a cycle C with a top and a bottom handle, whose least residual costs are t(C) and b(C).
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from core.events import Label
from tracer.replay.documents.model import (
    Block,
    Document,
    Paragraph,
    Row,
    Table,
    columns,
    first_rows,
)
from tracer.replay.documents.topics import AboutInequality, AboutVertex
from tracer.replay.explanations.marks import full_name
from tracer.replay.explanations.story import story
from tracer.replay.figures import down, up
from tracer.replay.queries.witness import witness_at
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot

_DECISIONS = {None: "", True: "in the answer", False: "out of the answer"}
"""What reverse delete has decided about a vertex of X. None means that it has not been visited."""
_EARLIER_DECISIONS = {None: "", True: "needed then", False: "put back"}
"""The same, once an improvement has changed the answer."""


def state_document(
    replay: Replay, seq: int, max_rows: int | None, step_of_proof: Sequence[Block] = ()
) -> Document:
    """Return the event in words, the totals, and tables of the vertices, X and L.

    The proof of an improved bound has no use for those tables, so its step replaces them.
    """
    state = replay.state_at(seq)
    iteration = replay.history.iteration_at(seq)
    title = f"seq {seq}, {replay.recorded(seq).type}"
    if iteration:
        title += f", iteration {iteration}"
    blocks: list[Block] = [
        Paragraph(story(replay, seq, witness_at(replay, seq))),
        Paragraph(f"cost {up(state.cost)}, lower bound {down(state.lower_bound)}"),
    ]
    if step_of_proof:
        return Document(title, [*blocks, *step_of_proof])
    if state.improved is not None:
        text = "The roles are those in the improved answer. The residuals and X are those of the "
        blocks.append(Paragraph(f"{text}paper's run, which came before it."))
    # An inequality is shown only during its own iteration, once it has been added.
    coefficients = state.coefficients if iteration and state.inequality_count >= iteration else {}
    event = state.recorded_inequality
    if coefficients and event is not None:
        y = "not raised yet" if state.y is None else f"= {down(state.y)}"
        text = f"{event.kind} inequality {event.iteration}: right side {down(event.rhs)}, y {y}"
        blocks.append(Paragraph(text, link=AboutInequality(state.inequality_count)))
    blocks += _vertex_table(replay, state, coefficients, max_rows)
    blocks += _chosen_table(state, max_rows)
    blocks += _triple_table(state, max_rows)
    return Document(title, blocks)


def _vertex_table(
    replay: Replay, state: Snapshot, coefficients: Mapping[Label, Fraction], max_rows: int | None
) -> Iterator[Table]:
    """Yield the table of all vertices, with those of the current inequality first."""

    def row(v: Label) -> Row:
        coefficient = up(coefficients[v]) if v in coefficients else ""
        cost = up(replay.history.state.costs[v])
        cells = full_name(v), state.role(v), cost, up(state.residual(v)), coefficient
        return Row(cells, AboutVertex(v))

    vertices = list(dict.fromkeys([*coefficients, *state.vertices]))
    header = columns("vertex", "role", ">cost", ">residual", ">coefficient")
    for table in first_rows(header, map(row, vertices), len(vertices), max_rows):
        yield table if coefficients else table.without("coefficient")


def _chosen_table(state: Snapshot, max_rows: int | None) -> Iterator[Table]:
    """Yield the table of X, in the order of insertion."""
    decisions = _DECISIONS if state.improved is None else _EARLIER_DECISIONS
    rows = (
        Row((str(position), full_name(v), decisions[state.kept(v)]), AboutVertex(v))
        for position, v in enumerate(state.inserted, 1)
    )
    header = columns(">X", "vertex", "reverse delete")
    return first_rows(header, rows, state.insertion_count, max_rows)


def _triple_table(state: Snapshot, max_rows: int | None) -> Iterator[Table]:
    """Yield the table of L."""
    rows = (
        Row(
            (
                ", ".join(map(full_name, each.triple.ends)),
                full_name(each.triple.top),
                "" if each.triple.bottom is None else full_name(each.triple.bottom),
                up(state.residual(each.top)),
                "" if each.bottom is None else up(state.residual(each.bottom)),
            )
        )
        for each in state.list_entries()
    )
    header = columns("L: ends", "top", "bottom", ">t(C)", ">b(C)")
    return first_rows(header, rows, state.triple_count, max_rows)
