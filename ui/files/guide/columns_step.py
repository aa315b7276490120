"""The step of an import that says which files and worksheets to read, how, and into what."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from engine import InputError, Monitor
from engine.reading.lists.picks import order_lines
from engine.reading.lists.sheets import PICK_LIST
from engine.reading.sources import GUIDE_SHEET, Source
from engine.reading.tables.questions import (
    AmbiguousSource,
    basket_warning,
    column_word,
    sheet_answers,
    sheet_question,
    with_examples,
)
from engine.reading.tables.reader import TableRead, read_table
from engine.site.schema import ORDERS
from engine.site.summary import sheet_summary
from engine.wording import counted, listed, without_flags
from ui.app.jobs import JobRunner
from ui.files.guide.destination import Destination
from ui.files.guide.question_bar import Answer, QuestionBar
from ui.files.guide.questions import ORDER_LISTS, PLACE_LISTS, has_any, has_own_places, is_for_waves
from ui.files.guide.source_form import QUESTIONS, SourceForm
from ui.widgets.basics import button, card, column, row
from ui.widgets.steps import DialogStep

MAX_CAUTIONS, MAX_ANSWERS = 3, 3
ONLY_ORDERS = "To plan your own pods or bins, add your stock report too. Waves needs none."


class ColumnsStep(DialogStep):
    """The step reads the source on show in the background, and asks where it is ambiguous."""

    title, task = "Columns", "Are the columns read as you mean them?"
    edited, files_wanted = Signal(), Signal()
    code_page_chosen = Signal(str)

    def __init__(self, trials: JobRunner, destination: Destination) -> None:
        super().__init__()
        self.list, self.form, self.questions = QListWidget(), SourceForm(), QuestionBar()
        self._trials, self._cautions, self._sources = trials, list[str](), list[Source]()
        self.destination = destination
        self._set_by_hand: dict[tuple[Path, str], Source] = {}
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.add_button = button("Add another file…", self.files_wanted.emit)
        self.add_button.setAutoDefault(False)
        (files := card(self.list, self.add_button, margin=4)).setFixedWidth(220)
        self.setLayout(layout := column(row(files, self.form, spacing=8), self.questions, spacing=8))
        layout.setStretch(0, 1)

        self.list.currentRowChanged.connect(self._show_current)
        self.form.changed.connect(self._take)
        self.form.code_page_chosen.connect(self.code_page_chosen)
        destination.chosen.connect(self._take_destination)

    @property
    def sources(self) -> list[Source]:
        """Gives the sources as the user has set them. Worksheets that look alike have been pointed out by now."""
        return [each.confirmed() for each in self._sources]

    @property
    def is_ready(self) -> bool:
        read = [source for source in self._sources if source.sheet]
        return bool(read) and not any(map(_needs_answer, read))

    def leave(self, then: Callable[[], object]) -> None:
        self.form.header_row.interpretText()
        super().leave(then)

    def show_sources(self, sources: list[Source]) -> None:
        """Shows the files as they were read, but for those that the user has set by hand before."""
        shown = [each for each in sources if each.grid.has_cells and each.grid.name != GUIDE_SHEET] or sources
        self._sources = [_as_set(each, self._set_by_hand.get(_identity(each))) for each in shown]
        self.destination.suggest(self._sources)
        with QSignalBlocker(self.list):
            self.list.clear()
            for source in self._sources:
                self.list.addItem(QListWidgetItem(_list_entry(source, self._sources)))
        if ranks := [(not _needs_answer(each), not each.sheet) for each in self._sources]:
            self.list.setCurrentRow(ranks.index(min(ranks)))

    def _take_destination(self) -> None:
        self.edited.emit()
        self._show_state()

    def _show_current(self, at: int) -> None:
        self.form.show_source(self._sources[at])
        self._try_current()

    def _take(self, source: Source) -> None:
        self._sources[at := self.list.currentRow()] = self._set_by_hand[_identity(source)] = source
        self.list.item(at).setText(_list_entry(source, self._sources))
        self.destination.suggest(self._sources)
        self.edited.emit()
        self._try_current()

    def _try_current(self) -> None:
        """Reads the source on show in the background, to say what importing it would give."""
        source, self._cautions = self.form.source, []
        self._trials.drop()
        self._show_state()
        if source.sheet and not (source.is_empty or _open_columns(source)):
            self._trials.start("Reading", partial(_tried, source.confirmed()), self._show_trial, self._show_refusal)

    def _show_trial(self, trial: tuple[TableRead, str]) -> None:
        table, summary = trial
        self.form.preview.show_outcome(summary, table.left_out)
        warnings = (
            f"Row {each.row}: " * bool(each.row) + each.message
            for each in table.sheet.notes
            if each.severity == "warning"
        )
        self._cautions = list(dict.fromkeys(map(_for_this_step, warnings)))
        if (more := len(self._cautions) - MAX_CAUTIONS) > 0:
            self._cautions[MAX_CAUTIONS:] = [f"The Data page will list {counted(more, 'more warning')}."]
        self._show_state()

    def _show_refusal(self, error: BaseException) -> None:
        if isinstance(error, AmbiguousSource):
            self.show_ambiguity(error)
        elif isinstance(error, InputError):
            self._show_state(str(error).partition("\n")[0])
        else:
            self._trials.failed.emit(error)

    def _show_state(self, ambiguity: str = "") -> None:
        read = [source for source in self._sources if source.sheet]
        unsettled = [each.grid.label for each in read if _needs_answer(each)]
        question, answers = self._question()
        advice = [f"Choose {listed(unsettled, 3)} in the list: there is a question about it."] * bool(unsettled)
        if copies := next(
            (each.copies for each in read if sum(other.grid.name in each.copies for other in read) > 1), ()
        ):
            advice.append(f'{listed(copies)} will be joined. If one is a copy, set it to "Don\'t read it".')
        advice += self._cautions if read else ["Choose what to read it as."]
        sheets, joined = [each.sheet for each in read if each.sheet], self.destination.joined
        needs_no_stock = has_any(sheets, PLACE_LISTS) or has_own_places(joined) or is_for_waves(joined, read)
        advice += [ONLY_ORDERS] * (has_any(sheets, ORDER_LISTS) and not needs_no_stock)
        advice += self.destination.cautions(read)
        self.questions.say(ambiguity or question or "\n".join(advice), answers)
        self.changed.emit()

    def _question(self) -> tuple[str, list[Answer]]:
        """Returns the first thing to settle about the source on show, with the likely answers."""
        source, form = self.form.source, self.form
        if source.other_sheets:
            names = sheet_answers(source)
            return f"{sheet_question(source)} Which is it?", [
                (name, partial(form.choose_sheet, name)) for name in names
            ]
        if not (source.sheet and (columns := _open_columns(source))):
            return "", []
        name, positions = columns[0], source.candidates(columns[0])[:MAX_ANSWERS]
        answers: list[Answer] = [(with_examples(source, at), partial(form.choose_column, name, at)) for at in positions]
        if name not in source.sheet.required:
            answers.append(("None of these", partial(form.choose_column, name, None)))
        reason = "More than one looks like it." if name in source.header.doubts else "No header clearly says so."
        question = f"Which column is the {column_word(name)}? {reason} Choose one here, or in the boxes above."
        return "\n".join((*(each.message for each in basket_warning(source)), question)), answers

    def show_ambiguity(self, ambiguity: AmbiguousSource) -> None:
        self.list.setCurrentRow(next(at for at, each in enumerate(self._sources) if each.grid is ambiguity.source.grid))
        if cell := ambiguity.cell:
            self._show_state(f"{cell.complaint} No other cell settles it. Choose what {QUESTIONS[cell.question][0]}.")
            self.form.answers[cell.question].setFocus()
        else:
            self._show_state()


def _for_this_step(warning: str) -> str:
    """Words a warning for one who is importing now, and has no use for the command line's options."""
    return without_flags(warning).replace(" when importing", " in the boxes above")


