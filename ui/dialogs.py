"""Asking for files, and telling what went wrong."""

import traceback
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from engine import InputError, NoFeasiblePlan, OutputError, SlotwiseError
from engine.site.files import TEXT_SUFFIXES, WORKBOOK_SUFFIXES

READABLE = (
    f"Workbooks and CSV files ({' '.join('*' + suffix for suffix in WORKBOOK_SUFFIXES + TEXT_SUFFIXES)});;All files (*)"
)
SHOWN_LINES = 6
HEADLINES = {
    InputError: "Slotwise cannot use this data yet.",
    NoFeasiblePlan: "No plan is possible.",
    OutputError: "The file was not written.",
}


def ask_file(parent: QWidget, title: str, folder: Path) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), READABLE)
    return Path(name) if name else None


def ask_folder(parent: QWidget, folder: Path) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, "Open a folder of CSV files", str(folder))
    return Path(name) if name else None


def ask_workbook_name(parent: QWidget, title: str, suggestion: Path) -> Path | None:
    name, _ = QFileDialog.getSaveFileName(parent, title, str(suggestion), "Excel workbook (*.xlsx)")
    if not name or name.lower().endswith(".xlsx"):
        return Path(name) if name else None
    path = Path(name + ".xlsx")  # the dialog has not asked about this name
    return path if not path.exists() or confirm(parent, f"{path.name} exists already.", "Replace it?") else None


def _message(parent: QWidget, icon: QMessageBox.Icon, headline: str, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Slotwise", f"{headline}\n\n{text}", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def confirm(parent: QWidget, headline: str, question: str) -> bool:
    box = _message(parent, QMessageBox.Icon.Question, headline, question)
    box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.Cancel)
    return box.exec() == QMessageBox.StandardButton.Yes


def show_error(parent: QWidget, error: BaseException) -> None:
    if isinstance(error, SlotwiseError):
        lines = str(error).splitlines()
        cut = isinstance(error, InputError) and len(lines) > SHOWN_LINES
        text = "\n".join([*lines[:SHOWN_LINES], "Show Details lists them all."] if cut else lines)
        box = _message(parent, QMessageBox.Icon.Warning, HEADLINES.get(type(error), ""), text)
        box.setDetailedText(str(error) if cut else "")
    else:
        advice = "Your data and plans are unchanged. Show Details has what the developers need to mend it."
        box = _message(parent, QMessageBox.Icon.Critical, "Something went wrong in Slotwise.", advice)
        box.setDetailedText("".join(traceback.format_exception(error)))
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
