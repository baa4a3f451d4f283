"""The process that compiles the loops that are requested in a cache folder.

Unlike our other child processes it may outlive its parent, so that short runs fill the cache too.
It has none of the parent's streams, and holds the folder's lock, so there is one at a time.
"""

import faulthandler
import gc
import os
import subprocess
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import IO

from tracer.run.compiling import machine_code
from tracer.run.compiling.cache import Folder, source_digests, try_lock
from tracer.system.processes import child_environment, module_command

_MOST_SECONDS_PER_LOOP = 300
"""A loop takes a few seconds. After this many, the process is taken to hang, and ends."""


def start(folder: Folder, lock: IO[bytes]) -> None:
    """Start the process. It inherits the lock, as its standard input."""
    with folder.log.open("wb") as log:
        process = subprocess.Popen(
            module_command(__name__),
            stdin=lock,
            stdout=log,
            stderr=log,
            cwd=folder.path,
            env=child_environment(),
            start_new_session=True,
            creationflags=getattr(subprocess, "DETACHED_PROCESS", 0),
        )
    # A parent that lives long, such as a notebook, would otherwise collect zombies.
    Thread(target=process.wait, daemon=True).start()


def _serve(folder: Folder) -> None:
    """Compile until no request is left."""
    gc.disable()  # That saves a quarter of the time, for 30 MB.
    source_digests()  # Before any loop is imported, so old code never passes for a newer file's.
    with os.fdopen(0, "rb") as inherited:
        if try_lock(inherited):
            _compile_requested(folder)
    # A run may have left a request just now, seen that the lock was taken, and ended.
    while folder.most_wanted() is not None:
        with folder.lock() as lock:
            if lock is None:
                return
            _compile_requested(folder)


def _compile_requested(folder: Folder) -> None:
    while (name := folder.most_wanted()) is not None:
        faulthandler.dump_traceback_later(_MOST_SECONDS_PER_LOOP, exit=True)
        try:
            request = folder.request(name)
            if folder.code(request) is None:
                loop = getattr(import_module(request.module), request.function)
                folder.save_code(request, machine_code.build(loop.plain, request.samples))
        except Exception as error:
            folder.save_error(name, machine_code.describe(error))
        finally:
            folder.remove_request(name)


if __name__ == "__main__":
    _serve(Folder(Path.cwd()))
