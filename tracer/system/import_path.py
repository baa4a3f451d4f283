"""Where our packages are imported from. Importing this checks that `core` is ours."""

import os
import sys
from importlib.util import find_spec

try:
    _FOLDER_THEN = os.getcwd()
except OSError:
    _FOLDER_THEN = ""


def search_path() -> list[str]:
    """`sys.path` as it was meant when we were imported, whatever the current folder is now."""
    return [os.path.join(_FOLDER_THEN, entry) for entry in sys.path if isinstance(entry, str)]


def _require_our_core() -> None:
    loaded = sys.modules.get("core")
    spec = find_spec("core") if loaded is None else loaded.__spec__
    if spec is None:
        return
    folders = list(spec.submodule_search_locations or ())
    if not any(os.path.isfile(os.path.join(each, "graph", "shaving.py")) for each in folders):
        raise ModuleNotFoundError(
            f"{folders[0] if folders else spec.origin} is in the way of Diamond Tracer's own "
            "package 'core'. Rename it; or, if this program does not need it, keep its folder off "
            "sys.path, as `python -P` does for the current one",
            name="core.events",
        )


_require_our_core()
