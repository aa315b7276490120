"""Greedy placement: SKUs take turns to choose from a list of locations, within the rules."""

import numpy as np

from engine.arrays import NONE, Flags, Ints, ints
from engine.planners.zones.layout import Layout
from engine.planners.zones.problem import ANY_BLOCK, Rules
from engine.solving.jit import admits, inline, kernel


@inline
def allowed(rules: Rules, location: int, sku: int) -> bool:
    """Tells whether a SKU may go to a location, as `Rules.allow` does outside compiled code."""
    if sku == NONE or not rules.limited or rules.home[sku] == location:
        return True
    in_block = rules.sku_block[sku] == ANY_BLOCK or rules.sku_block[sku] == rules.block_of[location]
    return bool(in_block and admits(rules.compatibility, location, sku))


def placed_in_order(layout: Layout, rules: Rules, slotting: Ints, skus: Ints, locations: Ints) -> Ints:
    """Gives each SKU in turn the first location that no earlier one took, if its occupant can go the other way.

    A slotting that obeys the rules still does afterwards. A SKU without a location takes only an empty one, if any.
    """
    slotting = slotting.copy()
    _place(rules, slotting, layout.places(slotting), ints(skus), ints(locations), np.zeros(len(slotting), bool))
    return slotting


@kernel
def _place(rules: Rules, slotting: Ints, places: Ints, skus: Ints, locations: Ints, taken: Flags) -> None:
    first = 0
    for sku in skus:
        while first < len(locations) and taken[locations[first]]:
            first += 1
        source = places[sku]
        for target in locations[first:]:
            other = slotting[target]
            if taken[target] or not allowed(rules, target, sku):
                continue
            if other == NONE or (source != NONE and allowed(rules, source, other)):
                if source != NONE:
                    slotting[source] = other
                if other != NONE:
                    places[other] = source
                slotting[target], places[sku], taken[target] = sku, target, True
                break
