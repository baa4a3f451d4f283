"""XML elements with their lines. No entity is expanded, and nothing is fetched."""

import re
from collections.abc import Callable, Mapping
from xml.parsers import expat

from attrs import define

from tracer.graphs.source.document import Document

_FOREIGN_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)[^\s#&;<]+;")


@define
class Element:
    document: Document
    tag: str
    """Without its namespace."""
    attributes: Mapping[str, str]
    line: int
    parent: "Element | None"
    text: str = ""

    def __getitem__(self, name: str) -> str:
        if name not in self.attributes:
            raise self.document.bad_line(self.line, f"<{self.tag}> lacks the attribute {name!r}")
        return self.attributes[name]

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def within(self, *tags: str) -> "Element | None":
        """The parent, if it has one of these tags."""
        return self.parent if self.parent is not None and self.parent.tag in tags else None


def walk(
    document: Document,
    root: str,
    opened: Callable[[Element], None],
    closed: Callable[[Element], None],
) -> None:
    text = document.text.lstrip()
    skipped = document.line_at(len(document.text) - len(text)) - 1
    parser = expat.ParserCreate()
    parser.buffer_text = True
    stack: list[Element] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        line, tag = parser.CurrentLineNumber + skipped, name.rpartition(":")[2]
        if not stack and tag != root:
            raise document.bad_line(line, f"expected <{root}>")
        stack.append(Element(document, tag, attributes, line, stack[-1] if stack else None))
        opened(stack[-1])

    def characters(data: str) -> None:
        if stack[-1].tag in ("data", "default"):
            stack[-1].text += data

    def refuse_entity(*_: object) -> None:
        raise document.bad_line(parser.CurrentLineNumber + skipped, "XML entities are not expanded")

    def doctype(*_: object) -> None:
        # Under a DTD that it has not read, expat drops an unknown entity from an attribute.
        if (entity := _FOREIGN_ENTITY.search(document.text)) is not None:
            raise document.bad_line(
                document.line_at(entity.start()), "XML entities are not expanded"
            )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: closed(stack.pop())
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = refuse_entity
    parser.StartDoctypeDeclHandler = doctype
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        line = min(error.lineno + skipped, len(document.lines))
        raise document.bad_line(line, f"not XML ({expat.ErrorString(error.code)})") from None
