"""The steps of the tour that count: why no left side is more than 9 times its right side.

They retell Claims 5.7 and 5.8 and Lemmas 5.5 and 6.5 on a support of the run. Lemma 6.4, on
sparsity, is too long for that. The tour says so, and gives its sum for one family of graphs.
"""

from collections.abc import Iterator
from itertools import islice

from core.events import Label
from tracer.log.text import count
from tracer.replay.documents.model import Document, Row, Table, columns
from tracer.replay.documents.topics import AboutInequality, AnswerPicture, ViewPicture
from tracer.replay.documents.tour_step import TourStep
from tracer.replay.explanations.marks import name
from tracer.replay.figures import down, up
from tracer.replay.queries.count import TRIANGLE_SHARE, Count
from tracer.replay.queries.guarantee import Guarantee
from tracer.replay.queries.inequality import InequalityBreakdown
from tracer.replay.replay import Replay
from tracer.verify.ratio_bounds import size_bound
from tracer.verify.trace.loads import DENSITY, RHS_SHARE

_MAX_CANDIDATES = 200
"""Only this many inequalities are searched for an example."""
SPARSITY_COMMANDS = (
    "diamonds generate cage -o cage.edges",
    "diamonds solve cage.edges -o cage.jsonl",
    "diamonds explain cage.jsonl --inequality 1",
)
"""These show a sparsity inequality to a user who has no trace with one."""
_EXAMPLE_ORDER = 300
"""The vertices of the cubic graphs in the example of a sparsity inequality."""


class CountingSteps:
    """The steps for a run whose sums hold, all at the event `seq`.

    `reduced` is what the tour calls the reduced graph. `necklace` is the inequality on which it has
    explained necklaces, if it has.
    """

    def __init__(
        self, replay: Replay, run: Guarantee, seq: int, reduced: str, necklace: int | None
    ) -> None:
        self._replay, self._run, self._seq = replay, run, seq
        self._reduced, self._necklace = reduced, necklace
        self._algorithm = replay.start.algorithm
        self._most_edges = size_bound(self._algorithm, replay.start.vertices)

    def __iter__(self) -> Iterator[TourStep]:
        """Show the count on a diamond if there is one, with the largest left side."""
        terms = [term for term in self._run.terms if term.event.kind != "sparsity"]
        ranked = sorted(terms, key=lambda term: -term.left_side)[:_MAX_CANDIDATES]
        counts = (Count(InequalityBreakdown(self._replay, term.iteration)) for term in ranked)
        examples = [each for each in counts if each.argument != "vertices" and each.holds]
        if examples:
            example = min(examples, key=_has_cycles)
            yield self._one_piece(example)
            yield self._assignment(example)
        if self._necklace is not None and (necklaces := list(filter(_has_cycles, examples))):
            yield self._extra_unit(necklaces)
        if self._algorithm == "nine":
            yield self._sparsity()

    def _step(self, title: str, text: str, picture: AnswerPicture) -> TourStep:
        return TourStep(title, text, self._seq, picture, topic=AboutInequality(picture.iteration))

    def _one_piece(self, counted: Count) -> TourStep:
        iteration = counted.inequality.iteration
        text = (
            f"This is the answer on support {iteration}. Its "
            f"{count(counted.piece_count, 'piece')}, numbered in brackets, run between neighbours "
            f"in {self._reduced}. "
        )
        if self._algorithm == "unweighted":
            text += "The answer has the ends of the pieces, and no vertex inside one."
        else:
            text += (
                "A diamond that enters a piece must go right through it. So if the piece is a "
                "path, one vertex inside stops all such diamonds: a second one, or one of its "
                "ends, would be needless. The inside of a path thus adds at most 1 to the left "
                "side. So does an end, and then the answer has nothing inside the pieces there."
            )
        return self._step("What one piece can add", text, AnswerPicture(iteration))

    def _assignment(self, counted: Count) -> TourStep:
        route = "once around" if _has_cycles(counted) else "out, back and out again"
        text = (
            f"Walk through the pieces in the order of their numbers, {route}. A vertex of the "
            "answer at an end takes the piece by which the walk first leaves it. No piece is "
            "walked twice, so no two take the same. "
        )
        if self._algorithm != "unweighted":
            text += "One inside a piece takes that piece, whose ends are not in the answer. "
        if _has_cycles(counted):
            text += "So the left side has no more terms than there are pieces"
        else:
            left_side = up(counted.inequality.left_side)
            text += f"So the left side, here {left_side}, is at most the number of pieces"
        text += f", and the diamond was chosen to have at most {self._most_edges} edges."
        picture = AnswerPicture(counted.inequality.iteration, assigned=True)
        return self._step("A piece for each vertex", text, picture)

    def _extra_unit(self, necklaces: list[Count]) -> TourStep:
        """Show a piece that adds 2 or, if the answer has none, two vertices that would."""
        picture, example = AnswerPicture(necklaces[0].inequality.iteration), " (none does here)"
        for counted in necklaces:
            iteration = counted.inequality.iteration
            if pair := next((each.vertices for each in counted.marks if each.value == 2), None):
                picture, example = AnswerPicture(iteration), f", as {_both(pair)} do"
                break
            if picture.supposed is None and (pair := _special_pair(counted.inequality)):
                picture = AnswerPicture(iteration, supposed=pair)
                example = f", as {_both(pair)} would"
        text = (
            "In a piece with cycles, the answer may instead have both handles of one cycle (0 + "
            "1), or the cheaper handle of each (0, but for one tied or special cycle). That is "
            f"still at most 1. Only the special cycle's two handles add 1 + 1{example}. "
        )
        if self._algorithm == "nine":
            text += (
                "But a cycle takes one more of the diamond's 9 edges. So a necklace has at most 8 "
                "pieces, and its left side is at most 8 + 1 = 9."
            )
        else:
            text += f"One more than the number of pieces is well within {self._run.bound}."
        return self._step("A necklace's extra unit", text, picture)

    def _sparsity(self) -> TourStep:
        title = "If there is no small diamond"
        text = (
            "What if every diamond has more than 9 edges? Then short cycles are few, and far more "
            "edges are there than can remain. A sparsity inequality says that every answer takes "
            "away that excess, its right side. Lemma 6.4 of the paper, which this tour does not "
            "prove, limits the left side to 8 times that. "
        )
        for term in self._run.terms:
            if term.event.kind == "sparsity":
                text += f"Here the two sides are {up(term.left_side)} and {down(term.event.rhs)}."
                return self._step(title, text, AnswerPicture(term.iteration))
        text += "This run never needed one, so the table has two other graphs."
        return TourStep(
            title,
            text,
            self._seq,
            ViewPicture("input", self._seq),
            _sparsity_example(),
            exhibit_title=f"Two graphs of {_EXAMPLE_ORDER} vertices, with 3 edges at each",
            is_about_the_run=False,
        )


