"""What a `Solution` offers beyond its fields, and the progress of a search in a notebook."""

import copy
import io
import pickle
import sys
from contextlib import nullcontext
from types import SimpleNamespace

import attrs
import networkx as nx
import pytest

import tracer
from tests.helpers.traces import DATA, replayed
from tracer.render import notebook_progress
from tracer.run import improvement

CLONES = [lambda x: x, copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]


class Roads(nx.MultiGraph):
    pass


def roads(kind):
    graph = kind(nx.complete_graph([1, "1", (2, 3), 4.5, "e"]), name="roads")
    graph.add_node("alone", colour=["red"])
    graph.add_edge("e", "e", loop=True)
    graph.add_edge("e", "far", length=7)
    if graph.is_multigraph():
        graph.add_edge("far", "e", key="ferry", length=9)
    graph.nodes["e"]["weight"] = 50
    return graph


@pytest.mark.parametrize("kind", [nx.Graph, Roads])
@pytest.mark.parametrize("clone", CLONES)
def test_remaining_is_the_graph_as_it_was_solved(kind, clone):
    graph = roads(kind)
    solution = tracer.solve(graph)
    expected = graph.copy()
    expected.remove_nodes_from(solution.hitting_set)
    graph.nodes["e"]["weight"] = 0
    graph.clear()
    solution.remaining().nodes["e"].clear()
    found = clone(solution).remaining()
    assert (type(found), list(found)) == (kind, list(expected))
    assert nx.utils.graphs_equal(found, expected)


def test_nodes_that_are_known_by_identity_stay_the_solutions_own():
    for clone in CLONES:
        solution = clone(tracer.solve(nx.complete_graph([object() for _ in range(5)])))
        assert set(solution.remaining()) == set(solution.labels) - solution.hitting_set


def test_an_attribute_that_cannot_be_pickled_spoils_only_the_pickles_remaining_graph():
    graph = nx.complete_graph(4)
    graph.graph["callback"] = callback = lambda: None
    solution = tracer.solve(graph)
    loaded = pickle.loads(pickle.dumps(solution))
    assert (loaded, list(tracer.replay(loaded))) == (solution, list(tracer.replay(solution)))
    assert copy.deepcopy(solution).remaining().graph == {"callback": callback}
    with pytest.raises(ValueError, match="did not survive pickling"):
        loaded.remaining()


def test_a_solution_of_an_earlier_release_says_what_it_lacks():
    old = pickle.loads((DATA / "frozen" / "pickles" / "0.2.0" / "solutions.pickle").read_bytes())[0]
    assert old.optimal is (old.cost == old.lower_bound)
    with pytest.raises(ValueError, match=r"G\.subgraph"):
        old.remaining()
    with pytest.raises(ValueError, match="solve the graph again"):
        tracer.replay(old)


@pytest.mark.parametrize("options", [{}, {"algorithm": "log", "shaving": "lazy"}])
def test_the_replay_of_a_solution_is_that_of_its_trace(options):
    graph, trace = roads(Roads), io.BytesIO()
    graph.nodes[1]["weight"] = 0.1
    solution = tracer.solve(graph, trace=trace, **options)
    graph.clear()
    for clone in CLONES:
        assert list(tracer.replay(clone(solution))) == list(replayed(trace.getvalue()))


def test_a_run_that_comes_out_differently_is_not_passed_off_as_the_solutions():
    run = tracer.solve(nx.complete_graph(4))._origin.run
    with pytest.raises(ValueError, match="another release"):
        attrs.evolve(run, answer=attrs.evolve(run.answer, hitting_set=())).trace()


@pytest.fixture
def notebook(monkeypatch):
    """Stand in for a kernel, and return the list of the texts that its output has had."""
    texts = []

    def display(bundle, **_):
        texts.append(bundle["text/plain"])
        return SimpleNamespace(update=display)

    shell = SimpleNamespace(kernel=None)
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=display))
    monkeypatch.setattr(notebook_progress, "_DELAY_SECONDS", 0)
    monkeypatch.setattr(notebook_progress, "_REDRAW_SECONDS", 0)
    return texts


@pytest.mark.slow
def test_an_exact_search_shows_progress_and_keeps_its_trace(notebook):
    graph, trace = nx.complete_graph(9), io.BytesIO()
    assert (tracer.solve(graph).optimal, notebook) == (False, [])
    solution = tracer.solve(graph, exact=True, trace=trace)
    assert solution.optimal is True
    assert any(text.startswith("Improving: cost 6, bound") for text in notebook)
    assert notebook[-1].endswith("optimal, proved.")
    assert list(tracer.replay(CLONES[-1](solution))) == list(replayed(trace.getvalue()))


@pytest.mark.slow
def test_an_interrupted_search_says_that_it_is_not_proved(notebook, monkeypatch):
    interrupted = nullcontext(lambda: any("Improving" in text for text in notebook))
    monkeypatch.setattr(improvement, "deferred_interrupts", lambda: interrupted)
    with pytest.warns(RuntimeWarning, match="interrupted, so its answer is not proved") as caught:
        solution = tracer.solve(nx.random_regular_graph(6, 60, seed=1), exact=True)
    assert (solution.optimal, caught[0].filename) == (False, __file__)
    assert notebook[-1] == "Interrupted."
    assert solution._repr_html_().count("not proved") == 1
    assert tracer.replay(solution)[-1].cost == solution.cost
