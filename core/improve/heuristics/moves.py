"""The moves of the annealing, on a forest of cacti that both gains and loses nodes.

A forest of cacti is a graph in which no two cycles share an edge. It is stored as a rooted spanning
forest. Each other edge, a chord, closes one cycle, and no tree edge lies on two of them. So the
edge from each node to its parent can name its cycle, if any.

A node can be added without closing a diamond exactly if it has at most two edges into each
component, and, where it has two, no tree edge between their ends lies on a cycle. A move finds
that out by climbing from each neighbour, as far as a root or an earlier climb. At the first diamond
it evicts a node of that, and looks again. Most moves give up at their first eviction, before they
have changed anything. Any other that gives up is undone from a journal.

A climb takes time in the depth of a tree. To keep that small, a new node hangs from the deepest of
the trees that it joins, and only the others are turned round. The loop is compiled (see `JitLoop`),
which is why all of this is in one file.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import accumulate, chain
from math import log
from typing import NamedTuple

from core.jit import JitLoop, jit_helper

_NONE = -1
_MODULUS, _MULTIPLIER = 2**31 - 1, 48271
"""The minimal standard generator of Park and Miller, which needs no more than 64 bits."""
_CENTRE_PERCENT = 40
"""How often to evict the node where three paths meet, which separates all three."""
_TOURNAMENT = 6
"""Otherwise the victim is the one with the lowest score among this many random nodes."""
_COPIED_PER_MOVE = 64
"""A new best state is copied only if that comes to at most this many nodes for each move made."""


class _Forest(NamedTuple):
    """The subgraph induced by the nodes that are `present`.

    The edges at v are the *slots* from `first[v]` to before `first[v + 1]`.
    """

    first: array[int]
    owners: array[int]
    neighbours: array[int]
    present: array[int]
    parents: array[int]
    chords: array[int]
    """For the edge from each node to its parent, the slot of the chord of its cycle, if any."""
    climbs: array[int]
    """The latest climb through each node. Climbs have rising numbers, so none is cleared."""
    journal: array[int]
    """The changes of the current move, as triples of a node, its old parent and its old chord."""
    counters: array[int]


class _State(NamedTuple):
    """A hitting set and the best one so far. `counters` of the forest has their sizes and costs."""

    costs: array[int]
    scores: array[float]
    removed: array[int]
    best: array[int]


class _Scratch(NamedTuple):
    """What the climbs from a node have found. All but `diamond` have an entry for each climb."""

    slots: array[int]
    ends: array[int]
    """Where the climb stopped: at a root, or on an earlier climb."""
    leaders: array[int]
    """The first climb in the same component."""
    partners: array[int]
    """For such a first climb, the second one, if any."""
    lengths: array[int]
    diamond: array[int]
    """The nodes of a diamond that the node would close, with a centre first if it has one."""


# The entries of `counters`.
_COUNT, _COST, _BEST_COUNT, _BEST_COST = range(4)
"""The size and the cost of the hitting set, and of the best one."""
_RANDOM, _CLIMB, _JOURNAL, _UNSAVED = range(4, 8)
"""The last random number, the next climb, the journal's length, and how much may be copied."""
_CLIMBED, _CENTRED = range(8, 10)
"""From the last look for a diamond: how many climbs it made, and whether it found a centre."""


