"""The document on one inequality: what each piece contributes, and the count that bounds the sum.

`tracer.replay.queries.count` has the argument, and computes its numbers. This puts it into words.
"""

from collections.abc import Iterator
from typing import assert_never

from tracer.log.text import count
from tracer.replay.documents.count import count_table, count_verdict
from tracer.replay.documents.model import (
    Block,
    Document,
    Figure,
    Heading,
    Paragraph,
    Row,
    Table,
    Tone,
    columns,
    first_rows,
    summary_size,
)
from tracer.replay.documents.standing import refutation
from tracer.replay.documents.topics import (
    AboutEvent,
    AboutGuarantee,
    AboutVertex,
    AnswerPicture,
)
from tracer.replay.documents.walk import WALK_RULE, Walk
from tracer.replay.explanations.marks import full_name, name, names
from tracer.replay.explanations.summary import SHAPES
from tracer.replay.figures import bound_phrase, down, is_within, up, with_decimal
from tracer.replay.queries.count import Contribution, Count
from tracer.replay.queries.inequality import InequalityBreakdown
from tracer.state.ledger import ZERO
from tracer.verify.report import Report
from tracer.verify.trace.contributions import Case

CASES: dict[Case, tuple[str, str]] = {
    "a": ("nothing", "no vertex inside the piece"),
    "b": ("cut vertex", "one vertex, which every path through the piece uses"),
    "c": ("both handles", "two vertices, on the two handles (the two sides) of one cycle"),
    "d": ("one a cycle", "one vertex on each cycle of the piece, so that one path is left"),
}
"""For each case of Claim 5.7: a short name, and what the answer has in that case."""


def inequality_document(counted: Count, report: Report | None, max_rows: int | None) -> Document:
    """Return the explanation of an inequality's ratio, and then of its coefficients."""
    inequality = counted.inequality
    if inequality.missing_reduction:
        claims = [
            Paragraph(inequality.missing_reduction, "bad"),
            *_introduction(inequality),
            Heading("The coefficients"),
            *_coefficient_table(inequality, max_rows),
        ]
        return Document(_title(inequality), [*refutation(report), *claims])
    blocks = [
        *_introduction(inequality),
        Figure(AnswerPicture(inequality.iteration)),
        *_validity(counted),
        Heading("What makes up the left side"),
        *_contributions_in_words(counted),
        _contribution_table(counted, max_rows),
        Heading("The count"),
        count_table(counted),
        count_verdict(counted),
        Heading("The coefficients"),
        *_coefficient_table(inequality, max_rows),
    ]
    return Document(_title(inequality), [*refutation(report), *blocks])


def _title(inequality: InequalityBreakdown) -> str:
    ratio = inequality.ratio
    if ratio is None:
        return f"Inequality {inequality.iteration} has no ratio: its right side is not positive"
    relation = "within" if is_within(ratio, inequality.bound) else "ABOVE"
    return (
        f"Inequality {inequality.iteration} has the ratio {with_decimal(ratio)}"
        f"{'' if inequality.final else ' so far'}, "
        f"{relation} its bound {bound_phrase(inequality.bound)}"
    )


def _introduction(inequality: InequalityBreakdown) -> Iterator[Paragraph]:
    event = inequality.event
    y = (
        "y is not raised yet"
        if inequality.y is None
        else f"its dual value is y = {down(inequality.y)}"
    )
    yield Paragraph(
        f"It is a {event.kind} inequality, added at event {inequality.seq}, and {y}. It gives each "
        "vertex of its support a coefficient, and claims that in every answer these add up to at "
        f"least {down(event.rhs)}, its right side ({inequality.rhs_origin()}).",
        link=AboutEvent(inequality.seq),
    )
    whose = (
        "the answer of the paper's run" if inequality.final else "X, the vertices chosen so far,"
    )
    yield Paragraph(
        f"In {whose} they add up to {up(inequality.left_side)}, its left side. The ratio is left "
        "side / right side. The answer costs at most the worst ratio times the lower bound, so "
        "the paper has to show that no ratio is large.",
        link=AboutGuarantee(),
    )


