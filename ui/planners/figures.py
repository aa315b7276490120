"""The Details panel: a plan's figures before and after, the remarks on them, and the course of the search."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine.planners.figures import Comparison
from engine.planners.plan import Plan
from ui.drawing.plot import Plot
from ui.widgets.basics import column, framed, label, replace_widgets, row, scrolling

CURVE_HEIGHT = 140


def comparison_view(comparison: Comparison, large: bool) -> QWidget:
    figure, values, saving = comparison.figure, (comparison.before, comparison.after), comparison.saving
    doubtful = saving and saving.doubtful
    unclear = comparison.after == comparison.before or (doubtful and comparison.improves)
    role = "muted" if unclear else "good" if comparison.improves else "bad"
    before, after = (f"{value / 1e6:,.2f} M" if max(values) >= 1e6 else figure.text(value) for value in values)
    numbers = row(label(f"{before} →", "muted"), label(after, "number" if large else "strong"), None, spacing=5)
    title = row(label(comparison.title, "strong" if large else "", wrap=True))
    title.setStretch(0, 1)
    (title if large else numbers).addWidget(label(comparison.change_text, role))
    notes = [label(f"{comparison.note}.", "strong" if doubtful else "muted", wrap=True)] if comparison.note else []
    view = framed(column(title, numbers, *notes, spacing=0))
    view.setToolTip(f"{figure.meaning}\n{' → '.join(map(figure.text, values))}")
    return view


def figure_views(plan: Plan) -> list[QWidget]:
    """Makes a view of each figure. Those other than the goal show only their held-out value, if they have one."""
    later = plan.held_out or {}
    shown = [
        each
        for each in plan.comparisons()
        if each.key == plan.goal or each.key not in later or each.scope != plan.searched_scope
    ]
    views: list[QWidget] = [label(f"{plan.baseline_title} → this plan", "muted")]
    views += [comparison_view(each, large=place == 0) for place, each in enumerate(shown)]
    if headlines := plan.headlines():
        rows = (row(label(title), None, label(text, "strong")) for title, text in headlines.items())
        views.insert(2, framed(column(*rows, spacing=2)))
    return views


def remark_views(plan: Plan) -> list[QWidget]:
    """Makes a view of each remark but those that stand with the answer."""
    cautions = plan.cautions()
    views = [label(each, "muted", wrap=True) for each in plan.remarks() if each not in cautions]
    for view in views:
        view.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return list(views)


class ProgressCurve(Plot):
    """The curve has the best figure so far against the seconds searched."""

    points: Sequence[tuple[float, float]] = ()

    def __init__(self) -> None:
        super().__init__("{:g} s")
        self.view.setFixedHeight(116)

    def show_points(self, figure: str, points: Sequence[tuple[float, float]]) -> None:
        self.points = points
        self.title.setText(f"{figure} during the search")
        self.redraw()
        has_changed = len({figure for _, figure in points}) > 1  # a flat line would get an axis of fractions
        self.setVisible(has_changed and points[-1][0] - points[0][0] > 0.05)

    def draw(self) -> None:
        self.line([seconds for seconds, _ in self.points], [figure for _, figure in self.points])


class Details(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.curve, self._figures = ProgressCurve(), column(spacing=8)
        self.curve.setFixedHeight(CURVE_HEIGHT)
        area = scrolling(column(self._figures, self.curve, None, margin=11))
        area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(column(area))

    def show_plan(self, plan: Plan | None) -> None:
        if plan:
            replace_widgets(self._figures, label(plan.outline(), wrap=True), *figure_views(plan), *remark_views(plan))
            self.curve.show_points(plan.goal_figure.title, plan.curve)
        else:
            waiting = label("No plan yet. Press Run to see the figures before and after.", "muted", wrap=True)
            replace_widgets(self._figures, waiting)
            self.curve.show_points("", ())
