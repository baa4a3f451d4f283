"""Unpacking a file: decompressing it, and taking one member of an archive or sheet of a workbook.

Containers are recognised by their first bytes and may be nested. Nothing is extracted to disk.
"""

import bz2
import gzip
import io
import lzma
import os
import re
import shlex
import sys
import zlib
from collections.abc import Callable, Container, Sequence
from contextlib import nullcontext
from functools import partial
from typing import IO, Any, NamedTuple

from tracer.graphs import limits, unsupported
from tracer.graphs.registry import FORMATS
from tracer.system.errors import InputError, excerpt

_COMPRESSIONS: dict[str, tuple[bytes, Callable[[Any], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
"""For each compression: a pattern of its first bytes, and the function that opens it."""
_NOT_DATA = re.compile(
    r"(^|/)(__macosx/|\.[^/.]|(read.?me|licen[cs]e|copying|citation)\b[^/]*$"
    r"|(notes?|about|info)(\.\w+)?$|(meta|ent|rel)\.[^/]*$)"
    r"|\.(html?|md|rst|pdf|png|jpe?g|svg|bib|py|r|m|sh|docx?|info)$"
)
"""Names of members that accompany a data set: hidden files, documents, scripts and metadata."""
_GRAPH_EXTENSIONS = "|".join(
    re.escape(extension) for each in FORMATS.values() for extension in each.archive_extensions
)
_SUGGESTS_EDGES = re.compile(
    rf"(?<![a-z])(edge|link)(s|s?list)?(?![a-z])|^out\.|({_GRAPH_EXTENSIONS})\b"
)
"""Names of members that hold a graph. KONECT calls that member `out.NAME`."""
_MAX_LAYERS = 6
_MAX_NAMES_SHOWN = 12
_DECOMPRESSION_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError)
_STRICT_NAMESPACE = b"http://purl.oclc.org/ooxml/spreadsheetml/main"
_Pick = Callable[[str, Sequence[str]], str]
"""Given "member" or "sheet" and their names, returns the one to read."""


class MemberChoice(NamedTuple):
    """Which member of an archive, and which sheet of a workbook, the user has asked for."""

    member: str | None = None
    sheet: str | None = None
    for_costs: bool = False
    """Whether the file is read for its costs rather than for its graph."""

    def pick(self, file_name: str, kind: str, names: Sequence[str]) -> str:
        """Return the name that is asked for, or else the only one that looks like the data.

        `kind` is "member" or "sheet". Raise InputError unless exactly one name qualifies.
        """
        asked = self.member if kind == "member" else self.sheet
        found = self._likely(names) if asked is None else _matching(names, asked)
        if len(found) == 1:
            return found[0]
        if not names:
            raise InputError(file_name, None, f"it has no {kind} with anything in it")
        cause = f"which {kind} has the {'costs' if self.for_costs else 'graph'}?"
        if asked is not None and not found:
            cause = f"it has no {kind} {excerpt(asked)}."
        shown = ", ".join(map(excerpt, names[:_MAX_NAMES_SHOWN]))
        if len(names) > _MAX_NAMES_SHOWN:
            shown += ", ..."
        flag = f"--weights-{kind}" if self.for_costs else f"--{kind}"
        raise InputError(file_name, None, f"{cause} Pass {flag} with one of {shown}")

    def cost_hints(self, path: str, kind: str, unread: Sequence[str]) -> list[str]:
        """Return a notice if one of the unread members or sheets may hold the graph's costs."""
        for_costs = self._replace(for_costs=True)
        found = [n for n in unread if for_costs._suits(n.lower().rpartition("/")[2])]
        flags = f"--weights {shlex.quote(path)} --weights-{kind}"
        return [
            f"{path}: the {kind} {excerpt(name)} is not used; if it has the costs, pass {flags} "
            + shlex.quote(name)
            for name in found[:1]
        ]

    def _likely(self, names: Sequence[str]) -> list[str]:
        """Return the names that look most like the data, or all of them if none does."""
        data = [name for name in names if not _NOT_DATA.search(name.lower())] or list(names)
        return [name for name in data if self._suits(name.lower().rpartition("/")[2])] or data

    def _suits(self, base_name: str) -> bool:
        """Return whether the name suggests what is looked for, which is costs or edges."""
        if self.for_costs:
            suggests_costs = re.search(r"weight|cost|node|vert(ex|ices)", base_name)
            return bool(suggests_costs) and not _SUGGESTS_EDGES.search(base_name)
        suggests_attributes = re.search(r"label|feat|attr|type|meta|edges?.?weights", base_name)
        return bool(_SUGGESTS_EDGES.search(base_name)) and not suggests_attributes


def _matching(names: Sequence[str], asked: str) -> list[str]:
    """Return the exact matches, or else the paths that end in `asked` in any letter case."""
    exact = [name for name in names if name == asked]
    return exact or [name for name in names if f"/{name}".lower().endswith(f"/{asked}".lower())]


class Unpacked(NamedTuple):
    """The innermost contents of a file."""

    name: str
    """The file's name, followed by `:NAME` for each member or sheet that was chosen."""
    data: bytes
    notices: list[str]
    """One notice for each member or sheet that was chosen."""
    is_sheet: bool = False
    """Whether the data is the cells of a sheet, written as TSV."""
    sheet_numbers: Container[str] = ()
    """The numeric cells of a sheet whose point could pass for a thousands separator."""
    cost_hints: Sequence[str] = ()
    """Notices about unread members whose names suggest costs, for a graph that has none."""


def unpack(path: str, choice: MemberChoice) -> Unpacked:
    """Read a file, or standard input for "-", and remove its layers of packing one by one."""
    name = "standard input" if path == "-" else path
    notices: list[str] = []
    hints: list[str] = []
    numbers: set[str] = set()

    def pick(kind: str, names: Sequence[str]) -> str:
        chosen = choice.pick(name, kind, names)
        hints.extend(choice.cost_hints(path, kind, [each for each in names if each != chosen]))
        return chosen

    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            data = _read_within_limit(name, file)
    except OSError as error:
        raise InputError(name, None, error.strerror or str(error)) from None
    for _ in range(_MAX_LAYERS):
        for magic, what in unsupported.BINARY_FORMATS.items():
            if re.match(magic, data, re.DOTALL):
                raise InputError(name, None, f"this is {what}")
        if (decompressed := _decompress(name, data)) is not None:
            data = decompressed
            continue
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            kind, chosen, data = _extract_from_zip(name, data, pick, numbers)
        elif data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
            kind, chosen, data = _extract_from_tar(name, data, pick)
        else:
            if choice.sheet is not None:
                raise InputError(name, None, "a sheet is asked for, but this is not a workbook")
            return Unpacked(name, data, notices, cost_hints=hints)
        notices.append(f"{name}: read the {kind} {excerpt(chosen)}")
        name = f"{name}:{chosen}"
        choice = choice._replace(member=None)  # `--member` applies to the outermost archive only.
        if kind == "sheet":
            return Unpacked(
                name, data, notices, is_sheet=True, sheet_numbers=numbers, cost_hints=hints
            )
    raise InputError(name, None, f"it is packed in more than {_MAX_LAYERS} layers")


def extension_of(name: str) -> str:
    """Return the extension in lower case, ignoring that of a compression: `.csv` for `a.CSV.gz`."""
    return os.path.splitext(re.sub(r"\.(gz|bz2|xz)$", "", name.lower()))[1]


def _read_within_limit(name: str, file: IO[bytes]) -> bytes:
    data = io.BytesIO()
    while chunk := file.read(2**20):
        if data.tell() + len(chunk) > limits.MAX_BYTES:
            raise limits.too_large(name)
        # A stream of zeros is refused at once, and not after it has filled the limit.
        if not data.tell() and chunk.startswith(bytes(8)):
            raise InputError(name, 1, "this is binary data, not text")
        data.write(chunk)
    return data.getvalue()


def _decompress(name: str, data: bytes) -> bytes | None:
    """Return the decompressed data, or None if it is not compressed."""
    for kind, (magic, open_compressed) in _COMPRESSIONS.items():
        if re.match(magic, data):
            try:
                return _read_within_limit(name, open_compressed(io.BytesIO(data)))
            except _DECOMPRESSION_ERRORS as error:
                raise InputError(name, None, f"damaged {kind} data ({error})") from None
    return None


def _extract_from_zip(
    name: str, data: bytes, pick: _Pick, numbers: set[str]
) -> tuple[str, str, bytes]:
    """Return "member" or "sheet" (a workbook is a zip file), the chosen name, and its bytes."""
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {each.filename: each for each in archive.infolist() if each.file_size}
            if "xl/workbook.xml" in members:
                from tracer.graphs.source.workbooks import read_sheet

                if sum(each.file_size for each in archive.infolist()) > limits.MAX_BYTES:
                    raise limits.too_large(name)
                if _STRICT_NAMESPACE in archive.read("xl/workbook.xml"):
                    cause = "this is Strict Open XML, which is not supported"
                    raise InputError(name, None, f"{cause}: save it as an Excel Workbook or as CSV")
                return "sheet", *read_sheet(name, data, partial(pick, "sheet"), numbers)
            member = members[pick("member", list(members))]
            if member.flag_bits & 1:
                raise InputError(name, None, f"{excerpt(member.filename)} is encrypted")
            with archive.open(member) as file:
                return "member", member.filename, _read_within_limit(name, file)
    except InputError:  # It is a ValueError, and must not be reported as damage.
        raise
    except (zipfile.BadZipFile, NotImplementedError, ValueError, *_DECOMPRESSION_ERRORS) as error:
        raise InputError(name, None, f"damaged zip archive ({error})") from None


def _extract_from_tar(name: str, data: bytes, pick: _Pick) -> tuple[str, str, bytes]:
    """Return "member", the chosen name, and its bytes."""
    import tarfile

    try:
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            members = {each.name: each for each in archive if each.isfile() and each.size}
            chosen = pick("member", list(members))
            file = archive.extractfile(members[chosen])
            return "member", chosen, _read_within_limit(name, file or io.BytesIO())
    except tarfile.TarError as error:
        raise InputError(name, None, f"damaged tar archive ({error})") from None
