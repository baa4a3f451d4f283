"""GraphML, as specified at graphml.graphdrawing.org. Nested graphs are flattened.

We do not use networkx's reader, which rounds costs, leaves out key defaults, and expands entities.
"""

from tracer.graphs.draft import Draft
from tracer.graphs.formats.xml_elements import XmlElement, walk_xml


def read(draft: Draft) -> None:
    """Fill in the draft from a GraphML file."""
    handler = _GraphmlHandler(draft)
    walk_xml(draft.document, "graphml", handler.on_start, handler.on_end)
    if not handler.top_level_graphs:
        raise draft.document.error(1, "there is no <graph>")
    for name, value, line in handler.defaults:
        draft.apply_default(name, value, line)


class _GraphmlHandler:
    """Adds each element to the draft as the XML parser meets it."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._attribute_names: dict[tuple[str, str], str] = {}
        """The name of each <key>, by its domain ("node" or "edge") and its id."""
        self._counts: list[dict[str, int]] = []
        """The numbers of <node> and <edge> children so far of each open <graph>."""
        self.defaults: list[tuple[str, str, int]] = []
        """The name, value and line of each default of a vertex attribute."""
        self.top_level_graphs = 0

    def on_start(self, element: XmlElement) -> None:
        draft = self._draft
        if element.tag == "key":
            name = element.get("attr.name", element["id"])
            for domain in _domains(element):
                self._attribute_names[domain, element["id"]] = name
        elif element.tag == "graph":
            if element.parent_if("graphml"):
                self.top_level_graphs += 1
            if self.top_level_graphs > 1:
                cause = "a second graph begins here"
                raise draft.document.bad_line(element.line, cause, "Give one graph at a time")
            self._counts.append({"node": 0, "edge": 0})
        elif element.tag in ("hyperedge", "locator"):
            raise draft.document.bad_line(element.line, f"<{element.tag}> is not supported")
        elif element.tag in ("node", "edge") and not element.parent_if("data"):
            graph = element.parent_if("graph")
            if graph is None:
                raise draft.document.bad_line(element.line, f"<{element.tag}> is outside a <graph>")
            self._counts[-1][element.tag] += 1
            if element.tag == "node":
                draft.declare_vertex(element["id"], element.line)
            else:
                default = "true" if graph.get("edgedefault") == "directed" else "false"
                directed = element.get("directed", default).lower() in ("true", "1")
                draft.add_link(element["source"], element["target"], directed, element.line)

    def on_end(self, element: XmlElement) -> None:
        draft = self._draft
        if element.tag == "data" and (owner := element.parent_if("node", "edge")):
            name = self._attribute_names.get((owner.tag, element["key"]), element["key"])
            if owner.tag == "edge":
                draft.register_edge_attributes([name])
            elif owner.parent_if("graph"):
                v = draft.vertex_by_id[owner["id"]]
                draft.set_attribute(v, name, element.text, element.line)
        elif element.tag == "default" and (key := element.parent_if("key")):
            if "node" in _domains(key):
                name = self._attribute_names["node", key["id"]]
                self.defaults.append((name, element.text, element.line))
        elif element.tag == "graph":
            for tag, found in self._counts.pop().items():
                if text := element.get(f"parse.{tag}s"):
                    what = "vertices" if tag == "node" else "edges"
                    announced = draft.parse_count(text, what, element.line)
                    draft.check_count(announced, found, what, element.line)


def _domains(key: XmlElement) -> list[str]:
    """Return the tags of the elements that a <key> applies to."""
    return ["node", "edge"] if key.get("for", "all") == "all" else [key["for"]]
