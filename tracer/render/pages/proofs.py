"""The proofs in the HTML report: the paper's argument, its inequalities, and an improved bound.

A page cannot hold every document of a large trace. It takes those that matter most, links only to
those, and says what it leaves out. The inequalities, the trees with their leaves, and the cuts each
share a section that shows one document at a time: the one that the address names, or else the
first.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest

from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.render.pages.documents import DocumentRenderer
from tracer.render.pages.figures import Figures, Store
from tracer.render.pages.markup import verdict_badge
from tracer.replay.documents.explainer import Explainer
from tracer.replay.documents.model import Document, Row, Table
from tracer.replay.documents.topics import (
    AboutBound,
    AboutCut,
    AboutEvent,
    AboutGuarantee,
    AboutInequality,
    AboutLeaf,
    AboutTree,
    Picture,
    Topic,
)
from tracer.replay.index.proofs import IndexedPart, IndexedProof
from tracer.replay.replay import Replay
from tracer.verify.report import Report

LIMITS = SceneLimits(vertices=100, edges=400, excerpt=45, chain_width=8)
"""The limits on the picture in a document."""
SEARCH_BUDGET = 20_000
"""The steps that a search of the graph may take for one picture."""
_MAX_INEQUALITIES = 40
_INEQUALITIES_OF_A_LONG_RUN = 16
_MAX_EXPLAINED_SIZE = 100_000
"""A sparsity inequality takes a pass over the graph to explain. Those on one page may take this
many vertices and edges in all, but there is always room for one."""
_MAX_TREES_AND_LEAVES = 80
_MAX_CUTS = 30
_MAX_ROW_VERTICES = 12_000
"""Once the pictures that rows open have this many vertices, further documents get none."""


class Proofs:
    """Chooses the documents of a report, and yields their sections."""

    def __init__(self, replay: Replay, report: Report, store: Store) -> None:
        self._replay, self._report, self._store = replay, report, store
        self._explainer = Explainer(replay, report, budget=SEARCH_BUDGET)
        self._builder, self._figures = SceneBuilder(replay), Figures()
        self._documents: dict[Topic, Document] = {}
        self._row_pictures: dict[Picture, int] = {}
        self._row_vertices = 0
        self.anchors: dict[Topic, str] = {AboutGuarantee(): "guarantee"}
        """The id of each topic that the page has."""
        self._inequalities = self._choose_inequalities()
        self.anchors |= {topic: f"inequality-{topic.iteration}" for topic in self._inequalities}
        self._proof = replay.history.proofs.best
        self._walks: dict[IndexedPart, list[AboutTree | AboutLeaf]] = {}
        if self._proof is not None:
            self._choose_trees(self._proof)
        bounds: list[Topic] = [topic for topic in self._documents if isinstance(topic, AboutBound)]
        leaves = [topic for topic in self.anchors if isinstance(topic, AboutLeaf)]
        links = (row.link for topic in [*bounds, *leaves] for row in _rows(self._document(topic)))
        listed = [link for link in links if isinstance(link, AboutCut)]
        refused = self._explainer.refused_cuts()
        self._listed_cuts = list(dict.fromkeys([*refused, *listed]))
        for cut in self._listed_cuts[:_MAX_CUTS]:
            self.anchors[cut] = f"cut-{cut.seq}" + (f"-in-{cut.leaf}" if cut.leaf else "")
        # The warning that opens each document links to the event of the violation.
        self.anchors |= {AboutEvent(cut.seq): self.anchors[cut] for cut in refused[:_MAX_CUTS]}

    def sections(self) -> Iterator[str]:
        """Yield the HTML of all the sections."""
        yield f"<section>{self._article(AboutGuarantee(), first=True)}</section>"
        if self._inequalities:
            yield from self._inequality_section()
        if self._proof is not None:
            bound = AboutBound(self._proof.started_at)
            yield f"<section>{self._article(bound, first=True)}</section>"
            if self._walks:
                yield from self._tree_section(self._proof)
        if self._listed_cuts:
            yield from self._cut_section()

    def _document(self, topic: Topic) -> Document:
        if topic not in self._documents:
            self._documents[topic] = self._explainer.document(topic)
        return self._documents[topic]

    def _choose_inequalities(self) -> list[AboutInequality]:
        """Return all of a short run, and else the faulty, the worst and the best paid, in order."""
        run, start = self._explainer.guarantee, self._replay.start
        most = len(run.terms)
        if most > _MAX_INEQUALITIES:
            most = _INEQUALITIES_OF_A_LONG_RUN
        best_paid = sorted(run.terms, key=lambda term: -term.y * term.left_side)
        notable = [*run.exceeded, *run.improper, *([run.worst] if run.worst else [])]
        passes = max(_MAX_EXPLAINED_SIZE // max(start.vertices + start.edges, 1), 1)
        chosen = []
        for iteration, term in {term.iteration: term for term in notable + best_paid}.items():
            if term.event.kind == "sparsity" and (passes := passes - 1) < 0:
                continue
            chosen.append(AboutInequality(iteration))
            if len(chosen) == most:
                break
        return chosen

    def _choose_trees(self, proof: IndexedProof) -> None:
        """Take documents from the trees of the listed parts in turn, until the page is full."""
        self.anchors[AboutBound(proof.started_at)] = "bound"
        listed = {row.link for row in _rows(self._document(AboutBound(proof.started_at)))}
        parts = [part for part in proof.parts if AboutTree(part.opened_at) in listed]
        walks = [_tagged(part, self._walk(AboutTree(part.opened_at))) for part in parts]
        in_turn = filter(None, chain.from_iterable(zip_longest(*walks)))
        for part, topic in islice(in_turn, _MAX_TREES_AND_LEAVES):
            self._walks.setdefault(part, []).append(topic)
            self.anchors[topic] = (
                f"{'leaf' if isinstance(topic, AboutLeaf) else 'tree'}-{topic.seq}"
            )
            self.anchors[AboutBound(part.opened_at)] = "bound"

    def _walk(self, root: AboutTree) -> Iterator[AboutTree | AboutLeaf]:
        """Yield a tree and then, depth first, each leaf and folded subtree that its rows show."""
        stack: list[AboutTree | AboutLeaf] = [root]
        while stack:
            yield (topic := stack.pop())
            if isinstance(topic, AboutTree):
                rows = list(_rows(self._document(topic)))
                for row, below in reversed(list(zip_longest(rows, rows[1:]))):
                    is_unfolded = below is not None and below.depth > row.depth
                    if isinstance(row.link, AboutTree | AboutLeaf) and not is_unfolded:
                        stack.append(row.link)

    def _inequality_section(self) -> Iterator[str]:
        total, shown = len(self._explainer.guarantee.terms), len(self._inequalities)
        in_order = sorted(self._inequalities, key=lambda topic: topic.iteration)
        yield '<section class="reader" id="inequalities">'
        yield self._menu("Inequality", ((topic, str(topic.iteration)) for topic in in_order))
        if shown < total:
            yield (
                f'<p class="dim">This page explains {shown:,} of {total:,} inequalities: those '
                "with the worst ratio, and those that were paid most. <code>diamonds explain TRACE "
                "--inequality I</code> explains any.</p>"
            )
        yield from self._articles(self._inequalities)
        yield "</section>"

    def _tree_section(self, proof: IndexedProof) -> Iterator[str]:
        yield '<section class="reader" id="trees"><div class="menus">'
        shown = 0
        for part, (tree, *below) in self._walks.items():
            numbers = {seq: number for number, seq in enumerate(part.leaf_times, 1)}
            leaves = [(t, str(numbers[t.seq])) for t in below if isinstance(t, AboutLeaf)]
            shown += len(leaves)
            yield self._menu(f"Part {part.number}", [(tree, "tree")])
            if leaves:
                yield self._menu("leaf", leaves)
        yield "</div>"
        if shown < (total := sum(len(part.leaf_times) for part in proof.parts)):
            yield (
                f'<p class="dim">This page explains {shown:,} of {total:,} leaves. <code>diamonds '
                "explain TRACE --part P --leaf N</code> explains any.</p>"
            )
        yield from self._articles([topic for walk in self._walks.values() for topic in walk])
        yield "</section>"

    def _cut_section(self) -> Iterator[str]:
        yield '<section class="reader" id="cuts"><p class="dim">The number of a cut in a table '
        yield "above opens it here."
        if len(self._listed_cuts) > _MAX_CUTS:
            yield (
                f" This page explains the first {_MAX_CUTS} of those rows. <code>diamonds explain "
                "TRACE --at EVENT</code> explains any cut."
            )
        yield "</p>"
        yield from self._articles(self._listed_cuts[:_MAX_CUTS])
        yield "</section>"

    def _menu(self, title: str, items: Iterable[tuple[Topic, str]]) -> str:
        links = " ".join(f'<a href="#{self.anchors[topic]}">{text}</a>' for topic, text in items)
        return f"<nav><b>{title}</b> {links}</nav>"

    def _articles(self, topics: Sequence[Topic]) -> Iterator[str]:
        return (self._article(topic, first=topic == topics[0]) for topic in topics)

    def _article(self, topic: Topic, *, first: bool) -> str:
        """Render a document. Unless it is the `first` of its section, a script adds its picture."""

        def figure(picture: Picture) -> str:
            pieces = self._figures.pieces(self._builder.picture(picture, LIMITS, SEARCH_BUDGET))
            return (
                "".join(pieces) if first else f'<div data-insert="{self._store.add(pieces)}"></div>'
            )

        document = self._document(topic)
        if self._row_vertices < _MAX_ROW_VERTICES:
            self._store_row_pictures(document)
        html = DocumentRenderer(figure, self.anchors, self._row_pictures).html(document)
        return f'<article id="{self.anchors[topic]}">{verdict_badge(self._report)}{html}</article>'

    def _store_row_pictures(self, document: Document) -> None:
        for row in _rows(document):
            if row.picture is not None and row.picture not in self._row_pictures:
                scene = self._builder.picture(row.picture, LIMITS, SEARCH_BUDGET)
                self._row_vertices += len(scene.vertex_styles)
                self._row_pictures[row.picture] = self._store.add(self._figures.pieces(scene))


def _rows(document: Document) -> Iterator[Row]:
    return (row for block in document.blocks if isinstance(block, Table) for row in block.rows)


def _tagged(
    part: IndexedPart, walk: Iterable[AboutTree | AboutLeaf]
) -> Iterator[tuple[IndexedPart, AboutTree | AboutLeaf]]:
    return ((part, topic) for topic in walk)
