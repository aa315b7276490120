"""The Zones page's own settings: the rules of a run, and what the estimate rests on."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from engine import Options
from engine.site.settings import SETTING_COLUMNS
from ui.planners.run_settings import RunSettings
from ui.widgets.fields import combo_box, set_value, setting_box, spin_box

ESTIMATE = (
    ("walking_speed", "Walking", " m/s"),
    ("labour_cost", "An hour costs", ""),
    ("move_minutes", "A move takes", " min"),
    ("orders_a_week", "Orders a week", ""),
)
NO_CAP, EVEN = -1, 100


class ZoneSettings(QObject):
    estimate_changed = Signal(str, float)

    def __init__(self, settings: RunSettings) -> None:
        super().__init__(settings)
        self.max_moves, self.max_load = spin_box(NO_CAP, 9_999_999, NO_CAP), spin_box(EVEN, 9999, EVEN, " %")
        self.blocks = combo_box([("may change", False), ("are kept", True)])
        self.estimate = {name: setting_box(SETTING_COLUMNS[name], unit) for name, _, unit in ESTIMATE}
        for box in (self.max_moves, self.max_load):
            box.setSpecialValueText("no limit")
        self.estimate["orders_a_week"].setSpecialValueText("by the dates")
        settings.add("Most moves", self.max_moves, "At most this many stored SKUs change place.")
        settings.offer_holdout()
        settings.add("Blocks", self.blocks, "Whether a stored SKU may leave its block of aisles.", advanced=True)
        settings.add("Busiest zone", self.max_load, "The most picks of a zone, against the zones' mean.", advanced=True)
        for name, title, _ in ESTIMATE:
            settings.add(title, self.estimate[name], SETTING_COLUMNS[name].meaning, advanced=True)
            self.estimate[name].valueChanged.connect(partial(self.estimate_changed.emit, name))

    def show_options(self, options: Options) -> None:
        set_value(self.max_moves, NO_CAP if options.max_moves is None else options.max_moves)
        set_value(self.max_load, 100 * (options.max_load or 1))
        set_value(self.blocks, options.keep_blocks)

    def added_to(self, options: Options) -> Options:
        moves, load = self.max_moves.value(), self.max_load.value()
        return replace(
            options,
            max_moves=None if moves == NO_CAP else moves,
            max_load=None if load == EVEN else load / 100,
            keep_blocks=self.blocks.currentData(),
        )
