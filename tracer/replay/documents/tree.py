"""The document on a part's branch-and-bound tree, or on one of its subtrees.

A large tree is shown down to the depth that fits. Each subproblem that is folded up gives the least
bound of its leaves, and links to its own subtree, so a reader can walk down to any leaf.
"""

from collections import deque
from collections.abc import Iterator

from core.events import Label
from tracer.log.text import count
from tracer.replay.documents.model import (
    Block,
    Document,
    Figure,
    Paragraph,
    Row,
    Table,
    Tone,
    columns,
)
from tracer.replay.documents.standing import refutation
from tracer.replay.documents.topics import AboutBound, AboutLeaf, AboutTree, ProofPicture
from tracer.replay.explanations.cuts import merged_nodes
from tracer.replay.explanations.improvement import decided, leaf_arithmetic
from tracer.replay.explanations.marks import name, names
from tracer.replay.figures import down
from tracer.replay.index.proofs import IndexedPart
from tracer.replay.queries.higher_bound import leaf_at
from tracer.replay.queries.trees import Subproblem, Tree, decisions_at
from tracer.replay.replay import Replay
from tracer.verify.report import Report

TREE_RULE = (
    "A part's tree divides its answers: each branching takes one node, and decides it to be in the "
    "answer or out of it. A leaf bounds the cost of the answers that fit its decisions. Every "
    "answer fits one leaf, so the part's bound is the least bound of any leaf."
)


def tree_document(
    replay: Replay, part: IndexedPart, seq: int, report: Report | None, max_rows: int | None
) -> Document:
    """Return the tree of a part, from the subproblem that the event `seq` is about."""
    tree = Tree(part)
    root = tree.at(seq)
    blocks: list[Block] = [
        *refutation(report),
        Paragraph(_description(part)),
        Figure(ProofPicture(seq)),
        Paragraph(TREE_RULE),
    ]
    title = f"Part {part.number}"
    if root is not None:
        if decisions := decisions_at(replay, root.seq):
            title += f", with {decided(decisions)}"
            whole = AboutTree(part.opened_at)
            blocks.append(Paragraph("This is a subtree.", link=whole, link_name="the whole tree"))
        blocks.append(tree_table(replay, part, root, max_rows))
    text = "The part's bound is one term of the improved bound."
    blocks.append(Paragraph(text, link=AboutBound(part.opened_at)))
    if root is None or root.bound is None:
        return Document(f"{title}: its leaves do not cover it, so it proves nothing", blocks)
    return Document(f"{title}: its leaves claim a cost of at least {down(root.bound)}", blocks)


def _description(part: IndexedPart) -> str:
    nodes = [node for node in part.content.opened.nodes if node]
    text = (
        f"The part is opened at event {part.opened_at}, and has {count(len(nodes), 'node')}: "
        f"{names([node[0] for node in nodes], 12)}."
    )
    return f"{text} {merged_nodes(nodes)}".rstrip()


def tree_table(replay: Replay, part: IndexedPart, root: Subproblem, max_rows: int | None) -> Table:
    """Return the subproblems from `root` down, as an indented table of about `max_rows` rows."""
    unfolded = _unfolded(root, max_rows)
    rows, omitted = [], 0
    whole = root.seq == part.step_times[0]
    for subproblem, title, depth in _walk(root, unfolded, "all answers" if whole else "all these"):
        if subproblem is None:
            rows.append(Row((title, "", "MISSING from the trace"), tone="bad", depth=depth))
            continue
        folded = subproblem.branches_on is not None and subproblem not in unfolded
        omitted += folded * (subproblem.last_leaf - subproblem.first_leaf + 1)
        rows.append(_row(replay, subproblem, title, depth, folded=folded))
    header = columns("subproblem", ">bound", "why")
    return Table(header, rows, omitted=omitted, accounts_for_omitted=True)


def _unfolded(root: Subproblem, max_rows: int | None) -> set[Subproblem]:
    """Return the branchings whose children are shown: the root's, and then level by level."""
    unfolded: set[Subproblem] = set()
    queue = deque([root])
    while queue and (max_rows is None or not unfolded or 2 * len(unfolded) + 3 <= max_rows):
        subproblem = queue.popleft()
        if subproblem.branches_on is not None:
            unfolded.add(subproblem)
            queue += subproblem.children
    return unfolded


def _walk(
    root: Subproblem, unfolded: set[Subproblem], title: str
) -> Iterator[tuple[Subproblem | None, str, int]]:
    """Yield the shown subproblems in preorder, with their last decisions and their depths."""
    stack: list[tuple[Subproblem | None, str, int]] = [(root, title, 0)]
    while stack:
        yield (entry := stack.pop())
        subproblem, _, depth = entry
        if subproblem is not None and subproblem in unfolded:
            node = name(subproblem.branches_on or Label(""))
            inside, outside, *_ = [*subproblem.children, None, None]
            stack += [(outside, f"{node} out", depth + 1), (inside, f"{node} in", depth + 1)]


def _row(replay: Replay, subproblem: Subproblem, title: str, depth: int, *, folded: bool) -> Row:
    seq = subproblem.seq
    bound = "none" if subproblem.bound is None else down(subproblem.bound)
    if (leaf := leaf_at(replay, seq)) is not None:
        tone: Tone = "plain" if leaf.adds_up else "bad"
        why = f"leaf {leaf.number}: {leaf_arithmetic(leaf)}"
        return Row((title, bound, why), AboutLeaf(seq), tone, depth, ProofPicture(seq))
    if subproblem.bound is None:
        why, tone = "its leaves do not cover it", "bad"
    elif folded:
        why, tone = (
            f"the least of leaves {subproblem.first_leaf} to {subproblem.last_leaf}",
            "plain",
        )
    else:
        bounds = " and ".join(down(child.bound or 0) for child in subproblem.children)
        why, tone = f"the lesser of {bounds}", "dim"
    return Row((title, bound, why), AboutTree(seq), tone, depth, ProofPicture(seq))
