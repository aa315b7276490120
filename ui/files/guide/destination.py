"""Where an import goes: into a new warehouse, or in place of or below the sheets of the open one."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QRadioButton, QWidget

from engine import Monitor
from engine.reading.importing import ImportMode, imported
from engine.reading.lists.sheets import LISTS, STOCK_LISTS, has_order_lines
from engine.reading.recognition.samples import loose_key
from engine.reading.repeats import Repeats, repeats_among
from engine.reading.sources import Source
from engine.reading.tables.tote_stock import is_tote_stock
from engine.site.deliveries import has_rest
from engine.site.draft import Draft
from engine.site.schema import DELIVERIES, NEXT_WAVE, ORDERS, PODS, SKUS
from engine.wording import listed
from ui.files.guide.questions import ORDER_LISTS, has_any, has_own_places
from ui.widgets.basics import framed, label, row

ADD_ROWS, ADD_ORDERS = "Add rows to these sheets", "Add the orders, replace the stock"
ADD_ONLY_ORDERS, ADD_DELIVERY = "Add the orders, replace the others", "Add the delivery, replace the stock"
REST_REPLACED = "This replaces what did not fit of the last delivery. To keep that too, add the new delivery to it."
REPLACE_SHEETS, REPLACE_COLUMNS = "Replace these sheets", "Replace these columns"
REPLACE_TOTES, REPLACE_WAVE = "Replace the tote stock", "Replace the next wave"
UPDATE_SKUS = "Update only these SKUs"
LOTS_STAY = "Your lots stay, and Waves counts its saving and its refill list again from this stock."
TELLING_SKUS = 20  # orders for so many SKUs, none of them known, are another warehouse's


class Destination(QWidget):
    """The destination suggests the likeliest choice until the user makes one. It is empty if nothing can be joined."""

    chosen = Signal()

    def __init__(self, own: Draft, name: str) -> None:
        """Offers to import into `own`, the user's open warehouse, unless that is empty."""
        super().__init__()
        self._own, self._is_chosen, self._repeats = own, False, Repeats([], False)
        self.modes = {
            None: QRadioButton("Start a new warehouse"),
            ImportMode.REPLACE: QRadioButton(REPLACE_SHEETS),
            ImportMode.APPEND: QRadioButton(ADD_ROWS),
        }
        self.modes[None].setToolTip("The open warehouse is closed, after you have had the chance to save it.")
        self.modes[ImportMode.REPLACE].setToolTip("The sheets and the SKUs' columns that the files lack stay.")
        self.modes[ImportMode.APPEND].setToolTip(
            "Order lines that are there are left out; a known SKU or place is updated."
        )
        new, *others = self.modes.values()
        new.setChecked(True)
        choice = framed(row(new, label(f"or, in '{name[:24]}':", "muted"), *others, spacing=12))
        self.setLayout(row(choice))
        choice.setVisible(bool(own.filled))
        for each in self.modes.values():
            each.clicked.connect(self._choose)

    @property
    def mode(self) -> ImportMode | None:
        """Gives how to import into the open warehouse, or None for a new one."""
        return next(mode for mode, button in self.modes.items() if button.isChecked())

    @property
    def joined(self) -> Draft:
        """Gives the warehouse that the files go into, which is empty if it is a new one."""
        return self._own if self.mode else Draft("")

    def cautions(self, sources: Sequence[Source]) -> list[str]:
        """Says what importing these sources would do that the user may not think of."""
        if self.mode is None:
            return []
        sheets = [source.sheet for source in sources if source.sheet]
        is_added = self.mode is ImportMode.APPEND and not has_any(sheets, ORDER_LISTS)
        drops_rest = DELIVERIES in sheets and not is_added and has_rest(self._own[DELIVERIES.name])
        return [*[REST_REPLACED] * drops_rest, *self._of_repeats(), *self._of_products(sources)]

    def _of_repeats(self) -> list[str]:
        if not self._repeats.labels:
            return []
        said = f"You have imported {listed(self._repeats.labels, 3)} before."
        if self.mode is ImportMode.APPEND:
            said += " Adding counts a line twice if it is read differently now."
        elif self._repeats.are_all_orders:
            said += " This reading takes the place of that one."
        else:
            said += " Replacing also drops the orders of your other files."
        if not self._repeats.are_all_orders:
            said += " To correct it, bring all your order files, and replace the orders."
        return [said]

    def _of_products(self, sources: Sequence[Source]) -> list[str]:
        if not (len(self._own[SKUS.name]) and (columns := _product_columns(sources))):
            return []
        said = f"On the SKUs sheet, this changes only {listed(columns, 4)}."
        if self.mode is ImportMode.REPLACE or (_way_of_adding(sources) == ADD_ONLY_ORDERS):
            fate = "count as empty" if is_tote_stock(columns) else "get a blank there"
            said += f" The SKUs that the file leaves out {fate}."
        return [said + f" {LOTS_STAY}" * is_tote_stock(columns)]

    def _choose(self) -> None:
        self._is_chosen = True
        self.chosen.emit()

    def suggest(self, sources: Sequence[Source]) -> None:
        """Words the choices for these sources, and takes the likeliest unless the user has made one."""
        replacing, adding = self.modes[ImportMode.REPLACE], self.modes[ImportMode.APPEND]
        replacing.setText(_way_of_replacing(sources))
        adding.setText(_way_of_adding(sources))
        adding.setHidden(replacing.text() == REPLACE_WAVE)  # only one wave can be next
        grids = [source.grid for source in sources if has_order_lines(source.sheet)]
        self._repeats = repeats_among(grids, self._own[ORDERS.name])
        if self._own.filled and (not self._is_chosen or (adding.isHidden() and adding.isChecked())):
            self.modes[self._likeliest(sources)].setChecked(True)

    def _likeliest(self, sources: Sequence[Source]) -> ImportMode | None:
        if self._repeats.are_all_orders:
            return ImportMode.REPLACE
        if self._are_of_another_warehouse(sources):
            return None
        sheets = [source.sheet for source in sources if source.sheet]
        if has_any(sheets, ORDER_LISTS):
            # The first real stock comes with the orders that belong to it.
            is_daily = has_own_places(self._own) or not has_any(sheets, (*STOCK_LISTS.values(), PODS))
            only_orders = all(map(has_order_lines, sheets))
            adds = only_orders or (is_daily and _way_of_adding(sources) in (ADD_ORDERS, ADD_ONLY_ORDERS))
        else:
            adds = _way_of_replacing(sources) == REPLACE_COLUMNS
        return ImportMode.APPEND if adds else ImportMode.REPLACE

    def _are_of_another_warehouse(self, sources: Sequence[Source]) -> bool:
        columns = (source.column("sku") for source in sources if has_order_lines(source.sheet))
        ordered = {loose_key(code) for column in columns if column for code in column.values}
        known = set(map(loose_key, self._own[ORDERS.name].keys("sku")))
        return min(len(ordered), len(known)) >= TELLING_SKUS and ordered.isdisjoint(known)