class Walk:
    """A hitting set of a graph, and the moves on it.

    `neighbours` must repeat a neighbour once for each parallel edge, though three times are enough.
    """

    def __init__(self, neighbours: Sequence[list[int]], costs: Sequence[int]) -> None:
        order, degree = len(neighbours), max(map(len, neighbours), default=0)

        def zeros(length: int, code: str = "i") -> array[int]:
            return array(code, [0]) * length

        self.is_started = False
        self._forest = _Forest(
            first=array("i", accumulate(map(len, neighbours), initial=0)),
            owners=array("i", chain.from_iterable([v] * len(n) for v, n in enumerate(neighbours))),
            neighbours=array("i", chain.from_iterable(neighbours)),
            present=zeros(order, "b"),
            parents=zeros(order),
            chords=zeros(order),
            climbs=zeros(order, "q"),
            journal=zeros(3 * 8 * order),
            counters=zeros(10, "q"),
        )
        self._forest.counters[_RANDOM] = 1
        self._state = _State(array("q", costs), array("d", costs), zeros(order), zeros(order))
        slots, ends, leaders, partners, lengths = (zeros(degree, "q") for _ in range(5))
        self._scratch = _Scratch(slots, ends, leaders, partners, lengths, zeros(order + 3))

    @property
    def removed(self) -> list[int]:
        """The current hitting set."""
        return self._state.removed[: self._forest.counters[_COUNT]].tolist()

    @property
    def best(self) -> list[int]:
        """The cheapest hitting set that was saved since `start`."""
        return self._state.best[: self._forest.counters[_BEST_COUNT]].tolist()

    @property
    def best_cost(self) -> int:
        return self._forest.counters[_BEST_COST]

    def start(self, removed: Sequence[int], scores: Sequence[float]) -> None:
        """Go on from this hitting set, and prefer to evict the nodes of low score."""
        counters, state, self.is_started = self._forest.counters, self._state, True
        state.scores[:] = array("d", scores)
        state.removed[: len(removed)] = state.best[: len(removed)] = array("i", removed)
        counters[_COUNT] = counters[_BEST_COUNT] = len(removed)
        counters[_COST] = counters[_BEST_COST] = sum([state.costs[v] for v in removed])
        _build(self._forest, state, self._scratch.diamond)

    def move(self, count: int, temperature: float) -> None:
        """Try so many moves."""
        _moves(self._forest, self._state, self._scratch, count, temperature)

    @staticmethod
    def is_compiled() -> bool:
        return _moves.is_compiled


@JitLoop
def _build(forest: _Forest, state: _State, queue: array[int]) -> None:
    """Build the spanning forest breadth first, so that the trees start shallow."""
    first, _, neighbours, present, parents, chords, depths, _, counters = forest
    for v in range(len(present)):
        present[v], parents[v], chords[v], depths[v] = 1, _NONE, _NONE, _NONE
    for i in range(counters[_COUNT]):
        present[state.removed[i]] = 0
    for root in range(len(present)):
        if not present[root] or depths[root] != _NONE:
            continue
        queue[0], depths[root] = root, 0
        done, size = 0, 1
        while done < size:
            u = queue[done]
            done += 1
            present[u] = 2  # So that a chord is met only once.
            for slot in range(first[u], first[u + 1]):
                w = neighbours[slot]
                if present[w] == 1 and depths[w] == _NONE:
                    parents[w], depths[w], queue[size] = u, depths[u] + 1, w
                    size += 1
                elif present[w] == 1:
                    v = u
                    while v != w:
                        if depths[v] < depths[w]:
                            v, w = w, v
                        chords[v] = slot
                        v = parents[v]
    counters[_CLIMB] = len(present)  # The depths now count as old climbs.


@JitLoop
def _moves(
    forest: _Forest, state: _State, scratch: _Scratch, count: int, temperature: float
) -> None:
    counters = forest.counters
    for moves_left in range(count - 1, -1, -1):
        if not counters[_COUNT]:
            break
        # Drawing the allowed rise first lets a move give up as soon as it is too costly.
        allowed_rise = -temperature * log(_random(counters) / _MODULUS)
        _move(forest, state, scratch, allowed_rise)
        counters[_UNSAVED] += _COPIED_PER_MOVE
        may_copy = counters[_UNSAVED] >= counters[_COUNT] or not moves_left or not counters[_COUNT]
        if counters[_COST] < counters[_BEST_COST] and may_copy:
            for i in range(counters[_COUNT]):
                state.best[i] = state.removed[i]
            counters[_BEST_COUNT], counters[_BEST_COST] = counters[_COUNT], counters[_COST]
            counters[_UNSAVED] = 0


