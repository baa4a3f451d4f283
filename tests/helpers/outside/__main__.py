"""The command line of the outside implementation."""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from outside.running import BUGS, TOLERANCE, read_graph, run

parser = argparse.ArgumentParser(description="Print the log of one run.")
parser.add_argument("--algorithm", choices=["nine", "log", "unweighted"])
parser.add_argument("--bug", choices=BUGS, metavar="NAME")
parser.add_argument("--floats", action="store_true")
parser.add_argument("--tolerance", type=float, default=TOLERANCE)
parser.add_argument("--log", choices=["full", "loose", "partial"], default="full")
parser.add_argument("graph")
parser.add_argument("weights", nargs="?")
options = vars(parser.parse_args())
edges, costs = read_graph(options.pop("graph"), options.pop("weights"))
run(edges, costs, sys.stdout, **options)
