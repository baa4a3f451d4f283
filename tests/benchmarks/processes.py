"""Whole processes, timed from outside."""

import subprocess
import sys
from pathlib import Path
from statistics import median
from typing import NamedTuple

from tests.helpers.traces import ROOT

BASELINES = Path(__file__).with_name("baselines.py")
_AFFORDABLE = 5
"""A run of up to so many seconds is made three times."""
_LAUNCHER = """import os, sys, time
start = time.monotonic()
_, status, usage = os.wait4(os.posix_spawn(sys.executable, sys.argv[1:], os.environ), 0)
print(time.monotonic() - start, usage.ru_maxrss, file=sys.stderr)
sys.exit(os.waitstatus_to_exitcode(status))"""
"""A process starts with the peak of its parent, so this one is smaller than any that it starts."""


class Measure(NamedTuple):
    seconds: float
    peak: int
    """Resident bytes."""
    output: str


def measure(*arguments, once=False):
    """Runs Python. Gives the medians of three runs, unless that would take long."""
    runs = [_run(arguments)]
    if not once and runs[0].seconds <= _AFFORDABLE:
        runs += [_run(arguments), _run(arguments)]
    seconds, peaks, outputs = zip(*runs, strict=True)
    return Measure(median(seconds), median(peaks), outputs[0])


def diamonds(*arguments, once=False):
    return measure("-m", "tui", *arguments, once=once)


def warm_up(scratch):
    """The first large run after an installation compiles the searches, which is not measured."""
    graph = scratch / "warm-up.edges"
    diamonds("generate", "regular", "--size", 5000, "--degree", 6, "-o", graph, once=True)
    for algorithm in ("nine", "log"):
        costs = "--weights", graph.with_suffix(".weights")
        diamonds("solve", graph, *costs, "--algorithm", algorithm, once=True)


def _run(arguments):
    command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    if done.returncode:
        raise RuntimeError(f"{arguments} ended with {done.returncode}: {done.stderr}")
    seconds, peak = done.stderr.split()[-2:]
    return Measure(
        float(seconds), int(peak) * (1 if sys.platform == "darwin" else 1024), done.stdout
    )


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))
