"""The command line. It imports no Qt until it hands over to the window."""

from ui.cli.commands import main

__all__ = ["main"]
