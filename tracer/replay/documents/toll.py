"""The sections of the document on a toll cut: its cycle condition, and the sums that give it.

Each table of a large cut has a few rows and then one for all the others, so it still adds up.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from core.events import Exact, Label
from tracer.log.text import count
from tracer.replay.documents.model import (
    Block,
    Heading,
    Paragraph,
    Row,
    Table,
    columns,
    summary_size,
)
from tracer.replay.explanations.marks import name, names
from tracer.replay.explanations.toll_figures import TollFigures
from tracer.replay.figures import down
from tracer.replay.queries.tolls import TollCut, TollCycle, TollEdge
from tracer.state.ledger import ZERO

_MAX_SUMMANDS = 8
"""The node whose coefficient is derived has at most this many weights written out."""


class TollSections:
    """Writes the sections on one cut. `cycle` is the one on which to show the cycle condition."""

    def __init__(self, tolls: TollCut, cycle: TollCycle | None, max_rows: int | None) -> None:
        self._tolls, self._cycle, self._max_rows = tolls, cycle, max_rows
        figures = TollFigures(tolls.cut)
        self._divisor = figures.divisor
        self.figure = figures.exact

    def scale(self, y: Exact) -> Iterator[Paragraph]:
        """Say how the figures relate to those of the trace, where the cut has the dual value y."""
        if self._divisor > 1:
            scaled = y * self._divisor
            pays = "its coefficient" if scaled == 1 else f"{down(scaled)} times its coefficient"
            yield Paragraph(
                "The trace has whole numbers. The inequality above and all that follows are "
                f"divided by {self._divisor:,}, without rounding. In these figures, a node pays "
                f"{pays}."
            )
        else:
            yield Paragraph("A node pays its coefficient times y.")

    def cycle_condition(self) -> Iterator[Block]:
        """Yield the condition on one cycle, with its tolls against its least level."""
        if (cycle := self._cycle) is None:
            return
        levels, figure = self._tolls.cut.levels, self.figure
        size = len(cycle.edges) if self._max_rows is None else self._max_rows
        rows = [
            Row((name(edge.u), figure(levels[edge.u]), name(edge.v), figure(edge.toll)))
            for edge in cycle.edges[:size]
        ]
        if rest := cycle.edges[size:]:
            rows.append(Row((f"other {len(rest):,}", "", "", figure(TollCycle(rest).toll))))
        footer = [
            Row(("least", figure(cycle.least_level), "sum", figure(cycle.toll)), tone="strong")
        ]
        lowest = name(min(cycle.nodes, key=levels.__getitem__))
        text = f"This cycle of {len(cycle.edges):,} edges has the total toll {figure(cycle.toll)}"
        least = f"its least level, which is {figure(cycle.least_level)} at {lowest}"
        if cycle.is_violated:
            yield Heading("The cycle condition is VIOLATED")
            yield Paragraph(f"{text}. That is LESS than {least}. So the cut is not proved.", "bad")
        else:
            yield Heading("The cycle condition, on one cycle")
            yield Paragraph(f"{text}. That is at least {least}. Every other cycle needs the same.")
        header = columns("node", ">level", "edge to", ">toll")
        yield Table(header, rows, footer, len(rest), accounts_for_omitted=True)

    def sums(self) -> Iterator[Block]:
        """Yield the right side, and then the weights and the coefficients."""
        cut, totals, figure = self._tolls.cut, self._tolls.totals, self.figure
        rows = [
            Row(("the weights of all edges", figure(totals.weight))),
            Row((f"less the levels of {count(len(cut.levels), 'node')}", figure(-totals.level))),
        ]
        footer = [Row(("right side", figure(totals.weight - totals.level)), tone="strong")]
        if cut.rhs != totals.weight - totals.level:
            footer.append(Row(("but the trace CLAIMS", figure(cut.rhs)), tone="bad"))
        yield Heading("The right side")
        yield Table(columns("", ">"), rows, footer)
        if totals.pairs:
            yield from self._weights()
        if cut.levels:
            yield from self._coefficients()

    def _weights(self) -> Iterator[Block]:
        totals, figure = self._tolls.totals, self.figure
        shown = list(islice(self._tolls.edges(), summary_size(totals.pairs, self._max_rows)))
        rows = []
        for edge in shown:
            numbers = figure(edge.level), figure(edge.toll), figure(edge.weight)
            ends = f"{name(edge.u)}-{name(edge.v)}"
            rows.append(Row((ends, *numbers, str(edge.copies), figure(_weight_of([edge])))))
        if omitted := totals.pairs - len(shown):
            rest = figure(totals.weight - _weight_of(shown))
            rows.append(Row((f"other {omitted:,}", "", "", "", "", rest)))
        footer = [Row(("sum", "", "", "", "", figure(totals.weight)), tone="strong")]
        has_copies = any(edge.copies > 1 for edge in shown)
        last = ">copies × weight" if has_copies else ">weight"
        header = columns("edge", ">level", ">toll", ">each", ">copies", last)
        table = Table(header, rows, footer, omitted, accounts_for_omitted=True)
        yield Heading("The weights")
        yield Paragraph(
            "An edge has the lesser level of its ends, and weighs that less its toll, or 0 if that "
            "is negative. An edge without a toll is left out of the cut."
        )
        yield table if has_copies else table.without("each", "copies")

    def _coefficients(self) -> Iterator[Block]:
        cut, totals, figure = self._tolls.cut, self._tolls.totals, self.figure
        levels, weight_at = cut.levels, totals.weight_at
        wrong = [v for v, p in levels.items() if cut.coefficients.get(v) != weight_at[v] - p]
        size = summary_size(len(levels), self._max_rows)
        shown = list(dict.fromkeys([*wrong[:size], *islice(levels, size)]))[:size]

        def cells(title: str, weight: Exact, level: Exact) -> tuple[str, ...]:
            return title, figure(weight), figure(level), figure(weight - level)

        rows = [Row(cells(name(v), weight_at[v], levels[v])) for v in shown]
        if omitted := len(levels) - len(shown):
            weight = 2 * totals.weight - sum((weight_at[v] for v in shown), ZERO)
            level = totals.level - sum((levels[v] for v in shown), ZERO)
            rows.append(Row(cells(f"other {omitted:,}", weight, level)))
        footer = [Row(cells("sum", 2 * totals.weight, totals.level), tone="strong")]
        yield Heading("The coefficients")
        if wrong:
            yield Paragraph(
                f"The trace CLAIMS other coefficients than these: {names(wrong)}.", "bad"
            )
        yield Paragraph(
            "A node's coefficient is the sum of the weights at it, less its level. "
            f"{self._derivation(shown)} Each weight counts at both ends of its edge."
        )
        header = columns("node", ">weights at it", ">level", ">coefficient")
        yield Table(header, rows, footer, omitted, accounts_for_omitted=True)

    def _derivation(self, nodes: Sequence[Label]) -> str:
        """Write out the coefficient of the first of these nodes that has only a few edges."""
        tolls, figure = self._tolls, self.figure

        def first_edges(v: Label) -> list[TollEdge]:
            return list(islice(tolls.edges_at(v), _MAX_SUMMANDS + 1))

        v = next((v for v in nodes if 0 < len(first_edges(v)) <= _MAX_SUMMANDS), nodes[0])
        edges, weight = first_edges(v), tolls.totals.weight_at[v]
        terms = [
            f"{f'{edge.copies} × ' if edge.copies > 1 else ''}{figure(edge.weight)} "
            f"(to {name(edge.v)})"
            for edge in edges[:_MAX_SUMMANDS]
        ]
        if len(edges) > _MAX_SUMMANDS:
            terms.append(f"{figure(weight - _weight_of(edges[:_MAX_SUMMANDS]))} (to the others)")
        level = tolls.cut.levels[v]
        return (
            f"For {name(v)} that is {' + '.join(terms) or 0} - {figure(level)} = "
            f"{figure(weight - level)}."
        )


def _weight_of(edges: Sequence[TollEdge]) -> Exact:
    return sum((edge.copies * edge.weight for edge in edges), ZERO)
