"""A lower bound on the hours, by Lagrangian relaxation.

A wave takes at least any weighted mean of its two stores' hours, and overflow can be priced instead of forbidden.
Each SKU then has a cheapest lot of its own. The weights and prices are improved by subgradient steps.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Longs
from engine.planners.waves.evaluate import WaveEvaluation
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.search.loads import WaveKernelData, WaveLoads, ceil_div, kernel_data, loads_of, stock_step
from engine.solving.jit import inline, kernel
from engine.solving.search import Search

MAX_STEPS = 400
PATIENCE = 8  # the step is halved after so many that bring no better bound
WORK_AT_ONCE = 2_000_000  # entries times lots
MAX_SKU_WORK, MAX_STEP_WORK = 50_000_000, 2_000_000_000  # neither Stop nor the iterations can cut these short
WORK_PER_ITERATION = 20
MAX_STORE_PRICE = (
    1e6  # times a plan's hours. The bound is a difference of such sums, so more would drown it in rounding.
)


class Multipliers(NamedTuple):
    """The multipliers of the relaxation are by wave. Any weights from 0 to 1 and prices from 0 up give a bound."""

    crane_weights: Floats  # the shuttles' hours get the rest
    tote_prices: Floats  # in hours


class LoadPrices(NamedTuple):
    """These are the hours that one unit of each of the `WaveLoads` costs, by wave."""

    crane_task: Floats
    shuttle_task: Floats
    tote_change: Floats  # a tote that is added pays the prices of this wave and all later ones


def load_prices(data: WaveKernelData, multipliers: Multipliers) -> LoadPrices:
    weights, tote_prices = multipliers
    return LoadPrices(
        crane_task=np.append(weights * data.crane_task_hours, 0),
        shuttle_task=np.append((1 - weights) * data.shuttle_task_hours, 0),
        tote_change=np.append(tote_prices[::-1].cumsum()[::-1], 0),
    )


@inline
def _lot_cost(data: WaveKernelData, prices: LoadPrices, sku: int, lot: int) -> float:
    tote, pallet, stock = data.packing.tote[sku], data.packing.pallet[sku], data.packing.stock[sku]
    totes = ceil_div(stock, tote)
    cost = totes * prices.tote_change[0]
    for entry in range(data.waves.starts[sku], data.waves.starts[sku + 1]):
        wave, step = data.waves.values[entry], stock_step(stock, totes, data.cases[entry], lot, tote, pallet)
        if step.refilled:
            added = step.totes_before_picking - totes
            cost += step.crane_tasks * prices.crane_task[wave]
            cost += step.shuttle_tasks * prices.shuttle_task[wave] + added * prices.tote_change[wave]
        cost += (step.totes_left - step.totes_before_picking) * prices.tote_change[wave + 1]
        stock, totes = step.stock_left, step.totes_left
    return float(cost)


@kernel
def cheapest_lots(
    data: WaveKernelData, prices: LoadPrices, max_lot_totes: Longs, first: int, end: int, lots: Longs
) -> None:
    """Writes the cheapest lot of each SKU from `first` to before `end` into `lots`."""
    for sku in range(first, end):
        lots[sku] = data.packing.pallet[sku]
        least = _lot_cost(data, prices, sku, lots[sku])
        for totes in range(max_lot_totes[sku] + 1):
            lot = max(1, totes * data.packing.tote[sku])
            cost = _lot_cost(data, prices, sku, lot)
            if cost <= least:
                least, lots[sku] = cost, lot


def relaxed_hours(data: WaveKernelData, multipliers: Multipliers, prices: LoadPrices, loads: WaveLoads) -> float:
    """Returns what these loads cost in the relaxation. For those of the cheapest lots, that is a bound."""
    return float((np.array(prices) * np.array(loads)).sum() - multipliers.tote_prices.sum() * data.positions)


def first_multipliers(problem: WaveProblem, evaluation: WaveEvaluation) -> Multipliers:
    """Guesses the multipliers from some good lots: positions are dear as far as the cranes hold the waves up."""
    waves, hours = len(evaluation.hours), evaluation.hours
    weight = float(np.clip(np.mean(evaluation.crane_hours > evaluation.shuttle_hours), 0.02, 1))
    is_short = evaluation.totes.max() > problem.positions / 2
    price = is_short * weight * hours.sum() / problem.positions / 2
    return Multipliers(np.full(waves, weight), np.full(waves, price / waves))


class _SubgradientAscent:
    """The ascent moves the multipliers by Polyak's step, along a running mean of the subgradients."""

    def __init__(self, data: WaveKernelData, start: Multipliers, upper_bound: float) -> None:
        waves, self.multipliers = data.wave_count, start
        self._data, self._upper_bound = data, upper_bound
        self._direction = np.zeros((len(self.multipliers), waves))
        self._step_size, self._best, self._stalled = 1.0, -np.inf, 0

    def step(self, loads: WaveLoads, bound: float) -> bool:
        """Moves on from the multipliers that gave these loads and this bound, and tells whether to go on."""
        data, (weights, tote_prices) = self._data, self.multipliers
        self._best, self._stalled = max(self._best, bound), 0 if bound > self._best else self._stalled + 1
        if self._stalled and self._stalled % PATIENCE == 0:
            self._step_size /= 2
        # A tote's price is scaled to hours by that of a shuttle task, spread over the waves.
        scale = data.shuttle_task_hours * 10 / data.wave_count
        crane_lead = loads.crane_tasks[:-1] * data.crane_task_hours - loads.shuttle_tasks[:-1] * data.shuttle_task_hours
        overflow = (loads.tote_change[:-1].cumsum() - data.positions) * scale
        at_limit = [np.where(crane_lead > 0, weights >= 1, weights <= 0), (overflow < 0) & (tote_prices <= 0)]
        self._direction = 0.6 * self._direction + 0.4 * np.where(at_limit, 0, [crane_lead, overflow])
        if not (norm := (self._direction**2).sum()):
            return False
        weight_step, price_step = self._step_size * max(self._upper_bound - bound, 1e-9) / norm * self._direction / 4
        self.multipliers = Multipliers(
            np.clip(weights + weight_step, 0, 1), np.maximum(tote_prices + price_step * scale, 0)
        )
        return bool(self.multipliers.tote_prices.sum() * data.positions <= MAX_STORE_PRICE * self._upper_bound)


