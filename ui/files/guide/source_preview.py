"""The columns step's view of one source's rows: the first ones, and those that reading leaves out."""

from collections.abc import Sequence

from PySide6.QtWidgets import QTabBar, QTableWidget, QTableWidgetItem, QWidget

from engine.reading.grid import column_letters
from engine.reading.sources import Source
from engine.reading.tables.rows import LeftOut
from engine.site.cells.notation import as_text
from ui.app.theme import ink
from ui.widgets.basics import column, label, row
from ui.widgets.table import fit_columns, style_table

FIRST_ROWS, ROWS_PER_REASON = 100, 200
MAX_CELLS = 20_000  # more would take long enough to be felt


def column_title(source: Source, position: int) -> str:
    title = source.header.titles[position] if source.sheet else ""
    return f"{column_letters(position)}: {' '.join(title.split())[:60]}".removesuffix(": ")


def filled_width(source: Source) -> int:
    return max((at + 1 for at, cells in enumerate(source.grid.columns) if cells.distinct != [""]), default=0)


class SourcePreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._source: Source
        self._left_out: Sequence[LeftOut] = ()
        self.tabs, self.table = QTabBar(drawBase=False, expanding=False), QTableWidget()
        self.summary, self._shortened = label(wrap=True), label(role="muted")
        self.tabs.addTab("First rows")
        self.tabs.addTab("")
        style_table(self.table)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.setLayout(
            column(row(self.tabs, None, self._shortened), self.table, row(self.summary, margin=4), spacing=2)
        )
        self.tabs.currentChanged.connect(self._fill)

    def show_source(self, source: Source) -> None:
        self._source = source
        self.show_outcome("", None)

    def show_outcome(self, summary: str, left_out: Sequence[LeftOut] | None) -> None:
        """Shows what reading the source gives. `left_out` is None while that is not known."""
        self._left_out, count = left_out or (), sum(len(each.rows) for each in left_out or ())
        self.summary.setText(summary)
        self.tabs.setTabText(1, "Rows left out" if left_out is None else f"Rows left out ({count:,})")
        self.tabs.setTabEnabled(1, count > 0)
        self._fill()

    def _fill(self) -> None:
        source, table, roles = self._source, self.table, _roles(self._source)
        # In a wide file, the columns that matter would be far out of sight.
        positions = sorted(range(filled_width(source)), key=lambda at: at not in roles)
        rows, reasons = self._shown_rows(max(10, MAX_CELLS // max(1, len(positions)))), self.tabs.currentIndex()
        table.clear()
        table.setRowCount(len(rows))
        table.setColumnCount(reasons + len(positions))
        table.setVerticalHeaderLabels([str(each + 1) for each in rows])
        titles = [f"{column_title(source, at)}\n{roles.get(at, 'not read')}" for at in positions]
        table.setHorizontalHeaderLabels(["Left out as a row"] * reasons + titles)
        for line, (each, reason) in enumerate(rows.items()):
            if reasons:
                table.setItem(line, 0, QTableWidgetItem(reason.partition(" (")[0]))
            for place, at in enumerate(positions, reasons):
                table.setItem(line, place, item := QTableWidgetItem(as_text(source.grid.columns[at].at(each))[:200]))
                item.setForeground(ink("text" if at in roles else "faint"))
        fit_columns(table, most=260)

    def _shown_rows(self, most: int) -> dict[int, str]:
        """Returns the rows of the current tab, each with the reason if it is left out."""
        self._shortened.clear()
        if self.tabs.currentIndex() == 0:
            first = self._source.header.row + 1 if self._source.sheet else 0
            return dict.fromkeys(range(first, min(self._source.grid.height, first + min(most, FIRST_ROWS))), "")
        most = min(ROWS_PER_REASON, most // max(1, len(self._left_out)) + 1)
        if any(len(each.rows) > most for each in self._left_out):
            self._shortened.setText(f"The first {most} of each kind are shown.")
        return {row: each.reason for each in self._left_out for row in each.rows[:most].tolist()}


def _roles(source: Source) -> dict[int, str]:
    """Says, for each position that is or may be read, what it is read as."""
    if not source.sheet:
        return {}
    doubted = {at: f"{name}?" for name, positions in source.header.doubts.items() for at in positions}
    return doubted | {at: f"→ {name}" for name, at in source.header.positions.items()}
