"""Results that earlier releases pickled load whole. `freeze_pickles.py` wrote the files."""

import copy
import gzip
import json
import pickle
import subprocess
import sys

import attrs
import pytest

import tracer
from tests.helpers.traces import DATA, ROOT
from tests.tracer.freeze_pickles import described, opened

PICKLES = DATA / "frozen" / "pickles"
NAMES = sorted(f"{path.parent.name}/{path.stem}" for path in PICKLES.glob("*/*.pickle"))
ADDED_LATER = {
    "Report": {"cases": {}, "gaps": []},
    "Violation": {"source": None, "details": []},
    "Options": {"reduction": "kept"},
    "CutAdded": {"merged": [], "dropped": [], "levels": {}, "tolls": {}},
}


def loaded(name):
    return pickle.loads((PICKLES / f"{name}.pickle").read_bytes())


def expected(name):
    """Return the values that the release computed, with the defaults of later fields."""
    release, stem = name.split("/")
    text = gzip.decompress((PICKLES / release / "expected.json.gz").read_bytes())

    def with_defaults(fields):
        return ADDED_LATER.get(fields.get("class"), {}) | fields

    return json.loads(text, object_hook=with_defaults)[stem]


@pytest.mark.parametrize("name", NAMES)
def test_a_pickle_has_the_values_that_its_release_gave(name):
    assert described(loaded(name)) == expected(name)


@pytest.mark.parametrize("name", NAMES)
def test_it_can_be_copied_and_pickled_again(name):
    results = loaded(name)
    again = pickle.dumps(results)
    assert b"tracer.history" not in again
    assert b"tracer.state" not in again
    for clones in (pickle.loads(again), copy.deepcopy(results), list(map(copy.copy, results))):
        assert described(clones) == expected(name)
        for result, clone in zip(results, clones, strict=True):
            assert type(clone) is type(result)
            if attrs.has(type(result)):
                assert clone == result


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_it_loads_in_a_process_that_has_not_imported_tracer(name):
    program = "import pickle, sys; repr(pickle.load(sys.stdin.buffer))"
    data = (PICKLES / f"{name}.pickle").read_bytes()
    done = subprocess.run(
        [sys.executable, "-c", program], input=data, cwd=ROOT, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()


def test_every_public_result_is_frozen_and_loads_as_todays_class():
    results = [result for name in NAMES for result in loaded(name)]
    for report in [result for result in results if isinstance(result, tracer.Report)]:
        results += [*report.violations, *report.gaps, *report.ratios.values()]
        results += getattr(report, "undecided", ())
    public = [getattr(tracer, name) for name in tracer.__all__]
    classes = {each for each in public if isinstance(each, type)} - {tracer.Writer}
    assert classes <= set(map(type, results))


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_old_events_equal_those_of_today(release):
    replays = [tracer.replay(opened(f"v1/{name}.jsonl")) for name in ("collision", "improved")]
    assert loaded(f"{release}/events") == [event for replay in replays for event in replay]
    assert len(str(loaded(f"{release}/huge-fractions")[0].cost)) > 5000


@pytest.mark.parametrize("name", [name for name in NAMES if "error" not in name])
def test_it_displays_in_a_notebook(name):
    # The first and the last few will do, since drawing is slow.
    results = loaded(name)
    for result in [*results[:3], *results[-3:]]:
        if name == "0.1.0/snapshots":
            # It has no events to show, and None makes the notebook show the repr.
            assert result._repr_html_() is None
            assert repr(result).startswith(f"<Snapshot after event {result.seq}: cost")
        elif hasattr(result, "_repr_html_"):
            assert result._repr_html_().startswith("<")


def test_a_report_that_has_no_counts_shows_no_rule_as_unused():
    report = loaded("0.1.0/reports")[0]
    assert (report.verdict, report.cases, report.gaps) == ("verified", {}, ())
    for each in (report, pickle.loads(pickle.dumps(report))):
        assert "passed" in each._repr_html_()
        assert "unused" not in each._repr_html_()


def test_no_stand_in_hides_a_real_module():
    ours = {name: module for name, module in sys.modules.items() if name.startswith("tracer.")}
    paths = [ROOT.joinpath(*name.split(".")) for name in ours if ours[name].__spec__ is None]
    assert paths
    real = [path for path in paths if path.with_suffix(".py").exists() or any(path.glob("*.py"))]
    assert real == []
