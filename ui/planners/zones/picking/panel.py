"""The question "How do you pick?": the route, the orders in a cart, and one picker or zones."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QRectF, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QLayout, QSizePolicy, QToolButton, QWidget

from engine import Finding, InputError, Monitor, Site
from engine.planners.zones.routing.route import TripPath
from engine.site.building import check_draft
from engine.site.picking import route_faults
from engine.site.routes import ROUTES, RoutingPolicy
from engine.site.settings import DEFAULTS, SETTING_COLUMNS
from engine.wording import counted
from ui.app.jobs import JobRunner
from ui.app.theme import ink
from ui.app.workspace import Workspace
from ui.drawing.paint import grown, write
from ui.planners.views import SettingsChange, WorkingQuestion
from ui.planners.zones.picking.pictures import example_paths, paint_route
from ui.widgets import dialogs
from ui.widgets.basics import column, label, row, with_role, wrapped_tip
from ui.widgets.drop_down import DropDown
from ui.widgets.fields import combo_box, count_box, set_value

BUTTON_HEIGHT, NAME_HEIGHT = 54, 16
DROPPED_BUTTON = QSize(132, 116)
QUESTION = "How do you pick?"


class RouteButton(QToolButton):
    """This button has a route's picture above its name. It stays enabled if it has `faults`, so that it can say why."""

    def __init__(self, route: RoutingPolicy) -> None:
        super().__init__()
        self.route = route
        self.path: TripPath | None = None
        self.faults: list[Finding] = []
        with_role(self, "segment").setCheckable(True)
        self.setAccessibleName(f"Route: {route.title}")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(BUTTON_HEIGHT)

    def show_faults(self, faults: list[Finding]) -> None:
        self.faults = faults
        said = [self.route.meaning, *(f"It cannot walk this layout. {fault.message}" for fault in faults[:1])]
        self.setToolTip(wrapped_tip(*said))
        self.setAccessibleDescription(" ".join(said))
        self.update()

    def nextCheckState(self) -> None:
        """Leaves the button as it is, as a click may be refused."""

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(0.35 if self.faults or not self.isEnabled() else 1)
            chosen, rect = self.isChecked(), QRectF(self.rect())
            is_large = rect.height() > 2 * BUTTON_HEIGHT
            rect = grown(rect, -8 * is_large)
            picture = rect.adjusted(8, 6, -6, -NAME_HEIGHT - (12 if is_large else 3))
            paint_route(painter, picture, self.path, "accent_text" if chosen else "muted")
            name = QRectF(rect.x() + 2, rect.bottom() - NAME_HEIGHT - 1, rect.width() - 4, NAME_HEIGHT)
            write(
                painter, name, self.route.title, 11 + 3 * is_large, ink("accent_text" if chosen else "text"), is_large
            )


class RouteChoice(QWidget):
    """The choice has a button for each route, in a row."""

    def __init__(self, jobs: JobRunner, change: SettingsChange) -> None:
        super().__init__()
        self._jobs, self._change = jobs, change
        self._unchecked: Site | None = None  # finding the faults takes a while, so that waits until the routes show
        self.buttons = {name: RouteButton(route) for name, route in ROUTES.items()}
        self.setLayout(row(*self.buttons.values(), spacing=3))
        for name, button in self.buttons.items():
            button.clicked.connect(partial(self._choose, name))

    def showEvent(self, event: QShowEvent) -> None:
        self._show_faults()
        if not (self._jobs.busy or all(button.path for button in self.buttons.values())):
            self._jobs.start("Drawing the routes", example_paths, self._show_paths)

    def _show_paths(self, paths: Mapping[str, TripPath]) -> None:
        for name, button in self.buttons.items():
            button.path = paths[name]
            button.update()

    def show_site(self, site: Site, chosen: str) -> None:
        for name, button in self.buttons.items():
            button.setChecked(name == chosen)
        self._unchecked = site
        if self.isVisible():
            self._show_faults()

    def _show_faults(self) -> None:
        site, self._unchecked = self._unchecked, None
        if site:
            for name, button in self.buttons.items():
                button.show_faults(route_faults(site, name))

    def _choose(self, name: str, _: bool = False) -> None:
        if faults := self.buttons[name].faults:
            dialogs.show_error(self, InputError(faults))
            return
        for each, button in self.buttons.items():
            button.setChecked(each == name)
        self._change({"route": name})


