import pytest
from PySide6.QtCore import QSettings

from engine import Monitor
from engine.project.file import write_project
from engine.project.model import Project
from tests.engine.planners.pods.builders import pod_site
from tests.ui.driver import Driver
from ui.app.application import application, open_window


@pytest.mark.parametrize(("exists", "name"), [(True, "mine"), (False, "Sample warehouse")])
def test_the_window_starts_with_the_last_project_or_else_the_sample(qtbot, tmp_path, monkeypatch, exists, name):
    monkeypatch.setattr("ui.app.application.InterpreterTuning", lambda *_: None)  # it would outlast the test
    monkeypatch.setattr("ui.app.workspace.Workspace.warm_up", lambda _: None)
    application()
    path, preferences = tmp_path / "mine.slotwise", QSettings(str(tmp_path / "a.ini"), QSettings.Format.IniFormat)
    if exists:
        write_project(Project(pod_site(["A."], "B", ["AB"]).draft), path, Monitor())
    preferences.setValue("recent", f"{tmp_path / 'orders.csv'}\n{path}")
    qtbot.addWidget(window := open_window(preferences, tmp_path / "recovery", None))
    Driver(qtbot, window).finish()
    assert window.document.name == name
