"""Hands over to the window. Only here does the command line load Qt, once it knows that Qt can start."""

import os
from pathlib import Path

from engine import InputError
from ui.cli.display import has_display, missing_libraries


def window(site: Path | None) -> int:
    _require_libraries()
    from ui.app.application import run_window

    return run_window(site)


def self_test(screenshots: Path | None) -> bool:
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    _require_libraries()
    from ui.app.self_test import run_self_test

    return run_self_test(screenshots)


def _require_libraries() -> None:
    if complaint := missing_libraries(on_screen=True):
        raise InputError(complaint)
