"""Writes that either succeed whole or leave what was there.

Nothing here makes files with `tempfile`, which on Windows tries two billion names in a folder that it may not write in.
"""

import errno
import glob
import hashlib
import os
import secrets
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from engine.errors import OutputError
from engine.writing import permissions

ABANDONED_SECONDS = 3600
PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # in seconds, between the tries at a file that is held
NO_FILE = ""  # the fingerprint where there is none
Outcome = TypeVar("Outcome")

CLOSE_IT = "If it is open in Excel or another program, close it; or choose another name."
FORBIDDEN_FILE = "It is read-only, or you may not change it. Choose another name, or ask its owner."
FORBIDDEN_FOLDER = "You may not write in that folder. Choose another, or ask its owner."


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yields a temporary file to write, with the target's permissions, and then moves it into the target's place."""
    real = Path(os.path.realpath(target))  # a link stays a link
    with _beside(real, target) as temporary:
        _delete_abandoned(real)
        permissions.copy_permissions(real, temporary)
        with explained(target):
            yield temporary
            flush(temporary)
            move(temporary, real)


def write_whole(target: Path, data: bytes) -> None:
    with replacing(target) as temporary:
        temporary.write_bytes(data)


def check_writable(target: Path) -> None:
    """Fails now, before a long search, if the file could not be written afterwards."""
    with _beside(Path(os.path.realpath(target)), target):
        pass


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Yields a new folder among the temporary files, and deletes it afterwards."""
    try:
        folder = Path(tempfile.gettempdir(), f"slotwise-{secrets.token_hex(8)}")  # this gives up after 100 tries
        folder.mkdir(0o700)
    except OSError as error:
        raise OutputError(
            f"The folder for temporary files cannot be written: {error.strerror or error}. Free some space on its "
            "drive, or let the variable TEMP name another folder."
        ) from error
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def check_free(file: Path) -> None:
    """Fails if the file is there and may not be replaced, as while Excel has it open."""
    try:
        if file.is_dir():
            raise OutputError(f"{file} is a folder. Choose another name.")
        patiently(lambda: permissions.try_opening(file), permissions.is_in_use)
    except FileNotFoundError:
        pass
    except OSError as error:
        raise _explain(file, error, FORBIDDEN_FILE) from error


def flush(file: Path) -> None:
    """Waits until the file is on the drive, or a power cut could leave its new name on an empty file."""
    with patiently(lambda: file.open("r+b")) as stream:
        os.fsync(stream.fileno())


def move(source: Path, target: Path) -> None:
    patiently(lambda: source.replace(target))


def _may_pass(error: OSError) -> bool:
    return isinstance(error, PermissionError) or permissions.is_in_use(error)  # Windows denies replacing an open file


def patiently(action: Callable[[], Outcome], may_pass: Callable[[OSError], bool] = _may_pass) -> Outcome:
    """Tries for a moment, as virus scanners and sync clients hold a file briefly."""
    for pause in PAUSES:
        try:
            return action()
        except OSError as error:
            if not may_pass(error):
                raise
        time.sleep(pause)
    return action()


def fingerprint(file: Path) -> str:
    """Returns what tells this content from any other. A file's time would not, as sync clients change it."""
    try:
        with patiently(lambda: file.open("rb")) as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except FileNotFoundError:
        return NO_FILE


def is_file(path: Path) -> bool:
    """Tells whether there is a file within reach. Path's own method fails in a folder that may not be read."""
    with suppress(OSError):
        return path.is_file()
    return False


def is_among(file: Path, others: Iterable[Path]) -> bool:
    """Tells whether the file is one of the others, by any name. Those may be gone or out of reach by now."""
    if not is_file(file):
        return False
    for other in others:
        with suppress(OSError, ValueError):
            if file.samefile(other):
                return True
    return False


@contextmanager
def explained(target: Path, if_denied: str = CLOSE_IT) -> Iterator[None]:
    """Turns an OSError into an OutputError with the remedy that suits its cause."""
    try:
        yield
    except OSError as error:
        raise _explain(target, error, if_denied) from error


@contextmanager
def _beside(real: Path, target: Path) -> Iterator[Path]:
    """Yields an empty file beside the target for as long as it is needed, if the target can be replaced."""
    temporary = real.with_name(f".{real.name}.{secrets.token_hex(4)}.part")
    with explained(target, FORBIDDEN_FOLDER):
        real.parent.mkdir(parents=True, exist_ok=True)
        temporary.touch(exist_ok=False)
    try:
        check_free(target)
        yield temporary
    finally:
        with suppress(OSError):
            patiently(temporary.unlink)


def _delete_abandoned(target: Path) -> None:
    """Deletes the temporary files that a killed process has left beside this target."""
    for temporary in target.parent.glob(f".{glob.escape(target.name)}.*.part"):
        with suppress(OSError):
            if time.time() - temporary.stat().st_mtime > ABANDONED_SECONDS:
                temporary.unlink()


def _explain(target: Path, error: OSError, if_denied: str) -> OutputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        remedy = "Free some space on that drive, or choose another."
    elif permissions.is_in_use(error):
        remedy = CLOSE_IT
    elif error.errno == errno.EROFS:
        remedy = FORBIDDEN_FOLDER
    elif isinstance(error, PermissionError):
        remedy = if_denied
    else:
        remedy = "Check the name, and that its drive is connected; or choose another name or folder."
    return OutputError(f"{target} cannot be written: {str(error.strerror or error).rstrip('.')}. {remedy}")
