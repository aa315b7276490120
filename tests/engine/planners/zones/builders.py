"""Small picking areas from short notation, and the walking distance by its definition."""

import numpy as np
from hypothesis import strategies as st

from engine import Options
from engine.arrays import NONE, ints
from engine.planners.zones.construction.today import todays_slotting
from engine.planners.zones.evaluate import figures_of
from engine.planners.zones.problem import zone_problem
from engine.planners.zones.search.state import ExchangeAcceptance, new_search_state
from engine.site.building import site_from_columns
from engine.site.routes import ROUTES
from engine.solving.rng import new_rng_state
from tests.builders import order_columns


def zone_site(aisles, orders, locations=None, skus=None, **sheets):
    """Builds a site from aisles (offset, zone, stock[, block]). A stock has a letter or an empty dot every metre."""
    places = [
        (f"A{number}", depth, sku) for number, aisle in enumerate(aisles) for depth, sku in enumerate(aisle[2], 1)
    ]
    sheets["Aisles"] = {
        "aisle": [f"A{number}" for number in range(len(aisles))],
        "offset": [aisle[0] for aisle in aisles],
        "zone": [aisle[1] for aisle in aisles],
        "block": [aisle[3] if len(aisle) > 3 else "" for aisle in aisles],
    }
    sheets["Locations"] = {
        "location": [f"{aisle}-{depth}" for aisle, depth, _ in places],
        "aisle": [aisle for aisle, _, _ in places],
        "depth": [depth for _, depth, _ in places],
        "sku": [sku.strip(".") for _, _, sku in places],
        **(locations or {}),
    }
    if skus:
        codes = sorted({sku for values in skus.values() for sku in values})
        sheets["SKUs"] = {"sku": codes} | {
            name: [values.get(sku, "") for sku in codes] for name, values in skus.items()
        }
    return site_from_columns("test", {**sheets, "Orders": order_columns(orders)})


def picking(route="return", cart_orders=1, cross_aisles=(), levels=None, **settings):
    """Gives the sheets for a way of picking, to pass to `zone_site`. `levels` has the seconds of each."""
    settings |= {"route": route, "cart_orders": cart_orders}
    return {
        "Settings": {"setting": list(settings), "value": list(settings.values())},
        "Cross aisles": {"depth": list(cross_aisles)},
        "Levels": {"level": list(levels or ()), "seconds": list((levels or {}).values())},
    }


def distance_of(problem, slotting):
    return figures_of(problem, slotting)["distance"]


def problem_of(site, **options):
    return zone_problem(site, Options(holdout=0, **options))


def slotting_from(site, stock):
    """Turns a string with a SKU or a dot for each location into a slotting."""
    return ints([NONE if sku == "." else list(site.skus).index(sku) for sku in stock])


def stock_in(site, slotting):
    return "".join("." if sku == NONE else site.skus[sku] for sku in slotting)


def stock_of(plan):
    """Returns the plan's SKUs by location, in one string."""
    return "".join(sku or "." for sku in plan.sheets()["Slotting"]["sku"])


def distance_by_definition(aisles, stock, orders):
    places = [(number, depth) for number, aisle in enumerate(aisles) for depth in range(1, len(aisle[2]) + 1)]
    metres = 0
    for order in orders:
        picks = [places[stock.index(sku)] for sku in order]
        for zone in {aisles[aisle][1] for aisle, _ in picks}:
            visited = {aisle for aisle, _ in picks if aisles[aisle][1] == zone}
            offsets = [0, *(aisles[aisle][0] for aisle in visited)]
            metres += 2 * (max(offsets) - min(offsets))
            metres += 2 * sum(max(depth for aisle, depth in picks if aisle == each) for each in visited)
    return metres


@st.composite
def zone_cases(draw, most_aisles=5, deepest=4, new=True):
    """Draws aisles and orders, with zones on either side of the depot, spare locations and new SKUs."""
    lengths = draw(st.lists(st.integers(1, deepest), min_size=1, max_size=most_aisles))
    letters = "ABCDEFGHIJKLMNOPQRST"[: draw(st.integers(1, sum(lengths)))]
    stored = letters[: draw(st.integers(0, len(letters)))] if new and draw(st.booleans()) else letters
    stock = iter(draw(st.permutations(stored.ljust(sum(lengths), "."))))
    aisles = [
        (draw(st.integers(-6, 9)), draw(st.sampled_from("xyz")), "".join(next(stock) for _ in range(length)))
        for length in lengths
    ]
    return aisles, draw(st.lists(st.text(letters, min_size=1, max_size=6), min_size=1, max_size=20))


@st.composite
def picking_sites(draw, routes=tuple(ROUTES), most_cart_orders=4):
    """Draws a site of `zone_cases` with any way of picking: a route, carts, cross aisles and levels."""
    aisles, orders = draw(zone_cases())
    route = draw(st.sampled_from(routes))
    if ROUTES[route].own_offsets:
        aisles = [(offset + number / 8, *rest) for number, (offset, *rest) in enumerate(aisles)]
    count = sum(len(aisle[2]) for aisle in aisles)
    levels = draw(st.sampled_from([None, {"low": 3, "mid": 0, "top": 1.5}]))
    locations = levels and {"level": draw(st.lists(st.sampled_from(list(levels)), min_size=count, max_size=count))}
    cart_orders, cross_aisles = draw(st.integers(1, most_cart_orders)), draw(st.sampled_from([[], [5], [2.5, 4]]))
    speed = draw(st.sampled_from([1, 0.5]))
    return zone_site(
        aisles, orders, locations, **picking(route, cart_orders, cross_aisles, levels, walking_speed=speed)
    )


def annealed_change(problem, loop, seed):
    """Anneals, and returns the change in cost as the search counts it and as the evaluator's pick hours give it."""
    start = todays_slotting(problem)
    state = new_search_state(problem, start, new_rng_state(np.random.default_rng(seed)))
    anneal = loop.loop_for(state, ints(range(len(problem.layout.offset))), 0)
    anneal(ExchangeAcceptance(5.0, np.ones(len(problem.picks)), 0.0, len(start)), 30_000)
    assert state.moved[0] == problem.layout.moved(state.slotting)
    assert state.loads.tolist() == problem.loads(state.slotting).tolist()
    before, after = (figures_of(problem, each)["pick_hours"] for each in (start, state.slotting))
    return round(state.cost_change[0], 4), round((after - before) * 3600 * problem.walking_speed, 4)
