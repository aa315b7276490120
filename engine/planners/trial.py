"""A saving as a forecast: what a trial plan, made without the latest orders, saved on them."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats
from engine.planners.figures import Saving, percent_saved
from engine.wording import counted

PARTS = 5  # of the held-out orders; the least and the most saved on one are the saving's range
MIN_HELD_OUT = {"order": 100, "wave": 5}  # with fewer, a part is mostly chance


class Trial(NamedTuple):
    """A trial holds the figures of the trial plan and of the baseline on the held-out orders or waves."""

    figures: Mapping[str, float]
    baseline: Mapping[str, float]
    key: str  # of the figure that the saving is of; less of it is better
    before: Floats  # these two by held-out order or wave, the oldest first: its part of that figure
    after: Floats
    unit: str = "order"

    @property
    def saved(self) -> float:
        return float(self.before.sum() - self.after.sum())

    @property
    def saving(self) -> Saving:
        percent = percent_saved(float(self.before.sum()), float(self.after.sum()))
        if len(self.before) < PARTS:
            return Saving(percent, None, None, too_few=self.unit)
        parts = zip(np.array_split(self.before, PARTS), np.array_split(self.after, PARTS), strict=True)
        # A part on which the baseline does nothing has no percentage of its own.
        found = [percent, *(percent_saved(float(old.sum()), float(new.sum())) for old, new in parts if old.any())]
        return Saving(percent, min(found), max(found), self.unit * (len(self.before) < MIN_HELD_OUT[self.unit]))

    def warnings(self, figure: str) -> list[str]:
        """Says if the saving of this `figure` cannot be relied on, and why."""
        saving, held_out = self.saving, counted(len(self.before), self.unit)
        if saving.too_few:
            needed = counted(MIN_HELD_OUT[self.unit], self.unit)
            return [
                f"There are too few {self.unit}s to tell what this plan will save: only {held_out} could test it, "
                f"and a forecast needs {needed}. Import a longer history."
            ]
        if saving.loses:
            return [f"This plan is no gain: on the latest {held_out}, it takes more {figure} than the baseline."]
        if saving.may_gain_nothing:
            return [f"This plan may save no {figure}: it saved none on a part of the latest {held_out}."]
        return []

    def remark(self) -> str:
        """Says how the saving was measured."""
        parts = (
            "" if self.saving.low is None else f" Its range is the least and the most saved on {PARTS} parts of those."
        )
        latest = counted(len(self.before), self.unit)
        return (
            f"The saving is a forecast: a trial plan was made without the latest {latest}, and scored on them.{parts}"
        )
