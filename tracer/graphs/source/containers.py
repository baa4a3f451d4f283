"""The bytes of a file: decompressed, and taken from an archive or a workbook. All in memory."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from typing import IO, Any, NamedTuple

from tracer.graphs import limits
from tracer.system.errors import InputError, excerpt

_COMPRESSIONS: dict[str, tuple[bytes, Callable[[Any], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old or an encrypted Excel workbook: save it as .xlsx or CSV",
    rb"PK.{28}mimetypeapplication/vnd.oasis": "an OpenDocument file: save it as .xlsx or CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd: pipe it through zstd -dc",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or RAR archive: unpack it",
    rb"\x93NUMPY": "a numpy array: save it with numpy.savetxt",
    rb"PAR1\x15|ARROW1\0": "a Parquet or Arrow table: save it as CSV",
    rb"\x80[\x02-\x05][\x95c]": "a Python pickle, which is never loaded: pass the graph to tracer",
    rb"(RDX.\n)?X\n\0\0\0": "R's binary data: save it with write.csv",
    rb"MATLAB \d\.\d MAT|\x89HDF": "a MATLAB or HDF5 file: save it as Matrix Market",
    rb"SQLite format 3\0": "an SQLite database: export the table as CSV",
    rb"%PDF-\d": "a PDF document",
    rb"version https://git-lfs": "a Git LFS pointer, and not the file itself: run git lfs pull",
}
_NO_DATA = re.compile(
    r"(^|/)(__macosx/|\.[^/.]|(read.?me|licen[cs]e|copying|citation)\b[^/]*$"
    r"|(notes?|about|info)(\.\w+)?$|(meta|ent|rel)\.[^/]*$)|\.(html?|md|rst|pdf|png|jpe?g|svg|bib|py|r|m|sh|docx?|info)$"
)
_OF_EDGES = re.compile(
    r"(?<![a-z])(edge|link)(s|s?list)?(?![a-z])|^out\.|\.(gml|graphml|gexf|net|mtx|graph|gr|sif)\b"
)
_LAYERS = 6
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError)


class Wanted(NamedTuple):
    """Which part of a container is to be read."""

    member: str | None = None
    sheet: str | None = None
    costs: bool = False

    def pick(self, name: str, kind: str, parts: Sequence[str]) -> str:
        """The one that is asked for, the only one, or the only one whose name suits."""
        asked = self.member if kind == "member" else self.sheet
        if asked is not None:
            found = [part for part in parts if part == asked]
            found = found or [p for p in parts if f"/{p}".lower().endswith(f"/{asked}".lower())]
        else:
            found = [part for part in parts if not _NO_DATA.search(part.lower())] or list(parts)
            suited = [part for part in found if self._suits(part.lower().rpartition("/")[2])]
            found = suited if len(found) > 1 and suited else found
        if len(found) == 1:
            return found[0]
        if not parts:
            raise InputError(name, None, f"it has no {kind} with anything in it")
        cause = f"which {kind} has the {'costs' if self.costs else 'graph'}?"
        if asked is not None and not found:
            cause = f"it has no {kind} {excerpt(asked)}."
        shown = ", ".join(map(excerpt, parts[:12])) + ", ..." * (len(parts) > 12)
        flag = f"--{'weights-' * self.costs}{kind}"
        raise InputError(name, None, f"{cause} Pass {flag} with one of {shown}")

    def _suits(self, name: str) -> bool:
        of_edges = _OF_EDGES.search(name)
        if self.costs:
            return not of_edges and bool(re.search(r"weight|cost|node|vert(ex|ices)", name))
        return bool(of_edges) and not re.search(r"label|feat|attr|type|meta|edges?.?weights", name)


class Contents(NamedTuple):
    name: str
    """Of the file, and after a colon, of each part that was chosen."""
    data: bytes
    notices: list[str]
    is_sheet: bool = False
    """Then the data is the sheet's cells, as TSV."""


def unpack(path: str, wanted: Wanted) -> Contents:
    name = "standard input" if path == "-" else path
    notices: list[str] = []
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            data = _within_limit(name, file)
    except OSError as error:
        raise InputError(name, None, error.strerror or str(error)) from None
    for _ in range(_LAYERS):
        for magic, what in _FOREIGN.items():
            if re.match(magic, data, re.DOTALL):
                raise InputError(name, None, f"this is {what}")
        if (unpacked := _decompressed(name, data)) is not None:
            data = unpacked
            continue
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            kind, part, data = _from_zip(name, data, wanted)
        elif data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
            kind, part, data = _from_tar(name, data, wanted)
        else:
            if wanted.sheet is not None:
                raise InputError(name, None, "a sheet is asked for, but this is no workbook")
            return Contents(name, data, notices)
        notices.append(f"{name}: read the {kind} {excerpt(part)}")
        name, wanted = f"{name}:{part}", wanted._replace(member=None)
        if kind == "sheet":
            return Contents(name, data, notices, is_sheet=True)
    raise InputError(name, None, f"it is packed in more than {_LAYERS} layers")


def suffix_of(name: str) -> str:
    return os.path.splitext(re.sub(r"\.(gz|bz2|xz)$", "", name.lower()))[1]


def _within_limit(name: str, file: IO[bytes]) -> bytes:
    data = io.BytesIO()
    while chunk := file.read(2**20):
        if data.tell() + len(chunk) > limits.MAX_BYTES:
            raise limits.too_large(name)
        if not data.tell() and chunk.startswith(bytes(8)):
            raise InputError(name, 1, "this is binary data, and no text")
        data.write(chunk)
    return data.getvalue()


def _decompressed(name: str, data: bytes) -> bytes | None:
    for kind, (magic, opened) in _COMPRESSIONS.items():
        if re.match(magic, data):
            try:
                return _within_limit(name, opened(io.BytesIO(data)))
            except _DAMAGE as error:
                raise InputError(name, None, f"damaged {kind} data ({error})") from None
    return None


def _from_zip(name: str, data: bytes, wanted: Wanted) -> tuple[str, str, bytes]:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {each.filename: each for each in archive.infolist() if each.file_size}
            if "xl/workbook.xml" in members:
                from tracer.graphs.source.workbooks import read_sheet

                if sum(each.file_size for each in archive.infolist()) > limits.MAX_BYTES:
                    raise limits.too_large(name)
                return "sheet", *read_sheet(name, data, partial(wanted.pick, name, "sheet"))
            member = members[wanted.pick(name, "member", list(members))]
            if member.flag_bits & 1:
                raise InputError(name, None, f"{excerpt(member.filename)} is encrypted")
            with archive.open(member) as file:
                return "member", member.filename, _within_limit(name, file)
    except InputError:
        raise
    except (zipfile.BadZipFile, NotImplementedError, ValueError, *_DAMAGE) as error:
        raise InputError(name, None, f"damaged zip archive ({error})") from None


def _from_tar(name: str, data: bytes, wanted: Wanted) -> tuple[str, str, bytes]:
    import tarfile

    try:
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            members = {each.name: each for each in archive if each.isfile() and each.size}
            file = archive.extractfile(members[part := wanted.pick(name, "member", list(members))])
            return "member", part, _within_limit(name, file or io.BytesIO())
    except tarfile.TarError as error:
        raise InputError(name, None, f"damaged tar archive ({error})") from None
