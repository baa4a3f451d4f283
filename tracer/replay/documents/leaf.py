"""The document on a leaf of a part's tree: its decisions, its cuts, and the sum for its bound."""

from collections.abc import Iterator

from tracer.log.text import count
from tracer.replay.documents.cut import DECISIONS
from tracer.replay.documents.model import (
    Block,
    Document,
    Figure,
    Heading,
    Paragraph,
    Row,
    Table,
    columns,
    sum_footer,
    summary_size,
)
from tracer.replay.documents.standing import assurance, named_at, refutation
from tracer.replay.documents.terms import dual_value_table
from tracer.replay.documents.topics import AboutTree, AboutVertex, ProofPicture
from tracer.replay.explanations.cuts import kind_text, merged_nodes
from tracer.replay.explanations.improvement import decided
from tracer.replay.explanations.marks import name
from tracer.replay.figures import NARROW, down, up
from tracer.replay.queries.higher_bound import LeafSum, NodeShare, total_of
from tracer.verify.report import Report

_MAX_DECISIONS_NAMED = 40
_PREMISES = "every cut is valid"


def leaf_document(leaf: LeafSum, report: Report | None, max_rows: int | None) -> Document:
    """Return the sum that gives a leaf's bound, and then each of its terms."""
    most = len(leaf.decisions) if max_rows is None else _MAX_DECISIONS_NAMED
    scope = f"with {decided(leaf.decisions, most)}" if leaf.decisions else "of its part"
    cycle = named_at(report, leaf.terms[0].seq) if len(leaf.terms) == 1 else ()
    blocks: list[Block] = [
        Paragraph(
            f"This leaf, closed at event {leaf.seq}, is about all answers {scope}. Each of its "
            "cuts is an inequality that every answer satisfies, and has a dual value y. A node "
            "pays each cut its coefficient times y. So the nodes of an answer have paid at least "
            "the sum of y × right side, and the answer costs that plus what they have left to pay. "
            "Unlike in the paper's run, a node may pay more than its cost. The sum subtracts that."
        ),
        Figure(ProofPicture(leaf.seq, cycle=cycle)),
        _sum_table(leaf),
    ]
    if leaf.terms:
        cuts = dual_value_table(leaf.terms, max_rows, leaf.part.content.cuts, leaf.seq)
        blocks += [Heading("The cuts"), cuts]
        for kind in dict.fromkeys(term.kind for term in leaf.terms):
            blocks.append(Paragraph(f"A {kind} cut: {kind_text(kind).meaning}"))
    if leaf.shares:
        blocks += _nodes(leaf, max_rows)
    if text := merged_nodes(leaf.part.content.opened.nodes):
        blocks.append(Paragraph(text))
    text = "The part's bound is the least bound of its leaves."
    blocks.append(Paragraph(text, link=AboutTree(leaf.part.opened_at), link_name="the part's tree"))
    if refuted := refutation(report):
        blocks[:0] = refuted
    elif leaf.adds_up:
        blocks.append(assurance(report, _PREMISES))
    where = f"Part {leaf.part.number}, leaf {leaf.number}"
    if not leaf.adds_up:
        return Document(f"{where}: its sum does NOT give its bound {down(leaf.claimed)}", blocks)
    return Document(f"{where}: the sum that gives its bound {down(leaf.claimed)}", blocks)


def _sum_table(leaf: LeafSum) -> Table:
    rows = [
        Row((f"y × right side, over {count(len(leaf.terms), 'cut')}", down(total_of(leaf.terms))))
    ]
    if nodes := leaf.in_answer:
        text = f"left to pay, by {count(len(nodes), 'node')} in the answer"
        rows.append(Row((text, down(total_of(nodes)))))
    if nodes := leaf.overpaid:
        text = f"less what is paid above the cost, by {count(len(nodes), 'undecided node')}"
        rows.append(Row((text, down(total_of(nodes)))))
    footer = sum_footer(rows, "sum", down(leaf.total))
    if leaf.is_rounded:
        text = f"rounded up, since every cost in the part is a multiple of {down(leaf.unit)}"
        footer.append(Row((text, down(leaf.claimed)), tone="strong"))
    elif leaf.claimed != leaf.total:
        footer.append(Row(("but the trace CLAIMS", down(leaf.claimed)), tone="bad"))
    return Table(columns("", ">"), rows, footer)


def _nodes(leaf: LeafSum, max_rows: int | None) -> Iterator[Block]:
    """List the nodes that are decided or pay something. Those that add to the sum come first."""
    ranked = sorted(leaf.shares, key=lambda share: (-abs(share.value), share.in_answer is None))
    size = summary_size(len(ranked), max_rows)
    rows = list(map(_node_row, ranked[:size]))
    if rest := ranked[size:]:
        rows.append(Row((f"other {len(rest):,}", "", "", "", down(total_of(rest)))))
    footer = sum_footer(rows, "sum", "", "", "", down(total_of(ranked)))
    yield Heading("What the nodes add")
    yield Paragraph(
        "A node that is in the answer adds cost - paid, which is negative if it has overpaid. One "
        "that is out adds 0. An undecided node adds 0 too, unless it has overpaid: an answer could "
        "have it, so the excess is subtracted. A node's cost is what it has not paid to "
        "inequalities outside the parts."
    )
    header = columns("node", "decision", ">cost", ">paid", ">adds")
    yield Table(header, rows, footer, len(rest), accounts_for_omitted=True)


def _node_row(share: NodeShare) -> Row:
    figures = down(share.cost, NARROW), up(share.paid, NARROW), down(share.value, NARROW)
    cells = name(share.node), DECISIONS[share.in_answer], *figures
    matters = share.value or share.in_answer is not None
    return Row(cells, AboutVertex(share.node), "plain" if matters else "dim")