@jit_helper
def _random(counters: array[int]) -> int:
    counters[_RANDOM] = counters[_RANDOM] * _MULTIPLIER % _MODULUS
    return counters[_RANDOM]


@jit_helper
def _below(counters: array[int], limit: int) -> int:
    return _random(counters) * limit >> 31


@jit_helper
def _move(forest: _Forest, state: _State, scratch: _Scratch, allowed_rise: float) -> None:
    """Put a random removed node back, unless its evictions raise the cost by too much."""
    counters, removed = forest.counters, state.removed
    count = counters[_COUNT]
    position = _below(counters, count)
    v = removed[position]
    rise, counters[_JOURNAL] = -state.costs[v], 0
    while True:
        size = _find_diamond(forest, scratch, v)
        if not size:
            break
        victim = scratch.diamond[0]
        if not counters[_CENTRED] or _below(counters, 100) >= _CENTRE_PERCENT:
            victim = scratch.diamond[_below(counters, size)]
            for _ in range(_TOURNAMENT - 1):
                other = scratch.diamond[_below(counters, size)]
                if state.scores[other] < state.scores[victim]:
                    victim = other
        rise += state.costs[victim]
        # One removal changes a node at most twice, and one change takes three entries.
        journal_is_full = counters[_JOURNAL] + 6 * len(removed) + 3 > len(forest.journal)
        if rise > allowed_rise or journal_is_full:
            for i in range(counters[_COUNT], count):
                forest.present[removed[i]] = 1
            _undo(forest)
            return
        _remove(forest, victim)
        removed[count] = victim
        count += 1
    _add(forest, scratch, v)
    removed[position] = removed[count - 1]
    counters[_COUNT] = count - 1
    counters[_COST] += rise


@jit_helper
def _find_diamond(forest: _Forest, scratch: _Scratch, v: int) -> int:
    """List nodes of a diamond that the absent node v would close. Return how many, or 0."""
    first, _, neighbours, present, parents, _, climbs, _, counters = forest
    slots, ends, leaders, partners, lengths, _ = scratch
    base, degree = counters[_CLIMB], first[v + 1] - first[v]
    counters[_CLIMB] += degree
    climb, offset = 0, _below(counters, degree)
    for i in range(offset, offset + degree):
        slot = first[v] + (i if i < degree else i - degree)
        w, length = neighbours[slot], 0
        if not present[w]:
            continue
        leader = climb
        while True:
            if climbs[w] >= base:
                leader = leaders[climbs[w] - base]
                break
            climbs[w] = base + climb
            if parents[w] == _NONE:
                break
            w = parents[w]
            length += 1
        slots[climb], ends[climb], leaders[climb] = slot, w, leader
        partners[climb], lengths[climb] = _NONE, length
        if leader != climb:
            if partners[leader] != _NONE:
                return _list_three_paths(forest, scratch, leader, partners[leader], climb)
            partners[leader] = climb
            size = _list_path_over_a_cycle(forest, scratch, leader, climb)
            if size:
                return size
        climb += 1
    counters[_CLIMBED] = climb
    return 0


@jit_helper
def _list_path_over_a_cycle(forest: _Forest, scratch: _Scratch, one: int, other: int) -> int:
    """List the path between the starts of two climbs. Return its size, or 0 if it has no cycle."""
    top, size, has_cycle = scratch.ends[other], 1, False
    scratch.diamond[0], forest.counters[_CENTRED] = top, 0
    for climb in (one, other):
        w = forest.neighbours[scratch.slots[climb]]
        while w != top:
            scratch.diamond[size] = w
            size += 1
            has_cycle |= forest.chords[w] != _NONE
            w = forest.parents[w]
    return size if has_cycle else 0


