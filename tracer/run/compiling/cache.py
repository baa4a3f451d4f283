"""The folder that holds the compiled loops, and the requests for those that are missing.

A loop has up to three files there: `NAME.request`, `NAME.code` and `NAME.error`. The code begins
with a checksum of itself, of the loop's source file and of the types of its arguments. So code that
is damaged or out of date is simply missing, and is compiled again.

numba's own cache does not fit. It has no checksum, so it may run damaged machine code, and one
cannot ask it for a loop without waiting for the compiler if the loop is not there.
"""

import os
import pickle
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from threading import get_ident
from typing import IO, NamedTuple, Self

import core
from core.jit import Function
from tracer.run.compiling import machine_code

_CORE = Path(core.__file__).parent
_CHECKSUM_BYTES = sha256().digest_size


class Request(NamedTuple):
    """A loop, and the types for which it is to be compiled."""

    module: str
    function: str
    samples: tuple[object, ...]
    """Empty arguments of those types."""
    types: str
    """The samples as the run printed them, since numpy's options may differ in the compiler."""

    @classmethod
    def of(cls, function: Function, args: tuple[object, ...]) -> Self:
        samples = tuple(map(machine_code.sample_of, args))
        return cls(function.__module__, function.__name__, samples, repr(samples))

    @property
    def name(self) -> str:
        return f"{self.module}.{self.function}"

    @property
    def package(self) -> str:
        return self.module.split(".")[-2]

    def checksum(self, code: bytes) -> bytes:
        return sha256(source_digests()[self.module] + self.types.encode() + code).digest()


class Folder:
    """A cache folder, which need not exist yet.

    Its files are run as code. So if it is `among_strangers`, it is used only if it is private.
    """

    def __init__(self, path: Path, *, among_strangers: bool = False) -> None:
        self.path = path
        self.log = path / "compiler.log"
        self._among_strangers = among_strangers

    def prepare(self) -> None:
        """Create the folder. Raise OSError if it cannot be used."""
        self.path.mkdir(0o700 if self._among_strangers else 0o777, parents=True, exist_ok=True)
        self._require_trust()
        with self.lock():  # Some network file systems have no locks.
            pass

    @contextmanager
    def lock(self) -> Iterator[IO[bytes] | None]:
        """Yield the open file that holds the compiler's lock, or None if another has the lock."""
        with (self.path / "compiler.lock").open("a+b") as file:
            yield file if try_lock(file) else None

    def add(self, request: Request, *, urgent: bool = True) -> None:
        """Write a request. One that is not urgent comes last, until it is renewed."""
        (self.path / f"{request.name}.error").unlink(missing_ok=True)
        self._write(f"{request.name}.request", pickle.dumps(request))
        if not urgent:
            with suppress(FileNotFoundError):
                os.utime(self.path / f"{request.name}.request", (0, 0))

    def renew(self, request: Request) -> bool:
        """Mark the request as still wanted. Return False if it is gone."""
        try:
            os.utime(self.path / f"{request.name}.request")
        except FileNotFoundError:
            return False
        return True

    def most_wanted(self) -> str | None:
        """Return the name of the request that was renewed last, if there is any."""
        renewed = {}
        for path in self.path.glob("*.request"):
            with suppress(FileNotFoundError):
                renewed[path.stem] = path.stat().st_mtime_ns
        return max(renewed, key=renewed.__getitem__, default=None)

    def request(self, name: str) -> Request:
        request: Request = pickle.loads((self.path / f"{name}.request").read_bytes())
        return request

    def remove_request(self, name: str) -> None:
        (self.path / f"{name}.request").unlink(missing_ok=True)

    def code(self, request: Request) -> bytes | None:
        """Return the compiled loop, unless it is missing, damaged or out of date."""
        try:
            self._require_trust()
            data = (self.path / f"{request.name}.code").read_bytes()
        except OSError:
            return None
        checksum, code = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
        return code if checksum == request.checksum(code) else None

    def save_code(self, request: Request, code: bytes) -> None:
        self._write(f"{request.name}.code", request.checksum(code) + code)

    def error(self, request: Request) -> str | None:
        """Return why the compiler failed on this request, if it has said so."""
        with suppress(FileNotFoundError):
            return (self.path / f"{request.name}.error").read_text("utf-8", "replace")
        return None

    def save_error(self, name: str, reason: str) -> None:
        self._write(f"{name}.error", reason.encode(errors="replace"))

    def _write(self, name: str, data: bytes) -> None:
        """Replace a file in one step. The checksum makes it needless to wait for the disk."""
        temporary = self.path / f"{os.getpid()}-{get_ident()}.tmp"
        try:
            temporary.write_bytes(data)
            temporary.replace(self.path / name)
        finally:
            temporary.unlink(missing_ok=True)

    def _require_trust(self) -> None:
        if self._among_strangers and sys.platform != "win32":
            status = self.path.lstat()
            if status.st_uid != os.getuid() or status.st_mode & (stat.S_IRWXG | stat.S_IRWXO):
                raise PermissionError(f"{self.path} is not private")


def folders(request: Request) -> Iterator[Folder]:
    """Yield the places for a loop, best first. The later ones serve a read-only installation.

    Each package of loops has its own folder and so its own compiler. Otherwise the annealing and
    the toll search, which run at the same time, would queue behind each other and the paper's run.
    """
    setting = repr((str(_CORE), sys.version, machine_code.target()))
    key = f"{request.package}-{sha256(setting.encode()).hexdigest()[:16]}"
    name = f"diamond-tracer-{key}"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Folder(Path(chosen).absolute() / name)
    else:
        yield Folder(_CORE / "__pycache__" / name)
        caches = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
        if caches.is_absolute():
            yield Folder(caches / "diamond-tracer" / key)
    with suppress(FileNotFoundError):  # There may be no temporary folder either.
        user = "" if sys.platform == "win32" else os.getuid()
        yield Folder(Path(tempfile.gettempdir(), f"{name}-{user}"), among_strangers=True)


@cache
def source_digests() -> dict[str, bytes]:
    """Return a hash of each module of `core`, as it was at the first call."""
    digests = {}
    for path in _CORE.rglob("*.py"):
        module = ".".join(path.relative_to(_CORE.parent).with_suffix("").parts)
        digests[module] = sha256(path.read_bytes()).digest()
    return digests


def try_lock(file: IO[bytes]) -> bool:
    """Lock the file until it is closed, unless another has locked it. Return whether we have."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
