"""`make bench [PARTS="real view"] [GRAPHS=folder]` prints the tables of docs/performance.md."""

import os
import platform
from argparse import ArgumentParser
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks import first_run, improvement, real_graphs, scaling, view
from tests.benchmarks.processes import warm_up

# Each part is a function that prints tables. All take a scratch folder, and some the real graphs.
GENERATED = {
    "start-up": scaling.start_up,
    "first-run": first_run.families,
    "families": scaling.families,
    "checked": scaling.checked,
    "million": scaling.million,
    "view": view.million,
    "improve-families": improvement.families,
}
ON_GRAPHS = {
    "real": real_graphs.largest,
    "improve": improvement.on_real_graphs,
    "improve-random": partial(improvement.on_real_graphs, costs="random"),
    "cpsat": improvement.cpsat,
}
PARTS = [*GENERATED, *ON_GRAPHS]

parser = ArgumentParser("python -m tests.benchmarks", epilog=real_graphs.SOURCE)
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
parser.add_argument(
    "--graphs", type=Path, metavar="FOLDER", help="a folder of real graphs, in any format"
)
args = parser.parse_args()
if unknown := set(args.parts) - set(PARTS):
    parser.error(f"no such part: {', '.join(sorted(unknown))}. Choose from {', '.join(PARTS)}")
if args.graphs and not args.graphs.is_dir():
    parser.error(f"{args.graphs} is not a folder")
print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
with TemporaryDirectory() as name:
    scratch = Path(name)
    warm_up(scratch)
    wanted = args.parts or PARTS
    graphs = real_graphs.graphs_in(args.graphs, scratch) if ON_GRAPHS.keys() & wanted else []
    for part in wanted:
        if part in GENERATED:
            GENERATED[part](scratch)
        elif graphs:
            ON_GRAPHS[part](scratch, graphs)
        else:
            print(f"\nSkipped `{part}`, which needs real graphs. {real_graphs.SOURCE}")
