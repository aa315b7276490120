"""The repairs that bring a slotting within the caps on moves and on a zone's picks, and undo needless moves."""

import numpy as np

from engine.arrays import NONE, Ints
from engine.errors import NoFeasiblePlan
from engine.planners.zones.construction.today import todays_slotting
from engine.planners.zones.problem import ZoneProblem
from engine.wording import counted

TRIED_AT_ONCE = 500_000  # exchanges


def least_change(problem: ZoneProblem) -> Ints:
    """Returns today's slotting, changed only as far as the rules demand. Raises NoFeasiblePlan if that passes a cap."""
    slotting = balanced(problem, todays_slotting(problem))
    if problem.max_moves is not None and (moved := problem.layout.moved(slotting)) > problem.max_moves:
        raise NoFeasiblePlan(
            f"No plan was found within {counted(problem.max_moves, 'move')}. To obey the pins, the limits of the "
            f"locations and any cap on a zone's load, Slotwise moves {counted(moved, 'SKU')}. Allow that many."
        )
    return slotting


def capped(problem: ZoneProblem, slotting: Ints) -> Ints:
    """Returns as much of a method's slotting as the caps allow."""
    slotting = without_needless_moves(problem, balanced(problem, slotting))
    return (
        slotting if problem.within_caps(slotting) else partial_slottings(problem, slotting, [problem.max_moves or 0])[0]
    )


def partial_slottings(problem: ZoneProblem, goal: Ints, caps: list[int]) -> list[Ints]:
    """Returns a slotting for each of the rising caps, in which the SKUs that gain most have their places in `goal`."""
    layout, picks, slotting = problem.layout, problem.picks, least_change(problem).copy()
    places, targets, loads = layout.places(slotting), layout.places(goal), problem.loads(slotting)
    skus, pick_cost = problem.movable, problem.single_pick_costs
    gains = picks[skus] * (pick_cost[places[skus]] - pick_cost[targets[skus]])
    moved, found = layout.moved(slotting), list[Ints]()
    for sku in skus[np.argsort(-gains, kind="stable")].tolist():
        source, target = places[sku], targets[sku]
        other = slotting[target]
        shift, (zone, other_zone) = picks[sku] - picks[other], layout.zone_of[[source, target]]
        overloads = zone != other_zone and max(loads[zone] - shift, loads[other_zone] + shift) > problem.max_picks
        if source == target or overloads or (problem.rules.limited and not problem.rules.allow(source, other)):
            continue
        home, other_home = layout.home[sku], NONE if other == NONE else layout.home[other]
        leaving = int(home == source) + int(other_home == target)
        returning = int(home == target) + int(other_home == source)
        after = moved + leaving - returning
        while after > caps[len(found)]:
            found.append(slotting.copy())
            if len(found) == len(caps):
                return found
        slotting[source], slotting[target], places[sku], moved = other, sku, target, after
        if other != NONE:
            places[other] = source
        loads[zone] -= shift
        loads[other_zone] += shift
    return found + [slotting] * (len(caps) - len(found))


def balanced(problem: ZoneProblem, slotting: Ints) -> Ints:
    """Returns the slotting after exchanges that bring every zone within the cap on picks, or raises NoFeasiblePlan."""
    slotting, most = slotting.copy(), problem.max_picks
    while (loads := problem.loads(slotting)).max() > most:
        if not any(_relieve(problem, slotting, zone) for zone in np.argsort(-loads)[: np.sum(loads > most)].tolist()):
            raise NoFeasiblePlan(
                f"No plan was found that keeps every zone within {problem.max_load:g} times the mean picks. Zone "
                f"{problem.layout.zone_codes[loads.argmax()]} stays at {loads.max() / loads.mean():.3f} times. "
                "Allow more load, or unpin its busiest SKUs."
            )
    return slotting


def _relieve(problem: ZoneProblem, slotting: Ints, zone: int) -> bool:
    """Makes the exchange that most reduces the picks over the cap, and tells whether there was one.

    Among equals it takes the one that adds the least walking.
    """
    layout, picks, locations = problem.layout, problem.picks[slotting], problem.open_locations
    room, pick_cost = problem.max_picks - problem.loads(slotting), problem.single_pick_costs
    sources = locations[layout.zone_of[locations] == zone]
    sources, targets = sources[np.argsort(-picks[sources])], locations[room[layout.zone_of[locations]] > 0]
    if not (len(sources) and len(targets)):
        return False
    for some in np.array_split(sources, min(len(sources), 1 + len(sources) * len(targets) // TRIED_AT_ONCE)):
        shift = picks[some, None] - picks[targets]
        relief = np.minimum(shift, -room[zone]) - np.maximum(shift - room[layout.zone_of[targets]], 0)
        if problem.rules.limited:
            relief *= problem.rules.allow(targets, slotting[some, None]) & problem.rules.allow(
                some[:, None], slotting[targets]
            )
        if (most := relief.max()) > 0:
            ones, others = np.nonzero(relief == most)
            walk = shift[ones, others] * (pick_cost[targets[others]] - pick_cost[some[ones]])
            pair = [some[ones[walk.argmin()]], targets[others[walk.argmin()]]]
            slotting[pair] = slotting[pair[::-1]]
            return True
    return False


def without_needless_moves(problem: ZoneProblem, slotting: Ints) -> Ints:
    """Sends SKUs home where that changes no cost: from the same spot and as quick a level, or if nobody orders them."""
    layout, slotting, sent_home = problem.layout, slotting.copy(), True
    while sent_home:
        sent_home, homes = False, np.append(layout.home, NONE)[slotting]
        sources = np.flatnonzero(
            (homes != NONE) & (slotting != layout.stored) & ~problem.closed & ~problem.closed[homes]
        )
        homes = homes[sources]
        same_spot = layout.spot_of[sources] == layout.spot_of[homes]
        same_spot &= layout.seconds[sources] == layout.seconds[homes]
        unordered = problem.picks[slotting[sources]] + problem.picks[slotting[homes]] == 0
        free = (same_spot | unordered) & problem.rules.allow(sources, slotting[homes])
        touched = set()
        for source, home in zip(sources[free].tolist(), homes[free].tolist(), strict=True):
            if source not in touched and home not in touched:
                slotting[source], slotting[home] = slotting[home], slotting[source]
                touched |= {source, home}
                sent_home = True
    return slotting
