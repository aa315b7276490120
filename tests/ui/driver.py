"""Works the window as a user does."""

import numpy as np
import pytest
from PySide6.QtCore import QEventLoop, QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox
from shiboken6 import isValid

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

    def drop(self, *paths, on=None):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        action, button = Qt.DropAction.CopyAction, Qt.MouseButton.LeftButton
        (on or self.window).dropEvent(QDropEvent(QPointF(), action, data, button, Qt.KeyboardModifier.NoModifier))
        QApplication.processEvents()
        self.finish()

    def click_through(self):
        """Presses Next until the import dialog has closed, and returns the titles of the steps on the way."""
        dialog, titles = self.dialog(), []
        while isValid(dialog) and dialog.isVisible():
            assert dialog.step.title not in titles
            titles.append(dialog.step.title)
            self.click(dialog.next_button)
            self.finish()
        return titles

    def message(self):
        (box,) = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        text = box.text()
        box.accept()
        return text


def choose(box, value):
    assert box.isVisible() and box.findData(value) >= 0
    box.setCurrentIndex(box.findData(value))
    box.activated.emit(box.currentIndex())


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
