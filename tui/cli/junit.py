"""Writes the verdicts of `diamonds check` as JUnit XML, with a test case for each file."""

from collections.abc import Sequence
from xml.etree import ElementTree

from tracer.log.text import printable
from tracer.verify.certificate.report import ResultReport
from tracer.verify.report import Report
from tui.cli.reports import verdict_detail, violation_text
from tui.cli.result_reports import undecided_lines


def junit(reports: Sequence[Report]) -> bytes:
    """Return the XML. A violation is a failure; an unreadable or incomplete file is an error."""
    failures = sum(report.verdict == "violated" for report in reports)
    errors = sum(report.verdict in ("unreadable", "incomplete") for report in reports)
    totals = {"tests": str(len(reports)), "failures": str(failures), "errors": str(errors)}
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name="diamonds check")
    for report in reports:
        name = printable(report.trace)
        case = ElementTree.SubElement(suite, "testcase", classname="diamonds.check", name=name)
        message = printable(verdict_detail(report))
        if report.violations:
            rule = report.violations[0].rule
            failure = ElementTree.SubElement(case, "failure", message=message, type=rule)
            failure.text = "\n".join(
                printable(violation_text(report, found)) for found in report.violations
            )
        elif report.verdict != "verified":
            error = ElementTree.SubElement(case, "error", message=message, type=report.verdict)
            if isinstance(report, ResultReport):
                error.text = "\n".join(map(printable, undecided_lines(report)))
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
