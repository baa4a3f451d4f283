"""The functions of the public Python API, which `import tracer` offers.

They translate between networkx graphs with arbitrary nodes and the labelled graphs of a trace, and
leave the work to the packages below. The solver, the graph readers and the drawing code are slow to
import, so each is imported by the function that needs it.
"""

import io
import os
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, cast

from attrs import asdict, field, frozen

from core.events import Algorithm, Label, Shaving, short_repr
from tracer.graphs.choices import Parallel, ReadOptions, parse_delimiter
from tracer.graphs.networkx_graphs import instance_from_networkx, instance_to_networkx
from tracer.graphs.remainder import Remainder
from tracer.log.numbers import to_fraction
from tracer.log.source import Input, Source
from tracer.log.writer import Destination
from tracer.render.notebook_progress import NotebookProgress
from tracer.replay.explanations.optimality import outcome_text
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tracer.run.repeatable_run import CompressedTrace, RepeatableRun
from tracer.verify.certificate import checker
from tracer.verify.certificate.answer_reader import read_answer, vertices_among
from tracer.verify.certificate.python_objects import as_json, label_in
from tracer.verify.certificate.report import ResultReport
from tracer.verify.report import Report
from tracer.verify.trace.declaration import KnownGraph

if TYPE_CHECKING:
    import networkx as nx

    from tracer.render.explanation import Explanation


_MAX_DRAWN_SIZE = 50_000
"""A notebook draws the solution of a graph with up to this many vertices plus edges."""
_NO_ORIGIN = "this solution was pickled by release 0.2.0 or earlier, or was not made by solve"


class _Origin(NamedTuple):
    """What a solution keeps of the call that made it. Pickles name this class."""

    remainder: Remainder
    run: RepeatableRun
    interrupted: bool


class _WithOrigin:
    """A slot for a solution's origin. It is not a field, so `==` and `attrs.asdict` ignore it."""

    __slots__ = ("_origin",)


@frozen
class Solution(_WithOrigin):
    """A set of nodes that hits every diamond. No such set costs less than `lower_bound`."""

    hitting_set: frozenset[Any] = field(repr=short_repr)
    cost: Fraction = field(repr=short_repr)
    lower_bound: Fraction = field(repr=short_repr)
    labels: Mapping[Any, str] = field(repr=False)
    """The label that each node has in the trace."""

    @property
    def optimal(self) -> bool:
        """Whether the answer is proved optimal. If not, it may still be optimal."""
        return self.cost == self.lower_bound

    def remaining(self) -> "nx.Graph[Any]":
        """Return the forest of cacti that remains, as a new graph of the class that was solved.

        It has the nodes, edges, keys and attributes that the graph had when it was solved. Raise
        ValueError if the solution has lost them, which only pickling or rebuilding it can cause.
        """
        advice = "Use G.subgraph(set(G) - solution.hitting_set)"
        if (origin := _origin_of(self)) is None:
            raise ValueError(f"{_NO_ORIGIN}, so it does not have its graph. {advice}")
        try:
            return origin.remainder.graph()
        except LookupError as error:
            cause = f"the graph's class or attributes did not survive pickling ({error})"
            raise ValueError(f"{cause}. {advice}") from None

    def __getstate__(self) -> dict[str, object]:
        return {**asdict(self, recurse=False), "_origin": _origin_of(self)}

    def __setstate__(self, state: Mapping[str, object]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)

    def _repr_html_(self) -> str:
        from tracer.render.notebook import solution_html

        origin, graph = _origin_of(self), None
        if origin is not None and origin.run.size <= _MAX_DRAWN_SIZE:
            instance = origin.run.instance()
            graph = KnownGraph.numbered(instance.labels, instance.costs, instance.edges)
        removed = sorted(Label(self.labels[node]) for node in self.hitting_set)
        interrupted = origin is not None and origin.interrupted
        return solution_html(removed, self.cost, self.lower_bound, graph, interrupted=interrupted)


def _origin_of(solution: Solution) -> _Origin | None:
    return getattr(solution, "_origin", None)


