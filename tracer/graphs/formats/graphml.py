"""GraphML. networkx's reader rounds costs, leaves out key defaults, and expands entities."""

from tracer.graphs.draft import Draft
from tracer.graphs.formats.xml_elements import Element, walk


class _Reader:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._names: dict[tuple[str, str], str] = {}
        self.defaults: list[tuple[str, str, int]] = []
        self._counts: list[dict[str, int]] = []
        self.graphs = 0

    def opened(self, element: Element) -> None:
        draft, graph = self._draft, element.within("graph")
        if element.tag == "key":
            name = element.get("attr.name", element["id"])
            for domain in _domains(element):
                self._names[domain, element["id"]] = name
        elif element.tag == "graph":
            self.graphs += element.within("graphml") is not None
            if self.graphs > 1:
                raise draft.document.bad_line(element.line, "a second graph", "Give one at a time")
            self._counts.append({"node": 0, "edge": 0})
        elif element.tag in ("hyperedge", "locator"):
            raise draft.document.bad_line(element.line, f"<{element.tag}> is not supported")
        elif element.tag in ("node", "edge") and not element.within("data"):
            if graph is None:
                raise draft.document.bad_line(element.line, f"<{element.tag}> is outside a <graph>")
            self._counts[-1][element.tag] += 1
            if element.tag == "node":
                draft.declare(element["id"], element.line)
            else:
                usual = str(graph.get("edgedefault") == "directed")
                directed = element.get("directed", usual).lower() in ("true", "1")
                draft.link(element["source"], element["target"], directed, element.line)

    def closed(self, element: Element) -> None:
        draft = self._draft
        if element.tag == "data" and (owner := element.within("node", "edge")):
            name = self._names.get((owner.tag, element["key"]), element["key"])
            if owner.tag == "edge":
                draft.note_edge_attributes([name])
            elif owner.within("graph"):
                draft.give(draft.number[owner["id"]], name, element.text, element.line)
        elif (
            element.tag == "default" and (key := element.within("key")) and "node" in _domains(key)
        ):
            self.defaults.append((self._names["node", key["id"]], element.text, element.line))
        elif element.tag == "graph":
            for tag, found in self._counts.pop().items():
                if text := element.get(f"parse.{tag}s"):
                    what = "vertices" if tag == "node" else "edges"
                    draft.require(draft.count(text, what, element.line), found, what, element.line)


def _domains(key: Element) -> list[str]:
    return ["node", "edge"] if key.get("for", "all") == "all" else [key["for"]]


def read(draft: Draft) -> None:
    reader = _Reader(draft)
    walk(draft.document, "graphml", reader.opened, reader.closed)
    if not reader.graphs:
        raise draft.document.error(1, "there is no <graph>")
    for default in reader.defaults:
        draft.give_default(*default)
