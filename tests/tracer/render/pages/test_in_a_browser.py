"""The report and the SVG in headless Chromium. Skipped where there is none."""

import shutil
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from attrs import evolve
from playwright.sync_api import sync_playwright

import tracer
from tests.helpers.pictures import REAL_GRAPHS, named_trace, scene_of, seqs_where
from tests.helpers.traces import checked, dumped, load, parsed, replayed, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance
from tracer.render.drawing.scene import VIEWS
from tracer.render.exports.svg import svg
from tracer.render.pages.report import report_page
from tracer.replay.documents.tour import tour_of
from tracer.replay.explanations.marks import plain

BROWSER = next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(BROWSER is None, reason="needs Chromium")
TIMEOUT_MILLISECONDS = 300_000
NAMES = ["</script><script>document.title='run'</script>", "<!--", '"><img src=x>', "$a$ &lt; 漢字"]
BOXES = """selector => [...document.querySelectorAll(selector)].map(e => {
    const {x, y, width, height} = e.getBBox();
    return [e.textContent, x, y, x + width, y + height];
})"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER, timeout=TIMEOUT_MILLISECONDS)
        yield browser
        browser.close()


@pytest.fixture
def visit(browser, tmp_path):
    """Yield a function that opens HTML. The test fails if a page has an error or a request."""
    contexts, problems = [], []

    def open_page(html, **options):
        path = tmp_path / f"{len(contexts)}.html"
        path.write_text(html, "utf-8")
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(TIMEOUT_MILLISECONDS)
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: problems.append(message.text))
        page.on("request", lambda r: r.url == path.as_uri() or problems.append(r.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not problems


def report(trace):
    return "\n".join(report_page(replayed(trace), checked(trace)))


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    return int(page.get_attribute("#player", "data-seq"))


def overlaps(page, within="svg"):
    """Return each text that overlaps another text or a vertex, as the browser measures them."""

    def overlap(a, b):
        return all(min(a[i + 2], b[i + 2]) - max(a[i], b[i]) > 0.01 for i in (1, 2))

    texts = page.evaluate(BOXES, f"{within} text")
    vertices = page.evaluate(BOXES, f"{within} :is(circle, polygon)")
    pairs = [*combinations(texts, 2), *((t, v) for t in texts for v in vertices)]
    return [(a, b) for a, b in pairs if overlap(a, b)]


@pytest.mark.slow
def test_the_helper_finds_an_overlap(visit):
    assert overlaps(visit('<svg><text y="20">one</text><text x="9" y="24">two</text></svg>'))


@pytest.mark.slow
@pytest.mark.parametrize("name", [*REAL_GRAPHS, "collision", "sparsity-collision"])
def test_no_label_overlaps_another_or_a_vertex(visit, name):
    trace, page = named_trace(name), visit("")
    seqs = [*seqs_where(trace, type="y_raised")[:1], *seqs_where(trace, kept=True)[:1], -1]
    for scene in (scene_of(trace, view, seq) for view in VIEWS for seq in seqs):
        page.set_content("\n".join(svg(scene)))
        assert not overlaps(page)
        labelled = page.locator("g:has(title):has(text)").count()
        assert labelled >= 0.9 * len(scene.vertex_styles)


@pytest.mark.slow
def test_keys_and_the_mouse_move_through_the_run(visit):
    trace = named_trace("collision")
    page, last = visit(report(trace)), len(parsed(trace)) - 1
    assert press(page, "ArrowRight", "ArrowRight", "ArrowLeft") == 1
    assert (press(page, "End", "ArrowRight"), press(page, "Home", "ArrowLeft")) == (last, 0)
    assert press(page, "]", "]", "[") == seqs_where(trace, type="support_chosen")[0]
    assert press(page, "ArrowRight", "ArrowRight", "ArrowRight", "3") == 7
    assert "A collision in the cycle" in page.inner_text("#story")
    assert "tied" in page.text_content("#stage")
    assert not overlaps(page, "#stage .wide")
    page.hover("#stage .wide g:has(text:text-is('b1')) circle")
    assert page.inner_text("#pointed") == "b1, cost 12 ×1 (10)"
    page.click("[data-view=cacti]")
    assert "No cactus yet" in page.text_content("#stage")
    page.click("[data-do=forward]")
    assert press(page) == 8
    page.click("input[type=range]")
    assert abs(press(page) - last / 2) <= 1
    page.select_option("select", "15")
    press(page, "Space")
    page.wait_for_selector(f"#player[data-seq='{last}'] [data-do=play]:text-is('Play')")
    assert page.inner_text("#player .badge") == "✓ verified"


@pytest.mark.slow
def test_a_long_faulty_run_keeps_its_violation_and_says_what_it_left_out(visit):
    events = parsed(trace_of(numbered_instance(shapes.regular(400, 3, Random(1)), [1] * 400)))
    seq = [event["seq"] for event in events if event["type"] == "y_raised"][-2]
    events[seq]["y"] = "50"
    page = visit(report(dumped(events)))
    assert (press(page), page.inner_text("#player .badge")) == (seq, "✗ VIOLATED")
    assert "dual-feasible" in page.inner_text("#story .fault >> nth=0")
    assert f"keeps 100 of its {len(events)} events, with every" in page.inner_text("#player")
    assert press(page, "Home", "!") == seq


@pytest.mark.slow
def test_labels_stay_text(visit):
    page = visit(report(trace_of(evolve(load("k4"), labels=NAMES))))
    for view in "1234":
        press(page, "Home", "]", view)
        assert all(name in page.inner_text("#story") for name in NAMES)
        assert not page.locator("img, #stage script").count()
    press(page, "t")
    for _ in range(12):
        assert not page.locator("img, main script:not(#run)").count()
        press(page, "ArrowRight")
    assert NAMES[1] in page.text_content("#inequalities")
    assert page.title().endswith("verified")


@pytest.mark.slow
def test_it_is_a_report_without_javascript(visit):
    page = visit(report(named_trace("collision")), java_script_enabled=False)
    assert not page.is_visible("#player")
    for title in ("verified", "9 times the optimum", "Inequality 2", "cacti", "Rules"):
        assert page.locator("h2:visible", has_text=title).count() == 1
    assert page.locator(".drawing svg:visible").count() == 3
    page.click("#guarantee td a >> nth=0")
    assert page.is_visible("#inequality-1")
    assert not page.is_visible("#inequality-2")


@pytest.mark.slow
def test_a_picture_follows_the_colour_scheme(visit):
    picture = "\n".join(svg(scene_of(named_trace("karate"), "cacti")))
    fills = "['rect', 'text'].map(tag => getComputedStyle(document.querySelector(tag)).fill[4])"
    light, dark = (visit(picture, color_scheme=s).evaluate(fills) for s in ("light", "dark"))
    assert light != dark


@pytest.mark.slow
def test_the_player_works_inside_a_notebook(visit):
    output = replayed(named_trace("collision"))._repr_html_()
    # An emulated colour scheme would be forced on the frame too.
    page = visit(
        f"<meta charset=utf-8><body data-jp-theme-light=false>{output}", color_scheme="null"
    )
    frame = page.frame_locator("iframe")
    assert frame.locator("body").evaluate(
        "() => matchMedia('(prefers-color-scheme: dark)').matches"
    )
    frame.locator("[data-do=forward]").click()
    page.keyboard.press("ArrowRight")
    frame.locator("#where:has-text('Event 2 of')").wait_for()
    assert frame.locator(".badge").inner_text() == "✓ verified"


@pytest.mark.slow
def test_labels_stay_text_in_a_notebook(visit):
    graph = nx.complete_graph(NAMES)
    trace = trace_of(evolve(load("k4"), labels=NAMES))
    replay = replayed(trace)
    results = [tracer.solve(graph), checked(trace), replay.state_at(4)]
    results += [tracer.explain(replay), tracer.explain(replay, inequality=1)]
    page = visit("<meta charset=utf-8>" + "".join(result._repr_html_() for result in results))
    assert (page.locator("img, script").count(), page.locator("figure").count()) == (0, 3)
    assert NAMES[0] in page.inner_text("body")


@pytest.mark.slow
def test_the_tour_goes_to_the_event_and_the_picture_of_each_step(visit):
    trace = named_trace("collision")
    page, steps = visit(report(trace)), tour_of(replayed(trace), checked(trace))
    press(page, "t")
    captions = set()
    for step in steps:
        assert press(page) == step.seq
        assert plain(step.text) in page.text_content("#story")
        captions.update(page.locator("#stage figcaption").all_inner_texts())
        press(page, "PageDown")
    assert "A diamond: three paths between two vertices" in captions
    assert any("with the answer on it" in caption for caption in captions)
    assert page.is_visible("#stage .stack")
    collision = next(i for i, step in enumerate(steps) if "collision" in step.title)
    assert press(page, "Home", *["Space"] * collision, "Escape") == steps[collision].seq
    assert page.get_attribute("#player", "data-shown") == "support"
    assert press(page, "ArrowRight") == steps[collision].seq + 1


@pytest.mark.slow
def test_a_key_or_a_tap_explains_a_term(visit):
    page = visit(report(named_trace("collision")), has_touch=True)
    term = page.locator("#story dfn", has_text="diamond")
    shown = "term => getComputedStyle(term, '::after').content"
    assert term.evaluate(shown) == "none"
    term.tap()
    assert term.evaluate(shown).startswith('"diamond: ')
    assert press(page, "?", "ArrowRight") == 0
    terms = page.locator("#terms dt:visible").all_inner_texts()
    assert "diamond" in terms
    assert "leaf" not in terms
    assert press(page, "?", "ArrowRight") == 1


@pytest.mark.slow
def test_a_tree_can_be_walked_down_to_the_cuts_of_a_leaf(visit):
    page = visit(report(named_trace("improved")))
    page.click("#bound tr:has-text('leaf 3:') a")
    leaf = page.locator("#trees article:visible")
    assert "leaf 3" in leaf.locator("figcaption").inner_text()
    assert "29/2" in leaf.inner_text()
    leaf.locator("[data-draw]").first.click()
    first = page.inner_text("#row figcaption")
    assert press(page, "ArrowRight") == 0
    assert first != page.inner_text("#row figcaption")
    assert "leaf 3: cut" in page.inner_text("#row figcaption")
    page.click("#row [data-close]")
    leaf.locator("a", has_text="To the part's tree").click()
    assert "Part 1: its leaves" in leaf.locator("h2").inner_text()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["collision", "karate"])
def test_labels_are_legible_on_a_phone(visit, name):
    page = visit(report(named_trace(name)), viewport={"width": 375, "height": 700})
    smallest = """Math.min(...[...document.querySelectorAll("svg text")]
        .filter(text => text.getBoundingClientRect().width)
        .map(text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a))"""
    page.locator("#player").scroll_into_view_if_needed()
    for keys in (["]", "3"], ["End", "4"], ["t"]):
        press(page, *keys)
        assert 10 <= page.evaluate(smallest) < 14
        assert page.evaluate("document.documentElement.scrollWidth") <= 375


@pytest.mark.slow
@pytest.mark.parametrize(("is_light", "system"), [("true", "dark"), ("false", "light")])
def test_a_notebook_theme_outranks_the_system(visit, is_light, system):
    output = tracer.explain(replayed(named_trace("k4")), inequality=1)._repr_html_()
    page = visit(f"<body data-jp-theme-light={is_light}>{output}", color_scheme=system)
    red = "([tag, name]) => parseInt(getComputedStyle(document.querySelector(tag))[name].slice(4))"
    assert (page.evaluate(red, ["figure", "backgroundColor"]) > 128) == (is_light == "true")
    assert (page.evaluate(red, ["svg text", "stroke"]) > 128) == (is_light == "true")
