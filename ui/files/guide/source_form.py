"""The columns step's form for one source: its sheet, its columns, and a preview of its rows."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QStyleOptionComboBox, QWidget

from engine import Reading
from engine.reading.formats.encodings import CODE_PAGES
from engine.reading.headers import READABLE_SHEETS
from engine.reading.sources import Source
from engine.site.cells.notation import COMMA, DAY_FIRST, MONTH_FIRST, POINT
from ui.files.guide.source_preview import SourcePreview, column_title, filled_width
from ui.widgets.basics import card, column, framed, label, replace_widgets, row
from ui.widgets.fields import combo_box, set_value, spin_box

FIELDS_PER_ROW = 3
NO_COLUMN = "–"
AUTOMATIC = "found automatically"
QUESTIONS = {
    "dates": ("03/04/2025 is", ((AUTOMATIC, None), ("3 April", DAY_FIRST), ("March 4", MONTH_FIRST))),
    "decimal": (
        "1,000 is",
        ((AUTOMATIC, None), ("a thousand (1.5 has a point)", POINT), ("one (1,5 has a comma)", COMMA)),
    ),
}


def _choice_text(source: Source, position: int) -> str:
    examples = source.sample[position].examples
    return column_title(source, position) + f"   ({examples})" * bool(examples)


class _ColumnBox(QComboBox):
    """This box lists a source's columns with example values, and shows only the title of the one chosen."""

    def __init__(self, source: Source, nothing: str, choices: list[str]) -> None:
        super().__init__(minimumContentsLength=8)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._source = source
        self.addItem(nothing, None)
        for position, choice in enumerate(choices):
            self.addItem(choice, position)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()

    def initStyleOption(self, option: QStyleOptionComboBox) -> None:
        super().initStyleOption(option)
        if self.currentData() is not None:
            option.currentText = column_title(self._source, self.currentData())


class SourceForm(QWidget):
    changed = Signal(Source)
    code_page_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.source: Source
        self.sheet = combo_box([*((name, name) for name in READABLE_SHEETS), ("Don't read it", None)])
        self.sheet.setMinimumContentsLength(12)
        self.header_row, self._meaning = spin_box(0, 10_000, 1), label(role="muted")
        self.header_row.setSpecialValueText("none")
        self.answers = {question: combo_box(choices) for question, (_, choices) in QUESTIONS.items()}
        self.code_page = combo_box([(title, name) for name, title in CODE_PAGES.items()])
        for box in (*self.answers.values(), self.code_page):
            box.setMinimumContentsLength(16)
        self._letters = framed(row(label("Letters"), self.code_page))
        self.columns: dict[str, QComboBox] = {}
        self._fields, self.preview = column(), SourcePreview()
        top = row(label("Read as"), self.sheet, self._meaning, None, label("Header in row"), self.header_row, spacing=8)
        asked = [part for question, box in self.answers.items() for part in (label(QUESTIONS[question][0]), box)]
        layout = column(
            card(top, self._fields, row(*asked, self._letters, None, spacing=8), spacing=10),
            card(self.preview, margin=4),
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)

        self.sheet.activated.connect(lambda: self.choose_sheet(self.sheet.currentData()))
        self.header_row.valueChanged.connect(self._choose_header)
        self.code_page.activated.connect(lambda: self.code_page_chosen.emit(self.code_page.currentData()))
        for box in self.answers.values():
            box.activated.connect(self._answer)

    def show_source(self, source: Source) -> None:
        self.source = source
        with QSignalBlocker(self.header_row):
            self.header_row.setMaximum(source.grid.height)
            self.header_row.setValue(source.header.row + 1)
        self.sheet.setCurrentIndex(self.sheet.findData(source.sheet.name) if source.sheet else len(READABLE_SHEETS))
        self._meaning.setText(source.sheet.meaning.partition(";")[0].partition(". ")[0] if source.sheet else "")
        for question, box in self.answers.items():
            set_value(box, getattr(source.notation, question))
        for field in (self.header_row, *self.answers.values()):
            field.setEnabled(source.sheet is not None)
        self._letters.setVisible(bool(source.grid.code_page))
        set_value(self.code_page, source.grid.code_page)
        self._show_fields()
        self.preview.show_source(source)

    def _show_fields(self) -> None:
        source, grid, self.columns = self.source, QGridLayout(), {}
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(10)
        choices = [_choice_text(source, at) for at in range(filled_width(source))] if source.sheet else []
        for place, each in enumerate(source.sheet.columns if source.sheet else ()):
            is_open = each.required or each.name in source.header.doubts
            box = self.columns[each.name] = _ColumnBox(source, "Choose…" if is_open else NO_COLUMN, choices)
            set_value(box, source.header.positions.get(each.name))
            box.activated.connect(partial(self._map, each.name))
            title, (line, at) = label(each.name, "strong" if each.required else ""), divmod(place, FIELDS_PER_ROW)
            for offset, part in enumerate((title, box)):
                part.setToolTip(each.meaning)
                grid.addWidget(part, line, 2 * at + offset)
            grid.setColumnStretch(2 * at + 1, 1)
        replace_widgets(self._fields, framed(grid))

    def _take(self, source: Source, whole: bool = True) -> None:
        """Shows a changed source. Unless `whole`, only the preview is rebuilt, so that a box keeps the focus."""
        self.source = source
        self.show_source(source) if whole else self.preview.show_source(source)
        self.changed.emit(source)

    def choose_sheet(self, name: str | None) -> None:
        self._take(self.source.read_as(READABLE_SHEETS.get(name or ""), Reading()))

    def _choose_header(self, number: int) -> None:
        self._take(self.source.read_as(self.source.sheet, Reading(header_row=number)))

    def _answer(self) -> None:
        answers = {question: box.currentData() for question, box in self.answers.items()}
        self._take(replace(self.source, notation=self.source.notation._replace(**answers)), whole=False)

    def _map(self, name: str, _: int) -> None:
        self.choose_column(name, self.columns[name].currentData())

    def choose_column(self, name: str, position: int | None) -> None:
        """Takes a choice of column, and clears any other box that had chosen the same one."""
        header = self.source.header.with_choice(name, position)
        for other, box in self.columns.items():
            set_value(box, header.positions.get(other))
        if self.source.sheet and name not in self.source.sheet.required:
            self.columns[name].setItemText(0, NO_COLUMN)
        self._take(replace(self.source, header=header), whole=False)
