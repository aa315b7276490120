"""The Zones page's own settings: the rules of a run, and what the estimate rests on."""

import math
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from engine import Options, Site
from engine.planners.zones.saving.estimates import DEFAULT_PAYBACK_WEEKS
from engine.site.orders import orders_a_week
from engine.site.settings import SETTING_COLUMNS
from engine.solving.options import OPTION_RANGES
from ui.planners.run_settings import RunSettings
from ui.widgets.fields import combo_box, count_box, set_value, setting_box

ESTIMATE = (
    ("walking_speed", "Walking", " m/s"),
    ("labour_cost", "An hour costs", ""),
    ("move_minutes", "A move takes", " min"),
    ("orders_a_week", "Orders a week", ""),
)
NO_CAP, ANY_TIME, EVEN = -1, 0, 100
PAYBACK = "Run gives the plan that saves most over this time, after the cost of its moves."
UNDATED = "This needs dates on the orders, or Orders a week under Advanced."


class ZoneSettings(QObject):
    estimate_changed = Signal(str, float)

    def __init__(self, settings: RunSettings) -> None:
        super().__init__(settings)
        self.max_moves = count_box(OPTION_RANGES["max_moves"], 0)
        self.max_load = count_box(OPTION_RANGES["max_load"], EVEN, " %", times=100)
        self.payback = count_box(OPTION_RANGES["payback_weeks"], DEFAULT_PAYBACK_WEEKS, " weeks")
        self.payback.setMinimum(ANY_TIME)
        self.max_moves.setMinimum(NO_CAP)
        self.max_moves.setValue(NO_CAP)
        self._dated = True
        self.blocks = combo_box([("may change", False), ("are kept", True)])
        self.estimate = {name: setting_box(SETTING_COLUMNS[name], unit) for name, _, unit in ESTIMATE}
        for box in (self.payback, self.max_moves, self.max_load):
            box.setSpecialValueText("no limit")
        self.estimate["orders_a_week"].setSpecialValueText("by the dates")
        settings.add("Pay back in", self.payback, PAYBACK)
        settings.add("Most moves", self.max_moves, "At most this many stored SKUs change place.")
        settings.offer_holdout()
        settings.add("Blocks", self.blocks, "Whether a stored SKU may leave its block of aisles.", advanced=True)
        settings.add("Busiest zone", self.max_load, "The most picks of a zone, against the zones' mean.", advanced=True)
        for name, title, _ in ESTIMATE:
            settings.add(title, self.estimate[name], SETTING_COLUMNS[name].meaning, advanced=True)
            self.estimate[name].valueChanged.connect(partial(self.estimate_changed.emit, name))

    def show_site(self, site: Site) -> None:
        """Offers a payback time only where the orders of a week are known."""
        self._dated = "Orders" in site.tables and bool(orders_a_week(site))
        self.payback.setEnabled(self._dated)
        self.payback.setToolTip(PAYBACK if self._dated else UNDATED)

    def show_cap(self, moves: int) -> None:
        """Has the next run search under this cap alone."""
        self.max_moves.setValue(moves)
        self.payback.setValue(ANY_TIME)

    def show_options(self, options: Options) -> None:
        set_value(self.payback, math.ceil(options.payback_weeks or ANY_TIME))
        set_value(self.max_moves, NO_CAP if options.max_moves is None else options.max_moves)
        set_value(self.max_load, 100 * (options.max_load or 1))
        set_value(self.blocks, options.keep_blocks)

    def added_to(self, options: Options) -> Options:
        moves, load = self.max_moves.value(), self.max_load.value()
        return replace(
            options,
            max_moves=None if moves == NO_CAP else moves,
            payback_weeks=self.payback.value() if self._dated and self.payback.value() != ANY_TIME else None,
            max_load=None if load == EVEN else load / 100,
            keep_blocks=self.blocks.currentData(),
        )
