"""Writes files so that a failure, such as a full disk, does not destroy the old ones.

New data goes to a temporary file beside the target, which is renamed once the data is on the disk.
"""

import errno
import io
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from importlib import import_module
from typing import IO, Any

_DESCRIPTOR = re.compile(r"/dev/(stdout|stderr|fd/\d+)|/proc/.*")
"""Matches the paths that stand for an open file descriptor, which cannot be renamed over."""
_COMPRESSIONS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
"""The standard module that compresses a file with each extension."""


class Replacement(io.RawIOBase):
    """A binary output file that replaces the file at `path` at its first `flush`.

    Until then it is a temporary file, so closing it early leaves the old file untouched. Later
    writes are appended to the file at `path`. Symbolic links are followed, and the old file's
    permissions are kept. A device or a pipe has no contents to lose, and is written directly.
    """

    def __init__(self, path: str | os.PathLike[str], *, overwrite: bool) -> None:
        self._name = os.fspath(path)
        self._target = os.path.realpath(path)
        self._overwrite = overwrite
        self._temporary: str | None = None
        """The path of the temporary file, for as long as there is one."""
        # `close` runs even if opening fails, and needs something to close.
        self._file: IO[bytes] = io.BytesIO()
        with self._naming_errors():
            self._file = self._open()

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        try:
            return self._file.write(data)
        except OSError as error:
            error.filename = self._name
            raise

    def sync(self) -> None:
        """Force the data written so far onto the disk, without replacing the old file yet."""
        with self._naming_errors():
            self._file.flush()
            if self._temporary is not None:
                os.fsync(self._file.fileno())

    def flush(self) -> None:
        """Write out the buffered data and, the first time, replace the old file."""
        if self._file.closed:
            return
        self.sync()
        if self._temporary is not None:
            with self._naming_errors():
                # Windows cannot rename an open file.
                self._file.close()
                self._move_to_target(self._temporary)
                self._file = open(self._target, "ab")  # noqa: SIM115
                self._temporary = None

    def close(self) -> None:
        """Close the file. If it was never flushed, discard it and keep the old one."""
        try:
            if self._temporary is None:
                with self._naming_errors():
                    self._file.close()
            else:
                with suppress(OSError):
                    self._file.close()
        finally:
            if self._temporary is not None:
                with suppress(OSError):
                    os.remove(self._temporary)
            super().close()

    def _open(self) -> IO[bytes]:
        """Open a new temporary file, or the target itself if that is a device or a pipe."""
        exists = os.path.exists(self._name)
        is_special = exists and not os.path.isfile(self._name)
        if is_special or _DESCRIPTOR.fullmatch(os.path.abspath(self._name)):
            return open(self._name, "ab")
        if exists and not self._overwrite:
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))
        if exists and not os.access(self._target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        folder = os.path.dirname(self._target)
        if exists and not os.access(folder, os.W_OK):
            folder = tempfile.gettempdir()
        temporary = os.path.join(folder, f".diamonds-{os.urandom(6).hex()}.tmp")
        # The old file may be private, so the new one is too until it gets the old permissions.
        mode = 0o600 if exists else 0o666
        file = open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode))  # noqa: SIM115
        self._temporary = temporary
        return file

    def _move_to_target(self, temporary: str) -> None:
        if os.path.exists(self._target):
            if not self._overwrite:
                raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))
            old = os.stat(self._target)
            with suppress(OSError, AttributeError):
                os.chown(temporary, old.st_uid, old.st_gid)
            with suppress(OSError):
                shutil.copymode(self._target, temporary)
        try:
            os.replace(temporary, self._target)
        except OSError as error:
            # A file that is a mount point, or is in a read-only folder, cannot be renamed over.
            if error.errno not in (errno.EBUSY, errno.EXDEV, errno.EACCES, errno.EPERM):
                raise
            shutil.copyfile(temporary, self._target)
            os.remove(temporary)

    @contextmanager
    def _naming_errors(self) -> Iterator[None]:
        """Make any OSError name the path that the caller gave, and not the temporary file."""
        try:
            yield
        except OSError as error:
            error.filename, error.filename2 = self._name, None
            raise


def compressed_as_named(path: str, data: bytes) -> bytes:
    """Return the data, compressed if the path ends in `.gz`, `.bz2` or `.xz`."""
    module = _COMPRESSIONS.get(os.path.splitext(path)[1].lower())
    if module is None:
        return data
    # With no time in gzip's header, the same data gives the same bytes.
    options = {"mtime": 0} if module == "gzip" else {}
    return bytes(import_module(module).compress(data, **options))


def write_files(contents: Mapping[str, Iterable[bytes]], *, overwrite: bool) -> None:
    """Write each path's chunks to it. No old file is replaced until all new ones are on disk."""
    with ExitStack() as stack:
        files = []
        for path, chunks in contents.items():
            file = stack.enter_context(closing(Replacement(path, overwrite=overwrite)))
            files.append(file)
            file.writelines(chunks)
            file.sync()
        for file in files:
            file.flush()
