"""The content of the HTML report, without a browser."""

import json
import re
from html import unescape
from random import Random

import pytest

from tests.helpers.pictures import named_trace
from tests.helpers.traces import checked, from_edges, replayed, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance
from tracer.render.pages import proofs
from tracer.render.pages.figures import Store
from tracer.render.pages.markup import as_far_as_checked, badge, with_terms
from tracer.render.pages.report import player_page, report_page
from tracer.replay.explanations.glossary import GLOSSARY, terms_in
from tracer.replay.explanations.marks import name, plain


def sections(trace):
    return "".join(proofs.Proofs(replayed(trace), checked(trace), Store()).sections())


def words(lines):
    """Return the text of a page, with all that its script can insert."""
    html = "".join(lines)
    store = json.loads(re.search('id="store">([^<]*)', html)[1])
    inserted = "".join(store["pieces"][i] for fragment in store["fragments"] for i in fragment)
    return re.sub("<[^>]*>", "", html.partition('id="store"')[0] + ">" + inserted)


def broken_links(html):
    return set(re.findall(r'href="#([^"]*)"', html)) - set(re.findall(r' id="([^"]*)"', html))


def test_a_bar_is_split_in_proportion_to_its_payments():
    html = sections(named_trace("improved"))
    segments = re.findall(r'width:([\d.]+)%" title="([^"]*)"', html)
    assert segments[:3] == [("20.00", "1 (#2)"), ("40.00", "2 (#3)"), ("40.00", "2 (#4)")]
    assert len(re.findall(r'<article id="(?:inequality|leaf)-', html)) == 4 + 3
    assert not broken_links(html)
    assert "This page explains" not in html


def test_a_page_that_is_full_says_so_and_has_no_dead_link(monkeypatch):
    monkeypatch.setattr(proofs, "_MAX_TREES_AND_LEAVES", 2)
    html = sections(named_trace("improved"))
    assert "explains 1 of 3 leaves" in html
    assert not broken_links(html)


@pytest.mark.slow
def test_a_long_run_explains_only_its_main_inequalities():
    rng = Random(1)
    costs = [rng.randint(1, 50) for _ in range(120)]
    trace = trace_of(numbered_instance(shapes.regular(120, 6, rng), costs))
    html, worst = sections(trace), checked(trace).ratios["blended"].worst_iteration
    assert html.count('<article id="inequality-') == 16
    assert f'<article id="inequality-{worst}"' in html
    assert "This page explains 16 of" in html
    assert not broken_links(html)


@pytest.mark.slow
def test_only_a_verified_trace_is_called_proved():
    good = named_trace("improved")
    assert "optimal, proved" in words(player_page(replayed(good), checked(good), 50))
    faulty = good.replace(b'"kept":true', b'"kept":false', 1)
    unfinished = b"".join(good.splitlines(keepends=True)[:-1])
    pages = [report_page(replayed(trace), checked(trace)) for trace in (faulty, unfinished)]
    for page in map(words, [*pages, player_page(replayed(good), None, 50)]):
        assert not re.search("optimal, proved|✓ verified|has verified", page)


def test_a_label_is_not_reworded():
    story = f"{name('optimal, proved')}: optimal, proved"
    assert as_far_as_checked(story, None) == f"{name('optimal, proved')}: optimal, the trace claims"


def test_a_ratio_just_above_1_is_not_shown_as_1():
    trace = trace_of(from_edges("a-b a-b a-b"))
    trace = trace.replace(b'"a":"1"', b'"a":"1397"').replace(b'"b":"1"', b'"b":"1397"')
    trace = trace.replace(b'"y":"1"', b'"y":"1396"')
    assert "<dd>1.01</dd>" in "".join(report_page(replayed(trace), checked(trace)))


def test_verdicts_differ_by_sign():
    signs = {badge(each).split(">")[1][0] for each in ("verified", "violated", "incomplete")}
    assert len(signs) == 3


@pytest.mark.parametrize("text", [entry.meaning for entry in GLOSSARY[::5]])
def test_each_term_is_marked_once_and_the_text_stays(text):
    text += f" {name('<leaf>')}"
    html = "".join(with_terms(text, set()))
    assert unescape(re.sub("<[^>]*>", "", html)) == plain(text)
    marked = re.findall(r'data-meaning="([^:]*):', html)
    assert marked == [entry.term for entry in terms_in(text)]
