"""Where an import goes: into a new warehouse, or in place of or below the sheets of the open one."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QRadioButton, QWidget

from engine import Monitor
from engine.reading.importing import ImportMode, imported
from engine.reading.lists.sheets import LISTS, STOCK_LISTS, has_order_lines
from engine.reading.recognition.samples import loose_key
from engine.reading.sources import Source
from engine.site.deliveries import has_rest
from engine.site.draft import Draft
from engine.site.schema import DELIVERIES, NEXT_WAVE, ORDERS, PODS, Sheet
from ui.files.guide.questions import ORDER_LISTS, has_any, has_own_places
from ui.widgets.basics import framed, label, row

ADD_ROWS, ADD_ORDERS = "Add rows to these sheets", "Add the orders, replace the stock"
ADD_ONLY_ORDERS, ADD_DELIVERY = "Add the orders, replace the others", "Add the delivery, replace the stock"
REST_REPLACED = "This replaces what did not fit of the last delivery. To keep that too, add the new delivery to it."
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

    def cautions(self, sheets: Collection[Sheet]) -> list[str]:
        """Says what importing these sheets would drop that the user may not think of."""
        is_added = self.mode is ImportMode.APPEND and not has_any(sheets, ORDER_LISTS)
        is_replaced = self.mode is not None and DELIVERIES in sheets and not is_added
        return [REST_REPLACED] * (is_replaced and has_rest(self._own[DELIVERIES.name]))

    def _choose(self) -> None:
        self._is_chosen = True
        self.chosen.emit()

    def suggest(self, sources: Sequence[Source]) -> None:
        self.modes[ImportMode.APPEND].setText(adding := _way_of_adding(sources))
        if self._is_chosen or not self._own.filled:
            return
        only_orders = all(not source.sheet or has_order_lines(source.sheet) for source in sources)
        adds = only_orders or (adding in (ADD_ORDERS, ADD_ONLY_ORDERS) and has_own_places(self._own))
        joining = ImportMode.APPEND if adds else ImportMode.REPLACE
        self.modes[None if self._are_of_another_warehouse(sources) else joining].setChecked(True)

    def _are_of_another_warehouse(self, sources: Sequence[Source]) -> bool:
        columns = (source.column("sku") for source in sources if has_order_lines(source.sheet))
        ordered = {loose_key(code) for column in columns if column for code in column.values}
        known = set(map(loose_key, self._own[ORDERS.name].keys("sku")))
        return min(len(ordered), len(known)) >= TELLING_SKUS and ordered.isdisjoint(known)


def _way_of_adding(sources: Sequence[Source]) -> str:
    """Words what adding these sources does. Of the day's exports, only the orders or else the delivery are added."""
    names = {source.sheet.name for source in sources if source.sheet}
    has_delivery = DELIVERIES.name in names
    stock = {*STOCK_LISTS, *[PODS.name] * has_delivery}  # beside a delivery, a list of pods is the day's stock
    has_stock = not names.isdisjoint(stock)
    if not names <= {ORDERS.name, DELIVERIES.name, NEXT_WAVE.name, *LISTS, *stock}:
        return ADD_ROWS
    if any(has_order_lines(source.sheet) for source in sources):
        return ADD_ONLY_ORDERS if has_delivery else ADD_ORDERS if has_stock else ADD_ROWS
    return ADD_DELIVERY if has_delivery and has_stock else ADD_ROWS


def imported_into(draft: Draft, sources: Sequence[Source], mode: ImportMode | None, monitor: Monitor) -> Draft:
    """Imports as the destination says. Next week's orders extend the history, but its stock is all there is."""
    if mode is not ImportMode.APPEND or (adding := _way_of_adding(sources)) == ADD_ROWS:
        return imported(draft, sources, mode or ImportMode.APPEND, monitor)
    added = (DELIVERIES,) if adding == ADD_DELIVERY else ORDER_LISTS
    stocked = imported(draft, [each for each in sources if each.sheet not in added], ImportMode.REPLACE, monitor)
    draft = imported(stocked, [each for each in sources if each.sheet in added], mode, monitor)
    return replace(draft, notes=(*stocked.notes, *draft.notes))
