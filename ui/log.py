"""The log file, which holds what the developers need to mend an unexpected error."""

import logging
import platform
from contextlib import closing
from logging.handlers import RotatingFileHandler
from pathlib import Path

from platformdirs import user_log_path

from engine.version import VERSION

MAX_BYTES = 1_000_000


def log_file() -> Path:
    return user_log_path("Slotwise", appauthor=False) / "slotwise.log"


def log_failure(error: BaseException) -> str:
    """Writes an error to the log, and returns a sentence on where to find it."""
    about = f"Slotwise {VERSION}, Python {platform.python_version()}, {platform.platform()}"
    record = logging.LogRecord("slotwise", logging.ERROR, "", 0, about, (), (type(error), error, error.__traceback__))
    try:
        log_file().parent.mkdir(parents=True, exist_ok=True)
        with closing(RotatingFileHandler(log_file(), "a", MAX_BYTES, 1, "utf-8", errors="backslashreplace")) as handler:
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            handler.handle(record)
    except OSError as failure:
        return f"The log {log_file()} could not be written: {failure.strerror}."
    return f"The details are in {log_file()}."
