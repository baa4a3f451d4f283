"""The terminal app of `diamonds view`: a debugger that steps through a trace, built on Textual.

Read `session.py` first: it holds the current event and the user's settings. `debugger.py` has the
actions that change them, `keys.py` binds keys to the actions, and `pane_screen.py` arranges the
`panes/` that display the session. `launch.py` starts the app. The graph is drawn by
`projection.py` and `scene_painter.py` on a braille `canvas.py`.

`proof_screen.py` and `tour_screen.py` open on top of the debugger. They only lay out what
`tracer.replay.documents` writes, which `background.py` has done in a thread.
"""

import os

# Textual reads this once, on import. At its usual 60, a step waits up to 17 ms to be painted.
os.environ.setdefault("TEXTUAL_FPS", "240")
