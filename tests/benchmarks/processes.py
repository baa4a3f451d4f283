"""Whole processes, timed from outside."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryFile
from time import monotonic
from typing import NamedTuple

from tests.runs import ROOT

BASELINES = Path(__file__).with_name("baselines.py")


class Measure(NamedTuple):
    seconds: float
    peak: int
    """Resident bytes."""
    output: str


def measure(*arguments, repeats=1):
    """Runs Python. Of several runs the fastest counts, since noise only ever adds."""
    return min(_once([sys.executable, *map(str, arguments)]) for _ in range(repeats))


def diamonds(*arguments, repeats=1):
    return measure("-m", "tui", *arguments, repeats=repeats)


def _once(command):
    with TemporaryFile("w+") as out, TemporaryFile("w+") as err:
        start = monotonic()
        process = subprocess.Popen(command, stdout=out, stderr=err, cwd=ROOT)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = monotonic() - start, os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if process.returncode:
            raise RuntimeError(f"{command} ended with {process.returncode}: {err.read()}")
        return Measure(
            seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024), out.read()
        )


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))
