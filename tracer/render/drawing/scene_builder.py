"""Chooses how much of a run's graph a picture shows, and keeps it in place while it serves."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from operator import itemgetter
from typing import NamedTuple

from attrs import field, frozen

from core.events import Label
from tracer.render.drawing.cacti import cacti_scene
from tracer.render.drawing.excerpts import Cacti, branch_vertices, neighbourhood, small_support
from tracer.render.drawing.graph import input_scene, reduced_scene
from tracer.render.drawing.layout import layout
from tracer.render.drawing.outerplanar import cactus_layout
from tracer.render.drawing.scene import Ground, Scene, View
from tracer.render.drawing.schematic import Schematic
from tracer.replay.index.history import NEVER
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.subgraphs import Blocks, induced
from tracer.replay.replay import Replay
from tracer.state.diamonds import Diamond
from tracer.state.graph import Neighbours

_A_PASS_IS_QUICK = 6000
"""Vertices and edges."""
_FEWEST = 6
_IN_A_SCHEMATIC = 30
"""Branch vertices, where the support is all of H."""


@frozen
class Room:
    """What a medium has room for."""

    vertices: int = NEVER
    edges: int = NEVER
    """No whole graph with more is tried."""
    excerpt: int = 100
    across: float = 9
    """Edges side by side, in a schematic."""
    aspect: float = 1.6
    fits: Callable[[Ground], bool] = field(default=lambda _: True, eq=False)
    size: object = None
    """All that `fits` depends on."""


class _Kept(NamedTuple):
    key: object
    ground: Ground
    serves: set[Label]


class Stage:
    def __init__(self, replay: Replay) -> None:
        self._replay, self._index = replay, replay.history
        self._wholes: dict[str, tuple[object, Ground | None]] = {}
        self._excerpts: dict[View, _Kept] = {}
        self._schematic: tuple[object, Schematic, set[Label]] | None = None
        self._blocks: tuple[object, Blocks] | None = None
        self._reduced_at = 0
        """The event whose reduced graph the excerpt was chosen from."""

    def scene(
        self,
        view: View,
        moment: Moment,
        room: Room,
        focus: Sequence[Label] | None = None,
        diamond: Diamond | None = None,
    ) -> Scene:
        """An excerpt has the first of `focus`. By default, that and `diamond` are the event's."""
        focus = moment.subjects if focus is None else focus
        if view == "support":
            return self._support(moment, room, focus)
        if view == "reduced":
            return reduced_scene(moment, self._reduced_ground(moment, room, focus), focus)
        diamond = diamond or moment.witness
        needed = [*focus[:1], *(diamond.vertices if diamond else ())]
        if view == "input":
            ground = self._input_ground(moment, room, needed)
            return input_scene(moment, ground, self._remainder(moment, ground), focus, diamond)
        ground = self._cacti_ground(moment, room, needed)
        remainder = None if ground.whole else self._remainder(moment, ground)
        return cacti_scene(moment, ground, remainder, focus, diamond)

    def _whole_input(self, room: Room) -> Ground | None:
        arrange = partial(layout, aspect=room.aspect)
        return self._whole("input", None, room, lambda: self._index.labels, arrange)

    def _input_ground(self, moment: Moment, room: Room, needed: list[Label]) -> Ground:
        if (ground := self._whole_input(room)) is not None:
            return ground
        needed = [*needed, *small_support(moment)] or moment.ahead(1) or self._index.labels[:1]
        arrange = partial(layout, aspect=room.aspect, careful=False)
        choose = partial(neighbourhood, moment, needed)
        return self._excerpt("input", None, room, needed, choose, arrange)

    def _reduced_ground(self, moment: Moment, room: Room, focus: Sequence[Label]) -> Ground:
        """Where the input is shown whole, its vertices keep their places."""
        if (ground := self._whole_input(room)) is not None:
            return ground
        state, arrange = moment.state, partial(layout, aspect=room.aspect, careful=False)

        def choose(most: int) -> Neighbours:
            chosen = dict.fromkeys(branch_vertices(moment, focus, most))
            return {v: state.reduced_neighbours(v, chosen) for v in chosen}

        needed = [v for v in focus if state.role(v) == "branch"][:1]
        kept = self._excerpts.get("reduced")
        left = sum(state.role(v) == "branch" for v in kept.ground.graph) if kept else 0
        if kept is not None and (
            2 * left <= len(kept.ground.graph) or moment.seq < self._reduced_at
        ):
            del self._excerpts["reduced"]
        ground = self._excerpt("reduced", None, room, needed, choose, arrange)
        if kept is None or ground is not kept.ground:
            self._reduced_at = moment.seq
            ground.whole = self._has_every_branch(moment, ground.graph)
        return ground

    def _cacti_ground(self, moment: Moment, room: Room, needed: list[Label]) -> Ground:
        """The cacti only grow until a cheaper answer is found, so all are laid out as they end."""
        index = self._index
        answers = bisect_right(index.answers, moment.seq, key=itemgetter(0))
        end = index.answers[answers][0] if answers < len(index.answers) else len(self._replay)
        last, arrange = Moment(self._replay, end - 1), partial(cactus_layout, aspect=room.aspect)

        def members() -> Iterator[Label]:
            return (v for v in index.labels if last.in_cacti(v))

        ground = self._whole("cacti", end, room, members, arrange)
        # Only in a faulty trace does a vertex leave the cacti.
        if ground and all(v in ground.graph or not moment.in_cacti(v) for v in index.labels):
            return ground
        seeds = [*moment.ahead(room.excerpt // 3), *index.labels[: 4 * room.excerpt]]
        cacti = Cacti(index.neighbours, moment.in_cacti, needed, seeds)
        choose = cacti.of_the_needed if len(needed) > 1 else cacti.the_best
        return self._excerpt("cacti", (answers, moment.seq), room, needed, choose, arrange)

    def _support(self, moment: Moment, room: Room, focus: Sequence[Label]) -> Scene:
        support, iteration = moment.support, moment.iteration
        if support is None or iteration is None:
            caption = f"The support at event {moment.seq}"
            remark = "No support here: only an iteration has one."
            return Scene("support", caption, Ground({}, layout), {}, remark=remark)
        key = iteration, self._index.span(iteration), room
        needed = {v for v in focus[:1] if support.all_of_h and moment.seq > support.state.seq}
        if self._schematic is None or self._schematic[0] != key or needed - self._schematic[2]:
            schematic = self._draw(moment, room, needed)
            self._schematic = key, schematic, needed | set(schematic.ground.graph)
        return self._schematic[1].scene(moment, focus)

    def _draw(self, moment: Moment, room: Room, needed: set[Label]) -> Schematic:
        if moment.support is None or not moment.support.all_of_h:
            return Schematic(moment, room.across)
        start = Moment(self._replay, moment.support.state.seq)
        tight = Moment(self._replay, min(start.seq + 2, len(self._replay) - 1)).ahead(3)
        for most in _sizes(min(room.excerpt, _IN_A_SCHEMATIC)):
            branch = branch_vertices(start, [*needed, *tight], most)
            whole = self._has_every_branch(start, branch)
            schematic = Schematic(moment, room.across, branch, whole=whole)
            if room.fits(schematic.ground):
                break
        return schematic

    def _whole(
        self,
        name: str,
        key: object,
        room: Room,
        vertices: Callable[[], Iterable[Label]],
        arrange: Callable[[Neighbours], dict[Label, complex]],
    ) -> Ground | None:
        """All of them, if they are not too many and the picture is not too crowded."""
        if len(self._index.labels) > (2 if name == "cacti" else 1) * room.vertices:
            return None
        key = key, room, self._index.declaration_end
        if name not in self._wholes or self._wholes[name][0] != key:
            ground = Ground(induced(self._index.neighbours, vertices()), arrange)
            small = len(ground.graph) <= room.vertices and len(ground.links) <= room.edges
            self._wholes[name] = key, ground if small and room.fits(ground) else None
        return self._wholes[name][1]

    def _excerpt(
        self,
        view: View,
        key: object,
        room: Room,
        needed: list[Label],
        choose: Callable[[int], Neighbours],
        arrange: Callable[[Neighbours], dict[Label, complex]],
    ) -> Ground:
        """The last one if it has what is needed, or else the largest that fits."""
        key, kept = (key, room, self._index.declaration_end), self._excerpts.get(view)
        if kept is not None and kept.key == key and kept.serves.issuperset(needed):
            return kept.ground
        for most in _sizes(room.excerpt):
            ground = Ground(choose(most), arrange, whole=False)
            if len(ground.links) <= max(room.edges // 4, 15) and room.fits(ground):
                break
        self._excerpts[view] = _Kept(key, ground, {*needed, *ground.graph})
        return ground

    def _has_every_branch(self, moment: Moment, shown: Iterable[Label]) -> bool:
        labels, shown = self._index.labels, set(shown)
        if len(labels) > _A_PASS_IS_QUICK and moment.budget < NEVER:
            return False
        return all(v in shown or moment.state.role(v) != "branch" for v in labels)

    def _remainder(self, moment: Moment, ground: Ground) -> Blocks | None:
        """The blocks of the graph without X, if a pass over it can be afforded."""
        start, index = self._replay.start, self._index
        large = max(start.vertices, len(index.labels)) + start.edges > _A_PASS_IS_QUICK
        if large and not ground.whole and moment.budget < NEVER:
            return None
        key = bisect_right(index.cost_times, moment.seq), index.declaration_end
        if self._blocks is None or self._blocks[0] != key:
            left = (v for v in index.labels if not moment.removed(v))
            self._blocks = key, Blocks(induced(index.neighbours, left))
        return self._blocks[1]


def _sizes(most: int) -> Iterator[int]:
    while most > _FEWEST:
        yield most
        most = most * 2 // 3
    yield _FEWEST
