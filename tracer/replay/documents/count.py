"""The count for one inequality as a table: each step from its left side to its bound, and why."""

from typing import assert_never

from tracer.log.text import count
from tracer.replay.documents.model import Paragraph, Row, Table, columns
from tracer.replay.figures import (
    as_factor,
    bound_figure,
    bound_phrase,
    bound_value,
    times_bound,
    with_decimal,
)
from tracer.replay.queries.count import TRIANGLE_SHARE, Count, Step


def step_row(relation: str, quantity: str, value: str, why: str, *, holds: bool = True) -> Row:
    """Return one line of a chain of equations and inequalities. One that fails says so."""
    if holds:
        return Row((relation, quantity, value, why))
    return Row((relation, quantity, value, f"FAILS. It should be that {why}"), tone="bad")


def chain_table(rows: list[Row]) -> Table:
    """Return the table of these `step_row`s."""
    return Table(columns("", "", ">", ""), rows)


def count_table(counted: Count) -> Table:
    """Return the steps from the left side to the bound times the right side."""
    inequality = counted.inequality
    rows = [step_row("", "left side", with_decimal(inequality.left_side, brief=True), "")]
    for step in counted.steps:
        quantity, why = _words(counted, step)
        value = with_decimal(step.value, "down", brief=True)
        if step.name == "bound":
            value = times_bound(inequality.event.rhs, inequality.bound)
        rows.append(step_row("≤", quantity, value, why, holds=step.holds))
    return chain_table(rows)


def count_verdict(counted: Count) -> Paragraph:
    """Say whether the count holds, and how much room it leaves."""
    inequality = counted.inequality
    if not inequality.final:
        return Paragraph(
            "The run is not finished, so this proves nothing yet. The count is about the answer "
            "that reverse delete leaves, and need not hold before that.",
            "bad",
        )
    if not counted.holds:
        text = "The paper's count does not hold for this inequality."
        if inequality.start.options.reduction == "afresh":
            text += (
                " The run reduces afresh, so it may have fallen into a gap in the paper's proof, "
                "which assumes that a tie lasts. The checker tells that from a fault."
            )
        else:
            text += " So the trace is faulty, and the checker will say where."
        return Paragraph(text, "bad")
    if counted.is_tight:
        return Paragraph(
            "Every mark meets its cap and every step is an equality, so the analysis is tight: "
            f"the bound {inequality.bound} on a ratio cannot be lowered.",
            "good",
        )
    text = f"So the ratio is at most {bound_phrase(inequality.bound)}."
    if counted.argument == "surplus":
        text += (
            " The 8 is what the second step needs in the sparsest case, where every vertex has "
            "three edges and lies on a triangle: the surplus is then 4/5 a vertex, and the right "
            "side only 1/10 a vertex."
        )
    return Paragraph(text, "good")


def _words(counted: Count, step: Step) -> tuple[str, str]:
    """Return what the number of a step is, and why it is at least the one before."""
    inequality = counted.inequality
    match step.name:
        case "caps":
            pieces = sum(each.source == "piece" for each in counted.marks)
            vertices = count(len(counted.marks) - pieces, "branch vertex", "branch vertices")
            return (
                f"the caps of {count(len(counted.marks), 'mark')}",
                f"the answer marks {vertices} and the inside of {count(pieces, 'piece')}, and "
                "no mark adds more than its cap",
            )
        case "vertices":
            return "branch vertices", "the answer has no other vertex of the support"
        case "pieces":
            return _pieces_words(counted)
        case "surplus":
            graph = inequality.reduced_graph
            triangles = graph.cycle_counts[3]
            less = f" - {TRIANGLE_SHARE} × {count(triangles, 'triangle')}" if triangles else ""
            return (
                f"the surplus: 2 × ({graph.edge_count:,} edges - "
                f"{len(graph.degrees):,} branch vertices){less}",
                "the left side roughly counts the edges that the answer takes away, and the "
                "answer of reverse delete leaves enough of them behind (proof of Lemma 6.4)",
            )
        case "bound":
            return f"{as_factor(inequality.bound)} × right side", _why_the_bound(counted)
        case _:
            assert_never(step.name)


def _pieces_words(counted: Count) -> tuple[str, str]:
    pieces = count(counted.piece_count, "piece")
    if counted.argument == "branch vertices":
        return pieces, "a ring or a diamond has no fewer pieces than branch vertices"
    why = (
        "a marked piece has no marked end, so each marked vertex takes an unmarked piece of its "
        "own, the one by which a walk through all pieces first leaves it: there are no more marks "
        "than pieces (Lemma 5.5)"
    )
    if counted.special_pieces:
        return f"{pieces} + 1", f"{why}, and only one cap is 2"
    return pieces, why


def _why_the_bound(counted: Count) -> str:
    inequality, most = counted.inequality, counted.piece_bound
    match counted.argument:
        case "surplus":
            return (
                "each branch vertex has three neighbours, and no diamond has under 10 edges, so "
                "edges are many and short cycles few (Lemma 6.4)"
            )
        case "vertices":
            return "parallel edges have 2 vertices, and a K4 has 4"
        case "none":
            return "the ratio is within its bound"
        case "marks" | "branch vertices":
            if most.factor:
                twice = bound_value(inequality.bound) > bound_value(most)
                return (
                    f"the algorithm finds a diamond of at most {most} = {bound_figure(most)} edges "
                    f"(Lemma 4.4, with n = {most.n:,} and logarithms to the base 3/2), and each "
                    f"piece uses one of them{', and no cap is above 2' if twice else ''}"
                )
            why = (
                f"the algorithm takes only a diamond of at most {most} edges of the reduced graph, "
                "and each piece uses one of them"
            )
            if any(piece.cycles for piece in inequality.pieces):
                fewer = most.constant - 1
                why += f". A necklace needs one more for a cycle, so it has at most {fewer}"
            return f"{why} (Lemma 6.5)"
        case _:
            assert_never(counted.argument)
