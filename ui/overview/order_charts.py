"""The order history in three charts: orders over time, the ABC curve, and the sizes of the orders."""

import numpy as np
from PySide6.QtCore import QPointF

from engine.site.order_profile import CLASS_SHARES, OrderProfile
from engine.wording import counted
from ui.app.theme import ink
from ui.drawing.plot import Plot

MAX_SIZES = 30  # larger orders share the last bar
DATE_TICKS = 5


class _ProfileChart(Plot):
    profile: OrderProfile | None = None

    def show_profile(self, profile: OrderProfile | None) -> None:
        self.profile = profile
        self.redraw()

    def _bar_at(self, point: QPointF, count: int) -> int | None:
        spot = self.in_chart(point)
        return None if spot is None or not 0 <= round(spot.x()) < count else round(spot.x())


class TimeChart(_ProfileChart):
    def draw(self) -> None:
        if not self.profile:
            return
        counts, period = self.profile.by_period, self.profile.period
        if not len(counts):
            self.title.setText("The orders have no dates.")
            return
        span = counted(len(counts), period)
        self.title.setText(f"{counts.mean():,.0f} a {period} on average, and at most {counts.max():,}, over {span}.")
        self.bars(np.arange(len(counts)), counts.to_numpy())
        ticks = np.unique(np.linspace(0, len(counts), 2 * DATE_TICKS + 1)[1::2].astype(int)).tolist()
        form = "%d %b" if period == "day" else "%b %Y"
        self.chart.getAxis("bottom").setTicks([[(at, counts.index[at].strftime(form)) for at in ticks]])

    def describe(self, point: QPointF) -> str:
        if not self.profile or (at := self._bar_at(point, len(counts := self.profile.by_period))) is None:
            return ""
        when = "Week of " * (self.profile.period == "week") + f"{counts.index[at]:%Y-%m-%d}"
        return f"{when}: {counted(counts.iloc[at], 'order')}"


class AbcChart(_ProfileChart):
    def __init__(self) -> None:
        super().__init__(y_format="{:.0%}")

    def draw(self) -> None:
        if not (profile := self.profile):
            return
        covered, classes = np.append(0, profile.covered), profile.classes
        share = classes["A"] / len(profile.ranked)
        self.title.setText(
            f"{counted(classes['A'], 'SKU')} ({share:.0%}) have {CLASS_SHARES['A']:.0%} of the order lines. "
            f"Class B has {classes['B']:,}, and C {classes['C']:,}."
        )
        self.line(np.arange(len(covered)), covered)
        ends = np.cumsum(list(classes.values())).tolist()
        for (name, count), end in zip(classes.items(), ends, strict=True):
            if count:
                self.chart.addLine(x=end, pen=ink("line"))
                self.note(end - count / 2, 0.08, name)
        self.marks(ends[:2], covered[ends[:2]], size=9)

    def describe(self, point: QPointF) -> str:
        if not self.profile or not (count := self._bar_at(point, len(self.profile.ranked) + 1)):
            return ""
        return f"The {counted(count, 'SKU')} most ordered: {self.profile.covered[count - 1]:.1%} of the lines"


class SizeChart(_ProfileChart):
    @property
    def _counts(self) -> list[int]:
        sizes = self.profile.sizes.tolist() if self.profile else []
        return sizes[:MAX_SIZES] + [sum(sizes[MAX_SIZES:])] * (len(sizes) > MAX_SIZES)

    def draw(self) -> None:
        if not (profile := self.profile):
            return
        sizes, counts = profile.sizes, self._counts
        self.title.setText(
            f"{profile.mean_size:,.1f} lines on average, and at most {len(sizes) - 1:,}. "
            f"{sizes[1] / sizes.sum():.0%} have a single line."
        )
        self.bars(np.arange(1, len(counts)), counts[1:])
        step = 1 if len(counts) <= 13 else 5
        self.chart.getAxis("bottom").setTicks([[(at, self._name(at)) for at in {1, *range(step, len(counts), step)}]])

    @staticmethod
    def _name(size: int) -> str:
        return f"{size}{'+' * (size == MAX_SIZES)}"

    def describe(self, point: QPointF) -> str:
        size = self._bar_at(point, len(self._counts))
        return f"{counted(self._counts[size], 'order')} with {self._name(size)} line{'s' * (size > 1)}" if size else ""
