"""A `Document` as HTML, which needs no script. `document.css` has its styles."""

from collections.abc import Callable, Iterator, Mapping
from typing import assert_never

from attrs import field, frozen

from tracer.render.exports.svg_styles import escape_text
from tracer.render.pages.markup import labelled, with_terms
from tracer.replay.documents.model import (
    Bar,
    Bars,
    Document,
    Figure,
    Heading,
    Paragraph,
    Row,
    Segment,
    Table,
)
from tracer.replay.documents.topics import AboutInequality, Picture, Topic
from tracer.replay.explanations.glossary import Entry
from tracer.replay.explanations.marks import plain

_SEGMENT_COLOURS = 6
"""The number of classes `colour0`, `colour1` and so on in the style sheet."""
_MAX_DEPTH = 12
"""Deeper rows of a tree are indented no further."""
_LONG_CELL = 30
"""A cell with more characters is running text, and keeps some width on a narrow screen."""


@frozen
class DocumentRenderer:
    """Renders documents for one page, which decides how pictures are shown and where links lead."""

    figure: Callable[[Picture], str]
    """Returns the HTML of a picture."""
    anchors: Mapping[Topic, str] = field(factory=dict)
    """The id of each topic that the page has. A link to any other topic is left out."""
    row_pictures: Mapping[Picture, int] = field(factory=dict)
    """The number in the page's `Store` of each picture that a row can open."""

    def html(self, document: Document) -> str:
        """Return the title and the blocks of a document."""
        explained: set[Entry] = set()
        parts = [f"<h2>{labelled(document.title)}</h2>"] if document.title else []
        for block in document.blocks:
            match block:
                case Heading():
                    parts.append(f"<h3>{labelled(block.text)}</h3>")
                case Paragraph():
                    parts.append(self._paragraph(block, explained))
                case Table():
                    parts += self._table(block)
                case Bars():
                    parts += self._bars(block)
                case Figure():
                    parts.append(self.figure(block.picture))
                case _:
                    assert_never(block)
        return "".join(parts)

    def link(self, topic: Topic | None, html: str) -> str:
        """Return HTML as a link to a topic, or unchanged if the page does not have that."""
        if topic is None or topic not in self.anchors:
            return html
        return f'<a href="#{self.anchors[topic]}">{html}</a>'

    def _paragraph(self, paragraph: Paragraph, explained: set[Entry]) -> str:
        text = "".join(with_terms(paragraph.text, explained))
        if paragraph.link is not None and paragraph.link in self.anchors:
            text += " " + self.link(paragraph.link, labelled(paragraph.link_text))
        return f'<p class="{paragraph.tone}">{text}</p>'

    def _table(self, table: Table) -> Iterator[str]:
        drawable = any(row.picture in self.row_pictures for row in table.rows)
        yield '<div class="scrolls"><table>'
        if any(column.title for column in table.columns):
            yield "<thead><tr>"
            for title, figures in table.columns:
                yield '<th class="figures">' if figures else "<th>"
                yield f"{labelled(title)}</th>"
            yield "<th></th>" * drawable + "</tr></thead>"
        for tag, rows in (("tbody", table.rows), ("tfoot", table.footer)):
            yield f"<{tag}>{''.join(self._row(table, row, drawable) for row in rows)}</{tag}>"
        yield "</table></div>"
        if table.omitted and not table.accounts_for_omitted:
            yield f'<p class="dim">and {table.omitted:,} more</p>'

    def _row(self, table: Table, row: Row, drawable: bool) -> str:
        cells = []
        for position, (text, column) in enumerate(zip(row.cells, table.columns, strict=True)):
            html, attributes = labelled(text), ""
            if column.figures:
                attributes = ' class="figures"'
            elif len(text) > _LONG_CELL:
                attributes = ' class="long"'
            if position == 0:
                html = self.link(row.link, html)
                if row.depth:
                    attributes += f' style="padding-left:{min(row.depth, _MAX_DEPTH)}em"'
            cells.append(f"<td{attributes}>{html}</td>")
        if row.picture is not None and row.picture in self.row_pictures:
            number = self.row_pictures[row.picture]
            cells.append(f'<td><button data-draw="{number}">draw</button></td>')
        elif drawable:
            cells.append("<td></td>")
        return f'<tr class="{row.tone}">{"".join(cells)}</tr>'

    def _bars(self, bars: Bars) -> Iterator[str]:
        label, total, segments = map(labelled, bars.titles)
        yield f'<div class="scrolls"><table class="bars"><thead><tr><th>{label}</th>'
        yield f'<th class="figures">{total}</th><th>{segments}</th></tr></thead><tbody>'
        yield from map(self._bar, bars.bars)
        yield "</tbody><tfoot>"
        for label, total in bars.footer:
            yield f'<tr class="strong"><td>{labelled(label)}</td>'
            yield f'<td class="figures">{labelled(total)}</td><td></td></tr>'
        yield "</tfoot></table></div>"

    def _bar(self, bar: Bar) -> str:
        stack = "".join(map(self._segment, bar.segments))
        return (
            f"<tr><td>{self.link(bar.link, labelled(bar.label))}</td>"
            f'<td class="figures">{labelled(bar.total)}</td><td><div class="paid">'
            f'<div class="stack">{stack}</div><small>{labelled(bar.text)}</small></div></td></tr>'
        )

    def _segment(self, segment: Segment) -> str:
        colour, text = "several", ""
        if (iteration := segment.iteration) is not None:
            colour = f"colour{iteration % _SEGMENT_COLOURS}"
            text = self.link(AboutInequality(iteration), f"#{iteration}")
        return (
            f'<span class="{colour}" style="width:{100 * segment.length:.2f}%" '
            f'title="{escape_text(plain(segment.text))}">{text}</span>'
        )
