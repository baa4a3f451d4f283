"""Streaming XML with line numbers, for the GraphML and GEXF readers.

Entities other than XML's five predefined ones are refused, and nothing is fetched.
"""

import re
from collections.abc import Callable, Mapping
from xml.parsers import expat

from attrs import define

from tracer.graphs.source.document import Document

_CUSTOM_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)[^\s#&;<]+;")


@define
class XmlElement:
    """An element that knows its parent but not its children, so that no tree is kept in memory."""

    document: Document
    tag: str
    """The tag without its namespace prefix."""
    attributes: Mapping[str, str]
    line: int
    parent: "XmlElement | None"
    text: str = ""
    """The character data so far. It is collected only for <data> and <default>."""

    def __getitem__(self, name: str) -> str:
        """Return a required attribute, or raise InputError."""
        if name not in self.attributes:
            raise self.document.bad_line(self.line, f"<{self.tag}> lacks the attribute {name!r}")
        return self.attributes[name]

    def get(self, name: str, default: str = "") -> str:
        """Return an optional attribute."""
        return self.attributes.get(name, default)

    def parent_if(self, *tags: str) -> "XmlElement | None":
        """Return the parent if it has one of these tags, and otherwise None."""
        return self.parent if self.parent is not None and self.parent.tag in tags else None


def walk_xml(
    document: Document,
    root: str,
    on_start: Callable[[XmlElement], None],
    on_end: Callable[[XmlElement], None],
) -> None:
    """Call `on_start` and `on_end` at each element's tags. The root must have the tag `root`."""
    text = document.text.lstrip()  # expat refuses white space before the XML declaration.
    skipped_lines = document.line_at(len(document.text) - len(text)) - 1
    parser = expat.ParserCreate()
    parser.buffer_text = True
    stack: list[XmlElement] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        line = parser.CurrentLineNumber + skipped_lines
        tag = name.rpartition(":")[2]
        if not stack and tag != root:
            raise document.bad_line(line, f"expected <{root}>")
        stack.append(XmlElement(document, tag, attributes, line, stack[-1] if stack else None))
        on_start(stack[-1])

    def characters(data: str) -> None:
        if stack[-1].tag in ("data", "default"):
            stack[-1].text += data

    def refuse_entity(*_: object) -> None:
        raise document.bad_line(
            parser.CurrentLineNumber + skipped_lines, "XML entities are not expanded"
        )

    def doctype(*_: object) -> None:
        # Under a DTD that it has not read, expat drops an unknown entity from an attribute.
        if (entity := _CUSTOM_ENTITY.search(document.text)) is not None:
            raise document.bad_line(
                document.line_at(entity.start()), "XML entities are not expanded"
            )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: on_end(stack.pop())
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = refuse_entity
    parser.StartDoctypeDeclHandler = doctype
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        line = min(error.lineno + skipped_lines, len(document.lines))
        raise document.bad_line(line, f"not XML ({expat.ErrorString(error.code)})") from None
