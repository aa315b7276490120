"""The import dialog: which files and worksheets to read, how, and into what."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QRadioButton, QWidget

from engine import Cancelled, Progress
from engine.reading.importing import ImportMode
from engine.reading.sources import GUIDE_SHEET, Source
from engine.reading.tables import AmbiguousSource
from engine.site.schema import ORDERS
from engine.wording import counted, listed
from ui.files.source_form import QUESTIONS, SourceForm
from ui.widgets import dialogs
from ui.widgets.basics import card, column, framed, label, row


class ImportDialog(QDialog):
    """The import dialog stays open while its job runs, so that it can ask about an ambiguous source."""

    submitted = Signal()
    code_page_chosen = Signal(str)

    def __init__(self, parent: QWidget, sources: list[Source], open_name: str, adds_by_default: bool) -> None:
        """Offers to import into the open warehouse of `open_name` or, if that is empty, only into a new one."""
        super().__init__(parent)
        self.setWindowTitle("Import")
        self.list, self.form, self.message = QListWidget(), SourceForm(), label(role="banner", wrap=True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        (files := card(self.list, margin=4)).setFixedWidth(220)
        self.modes = {
            None: QRadioButton("Start a new warehouse"),
            ImportMode.REPLACE: QRadioButton("Replace these sheets"),
            ImportMode.APPEND: QRadioButton("Add rows to these sheets"),
        }
        self.modes[None].setToolTip("With orders alone, Slotwise lays out a starter warehouse to suit them.")
        self.modes[ImportMode.REPLACE].setToolTip("The other sheets of the open warehouse stay.")
        self.modes[ImportMode.APPEND].setToolTip(
            "Order lines that are there are left out; a known SKU or place is updated."
        )
        only_orders = all(source.sheet in (None, ORDERS) for source in sources)
        adding = ImportMode.APPEND if only_orders else ImportMode.REPLACE
        self.modes[adding if open_name and adds_by_default else None].setChecked(True)
        new, *others = self.modes.values()
        destination = framed(row(new, label(f"or, in {open_name[:40]}:", "muted"), *others, spacing=12))
        self._body = framed(row(files, self.form, spacing=8))
        buttons = dialogs.ok_or_cancel(self, "Import")
        self.import_button = next(each for each in buttons.buttons() if each.text() == "Import")
        layout = column(self._body, self.message, row(destination, None, buttons), margin=10, spacing=8)
        layout.setStretchFactor(self._body, 1)
        self.setLayout(layout)
        destination.setVisible(bool(open_name))
        self.resize(QSize(1120, 620).boundedTo(parent.size() - QSize(30, 50)))

        self.list.currentRowChanged.connect(self._show_current)
        self.form.changed.connect(self._take)
        self.form.code_page_chosen.connect(self.code_page_chosen)
        self.show_sources(sources)

    @property
    def mode(self) -> ImportMode | None:
        """Gives how to import into the open warehouse, or None for a new one."""
        return next(mode for mode, button in self.modes.items() if button.isChecked())

    @property
    def sources(self) -> list[Source]:
        """Gives the sources as the user has set them. Having been shown, none counts as ambiguous any longer."""
        return [replace(each, ambiguity="", header=each.header._replace(repeated=())) for each in self._sources]

    def show_sources(self, sources: list[Source]) -> None:
        self._sources = [each for each in sources if each.grid.has_cells and each.grid.name != GUIDE_SHEET] or sources
        with QSignalBlocker(self.list):
            self.list.clear()
            for source in self._sources:
                self.list.addItem(QListWidgetItem(_summary(source)))
        self.list.setCurrentRow(next((at for at, each in enumerate(self._sources) if each.sheet), 0))

    def _show_current(self, at: int) -> None:
        self.form.show_source(self._sources[at])
        self._show_state()

    def _take(self, source: Source) -> None:
        self._sources[at := self.list.currentRow()] = source
        self.list.item(at).setText(_summary(source))
        self._show_state()

    def _show_state(self, ambiguity: str = "") -> None:
        read = [source for source in self._sources if source.sheet]
        missing_data = [
            f"Choose the column for {listed(missing)} in {source.grid.label}."
            for source in read
            if source.sheet and (missing := source.header.missing(source.sheet))
        ]
        cautions = [
            f"Two columns are headed like {listed(each.header.repeated)}. Check which is chosen."
            for each in read
            if each.header.repeated
        ]
        if len(rivals := [source.grid.name for source in read if source.ambiguity]) > 1:
            cautions.append(f'{listed(rivals)} will be joined. If one is a copy, set it to "Don\'t read it".')
        self._say(ambiguity or " ".join(missing_data[:2] or cautions) or ("" if read else "Choose what to read it as."))
        self._body.setEnabled(True)
        self.import_button.setEnabled(bool(read) and not missing_data)

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self.message.setVisible(bool(text))

    def accept(self) -> None:
        self.form.header_row.interpretText()
        if self.import_button.isEnabled():
            self.submitted.emit()

    def show_progress(self, progress: Progress) -> None:
        self._body.setEnabled(False)
        self.import_button.setEnabled(False)
        self._say(f"{progress.task}…")

    def show_ambiguity(self, ambiguity: AmbiguousSource) -> None:
        self.list.setCurrentRow(next(at for at, each in enumerate(self._sources) if each.grid is ambiguity.source.grid))
        if cell := ambiguity.cell:
            self._show_state(f"{cell.complaint} No other cell settles it. Choose what {QUESTIONS[cell.question][0]}.")
            self.form.answers[cell.question].setFocus()
        else:
            self._show_state()

    def show_failure(self, error: BaseException) -> None:
        if isinstance(error, AmbiguousSource):
            self.show_ambiguity(error)
            return
        self._show_state()
        if not isinstance(error, Cancelled):
            dialogs.show_error(self, error)


def _summary(source: Source) -> str:
    grid = source.grid
    rows = counted(grid.height - source.header.row - 1, "row")
    reading = f"{source.sheet.name}, {rows}" if source.sheet else "not read"
    return f"{grid.file.name if grid.separator else grid.name}\n{reading}"
