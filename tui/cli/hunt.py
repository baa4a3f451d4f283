"""`diamonds hunt`: tests a solver on many generated graphs. The search is in `tracer.hunt`."""

import os
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, get_args

from core.events import Algorithm
from tui.cli import options
from tui.cli.generate import size_text
from tui.cli.output import Status, UsageError, notice, print_error, print_json
from tui.cli.progress import progress_bar

if TYPE_CHECKING:
    from tracer.graphs.read import Instance
    from tracer.hunt.finds import ShrunkFault
    from tracer.hunt.results import Fault, HuntResults
    from tracer.hunt.search import HuntSettings

EXAMPLES = """
    diamonds hunt --count 5000 --seed 1 -o finds
    diamonds hunt --seconds 600 --scheduler tcp://127.0.0.1:8786
    diamonds hunt --solver './mine {graph} {weights}' -o finds
"""
_DEFAULT_COUNT = 2000
_DEFAULT_SIZE = 150
# A user's solver starts anew for each graph, and may be slow.
_DEFAULT_COUNT_WITH_SOLVER = 300
_DEFAULT_SIZE_WITH_SOLVER = 64
"""The bundled graphs need this many vertices."""
_DEFAULT_SHRINK_SECONDS = 30
_MIN_SIZE = 4
"""The generator of random graphs needs this many vertices."""
_PROGRESS_STEPS = 1000


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(
        commands, "hunt", run, "test a solver on graphs that reach every branch", EXAMPLES
    )
    parser.add_argument(
        "--count",
        metavar="N",
        type=options.whole_number,
        help=f"how many graphs to try (default: {_DEFAULT_COUNT}, or {_DEFAULT_COUNT_WITH_SOLVER} "
        "with --solver, or no limit with --seconds)",
    )
    parser.add_argument(
        "--seconds", metavar="SECONDS", type=options.seconds, help="stop after this much time"
    )
    parser.add_argument(
        "--seed",
        metavar="N",
        type=options.whole_number,
        default=0,
        help="the random seed; the same seed gives the same graphs (default: 0)",
    )
    parser.add_argument(
        "--size",
        metavar="N",
        type=options.whole_number,
        help=f"the largest number of vertices in a graph (default: {_DEFAULT_SIZE}, or "
        f"{_DEFAULT_SIZE_WITH_SOLVER} with --solver)",
    )
    options.add_solver(parser, timeout=10)
    parser.add_argument(
        "--shrink-seconds",
        metavar="SECONDS",
        type=options.seconds,
        default=_DEFAULT_SHRINK_SECONDS,
        help="the time limit for shrinking the first find of each rule "
        f"(default: {_DEFAULT_SHRINK_SECONDS})",
    )
    parser.add_argument(
        "--require-coverage",
        action="store_true",
        help="exit with status 3 if nothing is found but a branch was never reached",
    )
    parser.add_argument(
        "--algorithm",
        choices=get_args(Algorithm),
        help="the algorithm to test (default: all three, or nine with --solver)",
    )
    parser.add_argument(
        "--jobs",
        metavar="N",
        type=options.whole_number,
        help="how many local processes to use (default: one per core)",
    )
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="run on the Dask cluster whose scheduler has this address",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FOLDER",
        default="finds",
        help="where to save the graphs that are found, with their traces (default: finds)",
    )
    options.add_force(parser)
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Test a solver, ours or your own, on graphs that are made to reach each branch of the
    algorithm, and then on more that aim at what its traces have seldom reached. Each run is checked
    against all the rules, and small graphs are also solved by brute force. A graph that shows a
    fault is saved and shrunk. Without --count or --seconds, the first such find ends the hunt.

    The hunt also looks for the worst ratio of an inequality, which is its left-hand side at the
    answer over its right-hand side. It mutates the worst graphs so far, and saves each new record.

    The exit status is 1 if a rule is violated, or if the solver crashes, hangs, or prints something
    that is not a whole trace. A hunt that has left a branch unreached is reported as inconclusive.
    """
    from tracer.hunt.results import HuntResults
    from tracer.hunt.workers import WorkersError
    from tui.cli import hunt_files, hunt_output

    folder = Path(args.output)
    if args.size is not None and args.size < _MIN_SIZE:
        raise UsageError(f"--size must be at least {_MIN_SIZE}")
    if args.imports and not args.solver:
        raise UsageError("--import can be used only with --solver")
    if not args.force and hunt_files.holds_results(folder):
        raise UsageError(
            f"{folder} holds the results of another hunt: choose another -o, or pass --force"
        )
    results = HuntResults()
    shrunk: list[ShrunkFault] = []
    status = Status.OK
    try:
        _hunt(args, results, shrunk, folder)
    except KeyboardInterrupt:
        notice("interrupted: the results so far are kept")
        status = Status.INTERRUPTED
    except WorkersError as error:
        if not results.graphs:
            raise UsageError(str(error)) from None
        print_error(str(error))
        status = Status.UNUSABLE
    if status != Status.OK:
        # The hunt may have been stopped before it had saved its newest results.
        hunt_files.save(folder, results, list(results.records), results.faults)
    hunt_files.save_unchecked(folder, results)
    if args.json:
        print_json(hunt_output.as_json(results, shrunk, folder) | {"seed": args.seed})
    else:
        brief = bool(shrunk) and _ends_here(args, results)
        print(*hunt_output.as_lines(results, shrunk, folder, brief=brief), sep="\n")
    if results.faults:
        return Status.VIOLATED
    if status == Status.OK and args.require_coverage and hunt_output.verdict(results) != "passed":
        return Status.UNFINISHED
    return status


def _ends_here(args: Namespace, results: "HuntResults") -> bool:
    """Return whether a find ends the hunt. A hang does not: the solver may just be slow."""
    has_limit = args.count is not None or args.seconds is not None
    return not has_limit and any(fault.rule != "hang" for fault in results.faults)


def _hunt(
    args: Namespace, results: "HuntResults", shrunk: "list[ShrunkFault]", folder: Path
) -> None:
    """Hunt until it is time to stop. Add to `results` and `shrunk`, and save what is new."""
    from tracer.hunt.search import MAX_HANGS, hunt
    from tracer.hunt.workers import dask_workers, local_workers
    from tui.cli import hunt_files

    settings = _settings(args)
    count = args.count
    if count is None and args.seconds is None:
        count = _DEFAULT_COUNT_WITH_SOLVER if args.solver else _DEFAULT_COUNT
    if args.scheduler:
        workers = dask_workers(args.scheduler)
    else:
        workers = local_workers(args.jobs or os.cpu_count() or 1)
    with progress_bar() as progress:
        with workers as mapper:
            began = monotonic()
            for new in hunt(results, mapper, args.seed, count, settings):
                hunt_files.save(folder, results, new.records, new.faults)
                if _ends_here(args, results):
                    break
                _shrink(new.faults, args.shrink_seconds, shrunk, folder, progress)
                elapsed = monotonic() - began
                if progress is not None:
                    share = max(_share(results.graphs, count), _share(elapsed, args.seconds))
                    faults = results.fault_counts.total()
                    stage = f"Hunting: {results.graphs:,} graphs, {faults:,} violations"
                    progress(stage, int(_PROGRESS_STEPS * share), _PROGRESS_STEPS)
                if args.seconds is not None and elapsed >= args.seconds:
                    break
        # A find that has ended the hunt is shrunk when the workers no longer compete for time.
        _shrink(results.faults, args.shrink_seconds, shrunk, folder, progress)
    if results.fault_counts["hang"] >= MAX_HANGS:
        notice(
            f"the hunt stopped after {MAX_HANGS} hangs; if the solver is just slow, raise --timeout"
        )


def _shrink(
    faults: "list[Fault]",
    seconds: float,
    shrunk: "list[ShrunkFault]",
    folder: Path,
    progress: Callable[[str, int, int], None] | None,
) -> None:
    """Shrink and save each fault that is the first of its rule, and add it to `shrunk`."""
    from tracer.hunt.finds import ShrunkFault
    from tui.cli import hunt_files

    def show(instance: "Instance") -> None:
        if progress is not None:
            progress(f"Shrinking a find: {size_text(instance)}", 0, 0)

    for fault in faults:
        if all(fault.rule != each.original.rule for each in shrunk):
            shrunk.append(find := ShrunkFault(fault, fault))
            try:
                find.shrink(seconds, show)
            finally:
                path = hunt_files.fault_path(folder, fault, shrunk=True)
                hunt_files.save_one(path, find.smallest)


def _share(done: float, limit: float | None) -> float:
    return done / limit if limit else 0


def _settings(args: Namespace) -> "HuntSettings":
    """Return the settings of the hunt, after making sure that any `--solver` can be run."""
    from tracer.hunt.command import ShellCommand
    from tracer.hunt.search import HuntSettings
    from tracer.hunt.trial import SMALLEST_DIAMOND

    if not args.solver:
        return HuntSettings(args.size or _DEFAULT_SIZE, args.algorithm)
    algorithm: Algorithm = args.algorithm or "nine"
    solver = ShellCommand(args.solver, args.timeout, imports=args.imports)
    options.try_command(solver, SMALLEST_DIAMOND, algorithm, wait=False)
    return HuntSettings(args.size or _DEFAULT_SIZE_WITH_SOLVER, algorithm, solver)
