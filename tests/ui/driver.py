"""Works the window as a user does."""

import numpy as np
import pytest
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox

from engine import Monitor
from engine.project.model import Project
from ui.files.document import checked


class Driver:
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


def drag(driver, widget, start, end):
    driver.qtbot.mousePress(widget, Qt.MouseButton.LeftButton, pos=start.toPoint())
    driver.qtbot.mouseMove(widget, end.toPoint())
    widget.grab()
    driver.qtbot.mouseRelease(widget, Qt.MouseButton.LeftButton, pos=end.toPoint())
    driver.until(lambda: not driver.workspace.edit_jobs.busy)


def picture(widget):
    image = widget.grab().toImage()
    return np.array(image.constBits()).astype(int)


def selected_row(table):
    (row,) = table.selectionModel().selectedRows()
    return table.frame_model.frame.iloc[table.frame_model.rows[row.row()]]
