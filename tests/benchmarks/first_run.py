"""Compares a first run, which finds no compiled loops in the cache, with a later one."""

import os
from tempfile import TemporaryDirectory
from unittest.mock import patch

from tests.benchmarks.processes import diamonds, heading, row, wait_for_compilers
from tests.benchmarks.scaling import FAMILIES, generated


def families(scratch):
    """Print a row for each family of the main table, at random costs."""
    columns = "family", "algorithm", "first run", "later run", "compiling goes on for"
    heading("The first run, at random costs", *columns)
    for name, family in FAMILIES.items():
        graph = generated(scratch, name, family.sizes[1], "random")
        for algorithm in ("nine", "log"):
            options = "--algorithm", algorithm, "-o", scratch / "trace.jsonl", "--force"
            with TemporaryDirectory() as cache, patch.dict(os.environ, NUMBA_CACHE_DIR=cache):
                first = diamonds("solve", *graph, *options, once=True).seconds
                compiling = wait_for_compilers()
                later = diamonds("solve", *graph, *options).seconds
                wait_for_compilers()
            row(name, algorithm, *(f"{each:.1f} s" for each in (first, later, compiling)))
