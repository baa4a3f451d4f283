"""Verdicts as JUnit XML: a test case for each file."""

from collections.abc import Sequence
from xml.etree import ElementTree

from tracer.log.text import printable
from tracer.verify.certificate.report import ResultReport
from tracer.verify.report import Report
from tui.cli.reports import describe, detail
from tui.cli.results import undecided_rows


def junit(reports: Sequence[Report]) -> bytes:
    """A violated trace is a failure. One that is unreadable or unfinished is an error."""
    failures = sum(report.verdict == "violated" for report in reports)
    errors = sum(report.verdict in ("unreadable", "incomplete") for report in reports)
    totals = {"tests": str(len(reports)), "failures": str(failures), "errors": str(errors)}
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name="diamonds check")
    for report in reports:
        name = printable(report.trace)
        case = ElementTree.SubElement(suite, "testcase", classname="diamonds.check", name=name)
        message = printable(detail(report))
        if report.violations:
            rule = report.violations[0].rule
            failure = ElementTree.SubElement(case, "failure", message=message, type=rule)
            failure.text = "\n".join(
                printable(describe(report, found)) for found in report.violations
            )
        elif report.verdict != "verified":
            error = ElementTree.SubElement(case, "error", message=message, type=report.verdict)
            if isinstance(report, ResultReport):
                error.text = "\n".join(map(printable, undecided_rows(report)))
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
