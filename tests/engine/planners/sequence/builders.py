"""Small refills from short notation, and a slow definition of their trips to hold the product against."""

from itertools import combinations

from hypothesis import strategies as st

from engine import Monitor, Options
from engine.arrays import grouped, ints
from engine.planners.sequence.evaluate import unit_trips
from engine.planners.sequence.planner import METHODS
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.site.building import site_from_columns
from engine.solving.parameters import resolved
from engine.solving.search import Goal, Search

WORKED_NEEDS = ["AB", "BC", "AC", "CD"]


def refill_site(needs, buffers):
    pairs = [(f"U{number + 1}", sku) for number, unit in enumerate(needs) for sku in unit]
    refill = {"unit": [unit for unit, _ in pairs], "sku": [sku for _, sku in pairs]}
    return site_from_columns("test", {"Refill": refill, "Settings": {"setting": ["buffers"], "value": [buffers]}})


def refill_problem(needs, buffers, preloaded=0):
    """Makes a problem from a word a unit, with the SKUs numbered in alphabetical order."""
    numbers = {sku: number for number, sku in enumerate(sorted({sku for unit in needs for sku in unit}))}
    units = [number for number, unit in enumerate(needs) for _ in unit]
    by_unit = grouped(units, [numbers[sku] for unit in needs for sku in unit], len(needs))
    return RefillProblem(by_unit, len(numbers), buffers, preloaded)


def schedule_of(entering, leaving):
    return Schedule(*(ints([ord(sku) - ord("A") for sku in order]) for order in (entering, leaving)))


def letters(skus):
    return "".join(chr(ord("A") + sku) for sku in skus)


def spelled(schedule):
    return letters(schedule.entering), letters(schedule.leaving)


def current_schedule(state):
    """Reads the current schedule from an annealing state."""
    buffers = state.problem.buffers
    return Schedule(state.events.enters[:-buffers], state.events.leaves[buffers:])


def search_for(problem, method, **given):
    """Returns a search on one thread, with no bound to end it early."""
    goal = Goal("toy", "", lambda schedule: unit_trips(problem, schedule))
    parameters = resolved(method, METHODS.by_name[method].parameters, given)
    return Search(goal, Options(time_limit=600, threads=1), Monitor(), parameters)


def groups_of(problem, schedule):
    """Lists the SKUs on the buffers at each step."""
    groups = [set(schedule.entering[: problem.buffers].tolist())]
    for old, new in zip(schedule.leaving.tolist(), schedule.entering[problem.buffers :].tolist(), strict=False):
        groups.append(groups[-1] - {old} | {new})
    return groups


def trips_by_definition(problem, groups):
    """Tries every set of steps for each unit."""

    def fewest(skus):
        sizes = range(len(skus) + 1)
        return next(n for n in sizes if any(skus <= set().union(*chosen) for chosen in combinations(groups, n)))

    return sum(fewest(set(problem.needs.row(unit).tolist())) for unit in range(problem.needs.row_count))


@st.composite
def refill_problems(draw, skus="ABCDEFGHI", most_units=9):
    needs = draw(st.lists(st.sets(st.sampled_from(skus), min_size=1, max_size=8), min_size=1, max_size=most_units))
    buffers = draw(st.integers(1, 4))
    frozen = draw(st.booleans()) and len(set().union(*needs)) >= buffers
    return refill_problem(needs, buffers, preloaded=draw(st.integers(1, buffers)) if frozen else 0)
