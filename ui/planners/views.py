"""What the window shows of a planner. Shared pages know a planner's drawings only by this."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from engine import Site
from engine.arrays import Flags
from engine.planners.protocol import PlanType
from ui.app.jobs import JobRunner
from ui.app.workspace import Workspace
from ui.drawing.canvas import Canvas, Drawing
from ui.drawing.legend import Key
from ui.planners.layout_editor import LayoutEditor
from ui.planners.page import PlannerPage

PageType = TypeVar("PageType", bound=PlannerPage)
SettingsChange = Callable[[Mapping[str, float | str]], None]


class Preview(NamedTuple, Generic[PlanType]):
    """A preview is the drawing on a planner's card of the Overview. `show` loads a site, with its plan if any."""

    canvas: Canvas
    show: Callable[[Site, PlanType | None], None]


class PlacesView(NamedTuple):
    """This is the drawing of the layout step. `show` loads a site, marks the place of a code, and gives the legend."""

    canvas: Canvas
    show: Callable[[Site | None, str], Sequence[Key]]


class WorkingQuestion(QWidget):
    """This widget asks for the settings that say how the work at a planner's places is done."""

    def show_site(self, site: Site) -> None:
        raise NotImplementedError


class SelfTestDriver(Protocol):
    """The self-test lends these to a planner, to try its own page with."""

    def click(self, widget: QWidget) -> None: ...

    def expect(self, claim: str, holds: Callable[[], object]) -> None: ...

    def screenshot(self, name: str, widget: QWidget | None = None) -> None: ...


class PlannerViews(ABC, Generic[PlanType, PageType]):
    """These are one planner's page, and its drawings for the Overview, the Compare page and the report."""

    planner: str  # its name in the engine's list
    icon: str  # a name in resources/icons
    page: Callable[[Workspace], PageType]
    editor: Callable[[Workspace], LayoutEditor] | None = None  # for the Data page
    places = ""  # the sheet of the places that it fills, if a stock list can give those
    still_caption: str
    difference_caption: str

    @abstractmethod
    def preview(self, owner: QObject) -> Preview[PlanType]:
        """Makes the drawing for the Overview. `owner` becomes the parent of its state."""

    @abstractmethod
    def still(self, plan: PlanType, before: bool) -> Drawing:
        """Draws the warehouse before or after the whole plan, for the report."""

    @abstractmethod
    def difference(self, plan: PlanType, alike: Flags) -> Drawing:
        """Draws the plan, and greys out those of its `decisions` that are `alike` in all the runs compared."""

    def places_view(self, owner: QObject) -> PlacesView:
        """Makes the drawing of today's `places`. Only a planner that has some needs one."""
        raise NotImplementedError

    def working_question(self, jobs: JobRunner, change: SettingsChange) -> WorkingQuestion:
        """Makes the question that an import asks after the layout. Only the planner of the aisles needs one."""
        raise NotImplementedError

    def before_title(self, plan: PlanType) -> str:
        """Says what the still from before the plan shows."""
        return plan.baseline_title.lower()

    def self_test(self, page: PageType, driver: SelfTestDriver) -> None:
        """Tries what only this planner has. The page is showing, with a plan for the sample."""