def _has_cycles(counted: Count) -> bool:
    return any(piece.cycles for piece in counted.inequality.pieces)


def _both(pair: tuple[Label, ...]) -> str:
    return " and ".join(map(name, pair))


def _special_pair(inequality: InequalityBreakdown) -> tuple[Label, ...] | None:
    """Return a vertex of each handle of the special cycle, unless a handle has none."""
    cycles = (cycle for piece in inequality.pieces for cycle in piece.cycles)
    for cycle in islice(cycles, _MAX_CANDIDATES):
        if len(cycle) == 2 and all(a == 1 for _, a in cycle):
            return tuple(vertices[0] for vertices, _ in cycle)
    return None


def _sparsity_example() -> Document:
    """Return the sums of Lemmas 6.1 and 6.4 for a cubic graph without and with triangles."""
    n, m = _EXAMPLE_ORDER, 3 * _EXAMPLE_ORDER // 2
    figures = []
    for triangles in (0, n // 3):
        remaining = DENSITY * n + RHS_SHARE[3] * triangles
        left_side = 2 * (m - n) - TRIANGLE_SHARE * triangles
        excess = m - remaining
        figures.append([up(each) for each in (m, remaining, excess, left_side, left_side / excess)])
    titles = (
        "edges",
        f"can remain: under {DENSITY} a vertex + {RHS_SHARE[3]} a triangle",
        "right side: over the difference",
        f"left side: at most 2 × ({m} - {n}) - {TRIANGLE_SHARE} a triangle",
        "left side / right side: under",
    )
    rows = list(map(Row, zip(titles, *figures, strict=True)))
    header = columns("cycles of up to 5 edges:", ">none", f">{n // 3} triangles")
    commands = Table(columns("To see it on a run:"), [Row((each,)) for each in SPARSITY_COMMANDS])
    return Document("", (Table(header, rows), commands))
