"""Makes sure that this process and its children import our packages, and not others of their name.

`core` is a common name. Importing this module raises a helpful error if another `core` hides ours.
"""

import os
import sys
from importlib.util import find_spec

try:
    _FOLDER_AT_IMPORT = os.getcwd()
except OSError:
    _FOLDER_AT_IMPORT = ""


def search_path() -> list[str]:
    """Return `sys.path`, with relative entries resolved against the folder current at import."""
    return [os.path.join(_FOLDER_AT_IMPORT, entry) for entry in sys.path if isinstance(entry, str)]


def _require_our_core() -> None:
    """Raise ModuleNotFoundError if `import core` would find a module that is not ours."""
    loaded = sys.modules.get("core")
    spec = find_spec("core") if loaded is None else loaded.__spec__
    if spec is None:
        return
    folders = list(spec.submodule_search_locations or ())
    if not any(os.path.isfile(os.path.join(each, "graph", "shaving.py")) for each in folders):
        raise ModuleNotFoundError(
            f"{folders[0] if folders else spec.origin} hides Diamond Tracer's own "
            "package 'core'. Rename it or, if this program does not need it, keep its folder off "
            "sys.path, as `python -P` does for the current one",
            name="core.events",
        )


_require_our_core()
