"""The checker's rules, as they stand at the current event."""

from typing import Literal

from textual import events

from tracer.log.text import count
from tracer.verify.report import Violation, standing
from tracer.verify.rules import AUDIT_RULES, DEFAULT_RULES, RULES
from tui.view.lines import Line, cell
from tui.view.palette import Ink
from tui.view.panes.base import Rows, Seek, Sheet

Standing = Literal["holds", "violated", "later", "open", "unused"]
_SIGNS: dict[Standing, tuple[str, Ink, Ink]] = {
    "holds": ("✓", "good", "text"),
    "violated": ("✗", "bad", "bad"),
    "later": ("!", "tight", "tight"),
    "open": ("·", "dim", "dim"),
    "unused": ("-", "dim", "dim"),
}
_AT_THE_END = {"hitting-set", "minimal", "totals", "ratio", "piece-contribution"}
_OF_ImprovementEvent = {"improved-answer", "cut", "part", "tree", "improved-bound"}
_COLUMN = 18


class Rules(Rows):
    """In two columns where that saves scrolling."""

    _clicked = 0

    def standing(self, rule: str) -> Standing:
        findings, seq = self.session.trace.findings, self.session.seq
        if (found := self._first(rule)) is not None:
            return "violated" if found.seq <= seq else "later"
        if findings.report is not None and standing(findings.report, rule) == "unused":
            return "unused"
        if rule in _AT_THE_END:
            passed = findings.report is not None and findings.report.rules[rule] == "passed"
            return "holds" if passed and seq == self.session.last else "open"
        return "holds" if seq < findings.judged else "open"

    def _first(self, rule: str) -> Violation | None:
        return next((found for found in self.session.violations if found.rule == rule), None)

    def prepare(self, width: int) -> tuple[Sheet, int]:
        self._names = [*DEFAULT_RULES, *(AUDIT_RULES if self.session.trace.audit else ())]
        if self.session.replay.history.improvement_start > self.session.last:
            self._names = [rule for rule in self._names if rule not in _OF_ImprovementEvent]
        self._names.sort(key=lambda rule: (self._first(rule) is None, rule != "dual-feasible"))
        self._columns = 2 if width >= 2 * _COLUMN + 1 and self.size.height < len(self._names) else 1
        note = (
            "✓ holds  · open  ! fails later"
            if self.session.violations
            else "✓ holds  · open  - unused"
        )
        return Sheet([], "5 Proof, up to here", note), -(-len(self._names) // self._columns)

    def _rules(self, position: int) -> list[str]:
        return self._names[position :: -(-len(self._names) // self._columns)]

    def row(self, position: int, width: int) -> Line:
        line = self.marker(position)
        for rule in self._rules(position):
            sign, sign_ink, ink = _SIGNS[self.standing(rule)]
            line += [(f"{' ' * (len(line) > 1)}{sign} ", sign_ink), (cell(rule, _COLUMN - 2), ink)]
            line += [(f" {RULES[rule]}", "dim")] if self._columns == 1 else []
        return line if self._columns == 1 else [*line[:-1], (line[-1][0].rstrip(), line[-1][1])]

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self._clicked = int(event.x > _COLUMN + 2)

    def choose(self, position: int) -> None:
        rules = self._rules(position)
        rule, self._clicked = rules[min(self._clicked, len(rules) - 1)], 0
        if (found := self._first(rule)) is not None:
            self.post_message(Seek(found.seq))
        else:
            report = self.session.trace.findings.report
            cases = f" ({count(report.cases[rule], 'case')} in this run)" if report else ""
            self.notify(RULES[rule] + cases, title=rule, markup=False)
