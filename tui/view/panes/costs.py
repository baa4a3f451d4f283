"""The pane of the current inequality and its dual value y, with the residual costs as bars."""

from collections.abc import Iterator, Sequence
from itertools import islice

from core.events import Collision, CutAdded, Exact, Label, YRaised
from tracer.log.numbers import brief
from tracer.log.text import label
from tracer.render.drawing.graph_scenes import vertex_style
from tracer.replay.explanations.toll_figures import TollFigures
from tracer.replay.queries.select import Query
from tracer.replay.queries.subgraphs import vertices_around
from tracer.replay.snapshot import Snapshot
from tui.view.palette import VERTEX_GLYPHS, StyleName
from tui.view.panes.base import GoToEvent, ListPane, PaneContent, SelectVertex
from tui.view.panes.part_sums import PartSum, SumRow, part_sum
from tui.view.styled_text import (
    StyledLine,
    bar_length,
    fit_line,
    fit_number,
    fit_text,
    style_sentence,
)

_MAX_REBUILD_EFFORT = 10_000
"""An inequality is listed in full only if rebuilding it reads at most this many coefficients."""
_MAX_NEARBY = 50
"""Otherwise the pane lists the terms of up to this many vertices that the iteration names."""
_MAX_SORTED = 200
"""A longer list is not sorted, and only this many rows set the widths and the bars' scale."""
_MAX_NEXT_TIGHT = 10
"""The vertices that join X next, and so head a list that is not sorted."""
_MAX_EVENTS = 200
"""Only this many events of an iteration are searched for collisions."""
_MAX_SCANNED = 2000
"""The support of a sparsity inequality is found by a scan, in a graph of at most this order."""
_COLLISIONS = Query(types=frozenset([Collision.type]))


