"""GEXF, the Graph Exchange XML Format of Gephi, in any version.

Time is ignored: a dynamic graph has every edge that ever exists.
"""

from tracer.graphs.draft import Draft
from tracer.graphs.formats.xml_elements import XmlElement, walk_xml


def read(draft: Draft) -> None:
    """Fill in the draft from a GEXF file."""
    handler = _GexfHandler(draft)
    walk_xml(draft.document, "gexf", handler.on_start, handler.on_end)
    if handler.graph is None:
        raise draft.document.error(1, "there is no <graph>")
    for name, value, line in handler.defaults:
        draft.apply_default(name, value, line)


class _GexfHandler:
    """Adds each element to the draft as the XML parser meets it."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._titles: dict[str, str] = {}
        """The name of each vertex attribute, by its id."""
        self._counts: list[int] = []
        """The number of children so far of each open <nodes> or <edges>."""
        self.defaults: list[tuple[str, str, int]] = []
        """The name, value and line of each default of a vertex attribute."""
        self.graph: XmlElement | None = None

    def on_start(self, element: XmlElement) -> None:
        draft = self._draft
        if element.tag == "graph":
            if self.graph is not None:
                cause = "a second graph begins here"
                raise draft.document.bad_line(element.line, cause, "Give one graph at a time")
            self.graph = element
            if element.get("mode") == "dynamic":
                draft.document.note("the graph changes over time: all its edges are taken at once")
        elif element.tag in ("nodes", "edges"):
            self._counts.append(0)
        elif element.tag in ("node", "edge"):
            if self.graph is None or not element.parent_if(f"{element.tag}s"):
                cause = f"expected <{element.tag}s> around this"
                raise draft.document.bad_line(element.line, cause)
            self._counts[-1] += 1
            if element.tag == "node":
                v = draft.declare_vertex(element["id"], element.line)
                draft.aliases[v] = element.get("label", element["id"])
            else:
                directed = element.get("type", self.graph.get("defaultedgetype")) == "directed"
                draft.add_link(element["source"], element["target"], directed, element.line)
                draft.register_edge_attributes(element.attributes)
        elif element.tag == "attribute" and _is_vertex_attribute(element):
            self._titles[element["id"]] = element.get("title", element["id"])
        elif element.tag == "attvalue" and element.parent:
            node = element.parent.parent_if("node")
            if node is not None:
                key = element.get("id") or element["for"]
                v = draft.vertex_by_id[node["id"]]
                draft.set_attribute(v, self._titles.get(key, key), element["value"], element.line)

    def on_end(self, element: XmlElement) -> None:
        draft = self._draft
        if element.tag == "default":
            attribute = element.parent_if("attribute")
            if attribute and _is_vertex_attribute(attribute):
                self.defaults.append((self._titles[attribute["id"]], element.text, element.line))
        elif element.tag in ("nodes", "edges"):
            found = self._counts.pop()
            if text := element.get("count"):
                what = "vertices" if element.tag == "nodes" else "edges"
                announced = draft.parse_count(text, what, element.line)
                draft.check_count(announced, found, what, element.line)


def _is_vertex_attribute(attribute: XmlElement) -> bool:
    return attribute.parent is not None and attribute.parent.get("class", "node") == "node"
