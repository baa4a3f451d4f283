"""What `diamonds hunt` prints: its coverage, its records, its faults, and its verdict."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from tracer.hunt.branches import BRANCHES
from tracer.hunt.finds import ShrunkFault
from tracer.hunt.results import Fault, HuntResults, RatioRecord, RecordKey
from tracer.hunt.trial import Trial
from tracer.log import text
from tracer.log.numbers import decimal, exact_text
from tracer.verify.ratio_bounds import Bound, ratio_bound
from tui.cli.explanations.tables import listing
from tui.cli.generate import size_text
from tui.cli.hunt_files import (
    fault_path,
    import_command,
    open_command,
    record_path,
    rerun_command,
    unchecked_path,
)
from tui.cli.output import field_line, path_text


def verdict(results: HuntResults) -> Literal["violated", "inconclusive", "passed"]:
    """Return the outcome of a hunt. It has passed only if it has seen every branch in a trace."""
    if results.faults:
        return "violated"
    if not results.graphs:
        return "inconclusive"
    return "inconclusive" if results.unreached or results.certificates else "passed"


def as_lines(
    results: HuntResults, shrunk: Sequence[ShrunkFault], folder: Path, *, brief: bool
) -> list[str]:
    """Return the report. A brief one, of a hunt that ended at its first find, has no tables."""
    lines = [
        f"Solved and audited {text.count(results.graphs, 'graph')}; "
        f"{results.brute_forced:,} were compared with brute force."
    ]
    if not brief:
        lines += _coverage_table(results)
        lines += _records_table(results, folder)
        lines += _faults_table(results, folder)
        lines += _unreached_table(results)
    lines += ["", *_coverage_sentences(results), _verdict_sentence(results, brief=brief)]
    if not brief:
        lines += _unchecked_logs(results, folder)
    for each in shrunk:
        lines += ["", *_find(each, folder)]
    return lines


def _coverage_table(results: HuntResults) -> list[str]:
    """Return how often each algorithm reached each branch, with a dash where it need not."""
    columns = [(each.counts, each.branches) for each in results.coverage.values()]
    rows = [
        (name, *(f"{counts[name]:,}" if name in names else "-" for counts, names in columns))
        for name in BRANCHES
        if any(name in names for _, names in columns)
    ]
    return listing(("times that a branch was reached", *results.coverage), rows)


def _faults_table(results: HuntResults, folder: Path) -> list[str]:
    """Return a row for each kind of fault, the most frequent first."""
    first = {fault.rule: fault for fault in reversed(results.faults)}
    rows = [
        (rule, f"{count:,}", text.printable(str(fault_path(folder, first[rule]))))
        for rule, count in results.fault_counts.most_common()
    ]
    return listing(("violated", "graphs", "first trace"), rows)


def _unchecked_logs(results: HuntResults, folder: Path) -> list[str]:
    """Return, for each reason why logs gave only a certificate, what to log and an example."""
    lines = []
    for position, (omission, each) in enumerate(results.unchecked.items()):
        reason = f"{text.count(each.logs, 'log')}, each because {omission.consequence}"
        example = import_command(each.trial, unchecked_path(folder, position))
        lines += [
            "",
            field_line("not checked", reason),
            field_line("log also", omission.event),
            field_line("example", example),
        ]
    return lines


def _unreached_table(results: HuntResults) -> list[str]:
    rows = [
        (name, ", ".join(c.algorithm for c in results.coverage.values() if name in c.unreached))
        for name in results.unreached
    ]
    return listing(("never reached", "by"), rows)


def _records_table(results: HuntResults, folder: Path) -> list[str]:
    rows = [
        (
            *key,
            text.number(record.ratio, "up"),
            decimal(_bound(key, record).rounded_down()),
            len(record.trial.instance.labels),
            text.printable(str(record_path(folder, key))),
        )
        for key, record in sorted(results.records.items())
    ]
    return listing(("algorithm", "inequality", "worst ratio", "bound", "vertices", "trace"), rows)


def _coverage_sentences(results: HuntResults) -> list[str]:
    shares = [
        f"{len(each.branches) - len(each.unreached)} of {len(each.branches)} of {each.algorithm}"
        for each in results.coverage.values()
    ]
    sentences = [f"Branches reached: {', '.join(shares)}."] if shares else []
    if inferred := _inferred_steps(results):
        sentences.append(
            f"Inferred where a log lacks them, and so not tested: {', '.join(inferred)}."
        )
    return sentences


def _inferred_steps(results: HuntResults) -> list[str]:
    return sorted(results.inferred - {"run_started", "vertices_declared", "edges_declared"})


def _verdict_sentence(results: HuntResults, *, brief: bool) -> str:
    match verdict(results):
        case "violated" if brief:
            return "The hunt stopped at its first find. With --count or --seconds it goes on."
        case "violated":
            return f"A rule was violated on {text.count(results.fault_counts.total(), 'graph')}."
        case "inconclusive" if results.certificates:
            return (
                f"Inconclusive: {text.count(results.certificates, 'log')} gave only a certificate, "
                "which does not show that the steps are the paper's."
            )
        case "inconclusive":
            missing = text.count(len(results.unreached), "branch", "branches")
            return (
                f"Inconclusive: the hunt never reached {missing}, so a bug there would not have "
                "shown. Raise --count, --seconds or --size."
            )
        case "passed":
            return "No rule was violated, and every branch was reached."


def _find(shrunk: ShrunkFault, folder: Path) -> list[str]:
    """Return the lines on one shrunk fault. The last is the command that opens it."""
    fault = shrunk.smallest
    trace = fault_path(folder, fault, shrunk=True)
    size = size_text(fault.trial.instance)
    if fault is not shrunk.original:
        size += f", shrunk from {size_text(shrunk.original.trial.instance)}"
    if not shrunk.minimal:
        size += " ('diamonds shrink' may get further)"
    lines = [field_line("violated", f"{fault.rule}: {fault.message}"), field_line("graph", size)]
    rerun, opening = rerun_command(fault, trace), open_command(fault, trace)
    if rerun != opening:
        lines.append(field_line("run again", rerun))
    return [*lines, field_line("open", opening)]


def _bound(key: RecordKey, record: RatioRecord) -> Bound:
    """Return the paper's bound on the record's ratio."""
    return ratio_bound(*key, len(record.trial.instance.labels))


def as_json(results: HuntResults, shrunk: Sequence[ShrunkFault], folder: Path) -> dict[str, object]:
    """Return the same report as JSON fields."""
    by_number = {each.original.number: each for each in shrunk}
    coverage = results.coverage.values()
    return {
        "verdict": verdict(results),
        "graphs": results.graphs,
        "brute_forced": results.brute_forced,
        "branches": {name: sum(each.counts[name] for each in coverage) for name in BRANCHES},
        "unreached": results.unreached,
        "inferred": _inferred_steps(results),
        "certificates": results.certificates,
        "unchecked": [
            {"logs": each.logs, "lacks": omission.event, "reason": omission.consequence}
            | _trial_json(each.trial, unchecked_path(folder, position))
            for position, (omission, each) in enumerate(results.unchecked.items())
        ],
        "coverage": {
            each.algorithm: {
                "branches": {name: each.counts[name] for name in each.branches},
                "unreached": each.unreached,
            }
            for each in coverage
        },
        "records": [
            {"kind": key[1], "ratio": exact_text(record.ratio), "bound": str(_bound(key, record))}
            | _trial_json(record.trial, record_path(folder, key))
            for key, record in sorted(results.records.items())
        ],
        "violation_counts": dict(results.fault_counts),
        "violations": [
            _fault_json(fault, fault_path(folder, fault))
            | {"shrunk": _shrunk_json(by_number.get(fault.number), folder)}
            for fault in results.faults
        ],
    }


def _shrunk_json(shrunk: ShrunkFault | None, folder: Path) -> dict[str, object] | None:
    if shrunk is None:
        return None
    trace = fault_path(folder, shrunk.smallest, shrunk=True)
    return _fault_json(shrunk.smallest, trace) | {"minimal": shrunk.minimal}


def _fault_json(fault: Fault, trace: Path) -> dict[str, object]:
    return (
        {"rule": fault.rule, "message": fault.message}
        | _trial_json(fault.trial, trace)
        | {"open": path_text(open_command(fault, trace))}
    )


def _trial_json(trial: Trial, trace: Path) -> dict[str, object]:
    return {
        "algorithm": trial.algorithm,
        "shaving": trial.shaving,
        "vertices": len(trial.instance.labels),
        "graph": path_text(str(trace.with_suffix(".edges"))),
        "weights": path_text(str(trace.with_suffix(".weights"))),
        "trace": path_text(str(trace)),
    }
