"""Compiling beside a run: the same results, one compiler at a time, and a cache that mends."""

import os
import subprocess
import sys
import tempfile
from array import array
from contextlib import ExitStack
from importlib import import_module
from itertools import count
from pathlib import Path
from random import Random
from unittest.mock import Mock

import numpy as np
import pytest

from core import jit
from core.graph.search import arrays, hubs, paths
from core.improve.heuristics.moves import Walk
from core.improve.tolls.edges import edges_of
from core.improve.tolls.first_order import TollProgram
from core.improve.tolls.sweep import Sweep
from core.jit import JitLoop
from tests.helpers.child_processes import PATIENCE, eventually
from tests.helpers.traces import ROOT, random_instances, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance
from tracer.run import bound_worker
from tracer.run import compiling as package
from tracer.run.compiling import background, cache, compiling, machine_code, provider
from tracer.verify.certificate.findings import neighbours_of

LOOPS = {
    value
    for module in cache.source_digests()
    if "@JitLoop" in (ROOT / f"{module.replace('.', '/')}.py").read_text(encoding="utf-8")
    for value in vars(import_module(module)).values()
    if isinstance(value, JitLoop)
}
FUNCTION = arrays._update_non_hubs.plain
ARGS = arrays.to_arrays([{1: 1}, {0: 1}]), array("i")
REQUEST = cache.Request.of(FUNCTION, ARGS)


def compilers_have_ended(place):
    def is_free(folder):
        with folder.lock() as lock:
            return lock is not None

    return all(is_free(cache.Folder(each.parent)) for each in place.rglob("compiler.lock"))


@pytest.fixture
def new_run(monkeypatch, tmp_path):
    """Turn compiling on. The fixture is a function that forgets all but the cache."""

    def forget():
        monkeypatch.setattr(provider, "_orders", {})
        monkeypatch.setattr(package, "_failures", [])
        monkeypatch.setattr(JitLoop, "python_seconds_left", 0)
        for loop in LOOPS:
            monkeypatch.setattr(loop, "_final", None)
            monkeypatch.setattr(loop, "_seconds_until_request", 0)

    with pytest.MonkeyPatch.context() as environment:
        environment.delenv("NUMBA_DISABLE_JIT")
        environment.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
        environment.setattr(tempfile, "tempdir", str(tmp_path))
        forget()
        yield forget
        eventually(lambda: compilers_have_ended(tmp_path))


@pytest.fixture
def start(new_run, monkeypatch):
    """Mock numba and the start of the compiler. A loop's "machine code" is then b"code"."""
    monkeypatch.setattr(machine_code, "build", Mock(return_value=b"code"))
    monkeypatch.setattr(machine_code, "load", lambda code, _: code)
    monkeypatch.setattr(background, "faulthandler", Mock())
    monkeypatch.setattr(background, "start", Mock())
    return background.start


def ask(seconds_left=10):
    return provider.machine_code_of(FUNCTION, ARGS, seconds_left)


def compile_for(start):
    """Do the work of the compiler that was started last, and return its folder."""
    folder = start.call_args.args[0]
    background._compile_requested(folder)
    return folder


def traces(monkeypatch):
    rng = Random(0)
    edges = shapes.with_hub(shapes.regular(400, 3, rng), rng)
    with_hub = numbered_instance(edges, [*(rng.randint(1, 30) for _ in range(400)), 10**6])
    instances, found = [with_hub, *random_instances(40, 60)], []
    for threshold in (4, hubs.SEARCH_HUB_THRESHOLD):
        monkeypatch.setattr(paths, "SEARCH_HUB_THRESHOLD", threshold)
        monkeypatch.setattr(arrays, "storage_hub_threshold", lambda _, t=threshold: t)
        found += [trace_of(each, name, "lazy") for each in instances for name in ("nine", "log")]
    return found