def read_graph(
    path: str | os.PathLike[str],
    weights: str | os.PathLike[str] | None = None,
    *,
    format: str | None = None,
    parallel: Parallel | None = None,
    weight_attribute: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    comments: bool | None = None,
    two_mode: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    member: str | None = None,
    sheet: str | None = None,
    weights_member: str | None = None,
    weights_sheet: str | None = None,
    weights_by: Literal["id", "name"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
) -> "nx.MultiGraph[str]":
    """Read a graph as the command line does. Each keyword is the flag of that name.

    The nodes are labels, and each has its exact cost as the Fraction `weight`. `G.graph` has the
    `format`, and the `notices` about how the file was interpreted. Raise InputError where the
    command line would stop, and ValueError if a keyword has an invalid value.
    """
    from tracer.graphs import read

    ends = columns.split(",") if isinstance(columns, str) else columns
    if ends is not None and len(ends) != 2:
        raise ValueError(f"columns={columns!r} is not two names or numbers")
    if parallel not in (None, "keep", "merge"):
        raise ValueError(f"parallel={parallel!r} is neither 'keep' nor 'merge'")
    choices = ReadOptions(
        format=format and format.lower(),
        attribute=weight_attribute,
        columns=None if ends is None else (str(ends[0]), str(ends[1])),
        header=header,
        comments=comments,
        two_mode=two_mode,
        delimiter=None if delimiter is None else parse_delimiter(delimiter),
        encoding=encoding,
        member=member,
        sheet=sheet,
        weights_member=weights_member,
        weights_sheet=weights_sheet,
        weights_by=weights_by,
        decimal=decimal,
    )
    costs = None if weights is None else os.fspath(weights)
    loaded = read.read_graph(os.fspath(path), costs, parallel, choices)
    graph = instance_to_networkx(loaded.instance)
    graph.graph.update(format=loaded.format, notices=loaded.notices)
    return graph


def solve(
    G: "nx.Graph[Any]",  # noqa: N803
    weight: Hashable | None = "weight",
    algorithm: Algorithm = "nine",
    trace: Destination | None = None,
    *,
    shaving: Shaving | None = None,
    improve: float | None = None,
    exact: bool = False,
    memory: float = 2.0,
) -> Solution:
    """Find cheap nodes whose removal leaves no two cycles that share an edge.

    The cost is at most 9 times the lower bound under `nine`, 12 log n + 16 times under `log`, and
    6 log n + 8 times under `unweighted`, which needs equal costs (Fiorini, Joret and Pietropaoli,
    "Hitting Diamonds and Growing Cacti"; logarithms have the base 3/2).

    `G` is an undirected graph or multigraph. A node's cost is its attribute `weight`, or 1. `trace`
    is a binary stream, or a path, whose file is replaced. `improve` is a number of seconds to
    spend afterwards on a cheaper answer and a higher bound. `exact` goes on until the optimum is
    proved, the proof fills `memory` GiB, or `improve` is over. `shaving` is "exact" to delete every
    vertex that lies in no diamond, or "lazy" to use local rules only. A bad cost raises ValueError.

    Ctrl-C ends an improvement with the best so far, and with a warning that it is not proved.
    """
    from tracer.run.recording import InterruptedAnswer, record

    instance = instance_from_networkx(G, weight)
    improving = exact or bool(improve)
    kept_trace = CompressedTrace() if improving else None
    with NotebookProgress(wanted=improving) as progress:
        answer = record(
            instance,
            trace,
            algorithm,
            shaving,
            improve=improve,
            exact=exact,
            memory=memory,
            overwrite=True,
            copy=kept_trace,
            progress=progress if improving else None,
        )
        interrupted = isinstance(answer, InterruptedAnswer)
        outcome = outcome_text(answer.cost, answer.lower_bound, interrupted=interrupted)
        # After an interrupt, the warning below says the rest.
        progress.outcome = "Interrupted." if interrupted else outcome
    nodes = list(G)
    solution = Solution(
        frozenset(nodes[v] for v in answer.hitting_set),
        to_fraction(answer.cost),
        to_fraction(answer.lower_bound),
        dict(zip(nodes, instance.labels, strict=True)),
    )
    run = RepeatableRun.of(instance, algorithm, shaving, answer, kept_trace)
    origin = _Origin(Remainder(G, solution.hitting_set), run, interrupted)
    object.__setattr__(solution, "_origin", origin)
    if interrupted:
        warnings.warn(outcome, RuntimeWarning, stacklevel=2)
    return solution


def check(
    path: Source,
    *,
    audit: bool = False,
    graph: "nx.Graph[Any] | None" = None,
    weight: Hashable | None = "weight",
) -> Report:
    """Check a trace or a certificate. An unreadable file gives a verdict, not an exception.

    With `graph`, a trace must also be about that graph and its costs. A certificate needs `graph`.
    `audit` adds the slower rules, which can take a pass over the graph in each iteration.
    """
    known = None if graph is None else _known_graph(graph, weight)
    return checker.check_file(path, audit=audit, graph=known)


def check_certificate(
    certificate: Source | Mapping[str, Any],
    *,
    graph: "nx.Graph[Any]",
    weight: Hashable | None = "weight",
) -> ResultReport:
    """Prove or refute each inequality, and check the dual solution and any answer.

    `certificate` is a file, or a dictionary of the same shape, with nodes and ordinary numbers.
    """
    known = _known_graph(graph, weight)
    if isinstance(certificate, Mapping):
        text = as_json(certificate, dict(zip(graph, known.costs, strict=True)))
        return checker.check_certificate(Input(io.BytesIO(text), "<certificate>"), known)
    return checker.check_certificate(Input(certificate), known)


def check_answer(
    answer: Source | Iterable[Hashable],
    *,
    graph: "nx.Graph[Any]",
    weight: Hashable | None = "weight",
    improve: float | None = None,
) -> ResultReport:
    """Check a set of nodes, or a file of their labels, and bound its distance from the optimum.

    The lower bound comes from a run of our solver, which is checked. `improve` is as for `solve`.
    """
    from tracer.run.answer_check import check_answer_with_bound

    instance = instance_from_networkx(graph, weight)
    labels = dict(zip(graph, instance.labels, strict=True))
    declared = set(instance.labels)
    if isinstance(answer, str | os.PathLike | io.IOBase):
        source = Input(cast(Source, answer))
        name, read = source.name, partial(read_answer, source, declared)
    else:
        listed = [(None, label_in(labels, node)) for node in answer]
        name = "<answer>"
        read = partial(vertices_among, listed, declared, name)
    with NotebookProgress(wanted=bool(improve)) as progress:
        return check_answer_with_bound(name, read, instance, improve, progress)


def _known_graph(graph: "nx.Graph[Any]", weight: Hashable | None) -> KnownGraph:
    instance = instance_from_networkx(graph, weight)
    return KnownGraph.numbered(instance.labels, instance.costs, instance.edges)


def replay(path: Source | Solution) -> Replay:
    """Read a trace, finished or not, without checking it. Raise InputError at a malformed line.

    Given a solution, return the replay of the run that made it. That needs no file, but a run
    without an improvement is solved again. Raise ValueError if the solution does not have its run.
    """
    if not isinstance(path, Solution):
        return Replay.read(path)
    if (origin := _origin_of(path)) is None:
        raise ValueError(f"{_NO_ORIGIN}, so it does not have its run: solve the graph again")
    return Replay.read(io.BytesIO(origin.run.trace()))


def explain(
    run: Source | Solution | Replay,
    *,
    inequality: int | None = None,
    part: int | None = None,
    leaf: int | None = None,
    cut: int | None = None,
    check: bool = True,
) -> "Explanation":
    """Explain why a run's bounds hold: as text, or with pictures in a notebook.

    By default this is about the whole run. The numbers, counted from 1, name one inequality, the
    tree of a part, one of its leaves, or a cut of that leaf. Raise ValueError if the trace does not
    have that. With `check=False` the checker does not run, and the explanation gives only what the
    trace claims.
    """
    from tracer.render.explanation import explanation_of

    replayed = run if isinstance(run, Replay) else replay(run)
    return explanation_of(replayed, inequality, part, leaf, cut, check=check)


def _notebook_html(result: Report | Replay | Snapshot) -> str | None:
    from tracer.render.notebook import result_html

    return result_html(result)


# Notebooks look for this method. It is attached here, since these classes lie in layers below the
# drawing code and may not import it.
for _result_class in (Report, Replay, Snapshot):
    setattr(_result_class, "_repr_html_", _notebook_html)  # noqa: B010
