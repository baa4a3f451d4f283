"""Plant a bug in the source of `solver.py`, and run the result."""

import io
import shlex
import sys
from fractions import Fraction
from functools import cache
from pathlib import Path
from types import ModuleType

from .bugs import BUGS
from .writer import IterationLimitError, Writer

HERE = Path(__file__).resolve().parent
TOLERANCE = 1e-9


@cache
def load_solver(bug, floats, tolerance):
    """Return a private copy of the module `solver`, with this bug and this arithmetic."""
    source = (HERE / "solver.py").read_text("utf-8")
    edits = [(BUGS[bug].old, BUGS[bug].new)] if bug else []
    if floats:
        edits += [
            ("Number = Fraction", "Number = float"),
            ("EPSILON = 0", f"EPSILON = {tolerance}"),
        ]
    for old, new in edits:
        if source.count(old) != 1:
            raise ValueError(f"{old!r} is not in solver.py exactly once")
        source = source.replace(old, new)
    module = ModuleType(f"{__package__}.solver")
    module.__package__ = __package__
    exec(compile(source, "solver.py", "exec"), vars(module))
    return module


def run(
    edges,
    costs,
    stream,
    *,
    algorithm=None,
    bug=None,
    floats=False,
    tolerance=TOLERANCE,
    log="full",
    max_iterations=None,
):
    """Print the log of one run. The algorithm is by default the bug's first, or else `nine`."""
    algorithm = algorithm or (BUGS[bug].algorithms[0] if bug else "nine")
    edges = [(str(u), str(v)) for u, v in edges if u != v]
    all_costs = {v: Fraction(1) for edge in edges for v in edge}
    all_costs |= {str(v): Fraction(cost) for v, cost in (costs or {}).items()}
    solver = load_solver(bug, floats, tolerance)
    solver.solve(edges, all_costs, algorithm, Writer(stream, log, max_iterations))


def log_of(edges, costs=None, *, bug=None, max_iterations=200, **options):
    """Return the bytes that the program prints for these pairs of vertices and costs (default 1).

    The options are `algorithm`, `floats`, `tolerance` and `log`. If a planted bug crashes the
    program, or it loops beyond `max_iterations`, the log ends there, as that of a killed process.
    """
    stream = io.StringIO()
    load_solver(bug, options.get("floats", False), options.get("tolerance", TOLERANCE))
    try:
        run(edges, costs, stream, bug=bug, max_iterations=max_iterations, **options)
    except IterationLimitError:
        pass
    except (ArithmeticError, LookupError, ValueError):
        if not bug:
            raise
    return stream.getvalue().encode()


def command(*, algorithm=None, bug=None, floats=False, log="full"):
    """Return the command line for `--solver`, with its `{graph}` and `{weights}`."""
    words = [sys.executable, "-S", str(HERE), "--log", log]
    if algorithm:
        words += ["--algorithm", algorithm]
    if bug:
        words += ["--bug", bug]
    if floats:
        words.append("--floats")
    return shlex.join(words) + " {graph} {weights}"


def read_graph(graph, weights=None):
    """Return the edges in a file of lines `u v`, and the costs in a file of lines `v cost`."""

    def pairs(path):
        lines = Path(path).read_text("utf-8").splitlines()
        rows = [line.split() for line in lines if not line.startswith("#")]
        return [tuple(row) for row in rows if len(row) == 2]

    return pairs(graph), dict(pairs(weights)) if weights else {}
