"""Files that take the place of others only once they are safely written."""

import errno
import io
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from typing import IO, Any

_DESCRIPTOR = re.compile(r"/dev/(stdout|stderr|fd/\d+)|/proc/.*")


class Replacement(io.RawIOBase):
    """Is written beside its place, and moves there at the first `flush`. Then it goes on growing.

    If it is closed before that, the old file stays. A link is followed, and the old file's
    permissions are kept. A device or a pipe has nothing to lose, and is written directly.
    """

    def __init__(self, path: str | os.PathLike[str], *, overwrite: bool) -> None:
        self._name = os.fspath(path)
        self._place = os.path.realpath(path)
        self._overwrite = overwrite
        self._draft: str | None = None
        self._file: IO[bytes] = io.BytesIO()
        with self._named():
            self._file = self._open()

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        try:
            return self._file.write(data)
        except OSError as error:
            error.filename = self._name
            raise

    def secure(self) -> None:
        """All that is written so far reaches the disk, or fails to."""
        with self._named():
            self._file.flush()
            if self._draft is not None:
                os.fsync(self._file.fileno())

    def flush(self) -> None:
        if self._file.closed:
            return
        self.secure()
        if self._draft is not None:
            with self._named():
                # Windows renames no file that is open.
                self._file.close()
                self._move(self._draft)
                self._draft, self._file = None, open(self._place, "ab")  # noqa: SIM115

    def close(self) -> None:
        try:
            with self._named() if self._draft is None else suppress(OSError):
                self._file.close()
        finally:
            if self._draft is not None:
                with suppress(OSError):
                    os.remove(self._draft)
            super().close()

    def _open(self) -> IO[bytes]:
        exists, regular = os.path.exists(self._name), os.path.isfile(self._name)
        if _DESCRIPTOR.fullmatch(os.path.abspath(self._name)) or (exists and not regular):
            return open(self._name, "ab")
        if exists and not self._overwrite:
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))
        if exists and not os.access(self._place, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        folder = os.path.dirname(self._place)
        folder = tempfile.gettempdir() if exists and not os.access(folder, os.W_OK) else folder
        draft = os.path.join(folder, f".diamonds-{os.urandom(6).hex()}.tmp")
        mode = 0o600 if exists else 0o666
        file = open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode))  # noqa: SIM115
        self._draft = draft
        return file

    def _move(self, draft: str) -> None:
        if os.path.exists(self._place):
            if not self._overwrite:
                raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))
            old = os.stat(self._place)
            with suppress(OSError, AttributeError):
                os.chown(draft, old.st_uid, old.st_gid)
            with suppress(OSError):
                shutil.copymode(self._place, draft)
        try:
            os.replace(draft, self._place)
        except OSError as error:
            # A file that is mounted by itself, or is in a read-only folder, can only be refilled.
            if error.errno not in (errno.EBUSY, errno.EXDEV, errno.EACCES, errno.EPERM):
                raise
            shutil.copyfile(draft, self._place)
            os.remove(draft)

    @contextmanager
    def _named(self) -> Iterator[None]:
        """A failure names the file that was asked for."""
        try:
            yield
        except OSError as error:
            error.filename, error.filename2 = self._name, None
            raise


def write_files(contents: Mapping[str, Iterable[bytes]], *, overwrite: bool) -> None:
    """No old file is given up until all the new ones are on the disk."""
    with ExitStack() as stack:
        files = []
        for path, chunks in contents.items():
            files.append(
                file := stack.enter_context(closing(Replacement(path, overwrite=overwrite)))
            )
            file.writelines(chunks)
            file.secure()
        for file in files:
            file.flush()
