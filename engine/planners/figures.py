"""How a figure is named and shown, alone and against its baseline."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from engine.wording import counted

NO_GAIN = 0.05  # per cent; less would be shown as 0.0%


class Figure(NamedTuple):
    title: str
    meaning: str
    decimals: int = 0
    higher_is_better: bool = False
    unit: str = ""

    def text(self, value: float) -> str:
        return f"{value:,.{self.decimals_for(value)}f}"

    def decimals_for(self, value: float) -> int:
        """Returns the figure's decimals, or as many more as it takes not to show a small value as zero."""
        small = 1e-9 < abs(value) < 10.0**-self.decimals
        return 1 - math.floor(math.log10(abs(value))) if small else self.decimals

    def limit_text(self, bound: float) -> str:
        """Shows a bound, rounded to the side on which it still holds."""
        step = 10.0 ** -self.decimals_for(bound)
        return self.text(
            step * (math.ceil(bound / step - 1e-6) if self.higher_is_better else math.floor(bound / step + 1e-6))
        )


def percent_saved(before: float, after: float) -> float:
    return 100 * (before - after) / abs(before) if before else 0.0


def percent_text(percent: float) -> str:
    """Shows whole per cent, or tenths of one below 1."""
    decimals = int(NO_GAIN <= abs(percent) < 0.95)
    return f"{round(percent, decimals) + 0.0:.{decimals}f}%".replace("-", "−")


def hours_text(estimate: Mapping[str, float | None]) -> str:
    """Gives the hours that an estimate saves, as roughly as they are known, or nothing if it saves none."""
    weekly = estimate["hours_saved_a_week"]
    hours, period = (weekly, "a week") if weekly else (estimate["hours_saved_per_1000_orders"] or 0, "per 1,000 orders")
    if (minutes := round(60 * hours)) < 1:
        return ""
    if minutes < 58:
        return f"about {counted(minutes if minutes < 10 else 5 * round(minutes / 5), 'minute')} {period}"
    rough = round(float(hours), int(hours < 5))
    return f"about {rough:,g} hour{'s' * (rough != 1)} {period}"


class Saving(NamedTuple):
    """A saving is the gain on the baseline in per cent, with its range if that can be told."""

    percent: float
    low: float | None
    high: float | None
    too_few: str = ""  # what the history has too few of, if it is too short to rely on

    @property
    def may_gain_nothing(self) -> bool:
        return self.low is not None and self.low < NO_GAIN

    @property
    def loses(self) -> bool:
        return self.high is not None and self.high < -NO_GAIN

    @property
    def doubtful(self) -> bool:
        return bool(self.too_few) or self.may_gain_nothing

    @property
    def text(self) -> str:
        if self.too_few or self.low is None or self.high is None:
            return f"Too few {self.too_few}s to tell"
        if max(abs(self.low), abs(self.high)) < NO_GAIN:
            return "Saves nothing"
        ends = (-self.high, -self.low) if self.loses else (self.low, self.high)
        decimals = int(self.high - self.low < 1 or min(map(abs, ends)) < 1)
        low, high = (f"{round(each, decimals) + 0.0:.{decimals}f}%".replace("-", "−") for each in ends)
        span = low if low == high else f"{low} to {high}"
        return f"Loses {span}" if self.loses else f"Saves {span}{', so maybe nothing' * self.may_gain_nothing}"

    @property
    def share(self) -> str:
        return percent_text(self.percent)

    @property
    def span(self) -> str:
        """Gives the range in brackets after a space, or nothing if there is none or it is too narrow to show."""
        if self.low is None or self.high is None or percent_text(self.low) == percent_text(self.high):
            return ""
        return f" ({percent_text(self.low)} to {percent_text(self.high)})"


class Comparison(NamedTuple):
    """A comparison sets one figure of the plan against the baseline's. `scope` says which orders it was counted on."""

    key: str
    figure: Figure
    scope: str
    before: float
    after: float
    saving: Saving | None = None  # if this is the figure that is forecast
    note: str = ""  # stands beside the figure: the saving's range, or a bound

    @property
    def title(self) -> str:
        name = f"{self.figure.title} ({self.figure.unit})" if self.figure.unit else self.figure.title
        return f"{name}, {self.scope}" if self.scope else name

    @property
    def change(self) -> float | None:
        return (self.after - self.before) / abs(self.before) if self.before else None

    @property
    def change_text(self) -> str:
        if not self.change:
            return "same" if self.after == self.before else ""
        if self.change >= 2 and self.before > 0:
            return f"× {self.after / self.before:,.1f}"
        return f"{self.change:+.1%}".replace("-", "−")

    @property
    def improves(self) -> bool:
        return self.after > self.before if self.figure.higher_is_better else self.after < self.before
