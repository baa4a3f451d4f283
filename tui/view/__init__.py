"""The replay debugger, in Textual."""

import os

# Textual reads this once, on import. At its usual 60, a step waits up to 17 ms to be painted.
os.environ.setdefault("TEXTUAL_FPS", "240")