class PickingPanel(WorkingQuestion):
    """The panel shows a site's settings, and hands each change to `change`."""

    def __init__(self, jobs: JobRunner, change: SettingsChange) -> None:
        super().__init__()
        cart, pickers = SETTING_COLUMNS["cart_orders"], SETTING_COLUMNS["pickers"]
        self.routes = RouteChoice(jobs, change)
        self.cart_orders = count_box(cart.range, 1)
        self.pickers = combo_box([("By zone", "zones"), ("One picker", "one")])
        for field, name, setting in ((self.cart_orders, "Orders a cart", cart), (self.pickers, "Pickers", pickers)):
            field.setAccessibleName(name)
            field.setToolTip(setting.meaning)
        self.setLayout(self.arrange())
        self.setAccessibleName(QUESTION)
        self.cart_orders.valueChanged.connect(lambda orders: change({"cart_orders": orders}))
        self.cart_orders.valueChanged.connect(self._show_unit)
        self.pickers.currentIndexChanged.connect(lambda: change({"pickers": self.pickers.currentData()}))

    def arrange(self) -> QLayout:
        """Lays the controls out, here for the panel that drops down on the page."""
        for button in self.routes.buttons.values():
            button.setFixedSize(DROPPED_BUTTON)
        return column(label(QUESTION, "heading"), self.routes, row(self.cart_orders, self.pickers, None), spacing=8)

    def show_site(self, site: Site) -> None:
        self.routes.show_site(site, site.settings["route"])
        for field, name in ((self.cart_orders, "cart_orders"), (self.pickers, "pickers")):
            with QSignalBlocker(field):
                set_value(field, site.settings[name])
        self.pickers.setVisible("Aisles" not in site.tables or site.tables["Aisles"]["zone"].nunique() > 1)
        self._show_unit()

    def _show_unit(self) -> None:
        orders = self.cart_orders.value()
        self.cart_orders.setSuffix(" order a cart" if orders == 1 else " orders a cart" if orders < 100 else " a cart")


class PickingButton(DropDown):
    """This button shows how the site picks, and drops down the panel that changes it."""

    def __init__(self, jobs: JobRunner, change: SettingsChange) -> None:
        picking = PickingPanel(jobs, change)
        super().__init__(QUESTION, column(picking))
        self.picking = picking

    def show_site(self, site: Site) -> None:
        self.picking.show_site(site)
        route, orders = ROUTES[site.settings["route"]], int(site.settings["cart_orders"])
        self.show_text(f"{QUESTION} {route.title}, {counted(orders, 'order')} a cart")


class RouteRemedy(QWidget):
    """The remedy offers the other routes while the route is all that is wrong with the data."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._jobs = workspace, workspace.runner()
        self.routes, self.reason = (
            RouteChoice(workspace.runner(), workspace.change_settings),
            label(wrap=True),
        )
        self.reason.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(column(self.reason, self.routes, spacing=12))
        self.setFixedWidth(90 * len(ROUTES))
        self.hide()

    def refresh(self) -> None:
        self._jobs.drop()
        self.hide()
        if errors := self._workspace.status.checked.errors:
            self.reason.setText(f"{errors[0].message}\n\nOr choose a route that can walk this layout.")
            draft = self._workspace.draft.with_setting("route", DEFAULTS["route"])  # which walks any layout

            def check(monitor: Monitor) -> Site | None:
                return check_draft(draft, monitor).site

            self._jobs.start("Checking", check, self._offer)

    def _offer(self, site: Site | None) -> None:
        if site:
            self.routes.show_site(site, "")
            self.show()
