"""Recognises a file that the checker rejects, and that importing may make more of."""

import os
import re
from contextlib import closing

from tracer.importing.entries import NAMES_AN_EVENT
from tracer.log.source import Input
from tracer.verify.certificate.report import ResultReport
from tracer.verify.report import Report

_PREVIEW_BYTES = 2**20
_LONG_DECIMAL = re.compile(r"[0-9]\.[0-9]{5}|[0-9][eE]-[0-9]")


def why_import_may_help(report: Report) -> str | None:
    """Return the start of a sentence that recommends importing the report's file, or None."""
    if isinstance(report, ResultReport):
        about_numbers = report.undecided or any(v.rule != "hitting-set" for v in report.violations)
        if about_numbers and _starts_with_match(report.trace, _LONG_DECIMAL):
            return "the checker has no tolerance. For a certificate that was computed in floats"
        return None
    if report.violations:
        if report.violations[0].rule == "event-order":
            return "for a log that leaves out events on purpose"
    elif report.error is not None and _starts_with_match(report.trace, NAMES_AN_EVENT):
        return "for a log with floats, other text or missing events"
    return None


def _starts_with_match(path: str, pattern: re.Pattern[str]) -> bool:
    """Return whether the pattern is near the start of a file. A spent pipe may have had it."""
    if path == "-" or not os.path.isfile(path):
        return path == "-" or (os.path.exists(path) and not os.path.isdir(path))
    with closing(Input(path)) as source:
        seen = 0
        for line in source.preview():
            if pattern.search(line[:_PREVIEW_BYTES].decode(errors="replace")):
                return True
            seen += len(line)
            if seen > _PREVIEW_BYTES:
                break
    return False
