"""The default pack sizes: their boxes, and the offer that the page makes while it lacks some."""

from functools import partial

from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QWidget

from engine.site.building import with_ordered_skus
from engine.site.draft import Draft
from engine.site.packing import PACK_SIZES
from engine.site.schema import ORDERS, SKUS
from engine.site.settings import SETTING_COLUMNS
from ui.app.workspace import Workspace
from ui.widgets.basics import button, card, column, label
from ui.widgets.fields import setting_box, show_settings

TITLES = dict(zip(PACK_SIZES, ("Cases a tote", "Cases a pallet"), strict=True))
OFFER = "Give the usual sizes, to plan at once. They stand in wherever a SKU has none of its own."


def pack_size_boxes() -> dict[str, QDoubleSpinBox]:
    boxes = {name: setting_box(SETTING_COLUMNS[name]) for name in PACK_SIZES}
    for box in boxes.values():
        box.setSpecialValueText(" ")  # blank, as a word here would refuse the digits typed after it
    return boxes


class PackSizeOffer(QWidget):
    """The offer takes both defaults and plans with them, or leads to the SKUs sheet."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self.boxes, form = workspace, pack_size_boxes(), QFormLayout()
        self.plan_button = button("Plan with these sizes", self._plan, "primary")
        self.sheet_button = button("Enter each SKU's own sizes…", self._go_to_sheet)
        self.complaint = label(role="bad", wrap=True)
        for name, box in self.boxes.items():
            form.addRow(TITLES[name], box)
            box.lineEdit().returnPressed.connect(self._plan if name == PACK_SIZES[-1] else self.focusNextChild)
        self.setLayout(column(card(label(OFFER, wrap=True), form, self.complaint, self.plan_button), self.sheet_button))
        self.setFixedWidth(340)

    def refresh(self) -> bool:
        """Shows the offer if pack sizes are all that the site lacks, and tells whether it does."""
        site = self._workspace.site
        is_offered = bool(site and ORDERS.name in site.tables and self._workspace.missing_data("waves"))
        show_settings(self.boxes, site.settings if site else {})
        self.complaint.hide()
        self.setVisible(is_offered)
        return is_offered

    def _plan(self) -> None:
        for box in self.boxes.values():
            box.interpretText()
        tote, pallet = (box.value() for box in self.boxes.values())
        self.complaint.setText("Give both, with more cases on a pallet than in a tote.")
        self.complaint.setVisible(not 0 < tote < pallet)
        if 0 < tote < pallet:
            workspace = self._workspace
            workspace.change_settings({name: box.value() for name, box in self.boxes.items()})
            workspace.when_checked(lambda: None if workspace.missing_data("waves") else workspace.run(["waves"]))

    def _go_to_sheet(self) -> None:
        """Lists the ordered SKUs first, as an earlier project or a SKUs sheet of the user's may lack some."""
        workspace, before = self._workspace, self._workspace.draft

        def show(draft: Draft) -> None:
            if workspace.draft is before:
                workspace.edit("listing the ordered SKUs", draft)
            workspace.sheet_wanted.emit(SKUS.name)

        workspace.edit_jobs.start("Listing the SKUs", partial(with_ordered_skus, before), show)
