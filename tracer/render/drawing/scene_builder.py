"""The entry point for pictures: it builds the scene of any view at any event of a replay, and of
any picture that a document refers to.

A view shows the whole graph if that is within the limits of the output. Otherwise it shows the
largest excerpt around the event that is, found by trying ever smaller sizes. A layout is reused for
as long as it has the vertices that an event needs. That keeps the picture still while the user
steps through a trace, and makes most steps cheap.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from functools import partial
from operator import itemgetter
from typing import NamedTuple, assert_never

from attrs import field, frozen

from core.events import Label
from tracer.render.drawing.cacti_scene import cacti_scene
from tracer.render.drawing.excerpts import (
    CactiSample,
    excerpt_around,
    input_excerpt,
    nearest_branch_vertices,
    small_support,
)
from tracer.render.drawing.graph_scenes import diamond_scene, input_scene, reduced_scene
from tracer.render.drawing.proof_scenes import ProofStep
from tracer.render.drawing.scene import GraphLayout, LayoutAlgorithm, Scene, View
from tracer.render.drawing.schematic import Schematic
from tracer.render.layout.cactus import cactus_layout
from tracer.render.layout.stress import stress_layout
from tracer.replay.documents.topics import (
    AnswerPicture,
    DiamondPicture,
    Picture,
    ProofPicture,
    ViewPicture,
)
from tracer.replay.index.history import NEVER
from tracer.replay.queries.higher_bound import part_graph
from tracer.replay.queries.inequality import InequalityBreakdown
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.subgraphs import Blocks, induced
from tracer.replay.replay import Replay
from tracer.state.diamonds import Diamond
from tracer.state.graph import Neighbours

_MAX_QUICK_PASS = 6000
"""A pass over this many vertices and edges is quick enough for an interactive step."""
_CYCLE_SEARCH_REACH = 30_000
"""An interactive view searches this many vertices for cycles to show, once for each answer."""
_MIN_EXCERPT_SIZE = 6
"""An excerpt of this many vertices is shown even if it is crowded."""
_MIN_EXCERPT_LINKS = 15
"""An excerpt may have a quarter of the links of a whole graph, and always this many."""
_MAX_SCHEMATIC_SIZE = 30
"""The most branch vertices that are drawn when the support is all of H."""


@frozen
class SceneLimits:
    """The limits on how much one picture can show. By default it shows the whole graph."""

    vertices: int = NEVER
    """The most vertices that a graph may have to be shown whole."""
    edges: int = NEVER
    """The most edges that it may have. Parallel edges count once."""
    excerpt: int = 100
    """The number of vertices that an excerpt aims for."""
    chain_width: float = 9
    """The number of edges that fit side by side in the schematic of a support."""
    aspect: float = 1.6
    """The desired ratio of width to height."""
    fits: Callable[[GraphLayout], bool] = field(default=lambda _: True, eq=False)
    """A further test that a layout must pass, such as being legible in a terminal."""
    fits_key: object = None
    """All that `fits` depends on. Cached layouts are dropped when it changes."""


class _CachedExcerpt(NamedTuple):
    key: object
    layout: GraphLayout
    covered: set[Label]
    """The vertices that it has or was made for. Requiring any other calls for a new excerpt."""


class _CachedSchematic(NamedTuple):
    key: object
    schematic: Schematic
    covered: set[Label]


class SceneBuilder:
    """Builds the scenes of one replay, and caches the latest layout of each view.

    Each cache has a key, which holds all that its value depends on. That includes the end of the
    graph's declaration, since the trace may still be being read.
    """

    def __init__(self, replay: Replay) -> None:
        self._replay = replay
        self._history = replay.history
        self._whole_layouts: dict[View, tuple[object, GraphLayout | None]] = {}
        self._excerpts: dict[View, _CachedExcerpt] = {}
        self._schematic: _CachedSchematic | None = None
        self._blocks: tuple[object, Blocks] | None = None
        self._cycles: tuple[object, list[list[Label]]] | None = None
        self._answer_scene: tuple[object, Scene] | None = None
        self._reduced_excerpt_seq = 0
        """The event at which the cached excerpt of the reduced graph was chosen."""

    def scene(
        self,
        view: View,
        moment: Moment,
        limits: SceneLimits,
        focus: Sequence[Label] | None = None,
        witness: Diamond | None = None,
        *,
        cycle: tuple[Label, ...] = (),
    ) -> Scene:
        """Return the scene of a view at an event.

        `focus` has the vertices to emphasise, and an excerpt is built around the first of them.
        `witness` is a diamond to mark. Both default to those of the event. `cycle` is that of a
        `ProofPicture`.
        """
        if focus is None:
            focus = moment.subjects
        match view:
            case "input":
                witness = witness or moment.witness
                layout = self._input_layout(moment, limits, _required(focus, witness))
                return input_scene(moment, layout, self._remainder(moment, layout), focus, witness)
            case "reduced":
                return reduced_scene(moment, self._reduced_layout(moment, limits, focus), focus)
            case "support":
                if moment.support is None or moment.iteration is None:
                    return self._proof_scene(ProofPicture(moment.seq, cycle=cycle), limits)
                return self._support_scene(moment, limits, focus)
            case "cacti":
                witness = witness or moment.witness
                layout = self._cacti_layout(moment, limits, _required(focus, witness))
                remainder = None if layout.whole else self._remainder(moment, layout)
                return cacti_scene(moment, layout, remainder, focus, witness)
            case _:
                assert_never(view)

    def picture(self, picture: Picture, limits: SceneLimits, budget: int = NEVER) -> Scene:
        """Return the scene that a document or a tour refers to. `budget` is that of a `Moment`."""
        replay = self._replay
        match picture:
            case ViewPicture():
                return self.scene(picture.view, Moment(replay, picture.seq, budget), limits)
            case DiamondPicture():
                moment, diamond = Moment(replay, picture.seq, budget), picture.diamond
                layout = self._input_layout(moment, limits, diamond.vertices)
                return diamond_scene(moment, layout, diamond)
            case AnswerPicture():
                key = picture, limits, len(replay)
                if self._answer_scene is None or self._answer_scene[0] != key:
                    self._answer_scene = key, self._answer_on_support(picture, limits, budget)
                return self._answer_scene[1]
            case ProofPicture():
                return self._proof_scene(picture, limits)
            case _:
                assert_never(picture)

    def _whole_input_layout(self, limits: SceneLimits) -> GraphLayout | None:
        if len(self._history.labels) > limits.vertices:
            return None
        algorithm = partial(stress_layout, aspect=limits.aspect)
        return self._whole_layout("input", None, limits, self._history.labels, algorithm)

    def _input_layout(
        self, moment: Moment, limits: SceneLimits, required: list[Label]
    ) -> GraphLayout:
        if (layout := self._whole_input_layout(limits)) is not None:
            return layout
        required = [*required, *small_support(moment)]
        if not required:
            required = moment.upcoming_vertices(1) or self._history.labels[:1]
        choose = partial(input_excerpt, moment, required)
        algorithm = partial(stress_layout, aspect=limits.aspect, careful=False)
        return self._excerpt_layout("input", None, limits, required, choose, algorithm)

    def _reduced_layout(
        self, moment: Moment, limits: SceneLimits, focus: Sequence[Label]
    ) -> GraphLayout:
        """Return the input's layout if that is whole, and else a layout of branch vertices."""
        if (layout := self._whole_input_layout(limits)) is not None:
            return layout
        state = moment.state
        cached = self._excerpts.get("reduced")
        if cached is not None:
            # An excerpt is stale once half of it is gone, or at an earlier event, with a larger H.
            still_branch = sum(state.role(v) == "branch" for v in cached.layout.graph)
            half_gone = 2 * still_branch <= len(cached.layout.graph)
            if half_gone or moment.seq < self._reduced_excerpt_seq:
                del self._excerpts["reduced"]

        def choose(size: int) -> Neighbours:
            chosen = dict.fromkeys(nearest_branch_vertices(moment, focus, size))
            return {v: state.reduced_neighbours(v, chosen) for v in chosen}

        required = [v for v in focus if state.role(v) == "branch"][:1]
        algorithm = partial(stress_layout, aspect=limits.aspect, careful=False)
        layout = self._excerpt_layout("reduced", None, limits, required, choose, algorithm)
        if cached is None or layout is not cached.layout:
            self._reduced_excerpt_seq = moment.seq
            layout.whole = self._has_every_branch_vertex(moment, layout.graph)
        return layout

    def _cacti_layout(
        self, moment: Moment, limits: SceneLimits, required: list[Label]
    ) -> GraphLayout:
        history = self._history
        improvements = bisect_right(history.answers, moment.seq, key=itemgetter(0))
        if (layout := self._whole_cacti_layout(moment, limits, improvements)) is not None:
            return layout
        seeds = [
            *moment.upcoming_vertices(limits.excerpt // 3),
            *history.labels[: 4 * limits.excerpt],
        ]
        far_cycles = partial(self._cycles_before_next_answer, moment, improvements)
        sample = CactiSample(history.neighbours, moment.in_cacti, required, seeds, far_cycles)
        choose = sample.around_required if len(required) > 1 else sample.most_informative
        algorithm = partial(cactus_layout, aspect=limits.aspect)
        key = improvements, moment.seq
        return self._excerpt_layout("cacti", key, limits, required, choose, algorithm)

    def _whole_cacti_layout(
        self, moment: Moment, limits: SceneLimits, improvements: int
    ) -> GraphLayout | None:
        """Return a layout of the cacti as they will be just before the next improved answer.

        Until then the cacti only grow, so one layout serves all those events. `improvements` counts
        the improved answers so far.
        """
        history = self._history
        # The cacti leave out X, so they may fit even if the input is somewhat too large.
        if len(history.labels) > 2 * limits.vertices:
            return None
        end = self._next_answer(improvements)
        vertices = filter(Moment(self._replay, end - 1).in_cacti, history.labels)
        algorithm = partial(cactus_layout, aspect=limits.aspect)
        layout = self._whole_layout("cacti", end, limits, vertices, algorithm)
        # In a faulty trace a vertex can leave the cacti, and then the layout lacks it.
        if layout and all(v in layout.graph or not moment.in_cacti(v) for v in history.labels):
            return layout
        return None

    def _next_answer(self, improvements: int) -> int:
        """Return the event of the improved answer that follows so many, or the trace's length."""
        answers = self._history.answers
        return answers[improvements][0] if improvements < len(answers) else len(self._replay)

    def _cycles_before_next_answer(self, moment: Moment, improvements: int) -> list[list[Label]]:
        """Return the cycles that the cacti grow into. One search serves all events until then."""
        history, reach = self._history, NEVER
        last = Moment(self._replay, self._next_answer(improvements) - 1)
        if moment.budget < NEVER:
            if not self._replay.paper_run_is_over and len(history.labels) > _MAX_QUICK_PASS:
                return []  # The trace may still be growing, and X with it.
            reach = _CYCLE_SEARCH_REACH
        key = improvements, bisect_right(history.cost_times, last.seq), last.after_loop, reach
        if self._cycles is None or self._cycles[0] != key:
            vertices = filter(last.in_cacti, history.labels[:reach])
            self._cycles = key, Blocks(induced(history.neighbours, vertices)).cycles
        return self._cycles[1]

    def _support_scene(self, moment: Moment, limits: SceneLimits, focus: Sequence[Label]) -> Scene:
        support, iteration = moment.support, moment.iteration
        assert support is not None
        assert iteration is not None
        required: set[Label] = set()
        if support.all_of_h and moment.seq > support.state.seq:
            required.update(focus[:1])
        key = iteration, self._history.span(iteration), limits
        cached = self._schematic
        if cached is None or cached.key != key or not required <= cached.covered:
            schematic = self._new_schematic(moment, limits, required)
            covered = required | set(schematic.layout.graph)
            self._schematic = cached = _CachedSchematic(key, schematic, covered)
        return cached.schematic.scene(moment, focus)

    def _new_schematic(
        self, moment: Moment, limits: SceneLimits, required: set[Label]
    ) -> Schematic:
        """Draw the support. If it is all of H, draw as much around the event as fits."""
        if moment.support is None or not moment.support.all_of_h:
            return Schematic(moment, limits.chain_width)
        # After the inequality and its y come the events that name the tight or colliding vertices.
        outcome = Moment(self._replay, min(moment.support.state.seq + 2, len(self._replay) - 1))
        return self._schematic_around(moment, limits, [*required, *outcome.upcoming_vertices(3)])

    def _schematic_around(
        self,
        moment: Moment,
        limits: SceneLimits,
        seeds: Sequence[Label],
        decisive: Set[Label] | None = None,
    ) -> Schematic:
        """Draw as much of H around the seeds as fits, for a sparsity inequality."""
        start = Moment(self._replay, moment.support.state.seq if moment.support else moment.seq)
        for size in _shrinking_sizes(min(limits.excerpt, _MAX_SCHEMATIC_SIZE)):
            branch_vertices = nearest_branch_vertices(start, seeds, size)
            whole = self._has_every_branch_vertex(start, branch_vertices)
            schematic = Schematic(
                moment, limits.chain_width, branch_vertices, whole=whole, decisive=decisive
            )
            if limits.fits(schematic.layout):
                break
        return schematic

    def _answer_on_support(self, picture: AnswerPicture, limits: SceneLimits, budget: int) -> Scene:
        inequality = InequalityBreakdown(self._replay, picture.iteration)
        moment, answer = Moment(self._replay, inequality.seq, budget), inequality.answer
        if moment.support is None:
            return _no_support(moment.seq)
        if picture.supposed is not None:
            answer = frozenset(picture.supposed)
        if moment.support.all_of_h:
            seeds = [v for v in inequality.vertices if v in answer][:1]
            schematic = self._schematic_around(moment, limits, seeds, answer)
        else:
            schematic = Schematic(moment, limits.chain_width, decisive=answer)
        if picture.supposed is not None:
            return schematic.supposed_scene(moment, inequality, picture.supposed)
        return schematic.answer_scene(moment, inequality, assigned=picture.assigned)

    def _proof_scene(self, picture: ProofPicture, limits: SceneLimits) -> Scene:
        """Draw an event of a proof on its part, or a cut outside the parts on the input."""
        step = ProofStep(self._replay, picture)
        if not step.is_drawn:
            return _no_support(picture.seq)
        graph = part_graph(self._replay, step.part) if step.part else self._history.neighbours
        layout = None
        if len(graph) <= limits.vertices:
            algorithm = partial(stress_layout, aspect=limits.aspect)
            layout = self._whole_layout("support", step.part, limits, graph, algorithm, graph)
        if layout is None:
            seeds = [v for v in step.seeds if v in graph]
            choose = partial(excerpt_around, graph, seeds, is_cycle=step.cycle is not None)
            algorithm = partial(stress_layout, aspect=limits.aspect, careful=False)
            key = step.part, step.cycle
            layout = self._excerpt_layout("support", key, limits, seeds, choose, algorithm)
        layout.has_notes = True
        return step.scene(layout, len(graph))

    def _whole_layout(
        self,
        view: View,
        key: object,
        limits: SceneLimits,
        vertices: Iterable[Label],
        algorithm: LayoutAlgorithm,
        graph: Neighbours | None = None,
    ) -> GraphLayout | None:
        """Return a cached layout of all the given vertices, or None if it exceeds the limits.

        They are vertices of `graph`, which by default is the input.
        """
        key = key, limits, self._history.declaration_end
        if view not in self._whole_layouts or self._whole_layouts[view][0] != key:
            layout = GraphLayout(induced(graph or self._history.neighbours, vertices), algorithm)
            small = len(layout.graph) <= limits.vertices and len(layout.links) <= limits.edges
            self._whole_layouts[view] = key, layout if small and limits.fits(layout) else None
        return self._whole_layouts[view][1]

    def _excerpt_layout(
        self,
        view: View,
        key: object,
        limits: SceneLimits,
        required: list[Label],
        choose: Callable[[int], Neighbours],
        algorithm: LayoutAlgorithm,
    ) -> GraphLayout:
        """Return the cached excerpt if it has the required vertices, or else the largest that fits.

        `choose` returns a subgraph with about the given number of vertices.
        """
        key = key, limits, self._history.declaration_end
        cached = self._excerpts.get(view)
        if cached is not None and cached.key == key and cached.covered.issuperset(required):
            return cached.layout
        max_links = max(limits.edges // 4, _MIN_EXCERPT_LINKS)
        for size in _shrinking_sizes(limits.excerpt):
            layout = GraphLayout(choose(size), algorithm, whole=False)
            if len(layout.links) <= max_links and limits.fits(layout):
                break
        self._excerpts[view] = _CachedExcerpt(key, layout, {*required, *layout.graph})
        return layout

    def _has_every_branch_vertex(self, moment: Moment, shown: Iterable[Label]) -> bool:
        """Return whether all branch vertices are shown, or False if that is too slow to tell."""
        labels = self._history.labels
        if len(labels) > _MAX_QUICK_PASS and moment.budget < NEVER:
            return False
        shown = set(shown)
        return all(v in shown or moment.state.role(v) != "branch" for v in labels)

    def _remainder(self, moment: Moment, layout: GraphLayout) -> Blocks | None:
        """Return the blocks of the graph without X, or None if they take too long to compute."""
        start, history = self._replay.start, self._history
        large = max(start.vertices, len(history.labels)) + start.edges > _MAX_QUICK_PASS
        if large and not layout.whole and moment.budget < NEVER:
            return None
        changes_of_x = bisect_right(history.cost_times, moment.seq)
        key = changes_of_x, history.declaration_end
        if self._blocks is None or self._blocks[0] != key:
            remaining = (v for v in history.labels if not moment.removed(v))
            self._blocks = key, Blocks(induced(history.neighbours, remaining))
        return self._blocks[1]


def _no_support(seq: int) -> Scene:
    caption = f"The support at event {seq}"
    remark = "No support here: only an iteration has one."
    return Scene("support", caption, GraphLayout({}, stress_layout), {}, remark=remark)


def _required(focus: Sequence[Label], witness: Diamond | None) -> list[Label]:
    """Return the vertices that an excerpt should contain."""
    required = list(focus[:1])
    if witness:
        required += witness.vertices
    return required


def _shrinking_sizes(size: int) -> Iterator[int]:
    """Yield the sizes of an excerpt to try, each two thirds of the last."""
    while size > _MIN_EXCERPT_SIZE:
        yield size
        size = size * 2 // 3
    yield _MIN_EXCERPT_SIZE
