"""The exact method: the best assignment, proved by CP-SAT.

`best` gets a head start, and its plan is the model's hint. Correlation and pairing are maximised directly. Pod visits
follow a greedy rule that the model does not hold, so it minimises the pods that cover each order instead, which is a
lower bound, and assignments are cut off until the bound meets the best plan's visits. With several orders open, one
visit may serve them all, so the bound is that many times weaker.
"""

import math

from engine.arrays import Ints
from engine.planners.pods.evaluate import objective_figure
from engine.planners.pods.exact.model import PodModel, model_size
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.search import best
from engine.site.orders import Orders
from engine.solving.cp_sat import HEAD_START, refuse_if_large, solve_model
from engine.solving.search import Search
from engine.wording import counted

HEAD_START_MOVES = 30_000  # per slot to fill


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    orders = problem.orders if problem.objective == "visits" else None
    job = f"{counted(len(problem.incoming), 'slot')} to fill in {counted(problem.slots.pod_count, 'pod')}"
    refuse_if_large(model_size(problem), f"{job} for {counted(len(orders), 'order')}" if orders else job)
    with search.budget_share(HEAD_START, HEAD_START_MOVES * len(problem.incoming)):
        search.keep(best.solve(problem, search))
    if not len(problem.incoming):
        search.bound = search.kept.figure
    elif not search.over:
        improve(problem, search)
    if orders and problem.station_orders > 1 and not search.proved:
        search.notes.append(
            f"With {problem.station_orders} orders open, the exact method proves a plan only by trying nearly every "
            "other, which takes a very small site. Its bound lets each visit serve all open orders, and so lies far "
            "below what any plan can reach."
        )
    return search.kept.solution


def improve(problem: PodProblem, search: Search[Ints]) -> None:
    """Runs CP-SAT from the search's best assignment, and gives the search what it finds and proves."""
    search.judge_by(None)  # a proof is about the figure itself, not about a forecast
    model = PodModel(problem)
    model.hint(search.kept.solution)
    if problem.objective == "visits" and problem.orders:
        _minimise_visits(model, problem.orders, search)
    else:
        _maximise_gain(model, search)


def _maximise_gain(model: PodModel, search: Search[Ints]) -> None:
    model.maximise_pairs(lambda: search.stopped)
    outcome = solve_model(model.model, model.assignment, search)
    if outcome.finished:
        search.bound = search.kept.figure
    elif outcome.bound is not None:
        locked_gain = objective_figure(model.problem, model.problem.fixed)
        search.bound = max(search.kept.figure, locked_gain + outcome.bound / model.scale + model.rounding)


def _minimise_visits(model: PodModel, orders: Orders, search: Search[Ints]) -> None:
    """Seeks assignments whose covers are below the best plan's visits, and cuts off each, until none is left."""
    covers, places = model.minimise_covers(orders, lambda: search.stopped), model.problem.station_orders
    while not search.over:
        model.model.add(covers <= places * (round(search.kept.figure) - 1))
        outcome = solve_model(model.model, model.assignment, search)
        if outcome.finished and outcome.solution is None:
            search.bound = search.kept.figure
        elif outcome.bound is not None:
            least = math.ceil(outcome.bound / places - 1e-6)
            search.bound = max(search.bound or 0, min(search.kept.figure, least))
        if outcome.solution is None:
            return
        model.forbid(outcome.solution)
