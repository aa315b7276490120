"""Writes that either succeed whole or leave what was there."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from engine.errors import OutputError


@contextmanager
def replacing(targets: Sequence[Path]) -> Iterator[list[Path]]:
    """Gives a draft to write for each target, and puts them in place once all are written."""
    drafts = [target.with_name(f".{target.name}.{os.getpid()}.part") for target in targets]
    try:
        for target in targets:
            _prepare(target)
        yield drafts
        for draft, target in zip(drafts, targets, strict=True):
            draft.replace(target)
    except OSError as error:
        raise _explain(targets[0] if len(targets) == 1 else targets[0].parent, error) from error
    finally:
        for draft in drafts:
            with suppress(OSError):
                draft.unlink()


def check_writable(target: Path) -> None:
    """Fails now, before a long search, if the file could not be written afterwards."""
    try:
        _prepare(target)
        with tempfile.TemporaryFile(dir=target.parent):
            pass
    except OSError as error:
        raise _explain(target, error) from error


def _prepare(target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if target.exists():
        target.open("r+b").close()  # fails while Excel has it open


def _explain(target: Path, error: OSError) -> OutputError:
    return OutputError(
        f"{target} cannot be written: {error.strerror or error}. "
        "If it is open in Excel, close it; or choose another name or folder."
    )
