"""Sends the crews' lists to a printer."""

from collections.abc import Sequence

from PySide6.QtPrintSupport import QAbstractPrintDialog, QPrintDialog, QPrinter
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QWidget

from engine import Monitor, OutputError
from engine.writing.paging import Handout
from ui.report.crew_pages import CrewPages
from ui.report.pdf_layout import PageLayout
from ui.widgets import dialogs
from ui.widgets.basics import column, label

TITLE = "Print the work lists"
NOT_PRINTED = "The printer did not take the lists. Check that it is on, or choose another."


class ListChoice(QDialog):
    """This dialog asks which lists to print. It starts with those of the planner shown, or else all but examples."""

    def __init__(self, parent: QWidget, handouts: Sequence[Handout], shown: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(TITLE)
        self._handouts = handouts
        likely = [each for each in handouts if each.planner == shown] or [each for each in handouts if not each.mark]
        self.boxes = [
            QCheckBox(f"{each.work.title}: {each.work.about}{' (only an example)' * bool(each.mark)}")
            for each in handouts
        ]
        buttons = dialogs.ok_or_cancel(self, "Print…")
        (self.print_button,) = (
            each for each in buttons.buttons() if buttons.buttonRole(each) is QDialogButtonBox.ButtonRole.AcceptRole
        )
        for box, each in zip(self.boxes, handouts, strict=True):
            box.setChecked(any(each is other for other in likely))
            box.toggled.connect(self._enable_printing)
        self._enable_printing()
        self.setLayout(column(label("Which lists do you want on paper?"), *self.boxes, buttons, margin=14, spacing=10))

    @property
    def ticked(self) -> list[Handout]:
        return [each for each, box in zip(self._handouts, self.boxes, strict=True) if box.isChecked()]

    def _enable_printing(self) -> None:
        self.print_button.setEnabled(bool(self.ticked))


def ask_lists(parent: QWidget, handouts: Sequence[Handout], shown: str) -> Sequence[Handout]:
    if len(handouts) < 2:
        return handouts
    dialog = ListChoice(parent, handouts, shown)
    ticked = dialog.ticked if dialog.exec() else []
    dialog.deleteLater()
    return ticked


def ask_printer(parent: QWidget) -> QPrinter | None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    dialog = QPrintDialog(printer, parent)
    dialog.setWindowTitle(TITLE)
    dialog.setOption(QAbstractPrintDialog.PrintDialogOption.PrintPageRange, False)  # each list counts its own pages
    accepted = dialog.exec()
    dialog.deleteLater()
    return printer if accepted else None


def print_lists(handouts: Sequence[Handout], printer: QPrinter, monitor: Monitor) -> None:
    printer.setDocName("Slotwise work lists")
    layout = PageLayout(printer, "", monitor, margin=12)
    if not layout.painter.isActive():
        raise OutputError(NOT_PRINTED)
    try:
        for each in handouts:
            CrewPages(layout, each).paint()
    except BaseException:
        printer.abort()
        raise
    finally:
        layout.finish()
    if printer.printerState() is QPrinter.PrinterState.Error:
        raise OutputError(NOT_PRINTED)
