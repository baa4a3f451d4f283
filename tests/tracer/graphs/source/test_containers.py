"""Archives and workbooks."""

import gzip
import io
import tarfile
import zipfile
from fractions import Fraction

import openpyxl
import pytest

from tests.helpers.graph_files import pairs, read
from tracer import InputError
from tracer.graphs import limits

PATH, TRIANGLE = b"a b\nb c\n", b"a b\nb c\nc a\n"


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(members):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:gz") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return data.getvalue()


def workbook(sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(list(row))
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_the_member_is_chosen_with_a_notice_or_by_the_user(pack):
    clutter = {"d/README": b"x y", "__MACOSX/._one.txt": b"x y", "d/meta.one": b"x y"}
    result = read(pack(clutter | {"../d/one.txt.gz": gzip.compress(PATH)}))
    assert (result.edges, "member '../d/one.txt.gz'" in result.notices) == (pairs("ab bc"), True)
    two = pack({"d/one.txt": PATH, "d/two.txt": TRIANGLE})
    with pytest.raises(InputError, match=r"--member with one of 'd/one\.txt', 'd/two\.txt'"):
        read(two)
    with pytest.raises(InputError, match="has no member 'three'"):
        read(two, member="three")
    assert read(two, member="two.txt").edges == pairs("ab bc ca")
    both = pack({"edges.csv": PATH, "nodes.csv": b"a,2\nb,3\nc,4\n"})
    assert read(both, weights=both).costs == {"a": 2, "b": 3, "c": 4}


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_error_names_the_member_and_its_line(pack):
    with pytest.raises(InputError, match=r"graph:x\.txt, line 2: an edge needs"):
        read(pack({"x.txt": b"a b\nc\nb d\n"}))


@pytest.mark.slow
@pytest.mark.parametrize("pack", [zipped, tarred])
def test_damage_anywhere_is_an_input_error_or_harmless(pack):
    data = pack({"x.txt": TRIANGLE})
    for position in range(4, len(data)):
        for damaged in (data[:position], data[:position] + b"\xff" + data[position + 1 :]):
            try:
                edges = read(damaged).edges
            except InputError:
                continue
            assert edges == pairs("ab bc ca")


def test_the_limit_holds_for_what_is_unpacked(monkeypatch):
    large = b"a b\n" * 2**19
    sheet = workbook({"s": [("x" * 30_000, "y")] * 40})
    monkeypatch.setattr(limits, "MAX_BYTES", 2**20)
    for data in (
        zipped({"x": large}),
        tarred({"x": large}),
        zipped({"x": gzip.compress(large)}),
        sheet,
    ):
        with pytest.raises(InputError, match="over 1 MiB"):
            read(data)
    nested = PATH
    for _ in range(7):
        nested = zipped({"x": nested})
    with pytest.raises(InputError, match="layers"):
        read(nested)


def test_sheets():
    costs = [("name", "cost"), (1, 1.125), ("#b", 750), ('c, "d"', 0.1)]
    data = workbook({"Links": [(1.0, "#b"), (), ("#b", 'c, "d"')], "Costs": costs, "Other": ["xy"]})
    result = read(data, weights=data)
    assert result.costs == {"1": Fraction(9, 8), "#b": 750, 'c, "d"': Fraction(1, 10)}
    assert (result.format, "sheet 'Links'" in result.notices) == ("Excel sheet", True)
    assert read(zipped({"book.xlsx": data}), sheet="other").edges == pairs("xy")
    with pytest.raises(InputError, match="graph:s, line 3: an edge needs two"):
        read(workbook({"s": ["ab", (), "c", "bd"]}))
    with pytest.raises(InputError, match="damaged workbook"):
        read(zipped({"xl/workbook.xml": b"<x"}))


@pytest.mark.parametrize("option", ["member", "sheet"])
def test_a_choice_that_cannot_apply_is_an_error(option):
    with pytest.raises(InputError, match=f"a {option} is asked for"):
        read(PATH, **{option: "x"})
