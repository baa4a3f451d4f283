"""The scene of a toll cut: a level at each node, a toll on each edge, and one cycle marked."""

from attrs import evolve

from tracer.render.drawing.scene import EdgeStyle, Link, Scene
from tracer.replay.explanations.toll_figures import TollFigures
from tracer.replay.queries.tolls import TollCut, TollCycle
from tracer.state.graph import Ends, ends_of


def with_tolls(scene: Scene, tolls: TollCut, cycle: TollCycle | None) -> Scene:
    """Return the scene of a cut with its levels and tolls in place of its coefficients."""
    figures, levels = TollFigures(tolls.cut), tolls.cut.levels
    nodes = {v: tolls.node_of(v) for v in scene.vertex_styles}
    on_cycle = {ends_of(edge.u, edge.v) for edge in cycle.edges} if cycle else set()
    copies_on_cycle = 2 if cycle and len(cycle.edges) == 2 else 1
    links = []
    first: dict[Ends, str] = {}
    rest: dict[Ends, str] = {}
    for u, v, styles, _ in scene.links:
        edge = tolls.edge(nodes[u], nodes[v])
        within = 0 if edge is None else styles.count("support")
        marked = min(within, copies_on_cycle) if ends_of(nodes[u], nodes[v]) in on_cycle else 0
        new_styles: list[EdgeStyle] = ["witness"] * marked
        new_styles += ["live"] * (within - marked)
        new_styles += ["cut"] * (len(styles) - within)
        links.append(Link(u, v, tuple(new_styles)))
        if edge is not None and within:
            (first if marked else rest)[u, v] = figures.brief(edge.toll)
    remark = "(level) at a node, toll on an edge"
    if figures.divisor > 1:
        remark += f"; ÷ {figures.divisor:,} and rounded"
    meaning = ""
    if cycle is not None:
        toll, level = figures.exact(cycle.toll), figures.exact(cycle.least_level)
        relation = (
            "VIOLATED: toll {} < level {}" if cycle.is_violated else "cycle: toll {} ≥ level {}"
        )
        meaning = relation.format(toll, level)
    cycle_nodes = set(cycle.nodes if cycle else ())
    return evolve(
        scene,
        links=links,
        focus=[v for v, node in nodes.items() if node in cycle_nodes],
        notes={
            v: f"({figures.brief(levels[node])})" for v, node in nodes.items() if node in levels
        },
        edge_notes=first | rest,
        remark=remark,
        edge_meanings={"witness": meaning, "live": "", "cut": "no toll: left out"},
    )
