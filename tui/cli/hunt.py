"""`diamonds hunt`."""

import os
from argparse import Namespace
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, get_args

from core.events import Algorithm, Exact
from tracer.log import text
from tracer.log.numbers import decimal, exact_text
from tracer.verify.ratio_bounds import Bound, ratio_bound
from tui.cli import options
from tui.cli.explanations.tables import listing
from tui.cli.output import (
    Status,
    UsageError,
    complain,
    notice,
    path_text,
    print_json,
    write_output,
    writing,
)
from tui.cli.progress import progress_bar

if TYPE_CHECKING:
    from tracer.hunt.search import Fault, Findings, Key, Quarry, Record
    from tracer.hunt.trial import Case

EXAMPLES = """
    diamonds hunt --count 5000 --seed 1 -o finds
    diamonds hunt --seconds 600 --scheduler tcp://127.0.0.1:8786
    diamonds hunt --solver './mine {graph} {weights}' -o finds
"""
_USUAL_COUNT, _USUAL_SIZE = 2000, 150
_COUNT_WITH_SOLVER, _SIZE_WITH_SOLVER = 200, 40


def register(commands: options.Commands) -> None:
    parser = options.add_command(commands, "hunt", run, "search for broken invariants", EXAMPLES)
    whole = options.whole
    parser.add_argument(
        "--count",
        metavar="N",
        type=whole,
        help=f"graphs to try; by default {_USUAL_COUNT}, or {_COUNT_WITH_SOLVER} with --solver",
    )
    parser.add_argument("--seconds", metavar="S", type=options.seconds, help="stop after this time")
    parser.add_argument("--seed", metavar="N", type=whole, default=0, help="the default is 0")
    parser.add_argument(
        "--size",
        metavar="N",
        type=whole,
        help=f"the most vertices; {_USUAL_SIZE}, or {_SIZE_WITH_SOLVER} with --solver",
    )
    options.add_solver(parser, timeout=10)
    parser.add_argument(
        "--algorithm",
        choices=get_args(Algorithm),
        help="by default all three, or nine with --solver",
    )
    parser.add_argument(
        "--jobs", metavar="N", type=whole, help="local processes; by default one a core"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    parser.add_argument(
        "-o", "--output", metavar="FOLDER", default="finds", help="for the finds (default: finds)"
    )
    options.add_force(parser)
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Solve and audit generated graphs, compare the small ones with brute force, and mutate the
    worst ratios upwards. Each record and each violation is saved at once. Status 1 if a rule is
    violated, or if the solver crashes, hangs or prints garbage."""
    from tracer.hunt.search import Findings
    from tracer.hunt.workers import WorkersError

    folder = Path(args.output)
    if args.size is not None and args.size < 4:
        raise UsageError("--size must be at least 4")
    if (
        folder.is_dir()
        and not args.force
        and any([*folder.glob("record-*"), *folder.glob("violation-*")])
    ):
        raise UsageError(
            f"{folder} has the finds of another hunt: choose another -o, or pass --force"
        )
    found, status = Findings(), Status.OK
    try:
        _hunt(args, found, folder)
    except KeyboardInterrupt:
        notice("interrupted: the finds so far are kept")
        status = Status.INTERRUPTED
    except WorkersError as error:
        if not found.graphs:
            raise UsageError(str(error)) from None
        complain(str(error))
        status = Status.UNUSABLE
    if status:
        _save(folder, found, list(found.records), found.faults)
    if args.json:
        print_json(_as_json(found, folder) | {"seed": args.seed})
    else:
        print(*_as_lines(found, folder), sep="\n")
    return Status.VIOLATED if found.faults else status


def _hunt(args: Namespace, found: "Findings", folder: Path) -> None:
    from tracer.hunt.search import MOST_HANGS, hunt
    from tracer.hunt.workers import local, on_dask

    count, quarry = args.count, _quarry(args)
    if count is None and args.seconds is None:
        count = _COUNT_WITH_SOLVER if args.solver else _USUAL_COUNT
    workers = on_dask(args.scheduler) if args.scheduler else local(args.jobs or os.cpu_count() or 1)
    with workers as mapper, progress_bar() as progress:
        began = monotonic()
        for records, faults in hunt(found, mapper, args.seed, count, quarry):
            _save(folder, found, records, faults)
            shares = (
                found.graphs / (count or float("inf")),
                (monotonic() - began) / (args.seconds or float("inf")),
            )
            if progress is not None:
                progress(
                    f"Hunting: {found.graphs:,} graphs, {found.broken.total():,} violations",
                    int(1000 * max(shares)),
                    1000,
                )
            if args.seconds is not None and monotonic() - began >= args.seconds:
                break
    if found.broken["hang"] >= MOST_HANGS:
        notice(
            f"the hunt ends after {MOST_HANGS} hangs; if the solver is just slow, raise --timeout"
        )


def _quarry(args: Namespace) -> "Quarry":
    from tracer.hunt.search import Quarry
    from tracer.hunt.trial import TRIAL_GRAPH

    if not args.solver:
        return Quarry(args.size or _USUAL_SIZE, args.algorithm)
    algorithm: Algorithm = args.algorithm or "nine"
    solver, _ = options.tried_command(args.solver, args.timeout, TRIAL_GRAPH, algorithm)
    return Quarry(args.size or _SIZE_WITH_SOLVER, algorithm, solver)


def _record_path(folder: Path, key: "Key") -> Path:
    return folder / f"record-{key[0]}-{key[1]}.jsonl"


def _fault_path(folder: Path, fault: "Fault") -> Path:
    return folder / f"violation-{fault.rule}-{fault.number}.jsonl"


def _save(folder: Path, found: "Findings", records: "list[Key]", faults: "list[Fault]") -> None:
    for key in records:
        _write(_record_path(folder, key), found.records[key])
    for fault in faults:
        _write(_fault_path(folder, fault), fault)


def _write(trace: Path, find: "Record | Fault") -> None:
    from tracer.graphs.write import edge_lines, weight_lines
    from tracer.hunt.trial import run_of
    from tracer.log.encode import encode

    case, ending = find.case, find.ending
    contents = {
        ".edges": edge_lines(case.instance),
        ".weights": weight_lines(case.instance),
        ".jsonl": [ending.output] if ending else map(encode, run_of(case).events),
    }
    if ending and ending.errors:
        contents[".stderr"] = [ending.errors]
    with writing(str(trace)):
        trace.parent.mkdir(parents=True, exist_ok=True)
    write_output({str(trace.with_suffix(k)): lines for k, lines in contents.items()}, force=True)


def _bound(key: "Key", record: "Record") -> Bound:
    return ratio_bound(*key, len(record.case.instance.labels))


def _as_lines(found: "Findings", folder: Path) -> list[str]:
    from tracer.hunt.trial import BRANCHES

    lines = [
        f"Solved and audited {text.count(found.graphs, 'graph')}; "
        f"{found.compared:,} were compared with brute force."
    ]
    lines += listing(
        ("branch", "times reached"),
        ((name, f"{found.branches[name]:,}") for name in BRANCHES),
        len(BRANCHES),
        None,
    )
    records = [
        (
            *key,
            text.number(record.ratio),
            decimal(Exact(float(_bound(key, record)))),
            len(record.case.instance.labels),
            text.printable(str(_record_path(folder, key))),
        )
        for key, record in sorted(found.records.items())
    ]
    lines += listing(
        ("algorithm", "inequality", "worst ratio", "bound", "vertices", "trace"),
        records,
        len(records),
        None,
    )
    faults = [
        (each.rule, *map(text.printable, (str(_fault_path(folder, each)), each.message)))
        for each in found.faults
    ]
    lines += listing(("violated", "trace", "message"), faults, len(faults), None)
    total = found.broken.total()
    return [
        *lines,
        "",
        f"{text.count(total, 'graph')} broke a rule." if total else "No rule was broken.",
    ]


def _as_json(found: "Findings", folder: Path) -> dict[str, object]:
    from tracer.hunt.trial import BRANCHES

    def files(case: "Case", trace: Path) -> dict[str, object]:
        paths = {
            name: path_text(str(trace.with_suffix(suffix)))
            for name, suffix in (("graph", ".edges"), ("weights", ".weights"), ("trace", ".jsonl"))
        }
        return {
            "algorithm": case.algorithm,
            "shaving": case.shaving,
            "vertices": len(case.instance.labels),
            **paths,
        }

    return {
        "graphs": found.graphs,
        "brute_forced": found.compared,
        "branches": {name: found.branches[name] for name in BRANCHES},
        "records": [
            {"kind": key[1], "ratio": exact_text(record.ratio), "bound": str(_bound(key, record))}
            | files(record.case, _record_path(folder, key))
            for key, record in sorted(found.records.items())
        ],
        "violation_counts": dict(found.broken),
        "violations": [
            {"rule": each.rule, "message": each.message}
            | files(each.case, _fault_path(folder, each))
            for each in found.faults
        ],
    }
