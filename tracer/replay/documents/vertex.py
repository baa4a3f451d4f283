"""The document on a vertex: why it is in the answer or out of it, and what it paid."""

from tracer.replay.documents.model import (
    Block,
    Document,
    Figure,
    Paragraph,
    Row,
    Table,
    columns,
    first_rows,
)
from tracer.replay.documents.topics import AboutEvent, AboutInequality, DiamondPicture
from tracer.replay.explanations.marks import full_name, name
from tracer.replay.explanations.vertex import milestones, outcome_paragraph
from tracer.replay.figures import down, up
from tracer.replay.queries.vertex import Payment, VertexHistory, payment_of
from tracer.replay.replay import Replay


def vertex_document(replay: Replay, account: VertexHistory, max_rows: int | None) -> Document:
    """Return the outcome, the payments, the events, and a diamond that only this vertex hits."""
    v, iterations = account.vertex, account.paid_iterations
    payments = (_payment_row(payment_of(replay, v, iteration)) for iteration in iterations)
    header = columns(">iteration", ">seq", "kind", ">coefficient", ">y", ">paid")
    events = [Row((str(seq), phrase), AboutEvent(seq)) for seq, phrase in milestones(account)]
    blocks: list[Block] = [
        Paragraph(outcome_paragraph(account)),
        *first_rows(header, payments, len(iterations), max_rows),
        *first_rows(columns(">seq", "what happened"), events, len(events), max_rows),
    ]
    if account.witness is not None:
        paths = account.witness.paths
        blocks += [
            Paragraph(f"The three paths of a diamond that only {name(v)} hits:"),
            Table(columns(""), [Row([" - ".join(map(full_name, path))]) for path in paths]),
            Figure(DiamondPicture(len(replay) - 1, account.witness)),
        ]
    return Document(f"Vertex {name(v)}", blocks)


def _payment_row(payment: Payment) -> Row:
    iteration, seq, kind, coefficient, y, paid = payment
    cells = str(iteration), str(seq), kind, up(coefficient), down(y), up(paid)
    return Row(cells, AboutInequality(iteration))
