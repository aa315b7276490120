"""The dialog in which the racks and machines of the two stores are set."""

from collections.abc import Mapping

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QGridLayout, QWidget

from engine.planners.waves.equipment import Equipment
from engine.site.settings import EQUIPMENT, SETTING_COLUMNS
from ui.widgets.basics import card, column, label
from ui.widgets.fields import setting_box
from ui.widgets.table import FrameTable

UNITS = {"speed": " m/s", "acceleration": " m/s²", "handling": " s", "seconds": " s"}
UNITS |= dict.fromkeys(("width", "depth", "height", "travel"), " m")
TITLES = {"rgvs": "Vehicles", "fill_seconds": "Filling a tote"}
Buttons = QDialogButtonBox.StandardButton


class EquipmentDialog(QDialog):
    def __init__(self, parent: QWidget, settings: Mapping[str, float]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Racks and equipment")
        self.boxes, grid = {}, QGridLayout()
        for place, (group, members) in enumerate(EQUIPMENT.items()):
            form = QFormLayout()
            form.setVerticalSpacing(3)
            for setting in members:
                owner, _, part = setting.name.rpartition("_")
                box = self.boxes[setting.name] = setting_box(setting, UNITS.get(part, ""))
                box.setValue(settings[setting.name])
                box.valueChanged.connect(self._show_throughput)
                title = f"{owner} {part}" if owner in ("hoist", "shuttle", "lift") else part
                form.addRow(TITLES.get(setting.name, title.capitalize()), box)
            grid.addWidget(card(label(group, "strong"), form, None, margin=8, spacing=3), *divmod(place, 3))
        self.table, self.verdict = FrameTable(), label(wrap=True)
        self.table.setMinimumWidth(620)
        self.table.setFixedHeight(5 * self.table.verticalHeader().defaultSectionSize() + 10)
        buttons = QDialogButtonBox(Buttons.Ok | Buttons.Cancel | Buttons.RestoreDefaults)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.button(Buttons.RestoreDefaults).clicked.connect(self._restore)
        self.setLayout(column(grid, card(self.table, self.verdict, margin=8), buttons, margin=10))
        self._show_throughput()

    @property
    def values(self) -> dict[str, float]:
        return {name: box.value() for name, box in self.boxes.items()}

    def _restore(self) -> None:
        for name, box in self.boxes.items():
            box.setValue(SETTING_COLUMNS[name].default or 0)

    def _show_throughput(self) -> None:
        equipment = Equipment(self.values)
        self.table.show_frame(equipment.table().round(1))
        self.verdict.setText(equipment.describe())