def _product_columns(sources: Sequence[Source]) -> list[str]:
    """Names the columns of the SKUs sheet that these sources have, beside the code."""
    given = {name for source in sources if source.sheet is SKUS for name in source.header.positions}
    return [column.name for column in SKUS.columns if column.name in given - {"sku"}]


def _way_of_replacing(sources: Sequence[Source]) -> str:
    names = {source.sheet.name for source in sources if source.sheet}
    if names == {SKUS.name}:
        return REPLACE_TOTES if is_tote_stock(_product_columns(sources)) else REPLACE_COLUMNS
    return REPLACE_WAVE if names == {NEXT_WAVE.name} else REPLACE_SHEETS


def _way_of_adding(sources: Sequence[Source]) -> str:
    """Words what adding these sources does. Of the day's exports, only the orders or else the delivery are added."""
    names = {source.sheet.name for source in sources if source.sheet}
    has_delivery = DELIVERIES.name in names
    stock = {*STOCK_LISTS, *[PODS.name] * has_delivery}  # beside a delivery, a list of pods is the day's stock
    has_stock = not names.isdisjoint(stock)
    if names == {SKUS.name}:
        return UPDATE_SKUS
    if not names <= {ORDERS.name, SKUS.name, DELIVERIES.name, NEXT_WAVE.name, *LISTS, *stock}:
        return ADD_ROWS
    if any(has_order_lines(source.sheet) for source in sources):
        has_others = has_delivery or not names.isdisjoint((SKUS.name, NEXT_WAVE.name))
        return ADD_ONLY_ORDERS if has_others else ADD_ORDERS if has_stock else ADD_ROWS
    return ADD_DELIVERY if has_delivery and has_stock and SKUS.name not in names else ADD_ROWS


def imported_into(draft: Draft, sources: Sequence[Source], mode: ImportMode | None, monitor: Monitor) -> Draft:
    """Imports as the destination says. Next week's orders extend the history, but its stock is all there is."""
    if mode is not ImportMode.APPEND or (adding := _way_of_adding(sources)) in (ADD_ROWS, UPDATE_SKUS):
        return imported(draft, sources, mode or ImportMode.APPEND, monitor)
    added = (DELIVERIES,) if adding == ADD_DELIVERY else ORDER_LISTS
    stocked = imported(draft, [each for each in sources if each.sheet not in added], ImportMode.REPLACE, monitor)
    draft = imported(stocked, [each for each in sources if each.sheet in added], mode, monitor)
    return replace(draft, notes=(*stocked.notes, *draft.notes))
