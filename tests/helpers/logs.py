"""Logs as people print them, made from traces, and instances for the outside implementation."""

import json
import re
from fractions import Fraction

from core.events import Exact
from core.problem import Instance
from tests.helpers.outside import log_of
from tests.helpers.traces import labelled_edges, parsed

LEAST = ("inequality_added", "y_raised", "vertex_tight")
PARTIAL = (*LEAST, "run_finished")
_FLOAT = re.compile(rb"(?<![\w\".])-?\d+(?:\.\d+(?:e[-+]\d+)?|e[-+]\d+)")


def instance_of(edges, costs):
    """Return the instance with these pairs of labels and these costs by label."""
    labels = list(dict.fromkeys([*(v for edge in edges for v in edge), *costs]))
    numbered = [(labels.index(u), labels.index(v)) for u, v in edges]
    return Instance(labels, [Exact(Fraction(costs.get(v, 1))) for v in labels], numbered)


def outside_log(instance, **options):
    """Return what the outside implementation prints for an instance."""
    costs = {
        v: Fraction(str(cost)) for v, cost in zip(instance.labels, instance.costs, strict=True)
    }
    return log_of(labelled_edges(instance), costs, **options)


def loosened(trace, types=PARTIAL):
    """Return the events of these types from a trace, without `seq` and with floats."""
    events = [event for event in parsed(trace) if event["type"] in types]
    for event in events:
        del event["seq"]
        for name in event.keys() & {"y", "rhs", "cost", "lower_bound"}:
            event[name] = float(Fraction(event[name]))
        for v, a in event.get("coefficients", {}).items():
            event["coefficients"][v] = float(Fraction(a))
    return events


def printed(events, style=json.dumps):
    """Return the log that has each event on a line."""
    return "".join(f"{style(event)}\n" for event in events).encode()


def events_in(log):
    """Return the JSON lines of a log as dicts."""
    return [json.loads(line) for line in log.splitlines() if line.startswith(b"{")]


def reprinted(log, style):
    """Return the log with each float printed by a function, or by a format such as "%g"."""
    write = style if callable(style) else style.__mod__
    return _FLOAT.sub(lambda match: str(write(float(match[0]))).encode(), log)
