"""What `diamonds hunt` saves.

A record is the graph with the worst ratio so far, for one algorithm and kind of inequality. Each
record and each fault is saved as files of one name: the graph (.edges), its costs (.weights), the
trace (.jsonl), and any error output of a user's solver (.stderr). With `--import`, the trace is the
imported one, or a certificate, and the program's own output is beside it (.log). So is one
example of each kind of log that gives only a certificate.
"""

import shlex
from collections.abc import Iterable
from pathlib import Path

from tracer.hunt.files import Spelling
from tracer.hunt.results import Fault, HuntResults, RatioRecord, RecordKey, UncheckedLogs
from tracer.hunt.trial import SOLVER_FAILURES, Trial, run_solver
from tracer.log.encode import encode
from tracer.verify.rules import AUDIT_RULES, GRAPH_RULES
from tui.cli.output import write_output, writing


def holds_results(folder: Path) -> bool:
    """Return whether the folder has files that a hunt has saved."""
    patterns = ("record-*", "violation-*", "inconclusive-*")
    return folder.is_dir() and any(any(folder.glob(pattern)) for pattern in patterns)


def save(folder: Path, results: HuntResults, records: list[RecordKey], faults: list[Fault]) -> None:
    """Save these records and faults. A record replaces the one that it has beaten."""
    for key in records:
        save_one(record_path(folder, key), results.records[key])
    for fault in faults:
        save_one(fault_path(folder, fault), fault)


def save_unchecked(folder: Path, results: HuntResults) -> None:
    """Save the example of each kind of log that has given only a certificate."""
    for position, logs in enumerate(results.unchecked.values()):
        save_one(unchecked_path(folder, position), logs)


def unchecked_path(folder: Path, position: int) -> Path:
    """Return the path of the certificate of one of these examples."""
    return folder / f"inconclusive-{position + 1}.jsonl"


def record_path(folder: Path, key: RecordKey) -> Path:
    """Return the path of a record's trace."""
    algorithm, kind = key
    return folder / f"record-{algorithm}-{kind}.jsonl"


def fault_path(folder: Path, fault: Fault, *, shrunk: bool = False) -> Path:
    """Return the path of a fault's trace, or of that on the shrunk graph."""
    suffix = "-shrunk" if shrunk else ""
    return folder / f"violation-{fault.rule}-{fault.number}{suffix}.jsonl"


def save_one(trace: Path, found: RatioRecord | Fault | UncheckedLogs) -> None:
    """Save the trace at this path, and the other files beside it."""
    instance = found.trial.instance
    contents: dict[str, Iterable[bytes]] = {
        ".edges": Spelling().edge_lines(instance),
        ".weights": Spelling().weight_lines(instance),
    }
    if found.printed is None:
        # Our solver is deterministic, so its trace was not kept and is made again here.
        contents[".jsonl"] = map(encode, run_solver(found.trial).events)
    else:
        if found.printed.imported is None:
            contents[".jsonl"] = [found.printed.output]
        else:
            contents |= {".jsonl": [found.printed.imported], ".log": [found.printed.output]}
        if found.printed.errors:
            contents[".stderr"] = [found.printed.errors]
    with writing(str(trace)):
        trace.parent.mkdir(parents=True, exist_ok=True)
    files = {str(trace.with_suffix(suffix)): chunks for suffix, chunks in contents.items()}
    write_output(files, force=True)


def rerun_command(fault: Fault, trace: Path) -> str:
    """Return the shell command that runs the solver again on the graph saved beside the trace."""
    trial = fault.trial
    graph, weights = trace.with_suffix(".edges"), trace.with_suffix(".weights")
    if trial.solver is not None:
        return trial.solver.filled_in(graph, weights, trial.algorithm)
    options = ["--weights", str(weights), "--algorithm", trial.algorithm]
    if trial.shaving is not None:
        options += ["--shaving", trial.shaving]
    return shlex.join(["diamonds", "solve", str(graph), *options, "-o", "-"])


def import_command(trial: Trial, trace: Path) -> str:
    """Return the shell command that imports the log saved beside the trace."""
    log, graph, weights = (str(trace.with_suffix(each)) for each in (".log", ".edges", ".weights"))
    options = ["--graph", graph, "--weights", weights, "--algorithm", trial.algorithm]
    return shlex.join(["diamonds", "import", log, *options])


def open_command(fault: Fault, trace: Path) -> str:
    """Return the shell command that shows a saved fault."""
    if fault.rule in SOLVER_FAILURES:
        # There may be no trace to open, and the fault is not in it.
        return rerun_command(fault, trace)
    if fault.printed is not None and fault.printed.is_certificate:
        # Only the import holds a certificate to the paper's claims, such as a minimal answer.
        return import_command(fault.trial, trace)
    if fault.rule in GRAPH_RULES:
        graph, weights = (str(trace.with_suffix(suffix)) for suffix in (".edges", ".weights"))
        return shlex.join(["diamonds", "check", str(trace), "--graph", graph, "--weights", weights])
    audit = ["--audit"] if fault.rule in AUDIT_RULES else []
    return shlex.join(["diamonds", "view", str(trace), *audit])
