"""What a trace says after the paper's run: cheaper answers and higher bounds."""

from attrs import define, field

from core import events
from core.events import Exact, Label


@define
class Proof:
    """A second dual solution. The run's inequalities that it does not price have y = 0 in it."""

    cuts: list[events.CutAdded] = field(factory=list)
    prices: dict[int, Exact] = field(factory=dict)
    closing: events.BoundImproved | None = None


class Improvement:
    def __init__(self) -> None:
        self.answer: tuple[Label, ...] | None = None
        self.pending = Proof()
        self.proof = Proof()
        """The latest that is closed."""

    def apply(self, event: events.Event) -> None:
        match event:
            case events.AnswerImproved():
                self.answer = event.hitting_set
            case events.CutAdded():
                self.pending.cuts.append(event)
            case events.InequalitiesReused():
                for price in event.prices:
                    earlier = self.pending.prices.get(price.iteration, Exact(0))
                    self.pending.prices[price.iteration] = earlier + price.y
            case events.BoundImproved():
                self.pending.closing = event
                self.proof, self.pending = self.pending, Proof()
