"""Print the events of a run as a trace, or as the looser log that people write first."""

import json
from fractions import Fraction

PARTIAL_EVENTS = {"inequality_added", "y_raised", "vertex_tight", "run_finished"}


class IterationLimitError(Exception):
    """The run has had as many iterations as its caller allows."""


class Writer:
    """Prints a log in one of three styles.

    `full` is the trace format. `loose` has no `seq` and no declarations, JSON numbers, integer
    vertex ids and other text. `partial` is loose, and has only the events of `PARTIAL_EVENTS`.
    """

    def __init__(self, stream, style, max_iterations=None):
        self.stream, self.style, self.max_iterations = stream, style, max_iterations
        self.seq = self.iteration = 0

    def emit(self, event_type, **fields):
        if self.style == "full":
            print(json.dumps({"seq": self.seq, "type": event_type, **fields}), file=self.stream)
        elif self.style == "loose" or event_type in PARTIAL_EVENTS:
            print(json.dumps({"type": event_type, **fields}), file=self.stream)
        self.seq += 1

    def number(self, value):
        return str(Fraction(value)) if self.style == "full" else float(value)

    def vertex(self, label):
        return int(label) if self.style != "full" and label and label.isdigit() else label

    def vertices(self, labels):
        return [self.vertex(label) for label in labels]

    def triple(self, cycle):
        top = cycle.top[0] if cycle.top else None
        bottom = cycle.bottom[0] if cycle.bottom else None
        ends = self.vertices([cycle.u, cycle.v])
        return {"ends": ends, "top": self.vertex(top), "bottom": self.vertex(bottom)}

    def start(self, edges, costs, algorithm):
        if self.style != "full":
            print(f"read {len(costs)} vertices", file=self.stream)
            return
        self.emit(
            "run_started",
            format_version=2,
            algorithm=algorithm,
            options={"shaving": "exact", "reduction": "afresh"},
            vertices=len(costs),
            edges=len(edges),
        )
        self.emit("vertices_declared", costs={v: self.number(c) for v, c in costs.items()})
        if edges:
            self.emit("edges_declared", edges=edges)

    def reduction_applied(self, vertices):
        self.emit("reduction_applied", kind="afresh", vertices=self.vertices(vertices))

    def support_chosen(self, support_type, pieces):
        named = []
        for u, v, links in pieces:
            via = self.vertices(link.name() for link in links if link.inner)
            named.append(
                {"ends": self.vertices([u, v]), "edges": len(links) - len(via), "via": via}
            )
        self.emit("support_chosen", support_type=support_type, pieces=named, modified=False)

    def inequality_added(self, kind, row, rhs):
        if self.iteration == self.max_iterations:
            raise IterationLimitError
        self.iteration += 1
        self.emit(
            "inequality_added",
            iteration=self.iteration,
            kind=kind,
            rhs=self.number(rhs),
            base=None,
            coefficients={v: self.number(a) for v, a in row.items() if a},
        )

    def y_raised(self, y, stopped_by):
        self.emit("y_raised", y=self.number(y), stopped_by=stopped_by)

    def collision(self, cycle):
        self.emit("collision", cycle=self.triple(cycle))

    def list_updated(self, added=(), removed=()):
        if added or removed:
            self.emit(
                "list_updated",
                pass_number=1 if added else 2,
                added=[self.triple(cycle) for cycle in added],
                removed=[self.triple(cycle) for cycle in removed],
            )

    def vertex_tight(self, v):
        self.emit("vertex_tight", vertex=self.vertex(v))

    def reverse_delete(self, v, kept):
        self.emit("reverse_delete", vertex=self.vertex(v), kept=kept)

    def run_finished(self, chosen, cost, bound):
        self.emit(
            "run_finished",
            hitting_set=self.vertices(chosen),
            cost=self.number(cost),
            lower_bound=self.number(bound),
        )
