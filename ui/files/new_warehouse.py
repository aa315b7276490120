"""The dialog that lays out pods and aisles from a few numbers."""

import numpy as np
from PySide6.QtWidgets import QCheckBox, QDialog, QDoubleSpinBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from engine import Site
from engine.site.layouts.rebuilding import WarehouseShape
from engine.site.layouts.starter import suitable_aisles
from engine.wording import counted
from ui.widgets.basics import card, column, label, row
from ui.widgets.dialogs import ok_or_cancel
from ui.widgets.fields import number_box, spin_box

MAX_PLACES = 500_000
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


class NewWarehouseDialog(QDialog):
    def __init__(self, parent: QWidget, site: Site | None, is_sample: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("New warehouse")
        self._site, self.name = site, QLineEdit("My warehouse")
        self.keep = QCheckBox("Keep the orders and SKUs that are open, and replace only the pods and aisles")
        self.keep.setEnabled(site is not None)
        self.keep.setChecked(site is not None and not is_sample)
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
        self.summary, self._buttons = label(wrap=True), ok_or_cancel(self, "Lay it out")
        self.summary.setMinimumHeight(3 * self.fontMetrics().height())
        parts = (row(label("Name"), self.name), row(*cards, spacing=10), self.keep, self.summary, self._buttons)
        self.setLayout(column(*parts, margin=14, spacing=10))
        self.keep.toggled.connect(self._show_size)
        self._show_size()

    @property
    def shape(self) -> WarehouseShape:
        return WarehouseShape(**{name: box.value() for name, box in self.boxes.items()})  # type: ignore[arg-type]

    def _needs(self) -> tuple[int, int]:
        """Returns how many pod slots and picking locations the open site's SKUs need."""
        assert self._site
        return int(np.nansum(self._site.sku_values("required_slots"))), len(self._site.skus)

    def _suggested(self) -> WarehouseShape:
        slots, skus = self._needs()
        aisles, bays = suitable_aisles(max(1, skus))
        return WarehouseShape(pods=-(-slots // WarehouseShape().slots), aisles=aisles, bays=bays)

    def _show_size(self) -> None:
        shape, with_kept_run = self.shape, self.keep.isChecked()
        slots = shape.pods * shape.slots
        said = [f"{counted(slots, 'pod slot')} and {counted(shape.locations, 'picking location')}, all empty."]
        if with_kept_run:
            said.append("The SKUs need {:,} and {:,}.".format(*self._needs()))
            if self._site and "Cross aisles" in self._site.tables:
                said.append("The cross aisles give way to one at the rear.")
        else:
            said.append("Import your orders and stock next.")
        if too_many := max(slots, shape.locations) > MAX_PLACES:
            said = [f"That is over {MAX_PLACES:,} places of one kind. Choose fewer."]
        self.summary.setText(" ".join(said))
        self.name.setEnabled(not with_kept_run)
        for each in self._buttons.buttons():
            accepts = self._buttons.buttonRole(each) == self._buttons.ButtonRole.AcceptRole
            each.setEnabled(not accepts or (not too_many and slots + shape.locations > 0))
