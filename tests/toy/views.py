"""The toy planner's page and drawing. In the product, this would be a folder in ui/planners."""

import numpy as np
from PySide6.QtCore import QRectF

from ui.drawing.canvas import Canvas
from ui.drawing.paint import sku_box
from ui.planners.page import PlannerPage
from ui.planners.views import PlannerViews, Preview
from ui.widgets.basics import label


class Shelf(Canvas):
    codes = ()

    def show_plan(self, plan, places=None):
        """Draws the first so many places filled, or all."""
        self.codes = plan.site.skus[plan.shelf[:places]] if plan else ()
        self.set_world(QRectF(0, 0, len(plan.shelf) if plan else 1, 1))
        return self

    def paint_backdrop(self, painter):
        for place, code in enumerate(self.codes):
            sku_box(painter, self.on_screen(QRectF(place, 0, 0.9, 1)), code)

    def update_backdrop(self, painter):
        pass

    paint_moving = click = update_backdrop


class BenchPage(PlannerPage):
    def __init__(self, workspace):
        super().__init__(workspace, "bench", ["Shelf"])
        self.assemble(Shelf(), label("The shelf from the front"), [])

    def show_plan(self):
        self.playback.load(len(self.plan.shelf) if self.plan else 0)

    def show_step(self, step):
        self.canvas.show_plan(self.plan, step + 1)
        return f"{self.canvas.codes[-1]} goes on the shelf." if step >= 0 else "The shelf is empty."

    def show_found(self, skus):
        return "on the shelf" if self.plan and np.isin(skus, self.plan.shelf).any() else "in the store"

    def go_to_found(self):
        self.playback.seek(self.playback.length)


class BenchViews(PlannerViews):
    planner, icon, page = "bench", "data", BenchPage
    still_caption = difference_caption = "The shelf from the front."

    def preview(self, owner):
        shelf = Shelf()
        return Preview(shelf, lambda _, plan: shelf.show_plan(plan))

    def still(self, plan, before):
        return Shelf().show_plan(plan, 0 if before else None)

    def difference(self, plan, alike):
        shelf = self.still(plan, before=False)
        shelf.greyed_out = np.array([(place, 0, 1, 1) for place in np.flatnonzero(alike)]).reshape(-1, 4)
        return shelf
