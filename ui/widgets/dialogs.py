"""Dialogs that ask for files and answers, and that report errors."""

import re
import traceback
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QCompleter, QDialog, QDialogButtonBox, QFileDialog, QLineEdit, QMessageBox, QWidget

from engine import InputError, NoFeasiblePlan, OutputError, SlotwiseError
from engine.project.file import SUFFIX
from engine.reading.files import TEXT_SUFFIXES, WORKBOOK_SUFFIXES
from engine.writing.folder_contents import SUMMARY
from engine.writing.safe_files import is_file
from ui.log import log_failure
from ui.widgets.basics import column, label

_TABLES = " ".join("*" + suffix for suffix in WORKBOOK_SUFFIXES + TEXT_SUFFIXES)
FILE_KINDS = {".xlsx": "Excel workbook", SUFFIX: "Slotwise project", ".pdf": "PDF document", ".png": "PNG picture"}
CSV_FOLDER = "CSV files, in a folder of this name (*.csv)"
SHOWN_LINES = 6
UNEXPECTED = "unexpected"
HEADLINES = {
    InputError: "Slotwise cannot use this data yet.",
    NoFeasiblePlan: "No plan is possible.",
    OutputError: "The file was not written.",
}


def ask_file(parent: QWidget, title: str, folder: Path) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(
        parent, title, str(folder), f"Projects, workbooks and CSV files (*{SUFFIX} {_TABLES});;All files (*)"
    )
    return Path(name) if name else None


def ask_files(parent: QWidget, title: str, folder: Path) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(
        parent, title, str(folder), f"Workbooks and CSV files ({_TABLES});;All files (*)"
    )
    return [Path(name) for name in names]


def dropped_files(event: QDropEvent) -> list[Path]:
    """Returns the files that are dragged or dropped, or none if there is anything else among them."""
    urls = event.mimeData().urls()
    return [Path(url.toLocalFile()) for url in urls] if all(url.isLocalFile() for url in urls) else []


def ask_folder(parent: QWidget, folder: Path) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, "Open a folder of CSV files", str(folder))
    return Path(name) if name else None


def ask_name(parent: QWidget, title: str, suggestion: Path) -> Path | None:
    """Asks where to save a file of the same type as the suggestion, or returns None if the user cancels."""
    suffix = suggestion.suffix.lower()
    name, _ = QFileDialog.getSaveFileName(parent, title, str(suggestion), f"{FILE_KINDS[suffix]} (*{suffix})")
    return _with_suffix(parent, name, suffix)


def ask_workbook_or_folder(parent: QWidget, title: str, suggestion: Path) -> Path | None:
    """Asks where to write tables: to a workbook, or as CSV files to a folder of the name given."""
    kinds = f"{FILE_KINDS['.xlsx']} (*.xlsx);;{CSV_FOLDER}"
    name, kind = QFileDialog.getSaveFileName(parent, title, str(suggestion), kinds)
    if not name or not (kind == CSV_FOLDER or name.lower().endswith(".csv")):
        return _with_suffix(parent, name, ".xlsx")
    folder = Path(name).with_name(re.sub(r"(?i)(?<=.)(\.xlsx|\.csv)+$", "", Path(name).name))
    if Path(name).name == SUMMARY and is_file(Path(name)):  # picked within an earlier export
        return folder.parent
    question = "Replace the export in it? Your own files there stay."
    is_new = not is_file(folder / SUMMARY)
    return folder if is_new or confirm(parent, f"The folder {folder.name} exists already.", question) else None


def _with_suffix(parent: QWidget, name: str, suffix: str) -> Path | None:
    if not name or name.lower().endswith(suffix):
        return Path(name) if name else None
    path = Path(name + suffix)  # the dialog has not asked about this name
    return path if not is_file(path) or confirm(parent, f"{path.name} exists already.", "Replace it?") else None


def ok_or_cancel(dialog: QDialog, verb: str = "OK") -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def ask_text(parent: QWidget, title: str, question: str, text: str = "", offers: Sequence[str] = ()) -> str | None:
    dialog, box = QDialog(parent), QLineEdit(text)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(420)
    completer = QCompleter(list(offers), box)
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    box.setCompleter(completer)
    box.selectAll()
    dialog.setLayout(column(label(question, wrap=True), box, ok_or_cancel(dialog), margin=14, spacing=10))
    answer = box.text().strip() if dialog.exec() else None
    dialog.deleteLater()
    return answer


def _message(parent: QWidget, icon: QMessageBox.Icon, headline: str, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Slotwise", f"{headline}\n\n{text}", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def confirm(parent: QWidget, headline: str, question: str) -> bool:
    box = _message(parent, QMessageBox.Icon.Question, headline, question)
    box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.Cancel)
    return box.exec() == QMessageBox.StandardButton.Yes


def choose(parent: QWidget, headline: str, text: str, *answers: str, warning: bool = False) -> str:
    """Asks a question with a button for each answer. The first is the default, and Esc gives the last."""
    box = _message(parent, QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Question, headline, text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    box.deleteLater()
    return next(
        (answer for answer, each in zip(answers, buttons, strict=True) if each is box.clickedButton()), answers[-1]
    )


def show_error(parent: QWidget, error: BaseException) -> None:
    """Shows one of Slotwise's own errors with its remedy. Any other is logged, and shown with its traceback."""
    if isinstance(error, SlotwiseError):
        lines = str(error).splitlines()
        cut = isinstance(error, InputError) and len(lines) > SHOWN_LINES
        text = "\n".join([*lines[:SHOWN_LINES], "Show Details lists them all."] if cut else lines)
        box = _message(
            parent,
            QMessageBox.Icon.Warning,
            next((said for kind, said in HEADLINES.items() if isinstance(error, kind)), ""),
            text,
        )
        box.setDetailedText(str(error) if cut else "")
    else:
        advice = f"Your data and plans are kept, and you can go on or save them. {log_failure(error)}"
        if parent.findChild(QMessageBox, UNEXPECTED):  # a fault in painting comes again with every frame
            return
        box = _message(parent, QMessageBox.Icon.Critical, "Something went wrong in Slotwise.", advice)
        box.setObjectName(UNEXPECTED)
        box.setDetailedText("".join(traceback.format_exception(error)))
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
