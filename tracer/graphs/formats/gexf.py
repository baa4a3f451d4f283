"""GEXF, of any version. Time is ignored: the graph has every edge that ever exists."""

from tracer.graphs.draft import Draft
from tracer.graphs.formats.xml_elements import Element, walk


class _Reader:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._titles: dict[str, str] = {}
        self.defaults: list[tuple[str, str, int]] = []
        self._counts: list[int] = []
        self.graph: Element | None = None

    def opened(self, element: Element) -> None:
        draft = self._draft
        if element.tag == "graph":
            if self.graph is not None:
                raise draft.document.bad_line(element.line, "a second graph", "Give one at a time")
            self.graph = element
            if element.get("mode") == "dynamic":
                draft.document.note("the graph changes over time: all its edges are taken at once")
        elif element.tag in ("nodes", "edges"):
            self._counts.append(0)
        elif element.tag in ("node", "edge"):
            if self.graph is None or not element.within(f"{element.tag}s"):
                raise draft.document.bad_line(
                    element.line, f"expected <{element.tag}s> around this"
                )
            self._counts[-1] += 1
            if element.tag == "node":
                v = draft.declare(element["id"], element.line)
                draft.aliases[v] = element.get("label", element["id"])
            else:
                directed = element.get("type", self.graph.get("defaultedgetype")) == "directed"
                draft.link(element["source"], element["target"], directed, element.line)
                draft.note_edge_attributes(element.attributes)
        elif element.tag == "attribute" and _is_of_nodes(element):
            self._titles[element["id"]] = element.get("title", element["id"])
        elif (
            element.tag == "attvalue" and element.parent and (node := element.parent.within("node"))
        ):
            key = element.get("id") or element["for"]
            name = self._titles.get(key, key)
            draft.give(draft.number[node["id"]], name, element["value"], element.line)

    def closed(self, element: Element) -> None:
        draft, attribute = self._draft, element.within("attribute")
        if element.tag == "default" and attribute and _is_of_nodes(attribute):
            self.defaults.append((self._titles[attribute["id"]], element.text, element.line))
        elif element.tag in ("nodes", "edges"):
            what, found = "vertices" if element.tag == "nodes" else "edges", self._counts.pop()
            if text := element.get("count"):
                draft.require(draft.count(text, what, element.line), found, what, element.line)


def _is_of_nodes(attribute: Element) -> bool:
    return attribute.parent is not None and attribute.parent.get("class", "node") == "node"


def read(draft: Draft) -> None:
    reader = _Reader(draft)
    walk(draft.document, "gexf", reader.opened, reader.closed)
    if reader.graph is None:
        raise draft.document.error(1, "there is no <graph>")
    for default in reader.defaults:
        draft.give_default(*default)
