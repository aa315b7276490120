import pytest
from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from ui.application import application
from ui.window import MainWindow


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
        self.until(lambda: not self.workspace.jobs.busy, patience=300)  # the first run compiles

    def load(self, site):
        self.workspace.load("Opening", lambda _: site)
        self.finish()

    def message(self):
        (box,) = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        text = box.text()
        box.accept()
        return text


@pytest.fixture
def driver(qtbot, tmp_path, sample):
    application()
    window = MainWindow(QSettings(str(tmp_path / "preferences.ini"), QSettings.Format.IniFormat))
    qtbot.addWidget(window)
    window.resize(1366, 728)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    made = Driver(qtbot, window)
    made.load(sample)
    yield made
    window.close()


@pytest.fixture
def planned(driver, sample_plans):
    driver.workspace.adopt(sample_plans)
    return driver
