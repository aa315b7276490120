"""Starts Qt and the window."""

import signal
import sys
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication

from ui.jobs import ThreadManners
from ui.window import MainWindow


def application() -> QApplication:
    existing = QApplication.instance()
    made = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    made.setApplicationName("Slotwise")
    made.setStyle("Fusion")  # the one style that follows our palette on every system
    return made


def open_window(preferences: QSettings, site: Path | None) -> MainWindow:
    window = MainWindow(preferences)
    ThreadManners(window, lambda: window.workspace.jobs.busy)
    window.show()
    window.workspace.open(site)
    QTimer.singleShot(300, window, window.workspace.warm_up)
    return window


def run_window(site: Path | None) -> int:
    qt = application()
    window = open_window(QSettings("Slotwise", "Slotwise"), site)
    signal.signal(signal.SIGINT, lambda *_: window.close())
    return qt.exec()
