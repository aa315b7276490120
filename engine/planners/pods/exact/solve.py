"""The best filling, proved by CP-SAT."""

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

HEAD_START_MOVES = 30_000  # a slot to fill


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    orders = problem.orders if problem.objective == "visits" else None
    job = f"{counted(len(problem.incoming), 'slot')} to fill in {counted(problem.slots.pod_count, 'pod')}"
    refuse_if_large(model_size(problem), f"{job} for {counted(len(orders), 'order')}" if orders else job)
    with search.budget_share(HEAD_START, HEAD_START_MOVES * len(problem.incoming)):
        search.keep(best.solve(problem, search))
    if not len(problem.incoming):
        search.bound = search.kept[0]
    elif not search.over:
        improve(problem, search)
    return search.kept[1]


def improve(problem: PodProblem, search: Search[Ints]) -> None:
    model = PodModel(problem)
    model.hint(search.kept[1])
    if problem.objective == "visits" and problem.orders:
        _fewest_visits(model, problem.orders, search)
    else:
        _most_worth(model, search)


def _most_worth(model: PodModel, search: Search[Ints]) -> None:
    model.maximise_pairs(lambda: search.stopped)
    outcome = solve_model(model.model, model.filling, search)
    if outcome.finished:
        search.bound = search.kept[0]
    elif outcome.bound is not None:
        of_locks = objective_figure(model.problem, model.problem.fixed)
        search.bound = max(search.kept[0], of_locks + outcome.bound / model.scale + model.rounding)


def _fewest_visits(model: PodModel, orders: Orders, search: Search[Ints]) -> None:
    """Covers bound the visits from below.

    A filling with few covers but more visits is struck off, and the next one sought.
    """
    covers = model.minimise_covers(orders, lambda: search.stopped)
    while not search.over:
        model.model.add(covers < round(search.kept[0]))
        outcome = solve_model(model.model, model.filling, search)
        if outcome.finished and outcome.solution is None:
            search.bound = search.kept[0]
        elif outcome.bound is not None:
            search.bound = max(search.bound or 0, min(search.kept[0], math.ceil(outcome.bound - 1e-6)))
        if outcome.solution is None:
            return
        model.forbid(outcome.solution)
