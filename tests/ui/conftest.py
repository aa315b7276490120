"""The window's fixtures. They load Qt only when used, so that the command line's tests run without it."""

from dataclasses import replace

import pytest


@pytest.fixture
def answers(monkeypatch):
    """What the user will choose, in turn. A question that nobody expected fails the test."""
    waiting = []

    def choose(_, headline, text, *offered, **__):
        assert waiting and waiting[0] in offered, headline
        return waiting.pop(0)

    monkeypatch.setattr("ui.widgets.dialogs.choose", choose)
    return waiting


@pytest.fixture
def start_window(qtbot, tmp_path, answers):
    from PySide6.QtCore import QEvent, QSettings
    from PySide6.QtWidgets import QApplication

    from tests.ui.driver import Driver
    from ui.app.application import application
    from ui.app.window import MainWindow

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
    QApplication.clipboard().clear()  # the offscreen platform would free its contents after Python has ended, and crash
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
def runs(driver, monkeypatch):
    """The planners that each run is asked for, where None is all. Nothing is searched."""
    asked = []
    monkeypatch.setattr(driver.workspace, "run", lambda names=None: asked.append(names))
    return asked


@pytest.fixture
def short_runs(monkeypatch):
    """Gives every run a small budget of moves, as an import starts one before a test could set that."""
    from engine.planners.running import run_planners

    def run(site, runs, *others):
        return run_planners(site, {name: replace(each, iterations=20_000) for name, each in runs.items()}, *others)

    monkeypatch.setattr("ui.app.workspace.run_planners", run)


@pytest.fixture
def pick(monkeypatch):
    """Says which files the next file dialog gives."""

    def pick(*paths):
        for dialog in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(f"PySide6.QtWidgets.QFileDialog.{dialog}", lambda *_: (str(paths[0]), ""))
        monkeypatch.setattr("PySide6.QtWidgets.QFileDialog.getOpenFileNames", lambda *_: (list(map(str, paths)), ""))

    return pick
