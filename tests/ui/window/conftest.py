import pytest
from PySide6.QtCore import QEvent, QEventLoop, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox

from engine import Monitor
from engine.project.model import Project
from ui.app.application import application
from ui.app.window import MainWindow
from ui.files.document import checked
from ui.widgets import dialogs


class Driver:
    """Works the window as a user does."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.workspace = qtbot, window, window.workspace

    def click(self, widget, point=None):
        assert widget.isVisible() and widget.isEnabled()
        self.qtbot.mouseClick(
            widget, Qt.MouseButton.LeftButton, pos=point.toPoint() if point else widget.rect().center()
        )

    def command(self, name):
        assert self.window.commands[name].isEnabled()
        self.window.commands[name].trigger()

    def page(self, name):
        self.command(name)
        QApplication.processEvents()  # lets the layout settle
        return self.window.pages[name]

    def until(self, holds, patience=30):
        """Unlike qtbot.waitUntil, this lets the job's thread run at full speed."""
        for _ in range(100 * patience):
            if holds():
                return
            loop = QEventLoop()
            QTimer.singleShot(10, loop.quit)
            loop.exec()
        pytest.fail("the window never got there")

    def finish(self):
        self.until(lambda: not self.workspace.busy, patience=300)  # the first run compiles
        QApplication.processEvents()

    def load(self, site):
        self.window.document.take(checked(Project(site.draft), Monitor()))
        self.finish()

    def dialog(self, kind=QDialog):
        self.finish()
        (shown,) = [each for each in self.window.findChildren(kind) if each.isVisible()]
        return shown

    def message(self):
        (box,) = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        text = box.text()
        box.accept()
        return text


@pytest.fixture
def answers(monkeypatch):
    """What the user will choose, in turn. A question that nobody expected fails the test."""
    waiting = []

    def choose(_, headline, text, *offered, **__):
        assert waiting and waiting[0] in offered, headline
        return waiting.pop(0)

    monkeypatch.setattr(dialogs, "choose", choose)
    return waiting


@pytest.fixture
def start_window(qtbot, tmp_path, answers):
    application()
    windows = []

    def start():
        preferences = QSettings(str(tmp_path / "preferences.ini"), QSettings.Format.IniFormat)
        windows.append(window := MainWindow(preferences, tmp_path / "recovery"))
        window.resize(1366, 728)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return Driver(qtbot, window)

    yield start
    for window in windows:
        window.hide()  # so that it asks nothing
        window.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert answers == []


@pytest.fixture
def driver(start_window, sample):
    (made := start_window()).load(sample)
    return made


@pytest.fixture
def planned(driver, sample_plans):
    driver.workspace.adopt(sample_plans)
    driver.finish()
    return driver


@pytest.fixture
def pick(monkeypatch):
    """Says which files the next file dialog gives."""

    def pick(*paths):
        for dialog in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(paths[0]), ""))
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (list(map(str, paths)), ""))

    return pick
