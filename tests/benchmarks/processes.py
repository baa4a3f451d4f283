"""Measures the time and memory of whole processes, and prints tables in Markdown."""

import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from time import monotonic, sleep
from typing import NamedTuple

from tests.helpers.traces import ROOT

BASELINES = Path(__file__).with_name("baselines.py")
_REPEAT_UP_TO_SECONDS = 5
"""A run that takes at most this long is made three times."""
_MOST_COMPILING_SECONDS = 300
_LAUNCHER = """import os, sys, time
start = time.monotonic()
_, status, usage = os.wait4(os.posix_spawn(sys.executable, sys.argv[1:], os.environ), 0)
print(time.monotonic() - start, usage.ru_maxrss, file=sys.stderr)
sys.exit(os.waitstatus_to_exitcode(status))"""
"""A process inherits its parent's peak memory, so each is started from this very small program."""


class Measurement(NamedTuple):
    """The time, peak memory and standard output of a process."""

    seconds: float
    peak: int
    """Resident bytes."""
    output: str


def measure(*arguments, once=False):
    """Run Python with these arguments. Return the medians of three runs, unless one is slow."""
    runs = [_run(arguments)]
    if not once and runs[0].seconds <= _REPEAT_UP_TO_SECONDS:
        runs += [_run(arguments), _run(arguments)]
    seconds, peaks, outputs = zip(*runs, strict=True)
    return Measurement(median(seconds), median(peaks), outputs[0])


def diamonds(*arguments, once=False):
    """Measure a command of ours."""
    return measure("-m", "tui", *arguments, once=once)


def warm_up(scratch):
    """Fill a cache of our own, so that no measured run goes without its compiled loops."""
    os.environ["NUMBA_CACHE_DIR"] = str(scratch / "cache")
    graph = scratch / "warm-up.edges"
    diamonds("generate", "regular", "--size", 5000, "--degree", 6, "-o", graph, once=True)
    for algorithm in ("nine", "log"):
        costs = "--weights", graph.with_suffix(".weights")
        diamonds("solve", graph, *costs, "--algorithm", algorithm, once=True)
    for _ in range(2):  # The plain loops may not get as far as the compiled ones.
        diamonds("solve", graph, *costs, "--improve", 5, once=True)
        wait_for_compilers()


def wait_for_compilers():
    """Wait until the cache has all that was requested, and return how many seconds that took."""
    began = monotonic()
    while any(Path(os.environ["NUMBA_CACHE_DIR"]).glob("*/*.request")):
        if monotonic() - began > _MOST_COMPILING_SECONDS:
            raise RuntimeError("the compiler has not finished")
        sleep(0.1)
    return monotonic() - began


def _run(arguments):
    command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    if done.returncode:
        raise RuntimeError(f"{arguments} ended with {done.returncode}: {done.stderr}")
    seconds, peak = done.stderr.split()[-2:]
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return Measurement(float(seconds), int(peak) * bytes_per_unit, done.stdout)


def row(*cells):
    """Print a row of the current table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(title, *columns):
    """Start a new table."""
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))
