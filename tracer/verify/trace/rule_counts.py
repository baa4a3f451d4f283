"""How many cases an event gives each rule to judge, where the event alone shows that.

Rules whose cases depend on the state count them where they judge them.
"""

from collections import Counter

from core import events
from core.events import Event

_ONE_EACH: dict[type[Event], tuple[str, ...]] = {
    events.RunStarted: ("algorithm", "input-graph"),
    events.SupportChosen: ("support",),
    events.InequalityAdded: ("algorithm", "inequality"),
    events.YRaised: ("dual-feasible", "raise-stop"),
    events.VertexTight: ("tight",),
    events.ReverseDelete: ("reverse-order",),
    events.AnswerImproved: ("improved-answer",),
    events.CutAdded: ("cut",),
    events.PartOpened: ("part",),
    events.Branched: ("tree",),
    events.LeafClosed: ("tree",),
    events.BoundImproved: ("improved-bound",),
    events.RunFinished: ("totals",),
}


def count_cases(cases: Counter[str], event: Event) -> None:
    cases["event-order"] += 1
    for rule in _ONE_EACH.get(type(event), ()):
        cases[rule] += 1
    if type(event) is events.ReductionApplied:
        cases["reduction"] += len(event.vertices)
    elif type(event) is events.InequalityAdded:
        cases["sparsity-premise"] += event.kind == "sparsity"
    elif type(event) is events.VerticesDeclared:
        cases["input-graph"] += len(event.costs)
    elif type(event) is events.EdgesDeclared:
        cases["input-graph"] += len(event.edges)
