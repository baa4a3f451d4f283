"""The support graph of an iteration as a schematic, with its coefficients and residual costs.

`support_shapes.py` places its vertices once. This module adds the styles, notes and faces of an
event, or puts an answer on the support.
"""

from collections.abc import Sequence, Set

from attrs import evolve

from core.events import Label, SupportChosen
from tracer.log.text import count
from tracer.render.drawing.graph_scenes import vertex_style
from tracer.render.drawing.piece_numbers import piece_numbers
from tracer.render.drawing.scene import (
    Annotation,
    EdgeStyle,
    Face,
    GraphLayout,
    Link,
    Scene,
    VertexList,
    VertexStyle,
)
from tracer.render.drawing.support_shapes import SupportShape
from tracer.replay.documents.walk import Walk
from tracer.replay.explanations.marks import names, plain
from tracer.replay.explanations.summary import SHAPES
from tracer.replay.figures import NARROW, down, up
from tracer.replay.queries.handles import SupportCycles
from tracer.replay.queries.inequality import InequalityBreakdown
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.pieces import BondWalker
from tracer.state.graph import Neighbours

_MAX_LISTED = 60
"""The most vertices of the answer that are listed because they are not drawn."""


class Schematic:
    """The drawing of one iteration's support, which makes a scene for each event of the iteration.

    A chain is abridged to about `max_width` edges. If the support is all of H, only the given
    `branch_vertices` are drawn, and `whole` says whether H has no others. The `decisive`
    vertices are the last to be left out. By default they are those that end the iteration.
    """

    def __init__(
        self,
        moment: Moment,
        max_width: float,
        branch_vertices: Sequence[Label] = (),
        *,
        whole: bool = True,
        decisive: Set[Label] | None = None,
    ) -> None:
        replay, support = moment.replay, moment.support
        if support is None or moment.iteration is None:
            raise ValueError(f"event {moment.seq} is not in an iteration")
        event = replay.recorded(support.state.seq)
        self._support_event = event if isinstance(event, SupportChosen) else None

        bonds = BondWalker(replay.history.neighbours, support.state, 4 * moment.budget)
        pieces = (
            self._support_event.pieces
            if self._support_event
            else bonds.pieces_among(dict.fromkeys(branch_vertices))
        )
        piece_ends = (v for piece in pieces for v in piece.ends)
        self._branch_vertices = dict.fromkeys([*branch_vertices, *piece_ends])
        chains = [chain for piece in pieces for chain in bonds.chains_of(piece)]
        self._handles = SupportCycles(replay, moment.iteration, support.state, chains)
        shape = SupportShape(
            self._support_event.support_type if self._support_event else None,
            self._branch_vertices,
            self._handles,
            self._handles.decisive if decisive is None else decisive,
            max_width,
        )
        self._drawing = drawing = shape.draw(chains, careful=whole)
        graph: Neighbours = {v: {} for v in drawing.positions}
        for u, v, *_ in drawing.links:
            graph[u][v] = graph[v][u] = graph[u].get(v, 0) + 1
        self.layout = GraphLayout(
            graph, lambda _: drawing.positions, whole=whole, routed_links=drawing.links
        )

    def scene(self, moment: Moment, focus: Sequence[Label]) -> Scene:
        """Return the schematic with the numbers and styles of one event of its iteration."""
        drawing, handles = self._drawing, self._handles
        styles = {v: vertex_style(moment, v) for v in drawing.positions}
        has_inequality = handles.has_inequality_at(moment.seq)
        faces, annotations = self._faces(moment, has_inequality)
        notes = {v: f"({up(moment.state.residual(v), NARROW)})" for v in styles}
        remark = "(residual)"
        if has_inequality:
            notes = {v: f"×{up(handles.coefficient(v), 6)} {notes[v]}" for v in styles}
            remark = f"×coefficient {remark}"
        if faces:
            remark += "; a cycle's cheaper handle is above"

        def styled(link: Link) -> Link:
            style: EdgeStyle = "support" if self._support_event else "live"
            if link.styles == ("gap",):
                style = "gap"
            elif "removed" in (styles[link.u], styles[link.v]):
                style = "cut"
            return link._replace(styles=(style,))

        return Scene(
            "support",
            self._caption(moment),
            self.layout,
            moment.replay.history.state.costs,
            styles,
            list(map(styled, drawing.links)),
            focus,
            notes=notes,
            faces=faces,
            annotations=annotations + drawing.annotations,
            remark=remark,
            edge_meanings={"live": "support"},
        )

    def answer_scene(
        self, moment: Moment, inequality: InequalityBreakdown, *, assigned: bool = False
    ) -> Scene:
        """Return the schematic with the run's answer on it. `moment` adds the inequality.

        A vertex of the answer shows what it adds or, if `assigned`, the piece that it takes.
        """
        drawing, answer = self._drawing, inequality.answer
        styles: dict[Label, VertexStyle] = {}
        for v in drawing.positions:
            role: VertexStyle = "branch" if v in self._branch_vertices else "internal"
            styles[v] = "removed" if v in answer else role
        counted = [v for v in inequality.vertices if v in answer]
        hidden = [v for v in counted if v not in styles]
        listed: dict[Label, VertexStyle] = dict.fromkeys(hidden[:_MAX_LISTED], "removed")
        title = f"Not drawn, adding {up(sum(map(inequality.coefficient, hidden)))}"
        faces, annotations = self._faces(moment, has_inequality=True)
        notes = {v: f"+{up(inequality.coefficient(v), 6)}" for v in styles if v in answer}
        remark = "+ what it adds to the left side"
        if self._support_event and self._support_event.support_type in (1, 2):
            walk = Walk(inequality.pieces)
            annotations += piece_numbers(drawing, inequality.pieces, walk.numbers)
            if assigned:
                taken = dict(walk.taken_by)
                for piece, number in zip(inequality.pieces, walk.numbers, strict=True):
                    taken.update(dict.fromkeys(piece.among(answer), number))
                notes = {v: f"takes {taken[v]}" for v in notes if v in taken}
            remark = "[number of a piece]" if assigned else f"{remark}; [piece]"
        whose = "the answer" if inequality.final else "X so far"
        return Scene(
            "support",
            f"Inequality {inequality.iteration} with {whose} on it: left side "
            f"{up(inequality.left_side)}, right side {down(inequality.event.rhs)}"
            f"{'' if self.layout.whole else ' (an excerpt)'}",
            self.layout,
            moment.replay.history.state.costs,
            styles,
            [
                link if link.styles == ("gap",) else link._replace(styles=("support",))
                for link in drawing.links
            ],
            [v for v in counted if v in styles],
            notes=notes,
            faces=faces,
            annotations=annotations + drawing.annotations,
            vertex_lists=[VertexList(title, listed, len(hidden) - len(listed))] if hidden else [],
            remark=remark,
            vertex_meanings={
                "removed": f"in {whose}",
                "branch": "end of a piece",
                "internal": "inside a piece",
            },
            edge_meanings={"support": ""},
        )

    def supposed_scene(
        self, moment: Moment, inequality: InequalityBreakdown, vertices: Sequence[Label]
    ) -> Scene:
        """Return the schematic with its coefficients, as it would be without these vertices."""
        scene, gone = self.scene(moment, vertices), set(vertices)
        styles: dict[Label, VertexStyle] = {
            v: "removed" if v in gone else "remaining" for v in scene.vertex_styles
        }
        caption = f"Support {inequality.iteration}"
        if vertices:
            total = up(sum(map(inequality.coefficient, vertices)))
            caption += f", supposing that it loses {plain(names(vertices, 3))}: left side {total}"
        return evolve(
            scene,
            caption=caption,
            vertex_styles=styles,
            links=[
                link._replace(styles=("cut",)) if gone & {link.u, link.v} else link
                for link in scene.links
            ],
            notes={v: f"×{up(inequality.coefficient(v), 6)}" for v in styles},
            remark="×coefficient",
            vertex_meanings={"removed": "if removed", "remaining": ""},
            edge_meanings={"support": "what would remain", "cut": ""},
        )

    def _caption(self, moment: Moment) -> str:
        event = self._support_event
        shape = f"a {SHAPES[event.support_type]}" if event else "all that is left"
        if not self.layout.whole:
            size = count(len(self._branch_vertices), "branch vertex", "branch vertices")
            shape += f", here at {size}"
        return f"The support of iteration {moment.iteration} at event {moment.seq}: {shape}"

    def _faces(self, moment: Moment, has_inequality: bool) -> tuple[list[Face], list[Annotation]]:
        """Return a face for each drawn cycle, and annotations for the special and the tied ones."""
        faces, annotations = [], []
        for cycle, outline, centre in self._drawing.cycles:
            tied = self._handles.is_tied(cycle, moment.state)
            if has_inequality and self._handles.is_special(cycle):
                faces.append(Face(outline, "special"))
                annotations.append(Annotation(centre, "special, tied" if tied else "special"))
            elif tied:
                faces.append(Face(outline, "tied"))
                annotations.append(Annotation(centre, "tied"))
            else:
                faces.append(Face(outline, "cycle"))
        return faces, annotations
