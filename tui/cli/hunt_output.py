"""What `diamonds hunt` saves and prints.

A record is the graph with the worst ratio so far, for one algorithm and kind of inequality. Each
record and each fault is saved as files of one name: the graph (.edges), its costs (.weights), the
trace (.jsonl), and any error output of a user's solver (.stderr).
"""

from collections.abc import Iterable
from pathlib import Path

from tracer.graphs.write import edge_lines, weight_lines
from tracer.hunt.coverage import CODE_PATHS
from tracer.hunt.search import Fault, HuntResults, RatioRecord, RecordKey
from tracer.hunt.trial import Trial, run_solver
from tracer.log import text
from tracer.log.encode import encode
from tracer.log.numbers import decimal, exact_text
from tracer.verify.ratio_bounds import Bound, ratio_bound
from tui.cli.explanations.tables import listing
from tui.cli.output import path_text, write_output, writing


def holds_results(folder: Path) -> bool:
    """Return whether the folder has files that a hunt has saved."""
    return folder.is_dir() and (any(folder.glob("record-*")) or any(folder.glob("violation-*")))


def save(folder: Path, results: HuntResults, records: list[RecordKey], faults: list[Fault]) -> None:
    """Save these records and faults. A record replaces the one that it has beaten."""
    for key in records:
        _save_one(_record_path(folder, key), results.records[key])
    for fault in faults:
        _save_one(_fault_path(folder, fault), fault)


def _record_path(folder: Path, key: RecordKey) -> Path:
    algorithm, kind = key
    return folder / f"record-{algorithm}-{kind}.jsonl"


def _fault_path(folder: Path, fault: Fault) -> Path:
    return folder / f"violation-{fault.rule}-{fault.number}.jsonl"


def _save_one(trace: Path, found: RatioRecord | Fault) -> None:
    instance = found.trial.instance
    contents: dict[str, Iterable[bytes]] = {
        ".edges": edge_lines(instance),
        ".weights": weight_lines(instance),
    }
    if found.command_result is None:
        # Our solver is deterministic, so its trace was not kept and is made again here.
        contents[".jsonl"] = map(encode, run_solver(found.trial).events)
    else:
        contents[".jsonl"] = [found.command_result.output]
        if found.command_result.errors:
            contents[".stderr"] = [found.command_result.errors]
    with writing(str(trace)):
        trace.parent.mkdir(parents=True, exist_ok=True)
    files = {str(trace.with_suffix(suffix)): chunks for suffix, chunks in contents.items()}
    write_output(files, force=True)


def _bound(key: RecordKey, record: RatioRecord) -> Bound:
    """Return the paper's bound on the record's ratio."""
    return ratio_bound(*key, len(record.trial.instance.labels))


def as_lines(results: HuntResults, folder: Path) -> list[str]:
    """Return the report: the paths taken through the algorithms, the records and the faults."""
    paths = [(name, f"{results.code_paths[name]:,}") for name in CODE_PATHS]
    records = [
        (
            *key,
            text.number(record.ratio, "up"),
            decimal(_bound(key, record).rounded_down()),
            len(record.trial.instance.labels),
            text.printable(str(_record_path(folder, key))),
        )
        for key, record in sorted(results.records.items())
    ]
    faults = [
        (fault.rule, text.printable(str(_fault_path(folder, fault))), text.printable(fault.message))
        for fault in results.faults
    ]
    faulty = results.fault_counts.total()
    return [
        f"Solved and audited {text.count(results.graphs, 'graph')}; "
        f"{results.brute_forced:,} were compared with brute force.",
        *listing(("branch of the algorithm", "times reached"), paths),
        *listing(("algorithm", "inequality", "worst ratio", "bound", "vertices", "trace"), records),
        *listing(("violated", "trace", "message"), faults),
        "",
        f"A rule was violated on {text.count(faulty, 'graph')}."
        if faulty
        else "No rule was violated.",
    ]


def as_json(results: HuntResults, folder: Path) -> dict[str, object]:
    """Return the same report as JSON fields."""
    return {
        "graphs": results.graphs,
        "brute_forced": results.brute_forced,
        "branches": {name: results.code_paths[name] for name in CODE_PATHS},
        "records": [
            {"kind": key[1], "ratio": exact_text(record.ratio), "bound": str(_bound(key, record))}
            | _trial_json(record.trial, _record_path(folder, key))
            for key, record in sorted(results.records.items())
        ],
        "violation_counts": dict(results.fault_counts),
        "violations": [
            {"rule": fault.rule, "message": fault.message}
            | _trial_json(fault.trial, _fault_path(folder, fault))
            for fault in results.faults
        ],
    }


def _trial_json(trial: Trial, trace: Path) -> dict[str, object]:
    return {
        "algorithm": trial.algorithm,
        "shaving": trial.shaving,
        "vertices": len(trial.instance.labels),
        "graph": path_text(str(trace.with_suffix(".edges"))),
        "weights": path_text(str(trace.with_suffix(".weights"))),
        "trace": path_text(str(trace)),
    }