@jit_helper
def _list_three_paths(forest: _Forest, scratch: _Scratch, one: int, two: int, three: int) -> int:
    """List the subtree that joins the starts of three climbs, its centre first. Return its size."""
    diamond, parents = scratch.diamond, forest.parents
    meeting, last_meeting = scratch.ends[two], scratch.ends[three]
    size, centre = 1, meeting
    for climb, top in ((one, meeting), (two, meeting), (three, last_meeting)):
        w = forest.neighbours[scratch.slots[climb]]
        while w != top:
            diamond[size] = w
            size += 1
            if w == last_meeting:
                centre = w
            w = parents[w]
    w = meeting
    while centre == meeting and w != last_meeting:  # The third climb has met the first higher up.
        w = parents[w]
        diamond[size] = w
        size += 1
    if centre != meeting:
        diamond[size] = meeting
        size += 1
    diamond[0], forest.counters[_CENTRED] = centre, 1
    return size


@jit_helper
def _add(forest: _Forest, scratch: _Scratch, v: int) -> None:
    """Add v, for which `_find_diamond` has just found none."""
    _, _, neighbours, present, parents, chords, _, _, counters = forest
    slots, ends, leaders, partners, lengths, _ = scratch
    present[v], parents[v], chords[v] = 1, _NONE, _NONE
    deepest = 0
    for climb in range(counters[_CLIMBED]):
        if leaders[climb] == climb and lengths[climb] > lengths[deepest]:
            deepest = climb
    for climb in range(counters[_CLIMBED]):
        if leaders[climb] != climb:
            continue
        # The first edge into a component joins the tree, and a second one is a chord.
        end, partner, chord = neighbours[slots[climb]], partners[climb], _NONE
        if partner != _NONE:
            chord = slots[partner]
            for w in (end, neighbours[chord]):
                while w != ends[partner]:
                    chords[w] = chord
                    w = parents[w]
        if climb == deepest:
            parents[v], chords[v] = end, chord
        else:
            counters[_JOURNAL] = 0
            _hang(forest, end, v, chord)


@jit_helper
def _remove(forest: _Forest, v: int) -> None:
    """Remove a node. The chord of each cycle through it becomes a tree edge, if it survives."""
    first, _, neighbours, present, parents, chords, _, _, _ = forest
    present[v] = 0
    if chords[v] != _NONE:
        _open_cycle(forest, chords[v], v)
    for slot in range(first[v], first[v + 1]):
        w = neighbours[slot]
        if parents[w] == v and present[w]:
            if chords[w] != _NONE:
                _open_cycle(forest, chords[w], v)
            else:
                _change(forest, w, _NONE, _NONE)


@jit_helper
def _open_cycle(forest: _Forest, chord: int, v: int) -> None:
    """Cut a cycle off below its node v, and let the chord hold what would fall off."""
    parents = forest.parents
    one, other = forest.owners[chord], forest.neighbours[chord]
    loose = _NONE
    # The cycle is its chord and two paths, which climb from the chord's ends to its highest node.
    for end in (one, other):
        w = end
        while forest.chords[w] == chord:
            above = parents[w]
            if above == v:
                loose = end
            _change(forest, w, _NONE if above == v else above, _NONE)
            w = above
    if v != one and v != other:
        _hang(forest, loose, one + other - loose, _NONE)


@jit_helper
def _hang(forest: _Forest, v: int, above: int, chord: int) -> None:
    """Make v the root of its tree by reversing its path, and hang it from another tree."""
    while v != _NONE:
        old_parent, old_chord = forest.parents[v], forest.chords[v]
        _change(forest, v, above, chord)
        above, v, chord = v, old_parent, old_chord


@jit_helper
def _change(forest: _Forest, v: int, parent: int, chord: int) -> None:
    journal, at = forest.journal, forest.counters[_JOURNAL]
    journal[at], journal[at + 1], journal[at + 2] = v, forest.parents[v], forest.chords[v]
    forest.counters[_JOURNAL] = at + 3
    forest.parents[v], forest.chords[v] = parent, chord


@jit_helper
def _undo(forest: _Forest) -> None:
    journal = forest.journal
    for at in range(forest.counters[_JOURNAL] - 3, -1, -3):
        forest.parents[journal[at]], forest.chords[journal[at]] = journal[at + 1], journal[at + 2]
