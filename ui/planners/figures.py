"""A plan's figures, before and after."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine.planners.figures import Comparison
from engine.planners.plan import Plan
from ui.widgets.basics import column, framed, label, row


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
