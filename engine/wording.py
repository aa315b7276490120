"""Small helpers for the sentences that users read."""

import re
from collections.abc import Sequence


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(words: Sequence[str], most: int = 5, joint: str = "and") -> str:
    """Joins words as a sentence does: 'A', 'A and B', or 'A, B and 7 more'."""
    shown = [*words[:most], f"{len(words) - most:,} more"] if len(words) > most else list(words)
    return f" {joint} ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def without_flags(message: str) -> str:
    """Takes out of a message the command line's options, which stand in brackets, for those who use the window."""
    return re.sub(r' \(--(?:"[^"]*"|[^()"])*\)', "", message)
