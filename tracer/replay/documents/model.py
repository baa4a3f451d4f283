"""`Document`: an explanation as a title and a list of blocks, independent of any medium.

Every text is final: its figures are rounded and its labels escaped. Labels are also marked, so a
renderer must pass each text through `plain` or `split_at_labels` of `explanations/marks.py`. A
*tone* only adds emphasis to what the words already say, so a renderer may ignore it.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, islice
from typing import Literal, NamedTuple

from attrs import evolve, frozen

from tracer.replay.documents.topics import Picture, Topic, topic_name

Tone = Literal["plain", "strong", "dim", "good", "bad"]

_SUMMARY_SHARE = 3
"""A sum that has too many terms is summarised in this many times fewer rows than are allowed."""


@frozen
class Heading:
    """The heading of a section."""

    text: str


@frozen
class Paragraph:
    """Running text, which may lead on to another topic."""

    text: str
    tone: Tone = "plain"
    link: Topic | None = None
    link_name: str = ""
    """What to call the topic, if its usual name does not say enough."""

    @property
    def link_text(self) -> str:
        """The words for the link, in a medium that has links."""
        return "" if self.link is None else f"To {self.link_name or topic_name(self.link)}"


class Column(NamedTuple):
    """A column of a table. One of `figures` is aligned on the right, and is never wrapped."""

    title: str
    figures: bool = False


@frozen
class Row:
    """A row of a table, with one cell for each column."""

    cells: Sequence[str]
    link: Topic | None = None
    """The topic that choosing the row leads to."""
    tone: Tone = "plain"
    depth: int = 0
    """How many levels the first cell is indented, in a table that shows a tree."""
    picture: Picture | None = None
    """What to show in place of the document's picture while the row is selected."""


@frozen
class Table:
    """A table. If no column has a title, it has no header."""

    columns: Sequence[Column]
    rows: Sequence[Row]
    footer: Sequence[Row] = ()
    """The rows that add the others up."""
    omitted: int = 0
    """How many rows are left out for lack of room."""
    accounts_for_omitted: bool = False
    """Whether some row already stands for those. If not, a renderer says how many they are."""

    def without(self, *titles: str) -> "Table":
        """Return the table without the columns that have these titles."""
        wanted = [column.title not in titles for column in self.columns]

        def narrowed(rows: Sequence[Row]) -> list[Row]:
            return [evolve(row, cells=list(compress(row.cells, wanted))) for row in rows]

        header = list(compress(self.columns, wanted))
        return evolve(self, columns=header, rows=narrowed(self.rows), footer=narrowed(self.footer))


class Segment(NamedTuple):
    """One portion of a stacked bar."""

    text: str
    """Its amount and its source, such as "2 (#5)"."""
    length: float
    """Its length, where the longest bar has the length 1."""
    iteration: int | None
    """The one inequality that it stands for, to colour it by and to link to. None for several."""


class Bar(NamedTuple):
    """A quantity that is split into segments."""

    label: str
    total: str
    segments: Sequence[Segment]
    text: str
    """The segments as a sum, for a medium that cannot write on them."""
    link: Topic | None


@frozen
class Bars:
    """Stacked bars, one below the other."""

    titles: tuple[str, str, str]
    """The titles of the labels, the totals and the segments."""
    bars: Sequence[Bar]
    footer: Sequence[tuple[str, str]] = ()
    """Labels and totals without a bar: that of the bars that are left out, and that of all."""
    omitted: int = 0


@frozen
class Figure:
    """A place for a picture. The text makes sense without it."""

    picture: Picture


Block = Heading | Paragraph | Table | Bars | Figure


@frozen
class Document:
    """An explanation of one topic."""

    title: str
    blocks: Sequence[Block]

    @property
    def picture(self) -> Picture | None:
        """The first picture, for a medium that shows one beside the text."""
        return next((block.picture for block in self.blocks if isinstance(block, Figure)), None)

    @property
    def is_abridged(self) -> bool:
        """Whether rows or bars are left out for lack of room."""
        return any(block.omitted for block in self.blocks if isinstance(block, Table | Bars))


def columns(*titles: str) -> list[Column]:
    """Return columns with these titles. A title that starts with ">" is for one of figures."""
    return [Column(title.removeprefix(">"), title.startswith(">")) for title in titles]


def sum_footer(rows: Sequence[Row], *cells: str) -> list[Row]:
    """Return the row with the sum of `rows`, or none if it would only repeat a single row."""
    return [] if len(rows) == 1 else [Row(cells, tone="strong")]


def first_rows(
    header: Sequence[Column], rows: Iterable[Row], count: int, max_rows: int | None
) -> Iterator[Table]:
    """Yield a table of the first `max_rows` of `count` rows, or nothing if there are none.

    Only the rows that are shown are taken from `rows`, so the others need never be computed.
    """
    if count:
        shown = list(islice(rows, max_rows))
        yield Table(header, shown, omitted=count - len(shown))


def summary_size(count: int, max_rows: int | None) -> int:
    """Return how many of a sum's `count` terms to show: all if they fit, and else only a few."""
    return count if max_rows is None or count <= max_rows else max(max_rows // _SUMMARY_SHARE, 1)
