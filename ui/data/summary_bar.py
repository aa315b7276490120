"""The line that sums up what was read, with the offers to ignore SKUs and to match codes."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QLabel, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from engine import Monitor
from engine.site.assortment.charges import LikelyCharge
from engine.site.assortment.matching import causes_text
from engine.site.assortment.offers import ignoring_skus, matching_codes
from engine.site.draft import Draft
from engine.wording import counted, listed
from ui.app.workspace import Workspace
from ui.data.problems import severity_icon
from ui.widgets.basics import RIGHT, button, column, framed, label, row, with_role

SHOWN_CHARGES = 12  # the others are scrolled to


class ChargeChooser(QFrame):
    """The chooser drops down from a button, and has a box to tick for each SKU that looks like a charge."""

    def __init__(self, parent: QWidget, on_chosen: Callable[[dict[str, bool]], None]) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        with_role(self, "card")
        self._on_chosen, self.skus = on_chosen, QTreeWidget()
        self.skus.setRootIsDecorated(False)
        self.skus.setAccessibleName("SKUs to ignore")
        self.skus.setHeaderLabels(["SKU", "Name", "Order lines"])
        header = self.skus.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.ignore_button = button("Ignore the ticked SKUs", self._finish, "primary")
        advice = label("A ticked SKU's lines stay in the data, but count nowhere. Untick any real product.")
        self.setLayout(column(advice, self.skus, row(None, self.ignore_button, button("Cancel", self.hide)), margin=10))

    def drop_down(self, charges: Sequence[LikelyCharge], below: QWidget) -> None:
        height = self.fontMetrics().height() + 8
        self.skus.clear()
        for code, name, lines in charges:
            item = QTreeWidgetItem(self.skus, [code, name, f"{lines:,}"])
            item.setCheckState(0, Qt.CheckState.Checked)
            item.setSizeHint(1, QSize(0, height))
            item.setTextAlignment(2, RIGHT)
        frame = self.skus.header().sizeHint().height() + 2 * self.skus.frameWidth()
        self.skus.setFixedHeight(min(len(charges), SHOWN_CHARGES) * height + frame)
        self.adjustSize()
        self.move(below.mapToGlobal(QPoint(below.width() - self.width(), below.height() + 2)))
        self.show()
        self.skus.setFocus()

    def _finish(self) -> None:
        self.hide()
        items = map(self.skus.topLevelItem, range(self.skus.topLevelItemCount()))
        self._on_chosen({item.text(0): item.checkState(0) == Qt.CheckState.Checked for item in items if item})


class SummaryBar(QFrame):
    """The bar shows the totals of data that came from files. Accepting one of its offers is one edit."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        with_role(self, "card")
        self._workspace, self._jobs = workspace, workspace.runner()
        self.line = label(role="strong", wrap=True)
        self.line.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.line.setToolTip("Check these against your files. A line is a distinct pair of order and SKU.")
        self.matches_text, self.charges_text = label(wrap=True), label(wrap=True)
        self.match_button = button("Match the codes", partial(self._edit, "matching the codes", matching_codes))
        self.choose_button, self.chooser = button("Ignore these…", self._choose), ChargeChooser(self, self._ignore)
        self._match_offer = _offer(self.matches_text, self.match_button)
        self._ignore_offer = _offer(self.charges_text, self.choose_button)
        self.setLayout(column(self.line, self._match_offer, self._ignore_offer, margin=8, spacing=4))
        self.hide()
        workspace.site_changed.connect(self._show_review)
        workspace.opened.connect(self._jobs.drop)
        self._jobs.busy_changed.connect(self.setDisabled)

    def _show_review(self) -> None:
        summary, charges, matches = self._workspace.status.review or (None, (), ())
        self.setVisible(bool(self._workspace.draft.sources or charges or matches))
        self.line.setText(str(summary or "The totals will show here once the data has no errors."))
        self._ignore_offer.setVisible(bool(charges))
        self.charges_text.setText(f"Probably not products: {listed([name or code for code, name, _ in charges], 4)}.")
        self._match_offer.setVisible(bool(matches))
        if matches:
            self.matches_text.setText(
                f"The orders and the stock spell {counted(len(matches), 'code')} differently "
                f"({causes_text(matches)}), such as {matches[0].ordered} and {matches[0].stocked}."
            )

    def _choose(self) -> None:
        if review := self._workspace.status.review:
            self.chooser.drop_down(review.charges, self.choose_button)

    def _ignore(self, marks: dict[str, bool]) -> None:
        title = f"ignoring {counted(sum(marks.values()), 'SKU')}" if any(marks.values()) else "marking the products"
        self._edit(title, lambda draft, monitor: ignoring_skus(draft, marks, monitor))

    def _edit(self, title: str, change: Callable[[Draft, Monitor], Draft]) -> None:
        workspace, draft = self._workspace, self._workspace.draft

        def take(changed: Draft) -> None:
            if workspace.draft is draft:
                workspace.edit(title, changed)
                workspace.status_message.emit(f"Finished {title}. Undo takes it back.")
            else:  # it was edited meanwhile
                self._edit(title, change)

        workspace.status_message.emit(f"{title[0].upper()}{title[1:]}…")
        self._jobs.start(title, partial(change, draft), take)


def _offer(text: QLabel, action: QPushButton) -> QWidget:
    mark = QLabel()
    mark.setPixmap(severity_icon("warning").pixmap(16, 16))
    layout = row(mark, text, action)
    layout.setStretchFactor(text, 1)
    return framed(layout)