class CostsPane(ListPane):
    """Lists the terms of the current inequality or cut, or all vertices if there is neither.

    The vertices that a violation or a collision of the iteration is about come first, from the
    moment that the inequality is added, and whatever their coefficients. The other events of a part
    get their `PartSum`.
    """

    _iteration: int | None = None
    """The iteration whose inequality is listed. It is 0 for all vertices, and None for a cut."""
    _vertices: Sequence[Label] = ()
    _violation_vertices: Sequence[Label] = ()
    _span = range(0)
    """The events of the iteration that had been read when the rows were chosen."""
    _heading: Sequence[Label] = ()
    """The vertices of the iteration's violations, which head the list."""
    _partial = False
    """Whether only some terms of the inequality are listed."""
    _part_sum: PartSum | None = None
    _part_sum_seq = -1
    _toll_figures: TollFigures

    def prepare(self, width: int) -> tuple[PaneContent, int]:
        event, seq = self.session.moment.event, self.session.seq
        if self._part_sum_seq != seq:
            self._part_sum_seq = seq
            self._part_sum = (
                None if isinstance(event, CutAdded) else part_sum(self.session.replay, seq)
            )
        if (total := self._part_sum) is not None:
            self._iteration = None
            lines: list[StyledLine] = [
                [(" ", "text"), *_sum_line(row, width - 1, "strong")] for row in total.totals
            ]
            return PaneContent(lines, f"2 {total.title}", "p: in full"), len(total.terms)
        if isinstance(event, CutAdded):
            header = self._prepare_cut(event, width)
        else:
            header = self._prepare_residual_costs(width)
        return header, len(self._vertices)

    def _prepare_cut(self, cut: CutAdded, width: int) -> PaneContent:
        self._iteration = None
        self._vertices = list(cut.coefficients)
        self._label_width = width // 2
        formula: StyledLine = [
            (f" Σ coef·x ≥ {brief(cut.rhs, rounding='down')}", "strong"),
            (f"   y = {brief(cut.y, rounding='down')}", "good"),
        ]
        columns, subtitle = "coef".rjust(self._label_width + 9), ""
        if cut.kind == "toll":
            self._label_width = width // 4
            columns = f"{'level':>{self._label_width + 11}}{'coef':>8}"
            self._toll_figures = figures = TollFigures(cut)
            if figures.divisor > 1:
                subtitle = f"rows ÷ {figures.divisor:,}, rounded"
        return PaneContent([formula, [(columns, "dim")]], f"2 A {cut.kind} cut", subtitle)

    def _prepare_residual_costs(self, width: int) -> PaneContent:
        moment, history = self.session.moment, self.session.replay.history
        inequality = moment.state.recorded_inequality
        # An iteration's first events come before its inequality.
        iteration = 0
        if inequality and moment.iteration and moment.state.inequality_count >= moment.iteration:
            iteration = moment.state.inequality_count
        self._update_vertices(iteration)
        sample = self._vertices[:_MAX_SORTED]
        self._label_width = min(max((len(label(v)) for v in sample), default=1), width // 4)
        self._max_cost = max((history.state.costs[v] for v in sample), default=Exact(0))

        indent = " " * (self._label_width + 3)
        if inequality is None or not iteration:
            return PaneContent([[(f"{indent}      residual", "dim")]], "2 Residual costs")
        y = moment.state.y
        formula: StyledLine = [
            (" Σ coef·x ≥ ", "text"),
            (brief(inequality.rhs, rounding="down"), "strong"),
            ("   y ", "text"),
            ("not yet raised", "dim") if y is None else (f"= {brief(y, rounding='down')}", "good"),
        ]
        subtitle = "▆ left  ▂ just paid"
        if self._partial:
            subtitle = f"near this event, of {history.payments.sizes[iteration - 1]:,} terms"
        title = f"2 Inequality {iteration}: {inequality.kind}"
        return PaneContent([formula, [(f"{indent} coef residual", "dim")]], title, subtitle)

    def _update_vertices(self, iteration: int) -> None:
        """Choose the rows again if the inequality or the vertices that head it have changed."""
        session = self.session
        self._violation_vertices = session.violation_vertices
        span = range(0)
        if iteration and session.moment.iteration:
            span = session.replay.history.span(session.moment.iteration)
        in_violation = session.vertices_of_violations(span)
        if (iteration, span, in_violation) == (self._iteration, self._span, self._heading):
            return
        self._iteration, self._span, self._heading = iteration, span, in_violation
        self.cursor = 0
        if iteration:
            rows = [*in_violation, *self._colliding(span), *self._terms(iteration)]
            self._vertices = list(dict.fromkeys([*rows, *self._rest_of_support()]))
        else:
            self._vertices = self.session.replay.history.labels

    def _colliding(self, span: range) -> Iterator[Label]:
        """Yield the cheapest vertex of both handles of each cycle that collides in these events."""
        replay = self.session.replay
        for seq in _COLLISIONS.find(replay, span[:_MAX_EVENTS])[:_MAX_NEXT_TIGHT]:
            event, state = replay.recorded(seq), replay.state_at(seq)
            assert isinstance(event, Collision)
            for v in (event.cycle.top, event.cycle.bottom):
                if v is not None:
                    yield min(self._handle(v, event.cycle.ends, state), key=state.residual)

    def _handle(self, v: Label, ends: tuple[Label, Label], state: Snapshot) -> list[Label]:
        """Return the internal vertices of the handle through v or, if it is long, those near v."""
        graph = self.session.replay.history.neighbours

        def neighbours(u: Label) -> Iterator[Label]:
            nearest = islice(graph[u], _MAX_SORTED)
            return (w for w in nearest if w not in ends and state.role(w) == "internal")

        return vertices_around(neighbours, [v], _MAX_SORTED)

    def _terms(self, iteration: int) -> list[Label]:
        """Return the vertices of an inequality, with those that become tight soonest first."""
        replay, history = self.session.replay, self.session.replay.history
        payments = history.payments
        before = replay.state_at(history.inequality_times[iteration - 1])
        next_tight = history.x[before.insertion_count : before.insertion_count + _MAX_NEXT_TIGHT]
        self._partial = payments.effort(iteration) > _MAX_REBUILD_EFFORT
        if self._partial:
            nearby = next_tight + replay.named_in(history.span(iteration), _MAX_NEARBY)
            coefficients = {v: a for v in nearby if (a := payments.coefficient(iteration, v))}
        else:
            coefficients = payments.in_full(iteration)
        if len(coefficients) > _MAX_SORTED:
            # `_update_vertices` drops the repeats.
            return [*(v for v in next_tight if v in coefficients), *coefficients]
        return sorted(coefficients, key=lambda v: Exact(before.residual(v)) / coefficients[v])

    def _rest_of_support(self) -> list[Label]:
        """Return the support's internal vertices, so that those with the coefficient 0 are listed.

        They pay nothing, but y stops when the other handle of their cycle comes down to them.
        """
        support, labels = self.session.moment.support, self.session.replay.history.labels
        if support is None or self._partial:
            return []
        if not support.all_of_h:
            return sorted(support.internal)
        return [v for v in labels if v in support] if len(labels) <= _MAX_SCANNED else []

    def row(self, position: int, width: int) -> StyledLine:
        if self._part_sum is not None:
            term = self._part_sum.terms[position]
            return [*self.cursor_mark(position), *_sum_line(term, width - 1, "text")]
        moment, history = self.session.moment, self.session.replay.history
        v = self._vertices[position]
        glyph, glyph_style = VERTEX_GLYPHS[vertex_style(moment, v, moment.support)]
        start: StyledLine = [*self.cursor_mark(position), (f"{glyph} ", glyph_style)]
        name = fit_text(label(v), self._label_width)
        if isinstance(cut := moment.event, CutAdded) and cut.kind == "toll":
            figure = self._toll_figures.brief
            level = figure(cut.levels[v]) if v in cut.levels else ""
            return [
                *start,
                (name, "label"),
                (f" {level:>7} {figure(cut.coefficients[v]):>7}", "text"),
            ]
        if isinstance(moment.event, CutAdded):
            return [*start, (name, "label"), (fit_number(moment.event.coefficients[v], 6), "text")]

        cost = history.state.costs[v]
        residual = Exact(moment.state.residual(v))
        coefficient = just_paid = Exact(0)
        if self._iteration:
            coefficient = history.payments.coefficient(self._iteration, v)
        if isinstance(moment.event, YRaised):
            just_paid = coefficient * moment.event.y
        residual_style: StyleName = "text" if residual else "tight"
        return [
            *start,
            (name, "mark" if v in self._violation_vertices else "label"),
            (fit_number(coefficient, 5) if self._iteration else " " * 5, "text"),
            *self._bar(cost, residual, just_paid, max(width - self._label_width - 23, 3)),
            (fit_number(residual, 6), "bad" if residual < 0 else residual_style),
            (f" of {fit_number(cost, 4, 'up').strip()}", "dim"),
        ]

    def _bar(self, cost: Exact, residual: Exact, just_paid: Exact, width: int) -> StyledLine:
        """Return a bar for a cost, in three parts: left, just paid, and paid earlier."""
        scale = max(self._max_cost, cost)
        total = bar_length(cost, scale, width)
        left = min(bar_length(residual, scale, width), total)
        recent = max(min(bar_length(residual + just_paid, scale, width), total) - left, 0)
        return [
            (f" {'▆' * left}", "accent"),
            ("▂" * recent, "tight"),
            (("·" * (total - left - recent)).ljust(width - left - recent), "dim"),
        ]

    def activate(self, position: int) -> None:
        total = self._part_sum
        subject = self._vertices[position] if total is None else total.terms[position].subject
        if isinstance(subject, int):
            self.post_message(GoToEvent(subject))
        elif subject is not None:
            self.post_message(SelectVertex(subject))


def _sum_line(row: SumRow, width: int, style: StyleName) -> StyledLine:
    text = fit_line(style_sentence(row.text, style), width - len(row.figure) - 1)
    return [*text, (f" {row.figure}", style)]