def raise_bound(problem: WaveProblem, start: Multipliers, upper_bound: float, search: Search[Longs]) -> None:
    """Raises the search's bound, beginning at the multipliers `start`. `upper_bound` is some plan's hours.

    Where there are too many lots to try them all, the bound stays as it is.
    """
    data, work = kernel_data(problem), np.cumsum((problem.max_lot_totes + 2) * problem.demand.waves.sizes)
    if work[-1] > MAX_STEP_WORK or np.diff(work, prepend=0).max() > MAX_SKU_WORK:
        return
    slice_ends = np.unique([*np.searchsorted(work, np.arange(0, work[-1], WORK_AT_ONCE))[1:], len(work)]).tolist()
    ascent, lots = _SubgradientAscent(data, start, upper_bound), np.ones(len(work), np.int64)
    for _ in range(MAX_STEPS):
        prices = load_prices(data, ascent.multipliers)
        for first, end in zip([0, *slice_ends], slice_ends, strict=False):
            if search.over:
                return
            cheapest_lots(data, prices, problem.max_lot_totes, first, end, lots)
            search.report()
        search.spend(work[-1] / WORK_PER_ITERATION)
        loads = loads_of(data, lots)
        bound = relaxed_hours(data, ascent.multipliers, prices, loads)
        search.bound = max(search.bound or 0, bound)
        if not ascent.step(loads, bound):
            return