def _validity(counted: Count) -> Iterator[Block]:
    """Say why every answer satisfies the inequality of a necklace. For a diamond that is plain."""
    if counted.argument == "marks" and any(piece.cycles for piece in counted.inequality.pieces):
        yield Heading("Why every answer satisfies it")
        yield Paragraph(
            "The two handles (sides) of a cycle have the coefficients 0 and 1, with 0 on the "
            "cheaper one, or 1/2 each if they are equally cheap (tied). One special cycle has 1 on "
            "both, and every other vertex has 1. So vertices that add up to less than 1 leave the "
            "special cycle whole, and a handle of every other cycle. That is a ring with a cycle "
            "in it, which is a diamond. So they are no answer."
        )


def _contributions_in_words(counted: Count) -> Iterator[Block]:
    """Say what the support is, and what limits the contribution of each of its pieces."""
    inequality = counted.inequality
    shape = SHAPES[inequality.support.support_type] if inequality.support else ""
    branch = count(len(inequality.branch_vertices), "branch vertex", "branch vertices")
    size = (
        f"{branch}, joined by {count(counted.piece_count, 'piece')}. A piece is an edge, a path "
        "or a chain of cycles."
    )
    needed = (
        "Reverse delete leaves only vertices that are needed. So the answer meets a piece in one "
        "of four ways (Claim 5.7), and if it has a vertex inside, it has neither end."
    )
    match counted.argument:
        case "marks":
            yield Paragraph(f"The support is a {shape} with {size} {needed}")
            yield _case_table()
            yield Paragraph(_caps_of_marks(counted))
            yield Paragraph(WALK_RULE)
        case "surplus":
            yield Paragraph(f"The support is all that may still hold a diamond: {size} {needed}")
            yield _case_table()
            yield Paragraph(
                "A branch vertex adds its load less 6/5. The load is its degree, less a share for "
                "each cycle of up to 5 edges through it. A piece counts as one edge of the reduced "
                "graph, or as two if it has a cycle, and its cap is how many of these it loses."
            )
        case "vertices":
            yield Paragraph(
                f"The support is a {shape} on {branch}, and has no other vertex. Each has the "
                "coefficient 1."
            )
        case "branch vertices":
            yield Paragraph(
                f"The support is a {shape} with {size} The algorithm unweighted puts all these "
                "branch vertices into the answer, and no vertex inside a piece. It has no reverse "
                "delete."
            )
            yield Paragraph(WALK_RULE)
        case "none":
            yield Paragraph("The trace names no support for this inequality.", "bad")
        case _:
            assert_never(counted.argument)


def _case_table() -> Table:
    rows = [Row((f"({case}) {short}", meaning)) for case, (short, meaning) in CASES.items()]
    return Table(columns("", ""), rows)


def _caps_of_marks(counted: Count) -> str:
    text = "Whichever it is, a piece adds at most 1, its cap (Claim 5.8). So does a branch vertex."
    if not any(piece.cycles for piece in counted.inequality.pieces):
        return text
    text += (
        " Case (c) adds 0 + 1, or 1/2 + 1/2. In case (d) the answer has the cheaper handles: y "
        "stops at a collision, so a costlier handle joins X only after the cheaper one, and "
        "reverse delete puts it back first. At most one of those cycles is tied. The exception is "
        "the special cycle, where case (c) adds 1 + 1"
    )
    if counted.special_pieces:
        return f"{text}: its piece has the cap 2."
    return f"{text}. Here that is two parallel edges, with no vertex to count."


