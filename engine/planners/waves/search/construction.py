"""The lots that the search starts from, chosen by their expected costs.

With a price on each tote of cycle stock, and a fixed weight between the two stores' hours, every SKU has a cheapest
lot of its own. Bisection finds the lowest price at which those lots fit. That is done for several weights, and the
waves searched decide between them.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints
from engine.planners.waves.search.expected_cost import ExpectedCosts, lots_of, peak_cycle_stock
from engine.planners.waves.search.loads import WaveKernelData, totals_of, totes_fit
from engine.solving.jit import kernel

CRANE_WEIGHTS = (0.01, 0.02, 0.035, 0.06, 0.1, 0.2, 0.35, 0.5, 0.7, 1.0)
LIMIT_SHARES = (1, 0.96, 0.9, 0.82, 0.7, 0.5, 0.25)  # of the limit on cycle stock, tried until the totes fit
BISECTIONS = 18


class LotSelection(NamedTuple):
    """A selection has each SKU's cheapest candidate under one weight and one price."""

    chosen: Ints
    crane_weight: float  # how far the pallet store, and not the tote store, sets a wave's hours
    tote_price: float  # the hours that one more tote of cycle stock must save


@kernel
def _choose_cheapest(expected: ExpectedCosts, crane_weight: float, tote_price: float, chosen: Ints) -> None:
    for sku in range(len(chosen)):
        least = np.inf
        for at in range(expected.lots.starts[sku], expected.lots.starts[sku + 1]):
            hours = crane_weight * expected.crane_hours[at] + (1 - crane_weight) * expected.shuttle_hours[at]
            cost = hours + tote_price * expected.cycle_stock[at]
            if cost < least:
                least, chosen[sku] = cost, at


def select_lots(expected: ExpectedCosts, crane_weight: float, cycle_stock_limit: float) -> LotSelection:
    """Returns the cheapest candidates at the lowest price of a tote that keeps their cycle stock within the limit."""
    chosen, low, high = np.zeros(expected.lots.row_count, np.int32), 1e-9, 1e9
    for _ in range(BISECTIONS):
        price = math.sqrt(low * high)
        _choose_cheapest(expected, crane_weight, price, chosen)
        low, high = (low, price) if peak_cycle_stock(expected, chosen) <= cycle_stock_limit else (price, high)
    _choose_cheapest(expected, crane_weight, high, chosen)
    return LotSelection(chosen, crane_weight, high)


def initial_selection(
    data: WaveKernelData, restart: WaveKernelData, expected: ExpectedCosts, cycle_stock_limit: float
) -> LotSelection:
    """Returns the selection that does best on the waves searched. Its totes fit if those of lots of 1 do."""

    def rank(selection: LotSelection) -> tuple[bool, float, float]:
        lots = lots_of(expected, selection.chosen)
        totals = totals_of(data, lots)
        return totals.peak_totes > data.positions or not totes_fit(restart, lots), totals.late_hours, totals.hours

    for share in LIMIT_SHARES:
        best = min((select_lots(expected, weight, share * cycle_stock_limit) for weight in CRANE_WEIGHTS), key=rank)
        overflows, _, _ = rank(best)
        if not overflows:
            return best
    return best._replace(chosen=expected.lots.starts[:-1].copy())
