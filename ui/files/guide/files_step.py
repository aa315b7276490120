"""The first step of an import: which files Slotwise needs, and which it has been given."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from engine.reading.sources import Source
from engine.site.draft import Draft
from engine.site.schema import ORDERS
from engine.wording import listed
from ui.files.guide.questions import ORDER_LISTS, PLACE_LISTS, has_own_places, is_for_waves
from ui.widgets.basics import button, card, column, framed, label, replace_widgets, row, scrolling
from ui.widgets.steps import DialogStep

ORDERS_NEEDED = "An export with an order number and a SKU on each line. A few months with their dates are best."
STOCK_NEEDED = "A report of which SKU is in which bin. A pick list that names the bins does for both."
NO_ORDERS = "Not yet. Nothing can be planned without them."
NO_STOCK = "Not yet. Waves needs none. For Pods and Zones, Slotwise invents a warehouse without it."
NEW_TASK, JOINING_TASK = "Bring your orders and your stock", "Bring the files that are new"
ANY_FORMAT = "Excel workbooks or CSV files, just as your system writes them."
ANY_KIND = "Orders, stock, a delivery, pack sizes, tote stock or the next wave, in Excel workbooks or CSV files."


class FilesStep(DialogStep):
    title, task = "Files", NEW_TASK
    files_wanted, numbers_wanted = Signal(), Signal()
    removed = Signal(Path)

    def __init__(self) -> None:
        super().__init__()
        self.is_complete = self._has_files = False
        self.note, self.orders, self.stock = label(role="banner", wrap=True), _Need(), _Need()
        self.choose_button = button("Choose files…", self.files_wanted.emit, "primary")
        self.numbers_button = button("No stock list? Lay out a warehouse from numbers", self.numbers_wanted.emit)
        self.remove_buttons: list[QPushButton] = []
        self._files = column(spacing=2)
        for each in (self.choose_button, self.numbers_button):
            each.setAutoDefault(False)
        self._kinds = label(role="muted")
        invitation = (label("Drop your exports here", "title"), self._kinds, self.choose_button)
        centred = (row(None, part, None) for part in invitation)
        drop = scrolling(column(None, *centred, row(None, self._files, None), None, margin=12, spacing=10))
        needs = row(
            card(label("Your orders", "heading"), label(ORDERS_NEEDED, wrap=True), self.orders, None),
            card(label("Your stock", "heading"), label(STOCK_NEEDED, wrap=True), self.stock, None),
            spacing=8,
        )
        for at in range(2):
            needs.setStretch(at, 1)
        self.needs = framed(needs)
        self.setLayout(layout := column(self.note, self.needs, framed(column(drop, margin=4), "drop"), spacing=8))
        layout.setStretch(2, 1)
        self.say("")

    @property
    def is_ready(self) -> bool:
        return self._has_files

    def say(self, note: str) -> None:
        self.note.setText(note)
        self.note.setVisible(bool(note))

    def show_files(self, paths: Sequence[Path], sources: Sequence[Source], own: Draft) -> None:
        """Lists the files, and says what is still missing. `own` is the warehouse that they would join."""
        orders, stock = (
            list(dict.fromkeys(each.grid.file.name for each in sources if each.sheet in kinds))
            for kinds in (ORDER_LISTS, PLACE_LISTS)
        )
        has_orders, has_stock = ORDERS.name in own.filled, has_own_places(own)
        self.orders.show_met(orders, False, NO_ORDERS)
        self.stock.show_met(stock, has_stock, NO_STOCK)
        # A warehouse that has its orders is under way, and takes any kind of file.
        self.task = JOINING_TASK if has_orders else NEW_TASK
        self.needs.setHidden(has_orders)
        self._kinds.setText(ANY_KIND if has_orders else ANY_FORMAT)
        is_enough = has_orders or (orders and (stock or has_stock or is_for_waves(own, sources)))
        self._has_files, self.is_complete = bool(paths), bool(paths and is_enough)
        self.remove_buttons = [button("Remove", partial(self.removed.emit, path)) for path in paths]
        lines = (
            row(label(path.name), None, label(_read_as(path, sources), "muted"), each, spacing=24)
            for path, each in zip(paths, self.remove_buttons, strict=True)
        )
        replace_widgets(self._files, *map(framed, lines))
        self.choose_button.setText("Add another file…" if paths else "Choose files…")
        self.numbers_button.setHidden(bool(paths))
        self.changed.emit()


def _read_as(path: Path, sources: Sequence[Source]) -> str:
    file = path.resolve()
    names = (each.sheet.name for each in sources if each.sheet and file in (each.grid.file, each.grid.file.parent))
    return listed(list(dict.fromkeys(names)) or ["not read"], 3)


class _Need(QWidget):
    """This line says where one of the two things that a plan needs comes from, or what follows without it."""

    def __init__(self) -> None:
        super().__init__()
        self._met, self._lacking = label(role="good", wrap=True), label(role="muted", wrap=True)
        self.setLayout(column(self._met, self._lacking, spacing=0))

    @property
    def shown(self) -> QLabel:
        return self._lacking if self._met.isHidden() else self._met

    def show_met(self, files: Sequence[str], is_there: bool, otherwise: str) -> None:
        self._met.setText(f"✓ {listed(files, 3)}" if files else "✓ The open warehouse has it.")
        self._lacking.setText(otherwise)
        self._met.setVisible(bool(files) or is_there)
        self._lacking.setHidden(bool(files) or is_there)
