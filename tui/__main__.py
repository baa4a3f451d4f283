"""`python -m tui` is the command `diamonds`."""

import sys

from tui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
