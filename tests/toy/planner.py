"""A whole planner in one file: which SKUs go on the shelf beside the packing bench?

In the product, this would be a folder in engine/planners. A solution is an array of the SKUs on the shelf.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from engine.planners.figures import Figure
from engine.planners.plan import Plan
from engine.planners.protocol import Flag, Inputs, Planner
from engine.site.orders import order_history
from engine.solving.methods import Method, Methods
from engine.solving.parameters import Parameter
from engine.solving.search import Goal

FETCHES = Figure("Fetches", "Order lines whose SKU is not on the shelf.")
PLACES = Parameter("places", 2, "The SKUs that the shelf holds.", least=1)


def fetches(orders, shelf):
    return int(orders.frequency.sum() - orders.frequency[shelf].sum())


def solve_best(orders, search):
    return np.argsort(-orders.frequency, kind="stable")[: search.parameters["places"]]


def solve_first(orders, search):
    return np.arange(search.parameters["places"])


@dataclass(frozen=True, eq=False, kw_only=True)
class BenchPlan(Plan):
    planner = "bench"
    title = "Bench"
    baseline_method = "first"
    baseline_title = "The first SKUs"
    on_applying = "Nothing changes, as no sheet holds the shelf."
    figure_definitions = {"fetches": FETCHES}  # noqa: RUF012
    work_lists = ("Shelf",)

    shelf: np.ndarray

    def _tables(self):
        return {"Shelf": pd.DataFrame({"place": np.arange(len(self.shelf)) + 1, "sku": self.site.skus[self.shelf]})}

    def outline(self):
        return f"Puts {len(self.shelf)} SKUs on the shelf."

    def solution(self, codes):
        return {"shelf": codes[self.shelf]}

    def decisions(self):
        return self.sheets()["Shelf"].set_index("place")["sku"]

    def applied(self):
        return self.site.draft


class BenchPlanner(Planner):
    plan_type = BenchPlan
    question = "Which SKUs go on the shelf beside the packing bench?"
    benefit = "Best sellers are at hand, so that packers fetch less."
    methods = Methods(
        "bench",
        (
            Method("best", "Best sellers", "tests.toy.planner:solve_best", (PLACES,)),
            Method("first", "The first SKUs", "tests.toy.planner:solve_first", (PLACES,)),
        ),
        toys=list,  # it has no kernels to compile
    )
    flags = (Flag("places", "Places", "for bench: the SKUs that the shelf holds", int),)

    def missing_data(self, site):
        return None if "Orders" in site.tables else "Planning the bench needs an Orders sheet."

    def inputs(self, site):
        return Inputs({"Orders": ("order", "sku")})

    def goal(self, site, options):
        return FETCHES

    def solve(self, site, options, monitor, feed=None, earlier=None):
        orders, method = order_history(site), self.methods.compiled(options, monitor, site)
        shelf, search = method.run(
            orders, Goal("bench", "Filling the shelf", partial(fetches, orders)), options, monitor
        )
        return _plan(site, orders, shelf, search.record())

    def restore(self, site, solution, record):
        return _plan(site, order_history(site), site.numbers(solution["shelf"]), record)


def _plan(site, orders, shelf, record):
    figures, baseline = ({"fetches": fetches(orders, each)} for each in (shelf, np.arange(len(shelf))))
    return BenchPlan(
        site=site, problem=orders, shelf=shelf, goal="fetches", figures=figures, baseline=baseline, **record
    )
