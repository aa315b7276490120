"""Writes that either succeed whole or leave what was there."""

import errno
import glob
import os
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from engine.errors import OutputError

ABANDONED_SECONDS = 3600


@contextmanager
def replacing(targets: Sequence[Path]) -> Iterator[list[Path]]:
    """Yields a temporary file to write for each target, and moves them into place once all are written."""
    temporaries = [target.with_name(f".{target.name}.{os.getpid()}.part") for target in targets]
    try:
        for target in targets:
            _prepare(target)
            _delete_abandoned(target)
        yield temporaries
        for temporary in temporaries:
            with temporary.open("r+b") as file:
                os.fsync(file.fileno())  # or a power cut could leave the new name on an empty file
        for temporary, target in zip(temporaries, targets, strict=True):
            temporary.replace(target)
    except OSError as error:
        raise _explain(targets[0] if len(targets) == 1 else targets[0].parent, error) from error
    finally:
        for temporary in temporaries:
            with suppress(OSError):
                temporary.unlink()


def write_whole(target: Path, data: bytes) -> None:
    with replacing([target]) as (temporary,):
        temporary.write_bytes(data)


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


def _delete_abandoned(target: Path) -> None:
    """Deletes the temporary files that a killed process has left beside this target."""
    for temporary in target.parent.glob(f".{glob.escape(target.name)}.*.part"):
        with suppress(OSError):
            if time.time() - temporary.stat().st_mtime > ABANDONED_SECONDS:
                temporary.unlink()


def _explain(target: Path, error: OSError) -> OutputError:
    full = error.errno in (errno.ENOSPC, errno.EDQUOT)
    remedy = "Free some space on that drive" if full else "If it is open in Excel or another program, close it"
    return OutputError(
        f"{target} cannot be written: {error.strerror or error}. {remedy}; or choose another name or folder."
    )
