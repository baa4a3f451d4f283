"""The paper's three algorithms as somebody else might write them, with bugs that can be planted.

It needs only the standard library, and shares no code with the project. `solver.py` is the correct
program, `bugs.py` lists the edits that break it, and `writer.py` prints its log. `witnesses.py` has
a graph for each bug on which it shows. On other graphs a bug may change nothing, or only a choice
that the paper leaves free.

    python tests/helpers/outside [--algorithm nine|log|unweighted] [--bug NAME] [--floats]
                                 [--tolerance 1e-9] [--log full|loose|partial] GRAPH WEIGHTS

Tests call `log_of`, which runs it in their own process, or pass `command` to `--solver`.
"""

from .bugs import BUGS, Bug
from .running import command, log_of, read_graph

__all__ = ["BUGS", "Bug", "command", "log_of", "read_graph"]
