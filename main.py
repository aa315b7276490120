"""Slotwise's entry point: hands over to the command line, which opens the window by default."""

import sys

from ui.cli import main

if __name__ == "__main__":
    sys.exit(main())