def walks():
    rng, states = Random(0), []
    for instance in random_instances(20, 40):
        costs = [rng.randint(1, 9) for _ in instance.labels]
        walk = Walk(instance.neighbours(), costs)
        walk.start(range(len(costs)), costs)
        for temperature in (6.0, 2.0, 0.0):
            walk.move(100, temperature)
            states.append((walk.removed, walk.best, walk.best_cost))
    return states


def tolls():
    """Return the weights after a sweep, and the levels after some iterations with its cycles."""
    rng = Random(0)
    edges = edges_of(neighbours_of(range(40), shapes.regular(40, 3, rng)))
    weights = np.array([rng.randint(7, 10) for _ in edges.copies])
    sweep = Sweep(edges, np.full(40, 10), weights)
    list(sweep.steps())
    program = TollProgram(edges, np.array([rng.uniform(1, 3) for _ in range(40)]))
    program.add_cycles(sweep.cycles, 1)
    list(program.iterate(20, 1.0, 0.1))
    return weights.tolist(), program.mean().levels.tolist()


@pytest.mark.slow
def test_every_loop_compiles_and_gives_the_same_results(new_run, monkeypatch, tmp_path):
    with monkeypatch.context() as patch, compiling():
        patch.setattr(provider.machine_code, "load", lambda *_: None)  # So this run stays plain.
        plain_walks, (weights, levels), plain_traces = walks(), tolls(), traces(monkeypatch)
    eventually(lambda: compilers_have_ended(tmp_path))
    new_run()
    # On this clock each call takes one second, so the change comes in the middle of the first run.
    monkeypatch.setattr(jit, "perf_counter", count().__next__)
    monkeypatch.setattr(JitLoop, "python_seconds_left", 100)
    with compiling(report=pytest.fail):
        assert traces(monkeypatch) == plain_traces
        assert walks() == plain_walks
        assert tolls() == (weights, pytest.approx(levels, abs=1e-4))
    assert len(LOOPS) >= 8
    assert [loop.plain for loop in LOOPS if not loop.is_compiled] == []
    code = next(cache.folders(REQUEST)).code(REQUEST)
    with pytest.raises(TypeError, match="other types"):
        machine_code.load(code, (ARGS[0], array("q")))


@pytest.mark.slow
def test_the_compiler_outlives_a_run_without_holding_its_pipes(new_run, tmp_path):
    """The compiler is held up by a request that is a named pipe, until the run's output is read."""
    folder = next(cache.folders(REQUEST))
    folder.prepare()
    os.mkfifo(obstacle := folder.path / "obstacle.request")
    program = """import sys, networkx, tracer
tracer.solve(networkx.petersen_graph())
assert "llvmlite" not in sys.modules
from tracer.run.compiling import background, cache
with (folder := cache.Folder(cache.Path(sys.argv[1]))).lock() as lock:
    background.start(folder, lock)"""
    command = [sys.executable, "-W", "error", "-c", program, folder.path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, timeout=PATIENCE)
    assert (done.returncode, done.stderr) == (0, b"")
    was_running = not compilers_have_ended(tmp_path)
    obstacle.write_bytes(b"no request")
    assert was_running
    eventually(lambda: compilers_have_ended(tmp_path))
    assert not obstacle.exists()


def test_runs_share_one_compiler(start, new_run):
    with ExitStack() as compiler:
        start.side_effect = lambda _, lock: compiler.callback(os.close, os.dup(lock.fileno()))
        for _ in range(3):
            new_run()
            assert [ask(), ask()] == [None, None]
        compile_for(start)
    assert ask() == b"code"
    new_run()
    assert ask() == b"code"
    assert start.call_count == 1
    built = [call.args[0] for call in machine_code.build.call_args_list]
    assert built == [FUNCTION, paths.find_cycle.plain], "a foreseen loop comes after a wanted one"


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-1],
        lambda data: data[:-1] + b"?",
        lambda _: b"?" * 99,
    ],
)
def test_a_damaged_cache_is_mended(start, new_run, damage):
    ask()
    folder = compile_for(start)
    folder.add(REQUEST)
    folder.save_error(REQUEST.name, "an old failure")
    for path in folder.path.iterdir():
        path.write_bytes(damage(path.read_bytes()))
    new_run()
    assert ask() is None
    compile_for(start)
    assert ask() == b"code"


