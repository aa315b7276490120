"""What the pages of the daily refill offer while they lack a delivery, or the pieces that fill a slot."""

from PySide6.QtWidgets import QPushButton, QWidget

from engine import Monitor
from engine.planners.running import with_fed
from engine.site.assortment.listing import with_listing
from engine.site.building import assemble_site
from engine.site.deliveries import awaits_delivery, delivery_of, has_delivery
from engine.site.draft import Draft
from engine.site.schema import DELIVERIES, PODS, SKUS
from engine.site.settings import SETTING_COLUMNS
from ui.app.workspace import Workspace
from ui.planners.page import PlannerPage
from ui.widgets.basics import button, card, column, label, row
from ui.widgets.fields import setting_box

SETTING, SETTING_TITLE = "units_per_slot", "Pieces a slot"
OFFER = "Give the usual number, to plan at once. It stands in wherever a SKU has none of its own."


def import_button(workspace: Workspace, role: str = "") -> QPushButton:
    made = button("Import a delivery…", lambda: workspace.command_wanted.emit("import"), role)
    made.setToolTip("Reads a list of SKUs and quantities. Bring a fresh list of the stock in the pods along.")
    return made


class DeliveryOffer(QWidget):
    """The offer leads to the import, or takes a default for the pieces a slot and plans with it."""

    def __init__(self, page: PlannerPage) -> None:
        super().__init__()
        self._page, self._workspace = page, page.workspace
        self.import_button, self.box = import_button(page.workspace, "primary"), setting_box(SETTING_COLUMNS[SETTING])
        self.plan_button = button("Plan with this default", self._plan, "primary")
        self.sheet_button = button("Enter each SKU's own…", self._go_to_sheet)
        self.box.setSpecialValueText(" ")  # or what is typed would join the 0
        self.box.lineEdit().textChanged.connect(self._enable)
        self.box.lineEdit().returnPressed.connect(self._plan)
        field = row(label(SETTING_TITLE), self.box)
        self._default = card(label(OFFER, wrap=True), field, self.plan_button, self.sheet_button)
        self._default.setFixedWidth(340)
        self.setLayout(column(self._default, self.import_button))
        page.lacking.remedies.addWidget(self)

    def refresh(self) -> None:
        """Shows what applies, and heads the page to suit. A page that can be planned shows none of this."""
        page, site = self._page, self._workspace.site
        site = site if site and PODS.name in site.tables and page.planner.missing_data(site) else None
        lacks_delivery = bool(site and not has_delivery(site.draft))
        lacks_loads = bool(site and (delivery := delivery_of(site)) and delivery.unsized.any())
        self.import_button.setVisible(lacks_delivery)
        self._default.setVisible(lacks_loads)
        self._enable()
        is_waiting = bool(site and awaits_delivery(site))
        page.lacking.data_button.setVisible(not (lacks_loads or is_waiting))
        if is_waiting:
            page.lacking.title.setText("Waiting for the next delivery")

    def _enable(self) -> None:
        self.plan_button.setEnabled(bool(self.box.cleanText().strip("0 ")))

    def _plan(self) -> None:
        self.box.interpretText()
        if self.box.value() and (site := self._workspace.site):
            self._workspace.change_settings({SETTING: self.box.value()})
            self._workspace.run(with_fed(site, [self._page.planner.name], {}))

    def _go_to_sheet(self) -> None:
        """Lists the delivered SKUs on the SKUs sheet first, so that each has a row to fill in."""
        workspace, draft = self._workspace, self._workspace.draft
        delivered = assemble_site(Draft("").with_sheets(draft[DELIVERIES.name]), [], Monitor())
        workspace.edit("listing the delivered SKUs", with_listing(draft, delivered))
        workspace.sheet_wanted.emit(SKUS.name)
