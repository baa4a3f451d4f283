"""The command line. Read `main.py` first, then `parser.py`, and then any one command.

Each command has a module of its name with three things: `EXAMPLES` for its help, `register`, which
adds its arguments, and `run`, whose docstring is its description in `--help`. All of these modules
are imported at start-up, so they import slow modules only inside the functions that need them.
"""
