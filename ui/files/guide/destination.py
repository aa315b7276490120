"""Where an import goes: into a new warehouse, or in place of or below the sheets of the open one."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QRadioButton, QWidget

from engine import Monitor
from engine.reading.importing import ImportMode, imported
from engine.reading.lists.sheets import LISTS, STOCK_LISTS, has_order_lines
from engine.reading.recognition.samples import loose_key
from engine.reading.sources import Source
from engine.site.draft import Draft
from engine.site.schema import ORDERS
from ui.files.guide.questions import has_own_places
from ui.widgets.basics import framed, label, row

ADD_ROWS, ADD_ORDERS = "Add rows to these sheets", "Add the orders, replace the stock"
TELLING_SKUS = 20  # orders for so many SKUs, none of them known, are another warehouse's


class Destination(QWidget):
    """The destination suggests the likeliest choice until the user makes one. It is empty if nothing can be joined."""

    chosen = Signal()

    def __init__(self, own: Draft, name: str) -> None:
        """Offers to import into `own`, the user's open warehouse, unless that is empty."""
        super().__init__()
        self._own, self._is_chosen = own, False
        self.modes = {
            None: QRadioButton("Start a new warehouse"),
            ImportMode.REPLACE: QRadioButton("Replace these sheets"),
            ImportMode.APPEND: QRadioButton(ADD_ROWS),
        }
        self.modes[None].setToolTip("The open warehouse is closed, after you have had the chance to save it.")
        self.modes[ImportMode.REPLACE].setToolTip("The other sheets of the open warehouse stay.")
        self.modes[ImportMode.APPEND].setToolTip(
            "Order lines that are there are left out; a known SKU or place is updated."
        )
        new, *others = self.modes.values()
        new.setChecked(True)
        choice = framed(row(new, label(f"or, in {name[:24]}:", "muted"), *others, spacing=12))
        self.setLayout(row(choice))
        choice.setVisible(bool(own.filled))
        for each in self.modes.values():
            each.clicked.connect(self._choose)

    @property
    def mode(self) -> ImportMode | None:
        """Gives how to import into the open warehouse, or None for a new one."""
        return next(mode for mode, button in self.modes.items() if button.isChecked())

    @property
    def has_places(self) -> bool:
        """Tells whether the files go into a warehouse that has real places."""
        return self.mode is not None and has_own_places(self._own)

    def _choose(self) -> None:
        self._is_chosen = True
        self.chosen.emit()

    def suggest(self, sources: Sequence[Source]) -> None:
        self.modes[ImportMode.APPEND].setText(ADD_ORDERS if _are_orders_and_stock(sources) else ADD_ROWS)
        if self._is_chosen or not self._own.filled:
            return
        only_orders = all(not source.sheet or has_order_lines(source.sheet) for source in sources)
        adds = only_orders or (_are_orders_and_stock(sources) and has_own_places(self._own))
        joining = ImportMode.APPEND if adds else ImportMode.REPLACE
        self.modes[None if self._are_of_another_warehouse(sources) else joining].setChecked(True)

    def _are_of_another_warehouse(self, sources: Sequence[Source]) -> bool:
        columns = (source.column("sku") for source in sources if has_order_lines(source.sheet))
        ordered = {loose_key(code) for column in columns if column for code in column.values}
        known = set(map(loose_key, self._own[ORDERS.name].keys("sku")))
        return min(len(ordered), len(known)) >= TELLING_SKUS and ordered.isdisjoint(known)


def _are_orders_and_stock(sources: Sequence[Source]) -> bool:
    names = {source.sheet.name for source in sources if source.sheet}
    has_orders = any(has_order_lines(source.sheet) for source in sources)
    return has_orders and not names.isdisjoint(STOCK_LISTS) and names <= {ORDERS.name, *LISTS}


def imported_into(draft: Draft, sources: Sequence[Source], mode: ImportMode | None, monitor: Monitor) -> Draft:
    """Imports as the destination says. Next week's orders extend the history, but its stock is all there is."""
    if mode is not ImportMode.APPEND or not _are_orders_and_stock(sources):
        return imported(draft, sources, mode or ImportMode.APPEND, monitor)
    stocked = imported(
        draft, [each for each in sources if not has_order_lines(each.sheet)], ImportMode.REPLACE, monitor
    )
    draft = imported(stocked, [each for each in sources if has_order_lines(each.sheet)], mode, monitor)
    return replace(draft, notes=(*stocked.notes, *draft.notes))
