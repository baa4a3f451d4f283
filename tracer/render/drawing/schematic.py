"""The support of an iteration as a diagram, with coefficients and residuals on it."""

from collections.abc import Sequence
from itertools import accumulate, combinations

from core.events import Label, SupportChosen
from tracer.log.numbers import brief
from tracer.log.text import count
from tracer.render.drawing.abridging import Step, abridged, backwards, width_of
from tracer.render.drawing.graph import look_of
from tracer.render.drawing.layout import layout
from tracer.render.drawing.scene import Face, Ground, Link, Scene, Stroke, Tag
from tracer.render.drawing.strips import Sketch
from tracer.replay.explanations.summary import SHAPES
from tracer.replay.queries.handles import Handles
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.pieces import Bonds, Chain, Segment, paths_of
from tracer.state.graph import Ends, Neighbours

_MOST_ROWS = 7
_K4 = (0j, 2.1 - 3.3j, 4.2 + 0j, 2.1 - 1.15j)


class Schematic:
    """One iteration's. A row is at most `across` edges wide. `branch` stands in for all of H."""

    def __init__(
        self,
        moment: Moment,
        across: float,
        branch: Sequence[Label] | None = None,
        *,
        whole: bool = True,
    ) -> None:
        replay, support = moment.replay, moment.support
        if support is None or moment.iteration is None:
            raise ValueError(f"event {moment.seq} is in no iteration")
        self._support, self._across = support, across
        bonds = Bonds(replay.history.neighbours, support.state, 4 * moment.budget)
        event = replay.recorded(support.state.seq)
        self._event = event if isinstance(event, SupportChosen) else None
        pieces = (
            self._event.pieces if self._event else bonds.pieces_among(dict.fromkeys(branch or ()))
        )
        self._branch = dict.fromkeys([*(branch or ()), *(v for p in pieces for v in p.ends)])
        chains = [chain for piece in pieces for chain in bonds.chains_of(piece)]
        self._handles = Handles(replay, moment.iteration, support.state, chains)
        chains = [list(map(self._handles.top_first, chain)) for chain in chains]
        self._sketch = sketch = Sketch()
        paths = paths_of(chains) if self._event else None
        if paths is None:
            self._on_a_skeleton(chains, careful=whole)
        elif len(paths) == 1:
            self._as_a_ring(paths[0])
        else:
            self._as_three_paths(paths)
        graph: Neighbours = {v: {} for v in sketch.places}
        for u, v, *_ in sketch.links:
            graph[u][v] = graph[v][u] = graph[u].get(v, 0) + 1
        self.ground = Ground(graph, lambda _: sketch.places, whole=whole, routed=sketch.links)

    def _abridged(self, chain: Chain, room: float) -> list[Step]:
        handles = self._handles
        cheapest = handles.cheapest_of(chain)

        def rank(v: Label) -> int:
            return (
                0
                if v in handles.decisive
                else 3
                if v in self._branch
                else 4
                if v in cheapest
                else 7
            )

        def rank_cycle(cycle: Segment) -> int:
            if any(v in handles.decisive for inner in cycle.handles for v in inner):
                return 0
            return 1 if handles.is_special(cycle) else 2 if handles.is_tied(cycle) else 5

        return abridged(chain, room, rank, rank_cycle)

    def _as_three_paths(self, paths: list[Chain]) -> None:
        middle, low, high = sorted((self._abridged(p, self._across) for p in paths), key=width_of)
        length = max(4, 0.9 * width_of(high), 1.1 * width_of(middle)) * 1.15
        for steps, height in ((high, 1), (middle, 0), (low, -1)):
            self._sketch.row(steps, 0, length, height * (0.9 + 0.09 * length))

    def _as_a_ring(self, ring: Chain) -> None:
        steps = self._abridged(ring, 2 * self._across)
        if len(steps) == 1:
            self._sketch.row(steps, 0, 4, 0)
            return
        stops = [0, *accumulate(step.width for step in steps)]

        def flaws(cut: tuple[int, int]) -> float:
            """The halves should be alike, and a cycle is clearest away from the bends."""
            beside = sum(bool(steps[i - 1].handles) + bool(steps[i].handles) for i in cut)
            return abs(stops[-1] - 2 * (stops[cut[1]] - stops[cut[0]])) + 0.9 * beside

        i, j = min(combinations(range(len(steps)), 2), key=flaws)
        rows = [steps[i:j], backwards(steps[j:] + steps[:i])]
        rows.sort(key=lambda row: -sum(bool(step.handles) for step in row))
        half = max(5.6, 1.15 * max(map(width_of, rows)))
        height = 1.1 + 0.08 * half
        for row, side in zip(rows, (1, -1), strict=True):
            self._sketch.row(row, 0, half - 0.95 * height, side * height, ring=True)

    def _on_a_skeleton(self, chains: list[Chain], *, careful: bool) -> None:
        """A bundle, a K4, all of H, or whatever a faulty trace calls a support."""
        skeleton: Neighbours = {v: {} for v in self._branch}
        between: dict[Ends, list[list[Step]]] = {}
        for chain in chains:
            u, v = chain[0].start, chain[-1].end
            if u != v:
                skeleton[u][v] = skeleton[v][u] = 1
                steps = self._abridged(chain, 3)
                between.setdefault((min(u, v), max(u, v)), []).append(
                    steps if u < v else backwards(steps)
                )
        widths = sorted(max(map(width_of, rows)) for rows in between.values()) or [1]
        scale = 4 if len(skeleton) <= 3 else 1 + 0.4 * min(widths[-1], 3)
        places = {
            v: at * scale
            for v, at in layout(skeleton, careful=careful and len(skeleton) < 40).items()
        }
        if self._event is not None and self._event.support_type == 4 and len(skeleton) == 4:
            places = dict(zip(skeleton, _K4, strict=True))
        self._sketch.places.update(places)
        for (u, v), rows in between.items():
            if len(rows) > _MOST_ROWS:
                rows[_MOST_ROWS - 1 :] = [[Step(u, v, f"+{len(rows) - _MOST_ROWS + 1:,} more")]]
            gap = 1.3 if any(step.handles for row in rows for step in row) else 0.15 * scale
            for i, row in enumerate(rows):
                self._sketch.row(row, places[u], places[v], gap * ((len(rows) - 1) / 2 - i))

    def scene(self, moment: Moment, focus: Sequence[Label]) -> Scene:
        state, sketch, handles = moment.state, self._sketch, self._handles
        looks = {v: look_of(moment, v) for v in sketch.places}
        counted = handles.counted_at(moment.seq)
        notes = {v: f"({brief(state.residual(v), 8)})" for v in looks}
        if counted:
            notes = {v: f"×{brief(handles.coefficient(v), 6)} {notes[v]}" for v in looks}
        faces, tags = [], []
        for cycle, outline, middle in sketch.beads:
            special, tied = counted and handles.is_special(cycle), handles.is_tied(cycle, state)
            faces.append(Face(outline, "special" if special else "tied" if tied else "cycle"))
            if special or tied:
                tags.append(Tag(middle, ", ".join(["special"] * special + ["tied"] * tied)))

        held: Stroke = "support" if self._event else "live"

        def drawn(link: Link) -> Link:
            cut = "removed" in (looks[link.u], looks[link.v])
            stroke: Stroke = "gap" if link.strokes == ("gap",) else "cut" if cut else held
            return link._replace(strokes=(stroke,))

        shape = f"a {SHAPES[self._event.support_type]}" if self._event else "all of H"
        if not self.ground.whole:
            shape += f", here at {count(len(self._branch), 'branch vertex', 'branch vertices')}"
        remark = f"{'×coefficient ' * counted}(residual){'; top handles above' * bool(faces)}"
        return Scene(
            "support",
            f"The support of iteration {moment.iteration} at event {moment.seq}: {shape}",
            self.ground,
            moment.replay.history.state.costs,
            looks,
            list(map(drawn, sketch.links)),
            focus,
            notes,
            faces,
            tags + sketch.tags,
            remark=remark,
        )
