"""One run of a zones method: the trial, the search on all orders, and the choice of a point on the saving curve."""

from dataclasses import replace
from typing import Any

from engine.arrays import Ints
from engine.errors import NoFeasiblePlan
from engine.planners.zones import evaluate
from engine.planners.zones.construction.caps import least_change, partial_slottings
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.saving.curve import (
    SavingPoint,
    curve_caps,
    pareto_front,
    point_of,
    todays_forecast,
    trial_point_of,
    worth_its_moves,
)
from engine.progress import Monitor
from engine.solving.methods import Method
from engine.solving.options import Options
from engine.solving.search import Goal, Search

TASK = "Slotting the aisles"


def goal_of(problem: ZoneProblem) -> Goal[Ints]:
    return Goal("zones", TASK, lambda slotting: evaluate.figures_of(problem, slotting)[problem.goal])


def run_with_trial(
    problem: ZoneProblem,
    searched: ZoneProblem,
    known: list[SavingPoint],
    method: Method,
    options: Options,
    monitor: Monitor,
) -> tuple[SavingPoint, list[SavingPoint], dict[str, Any]]:
    """Returns the point to deliver, all points, and the search's record.

    `searched` is the `problem` with the pins that were set by hand, and `known` are the points of an earlier run.
    """
    chooses = method.name == "best" or options.payback_weeks is not None
    least_change(searched)  # refuses caps that cannot be met, before any time is spent
    todays_forecast(problem)  # now, so that Stop need not wait for it
    tried, trial = _try_out(problem, searched, known, method, options, monitor)
    caps, focus = curve_caps(searched), None
    if tried and chooses and not monitor.stopped:
        likely = worth_its_moves(problem, [trial_point_of(problem, each) for each in tried], options.payback_weeks)
        focus = next((cap for cap in caps if cap >= likely.moves > 0), None)
    whole = replace(searched, starts=(*(each.slotting for each in known), *tried), focus=focus)
    on_stop = tried[-1] if tried and whole.within_caps(tried[-1]) else None
    slotting, search = method.run(whole, goal_of(whole), options, monitor, trial, on_stop)
    record, found = search.record(), _curve_slottings(whole, slotting, search)
    if search.stopped and tried:
        points = [point_of(problem, *pair) for pair in _paired_after_stop(whole, found, tried)]
    else:
        points = [point_of(problem, each, tried[at] if tried else None) for at, each in enumerate(found)]
    point = worth_its_moves(problem, pareto_front(points), options.payback_weeks) if chooses else points[-1]
    evaluate.check(searched, point.slotting)
    if point is not points[-1]:  # the search's curve is of the plan with most moves
        record["curve"] = ((search.seconds, point.figures[problem.goal]),)
    most = points[-1].moves if options.max_moves is None else options.max_moves
    beyond = [each for each in known if each.moves > most and bool(each.trial) == bool(point.trial)]
    return point, [*points, *beyond], record


def _try_out(
    problem: ZoneProblem,
    searched: ZoneProblem,
    known: list[SavingPoint],
    method: Method,
    options: Options,
    monitor: Monitor,
) -> tuple[list[Ints], Search[Ints] | None]:
    """Returns the trial's slotting for each point of the curve, or none if no trial can be made."""
    if not problem.for_trial:
        return [], None
    # The earlier run's own plans have seen the held-out orders, so the trial may start only from its trial plans.
    starts = tuple(each.trial_slotting for each in known if each.trial_slotting is not None)
    earlier = replace(searched, orders=problem.for_trial.orders, holdout=0, starts=starts)
    try:
        slotting, search = method.try_out(earlier, goal_of(earlier), options, monitor)
        return _curve_slottings(earlier, slotting, search), search
    except NoFeasiblePlan:  # a cap on the zones' load can suit all orders, but not the earlier ones
        return [], None


def _paired_after_stop(problem: ZoneProblem, found: list[Ints], tried: list[Ints]) -> list[tuple[Ints, Ints]]:
    """Pairs each slotting with the trial plan nearest in moves. The trial's curve stands in for a missing one."""
    moved = problem.layout.moved
    stand_ins = [each for each in tried[1:-1] if problem.within_caps(each)] if len(found) == 2 else []
    slottings = [found[0], *stand_ins, *found[1:]]
    return [(each, min(tried[::-1], key=lambda other: abs(moved(other) - moved(each)))) for each in slottings]


def _curve_slottings(problem: ZoneProblem, slotting: Ints, search: Search[Ints]) -> list[Ints]:
    """Lists the least change, a slotting for each cap of the curve, and the method's own. Stop leaves some out."""
    tighter, caps = search.tighter_solutions, curve_caps(problem)
    if caps and not (tighter or search.stopped):
        tighter = partial_slottings(problem, slotting, caps)
    return [least_change(problem), *tighter, slotting]