def test_code_for_another_source_or_other_types_is_not_used(start, monkeypatch):
    ask()
    folder = compile_for(start)
    assert folder.code(REQUEST) == b"code"
    assert folder.code(cache.Request.of(FUNCTION, (ARGS[0], array("q")))) is None
    monkeypatch.setitem(cache.source_digests(), REQUEST.module, b"edited")
    assert folder.code(REQUEST) is None


def test_the_loop_that_asked_last_is_compiled_first(tmp_path):
    folder, other = cache.Folder(tmp_path), REQUEST._replace(function="other")
    for wanted in (REQUEST, other):
        for request in (REQUEST, other):
            folder.add(request, urgent=False)
        folder.renew(wanted)
        assert folder.most_wanted() == wanted.name


def test_numba_is_not_loaded_just_before_a_deadline(start, monkeypatch):
    monkeypatch.delitem(sys.modules, "numba", raising=False)
    ask()
    compile_for(start)
    assert [ask(seconds_left=0.1), ask()] == [None, b"code"]


def test_a_read_only_installation_has_its_cache_elsewhere(start, new_run, monkeypatch, tmp_path):
    def make_folder(allowed, path, *args, **options):
        if not path.is_relative_to(allowed):
            raise PermissionError("read-only")
        os.makedirs(path, *args, exist_ok=True)

    def place_with(allowed):
        new_run()
        monkeypatch.setattr(Path, "mkdir", lambda *a, **k: make_folder(allowed, *a, **k))
        ask()
        return start.call_args.args[0]

    with pytest.MonkeyPatch.context() as environment:
        environment.delenv("NUMBA_CACHE_DIR")
        environment.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
        environment.setattr(tempfile, "tempdir", str(tmp_path / "tmp"))
        environment.setattr(cache, "_CORE", tmp_path / "core")
        for allowed in ("core", "home", "tmp"):
            folder = place_with(tmp_path / allowed)
            assert folder.path.is_relative_to(tmp_path / allowed)
        compile_for(start)
        assert ask() == b"code"
        folder.path.chmod(0o777)  # Now anybody could have put the code there.
        with pytest.raises(provider.CompilerError, match="no cache folder can be written"):
            place_with(tmp_path / "tmp")


def fail_to_build(start):
    machine_code.build.side_effect = ImportError("numba needs another numpy")
    start.side_effect = lambda folder, _: background._compile_requested(folder)


def fail_to_start(start):
    start.side_effect = OSError("too many processes")


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (fail_to_build, "ImportError: numba needs another numpy"),
        (fail_to_start, "too many processes"),
        (lambda _: None, "the compiler ended early"),
    ],
)
def test_a_run_without_a_compiler_warns_once(start, monkeypatch, fault, reason):
    instance = numbered_instance(shapes.regular(30, 3, Random(0)), [1] * 30)
    with monkeypatch.context() as patch:
        patch.setattr(JitLoop, "python_seconds_left", 1e9)
        expected = trace_of(instance)
    monkeypatch.setattr(jit, "perf_counter", count().__next__)
    fault(start)
    with pytest.warns(RuntimeWarning, match=reason) as warned:
        assert trace_of(instance) == trace_of(instance) == expected
    assert len(warned) == 1
    assert len(package._failures) > 1


def test_the_workers_failure_to_compile_reaches_the_user(new_run, monkeypatch):
    child = Mock(**{"receive.side_effect": ["no numba", [], None]})
    monkeypatch.setattr(bound_worker, "Child", lambda _: child)
    worker = bound_worker.BoundWorker()
    worker.begin([], [], 1)
    with pytest.warns(RuntimeWarning, match="cannot be compiled.*no numba"):
        worker.close()


def test_the_user_can_turn_compiling_off(start):
    with pytest.MonkeyPatch.context() as environment:
        environment.setenv("NUMBA_DISABLE_JIT", "1")
        assert ask() is FUNCTION
    assert not start.called