def _identity(source: Source) -> tuple[Path, str]:
    return source.grid.file, source.grid.name


def _as_set(fresh: Source, by_hand: Source | None) -> Source:
    """Applies the user's choices to the rows as they are now, as the file may have been corrected meanwhile."""
    if by_hand is None or len(fresh.grid.columns) != len(by_hand.grid.columns):
        return fresh
    row = by_hand.header.row
    has_same_header = row < 0 or (row < fresh.grid.height and fresh.grid.row(row) == by_hand.grid.row(row))
    return replace(by_hand, grid=fresh.grid, known_skus=fresh.known_skus) if has_same_header else fresh


def _open_columns(source: Source) -> list[str]:
    return [*source.header.missing(source.sheet), *source.header.doubts] if source.sheet and not source.is_empty else []


def _needs_answer(source: Source) -> bool:
    return bool(source.other_sheets or _open_columns(source))


def _tried(source: Source, monitor: Monitor) -> tuple[TableRead, str]:
    """Reads a source, and sums up in a line what that gives."""
    sheet = (table := read_table(source, monitor)).sheet
    sheet = order_lines(sheet) if sheet.schema is PICK_LIST else sheet
    rows = f"{counted(len(sheet), 'row')} read, {sheet.left_out:,} left out"
    return table, str(sheet_summary(sheet)) if sheet.schema is ORDERS and len(sheet) else rows


def _list_entry(source: Source, sources: list[Source]) -> str:
    grid = source.grid
    rows = counted(grid.height - source.header.row - 1, "row")
    reading = f"{source.sheet.name}, {rows}" if source.sheet else "not read"
    reading = "needs an answer" if _needs_answer(source) else reading
    return f"{grid.file.name if sum(each.grid.file == grid.file for each in sources) == 1 else grid.name}\n{reading}"
