"""Starts Qt and the window."""

import ctypes
import gc
import os
import signal
import sys
import threading
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

from ui.app.jobs import InterpreterTuning
from ui.app.window import MainWindow
from ui.files.recovery import default_folder
from ui.log import log_failure


def application() -> QApplication:
    existing = QApplication.instance()
    made = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    made.setApplicationName("Slotwise")
    made.setStyle("Fusion")  # the one style that follows our palette on every system
    return made


def open_window(preferences: QSettings, recovery_folder: Path, site: Path | None) -> MainWindow:
    window = MainWindow(preferences, recovery_folder)
    InterpreterTuning(window, lambda: window.workspace.busy)
    window.workspace.site_changed.connect(lambda: QTimer.singleShot(300, window, window.workspace.warm_up))
    # The window and the compiler are a million objects, which each full collection would walk through again.
    window.workspace.warmed_up.connect(gc.freeze, Qt.ConnectionType.SingleShotConnection)
    window.show()
    if not window.recovery.offer():
        site = site or window.recent.last_project
        window.opener.open(site) if site else window.opener.open_sample()
    return window


def report_failures_to(window: MainWindow) -> None:
    """Shows uncaught errors in the window. Qt would only print them, and a windowed program has nowhere to print."""

    def report(_: type[BaseException], error: BaseException, __: TracebackType | None) -> None:
        if threading.current_thread() is threading.main_thread():
            QTimer.singleShot(0, window, partial(window.show_failure, error))  # it may come in the middle of painting
        else:
            log_failure(error)

    sys.excepthook = report
    threading.excepthook = lambda failure: failure.exc_value and log_failure(failure.exc_value)


def run_window(site: Path | None) -> int:
    qt = application()
    preferences = QSettings("Slotwise", "Slotwise")
    window = open_window(preferences, default_folder(), site)
    report_failures_to(window)
    signal.signal(signal.SIGINT, lambda *_: window.close())
    status = qt.exec()
    if any(thread.name.startswith("compile") for thread in threading.enumerate()):
        preferences.sync()
        _end_at_once(status)  # the compiler cannot be interrupted, and would keep an unseen process alive
    return status


def _end_at_once(status: int) -> None:
    if sys.platform == "win32":  # there, even os._exit unloads the compiler from under its thread, and hangs
        ctypes.windll.kernel32.TerminateProcess(ctypes.c_void_p(-1), status)  # -1 is this process
    os._exit(status)
