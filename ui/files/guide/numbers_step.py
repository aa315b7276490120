"""The step that lays out pods and aisles from a few numbers, for those who have no stock list."""

import numpy as np
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QFormLayout, QLineEdit, QSpinBox

from engine import Site
from engine.site.layouts.rebuilding import WarehouseShape
from engine.site.layouts.starter import suitable_aisles
from engine.wording import counted
from ui.widgets.basics import card, column, framed, label, row
from ui.widgets.fields import number_box, spin_box
from ui.widgets.steps import DialogStep

MAX_PLACES = 500_000
WIDTH = 620
GROUPS: dict[str, dict[str, tuple[str, float, int]]] = {
    "Pods": {"pods": ("Pods", 0, 100_000), "slots": ("Slots a pod", 1, 200)},
    "Picking aisles": {
        "aisles": ("Aisles", 0, 1000),
        "zones": ("Zones", 1, 200),
        "bays": ("Bays along an aisle", 1, 500),
        "levels": ("Shelf levels", 1, 30),
        "pitch": ("From aisle to aisle", 0.5, 100),
        "bay_length": ("Length of a bay", 0.1, 100),
    },
}


class NumbersStep(DialogStep):
    title, task = "Numbers", "How large is the warehouse?"

    def __init__(self, site: Site | None, keeps: bool) -> None:
        super().__init__()
        self._site, self.name = site, QLineEdit("My warehouse")
        self.keep = QCheckBox("Keep the orders and SKUs that are open, and replace only the pods and aisles")
        self.keep.setEnabled(site is not None)
        self.keep.setChecked(site is not None and keeps)
        self.boxes: dict[str, QSpinBox | QDoubleSpinBox] = {}
        start, cards = self._suggested() if self.keep.isChecked() else WarehouseShape(), []
        for group, members in GROUPS.items():
            form = QFormLayout()
            for name, (title, least, most) in members.items():
                value = getattr(start, name)
                box = (
                    spin_box(int(least), most, value)
                    if isinstance(value, int)
                    else number_box(least, most, value, " m")
                )
                box.setKeyboardTracking(True)
                box.valueChanged.connect(self._show_size)
                self.boxes[name] = box
                form.addRow(title, box)
            cards.append(card(label(group, "strong"), form, None))
        self.summary = label(wrap=True)
        self.summary.setMinimumHeight(3 * self.fontMetrics().height())
        parts = (row(label("Name"), self.name), row(*cards, spacing=10), self.keep, self.summary)
        (form_sheet := framed(column(*parts, None, spacing=10))).setFixedWidth(WIDTH)
        self.setLayout(row(form_sheet, None))
        self.keep.toggled.connect(self._show_size)
        self._show_size()

    @property
    def shape(self) -> WarehouseShape:
        return WarehouseShape(**{name: box.value() for name, box in self.boxes.items()})  # type: ignore[arg-type]

    @property
    def _places(self) -> int:
        return max(self.shape.pods * self.shape.slots, self.shape.locations)

    @property
    def is_ready(self) -> bool:
        return 0 < self._places <= MAX_PLACES

    def _needs(self) -> tuple[int, int]:
        """Returns how many pod slots and picking locations the open site's SKUs need."""
        assert self._site
        return int(np.nansum(self._site.sku_values("required_slots"))), len(self._site.skus)

    def _suggested(self) -> WarehouseShape:
        slots, skus = self._needs()
        aisles, bays = suitable_aisles(max(1, skus))
        return WarehouseShape(pods=-(-slots // WarehouseShape().slots), aisles=aisles, bays=bays)

    def _show_size(self) -> None:
        shape, keeps = self.shape, self.keep.isChecked()
        slots = shape.pods * shape.slots
        said = [f"{counted(slots, 'pod slot')} and {counted(shape.locations, 'picking location')}, all empty."]
        if keeps:
            said.append("The SKUs need {:,} and {:,}.".format(*self._needs()))
            if self._site and "Cross aisles" in self._site.tables:
                said.append("The cross aisles give way to one at the rear.")
        else:
            said.append("Their codes are invented. Import your orders next.")
        if self._places > MAX_PLACES:
            said = [f"That is over {MAX_PLACES:,} places of one kind. Choose fewer."]
        self.summary.setText(" ".join(said))
        self.name.setEnabled(not keeps)
        self.changed.emit()
