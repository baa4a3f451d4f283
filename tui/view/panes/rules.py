"""The pane of the checker's rules, each with its status at the current event."""

from collections.abc import Sequence
from math import ceil
from typing import Literal

from tracer.log.text import count
from tracer.verify.report import Violation, displayed_result
from tracer.verify.rules import AUDIT_RULES, DEFAULT_RULES, FINAL_RULES, IMPROVEMENT_RULES, RULES
from tui.view.palette import StyleName
from tui.view.panes.base import GoToEvent, ListPane, PaneContent
from tui.view.styled_text import StyledLine, fit_text

RuleStatus = Literal["holds", "violated", "violated later", "open", "unused"]
"""An open rule is not checked up to this event. An unused one has nothing to check in the run."""

_STATUS_STYLES: dict[RuleStatus, tuple[str, StyleName, StyleName]] = {
    "holds": ("✓", "good", "text"),
    "violated": ("✗", "bad", "bad"),
    "violated later": ("!", "tight", "tight"),
    "open": ("·", "dim", "dim"),
    "unused": ("-", "dim", "dim"),
}
"""The sign of each status, the style of the sign, and the style of the rule's name."""
_COLUMN_WIDTH = 18


class RulesPane(ListPane):
    """Lists the rules, violated ones first. It uses two columns if that saves scrolling.

    The cursor goes down the left column, and then down the right one.
    """

    _selected = 0
    """The position of the rule under the cursor in the whole list, whichever column has it."""
    _rule_names: Sequence[str] = ()
    _column_height = 1

    def prepare(self, width: int) -> tuple[PaneContent, int]:
        session = self.session
        rules = list(DEFAULT_RULES)
        if session.trace.audit:
            rules += AUDIT_RULES
        if session.replay.history.improvement_start > session.last:
            rules = [rule for rule in rules if rule not in IMPROVEMENT_RULES]
        # After the violated rules comes the one on which the lower bound rests.
        rules.sort(key=lambda rule: (self._first_violation(rule) is None, rule != "dual-feasible"))
        self._rule_names = rules
        self._two_columns = width >= 2 * _COLUMN_WIDTH + 1 and self.size.height < len(rules)
        self._column_height = ceil(len(rules) / 2) if self._two_columns else len(rules)
        self._selected = max(0, min(self._selected, len(rules) - 1))
        self.cursor = self._selected % self._column_height
        legend = "✓ holds  · open  " + ("! fails later" if session.violations else "- unused")
        return PaneContent([], "5 Proof, up to here", legend), self._column_height

    def row(self, position: int, width: int) -> StyledLine:
        line: StyledLine = []
        rules = self._rule_names[position :: self._column_height]
        for rule in rules:
            selected = rule == self._rule_names[self._selected] and self.shows_cursor()
            line.append(("▸" if selected else " ", "tight"))
            sign, sign_style, name_style = _STATUS_STYLES[self._status(rule)]
            line.append((f"{sign} ", sign_style))
            name = fit_text(rule, _COLUMN_WIDTH - 2)
            if not self._two_columns:
                line += [(name, name_style), (f" {RULES[rule]}", "dim")]
            else:
                line.append((name.rstrip() if rule == rules[-1] else name, name_style))
        return line

    def action_move(self, rows: int) -> None:
        """Move the cursor by a number of rules."""
        self._selected += rows
        self.redraw()

    def click_at(self, position: int, x: int) -> None:
        in_right_column = position + self._column_height
        on_the_right = x > _COLUMN_WIDTH and in_right_column < len(self._rule_names)
        self._selected = in_right_column if on_the_right else position
        super().click_at(position, x)

    def activate(self, position: int) -> None:
        """Go to the first violation of a rule, or say what the rule means if it has none."""
        rule = self._rule_names[self._selected]
        if (violation := self._first_violation(rule)) is not None:
            self.post_message(GoToEvent(violation.seq))
            return
        text = RULES[rule]
        if report := self.session.trace.findings.report:
            text += f" ({count(report.cases[rule], 'case')} in this run)"
        self.notify(text, title=rule, markup=False)

    def _status(self, rule: str) -> RuleStatus:
        findings, seq = self.session.trace.findings, self.session.seq
        if (violation := self._first_violation(rule)) is not None:
            return "violated" if violation.seq <= seq else "violated later"
        if findings.report is not None and displayed_result(findings.report, rule) == "unused":
            return "unused"
        if rule in FINAL_RULES:
            passed = findings.report is not None and findings.report.rules[rule] == "passed"
            return "holds" if passed and seq == self.session.last else "open"
        return "holds" if seq < findings.checked_events else "open"

    def _first_violation(self, rule: str) -> Violation | None:
        return next((each for each in self.session.violations if each.rule == rule), None)
