"""The question "How do you pick?" with a page to itself, as an import asks it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLayout

from engine import Site
from engine.site.picking import cross_aisle_depths
from engine.site.routes import ROUTES
from ui.planners.zones.picking.panel import PickingPanel
from ui.planners.zones.state import MIDDLE_CROSS_AISLES
from ui.widgets.basics import column, label, row

PICTURE_HEIGHT, FIELD_WIDTH = 200, 200
WHY = (
    "The plan counts today's walking, and what it saves, in the way that you pick. The Zones page can change all this."
)


class PickingQuestion(PickingPanel):
    """The question has large pictures, each with its meaning, and a caption for each box."""

    def arrange(self) -> QLayout:
        meanings = row(spacing=3)
        for name, button in self.routes.buttons.items():
            button.setFixedHeight(PICTURE_HEIGHT)
            meanings.addWidget(meaning := label(ROUTES[name].meaning, "muted", wrap=True), 1)
            meaning.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter)
            meaning.setMargin(6)
        self._form = QFormLayout(verticalSpacing=10)
        self._form.addRow(
            label("How many orders does a picker take along at once?", "strong"), row(self.cart_orders, None)
        )
        self._form.addRow(label("Does each zone have its own picker?", "strong"), row(self.pickers, None))
        for field in (self.cart_orders, self.pickers):
            field.setFixedWidth(FIELD_WIDTH)
        self.cart_orders.setKeyboardTracking(True)
        heading = label("Which way does a picker walk? If in doubt, take the picture that comes closest.", "strong")
        self._unused = label(MIDDLE_CROSS_AISLES, "banner")
        return column(
            heading, self.routes, meanings, self._unused, self._form, None, label(WHY, "muted", wrap=True), spacing=10
        )

    def show_site(self, site: Site) -> None:
        super().show_site(site)
        self._unused.setVisible(len(cross_aisle_depths(site)) > 1)
        self._form.setRowVisible(1, not self.pickers.isHidden())