def _contribution_table(counted: Count, max_rows: int | None) -> Table:
    """List the contributions, with one row for those that are left out, and add them up."""
    # The pieces of a diamond or a necklace are the point of the count, even those that add 0.
    listed = counted.contributions if counted.argument == "marks" else counted.marks
    size = summary_size(len(listed), max_rows)
    shown, rest = listed, listed[:0]
    if size < len(listed):
        ranked = sorted(listed, key=lambda each: (each.is_allowed, -each.value))
        shown, rest = ranked[:size], ranked[size:]

    def sum_row(title: str, value: str, tone: Tone = "plain") -> Row:
        return Row((title, "", "", value, "", ""), tone=tone)

    # A sparsity inequality has no walk. Equal pieces are told apart by their identity.
    pieces = counted.inequality.pieces if counted.argument in ("marks", "branch vertices") else []
    walk = Walk(pieces)
    numbers = dict(zip(map(id, pieces), walk.numbers, strict=True))
    if not rest:
        shown = sorted(shown, key=lambda each: numbers.get(id(each.piece), len(pieces) + 1))
    rows = [_contribution_row(counted, each, numbers.get(id(each.piece)), walk) for each in shown]
    if rest:
        rows.append(sum_row(f"the other {len(rest):,}", up(sum((c.value for c in rest), ZERO))))
    if untouched := len(counted.contributions) - len(listed):
        rows.append(Row((count(untouched, "piece"), "(a) nothing", "", "0", "", ""), tone="dim"))
    footer = [sum_row("left side", up(counted.inequality.left_side), "strong")]
    header = columns("where", "case", "in the answer", ">adds", ">cap", "")
    if counted.argument == "surplus":
        header = columns("where", "case or load", "in the answer", ">adds", ">cap", "")
        footer[:0] = [
            sum_row("all branch vertices", up(counted.share_of("branch"))),
            sum_row("all pieces", up(counted.share_of("piece"))),
        ]
    return Table(header, rows, footer, len(rest), accounts_for_omitted=True)


def _contribution_row(counted: Count, each: Contribution, number: int | None, walk: Walk) -> Row:
    case = ""
    if each.piece is not None:
        where = "piece" if number is None else f"piece [{number}],"
        where += f" {' to '.join(map(name, walk.routes.get(number or 0, each.piece.ends)))}"
        case = f"({each.case}) {CASES[each.case][0]}" if each.case else "NONE of the four"
    elif each.source == "branch":
        where = "branch vertex"
        if each.vertices[0] in walk.taken_by:
            case = f"takes [{walk.taken_by[each.vertices[0]]}]"
        elif counted.argument == "surplus":
            case = f"load {up(counted.inequality.reduced_graph.load(each.vertices[0]))}"
    else:
        where = "OUTSIDE the support"
    remark = ""
    if each.cap is not None and each.value >= each.cap:
        remark = "cap met" if each.value == each.cap else "ABOVE its cap"
    tone: Tone = "plain" if each.vertices else "dim"
    cap = "" if each.cap is None else str(each.cap)
    return Row(
        (where, case, names(each.vertices, 4), up(each.value), cap, remark),
        AboutVertex(each.vertices[0]) if each.vertices else None,
        tone if each.is_allowed else "bad",
    )


def _coefficient_table(inequality: InequalityBreakdown, max_rows: int | None) -> Iterator[Block]:
    """List the vertices with their coefficients. Those of the answer come first."""
    vertices = sorted(inequality.vertices, key=lambda v: v not in inequality.answer)
    cycles = (cycle for piece in inequality.pieces for cycle in piece.cycles)
    if any(cycles) and not inequality.missing_reduction:
        yield Paragraph(
            "The top handle of a cycle is its cheaper side. t and b are the least residual costs "
            "in the top and in the bottom handle, and the cycle is tied if they are equal."
        )
    rows = (
        Row(
            (
                full_name(v),
                up(inequality.coefficient(v)),
                "in" if v in inequality.answer else "",
                inequality.origin(v),
            ),
            AboutVertex(v),
        )
        for v in vertices
    )
    header = columns("vertex", ">coefficient", "answer" if inequality.final else "X", "what it is")
    yield from first_rows(header, rows, len(vertices), max_rows)
