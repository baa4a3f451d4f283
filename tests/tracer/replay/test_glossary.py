"""The glossary in the code, and the search for its terms."""

import re

from tests.helpers.traces import ROOT
from tracer.replay.explanations.glossary import GLOSSARY, terms_in
from tracer.replay.explanations.marks import name


def found(text):
    return [entry.term for entry in terms_in(text)]


def test_the_glossary_has_the_terms_of_the_manual():
    page = (ROOT / "docs" / "algorithms.md").read_text(encoding="utf-8")
    section = page.partition("\n## Glossary")[2].partition("\n## ")[0]
    cells = set(re.findall(r"^\| (.*?) \|", section, re.MULTILINE)) - {"word", "---"}
    in_manual = sorted(term for cell in cells for term in cell.split(", "))
    assert sorted(entry.term for entry in GLOSSARY) == in_manual


def test_terms_are_found_in_their_forms_and_the_longest_wins():
    assert found("Shaving cut vertices, then two cuts; a special\ncycle of X") == [
        "shave",
        "cut vertex",
        "cut",
        "special cycle",
        "X",
    ]
    assert found("support_chosen: blended inequalities") == ["support", "blended inequality"]
    assert found("4 local, by local search; a diamond cut") == ["local cut", "diamond cut"]
    assert found("it has 3 leaves") == ["leaf"]


def test_labels_and_ordinary_words_are_no_terms():
    assert found(f"{name('cut')} leaves the graph, x and l stop partly") == []
