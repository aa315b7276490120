"""What each lot of each SKU is likely to cost in waves yet to come, and the best choice by that outlook.

The outlook takes a SKU's stock to lie anywhere within its lot, so it cannot fit the luck of the history.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, Floats, Ints, Longs, ints, starts_of
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.search.state import Store, crane_tasks, totals_of, up
from engine.solving.jit import inline, kernel

EVERY_LOT_UP_TO, LOT_GROWTH = 32, 1.1  # totes; larger lots are offered in steps of this factor
SPARE_DEVIATIONS = 3
RESTART_SHARE = 0.2  # of the waves
RESTART_RESERVE = 0.5  # the share of a rise in demand that shows in the totes of a restart
CRANE_WEIGHTS = (0.01, 0.02, 0.035, 0.06, 0.1, 0.2, 0.35, 0.5, 0.7, 1.0)


class Outlook(NamedTuple):
    """An *offer* is one lot of one SKU. A SKU's offers are a row of `offers`, from a lot of 1 to a pallet."""

    offers: CSR  # its values are the lots
    crane: Floats  # these three by offer: the hours of each store, and the totes that stand between waves
    shuttle: Floats
    standing: Floats
    variance: Floats  # of the standing totes


def outlook_for(problem: WaveProblem, store: Store, oldest_weight: float) -> Outlook:
    """The weights of the waves rise from that of the oldest to 1."""
    weights = oldest_weight ** np.linspace(1, 0, problem.demand.wave_count)
    weights /= weights.mean()
    tote, pallet, stock = problem.packing
    ladder = np.unique(np.append(np.arange(EVERY_LOT_UP_TO), EVERY_LOT_UP_TO * LOT_GROWTH ** np.arange(200)).round())
    ladder = ladder[ladder <= problem.positions]
    starts = starts_of(np.searchsorted(ladder, (pallet - 1) // tote, "right") + 1)
    sku = np.repeat(np.arange(len(tote)), np.diff(starts))
    lots = np.maximum(1, np.append(ladder, 0)[np.arange(len(sku)) - starts[sku]] * tote[sku])
    lots[starts[1:] - 1] = pallet
    offers, demand = CSR(starts, ints(lots)), problem.demand

    # Each SKU is taken to be ordered once more than it was, so that a quiet one is not written off.
    seen, entries = demand.waves.sizes > 0, np.maximum(demand.waves.sizes, 1)
    usual = np.median((demand.totals / entries / tote)[seen]) if seen.any() else 1
    extra = np.ceil(np.where(seen, demand.totals / entries, usual * tote)).astype(np.int64)
    tasks = np.zeros((2, len(lots)))
    _expect(store, offers, weights, extra, tasks)
    # The last lot is on average half unused; that of a slow mover stands nearly whole.
    totes = np.ceil(lots / tote[sku])
    tasks += np.array([1 + (lots < pallet[sku]), 2 * totes]) * (lots > 1) / 2
    turns = np.bincount(demand.waves.owners, demand.cases * weights[demand.waves.values], len(tote))[sku] / lots
    standing = np.minimum(0.5 + lots / tote[sku] * (1 + np.exp(-2 * turns)) / 2, totes)
    # A lot of 1 leaves nothing standing, but its last tote is part full in the waves that want it.
    standing[starts[:-1]] = np.minimum(1, 2 * entries / demand.wave_count)
    unsold = np.ceil(np.maximum(stock - demand.totals, 0) / tote)[sku]
    hours = tasks[0] * store.crane_hours, tasks[1] * store.shuttle_hours
    return Outlook(offers, *hours, np.maximum(standing, unsold), np.maximum(totes**2 - 1, 0) / 12)


@inline
def _add_wave(tasks: Floats, offer: int, lot: int, cases: int, tote: int, pallet: int, weight: float) -> None:
    """So many cases take a number of lots, or by chance one more."""
    fewer, chance = cases // lot * lot, cases % lot / lot
    tasks[0, offer] += weight * chance * crane_tasks(fewer + lot, pallet)
    tasks[1, offer] += weight * chance * 2 * up(fewer + lot, tote)
    if fewer:
        tasks[0, offer] += weight * (1 - chance) * crane_tasks(fewer, pallet)
        tasks[1, offer] += weight * (1 - chance) * 2 * up(fewer, tote)


@kernel
def _expect(store: Store, offers: CSR, weights: Floats, extra: Longs, tasks: Floats) -> None:
    for sku in range(len(extra)):
        tote, pallet = store.packing.tote[sku], store.packing.pallet[sku]
        for offer in range(offers.starts[sku], offers.starts[sku + 1]):
            lot = offers.values[offer]
            _add_wave(tasks, offer, lot, extra[sku], tote, pallet, 1.0)
            for entry in range(store.waves.starts[sku], store.waves.starts[sku + 1]):
                _add_wave(tasks, offer, lot, store.cases[entry], tote, pallet, weights[store.waves.values[entry]])


def room_to_stand(problem: WaveProblem, busier: float) -> float:
    """The positions left for standing totes, beside a wave that is so many times the busiest so far."""
    demand = problem.demand
    totes = demand.cases / problem.packing.tote[demand.waves.owners]
    return float(problem.positions - busier * np.bincount(demand.waves.values, totes, 1).max()) if busier else math.inf


def crowding(outlook: Outlook, chosen: Ints) -> float:
    """The standing totes of these offers at a moment when, by chance, many lots are nearly whole."""
    return float(outlook.standing[chosen].sum() + SPARE_DEVIATIONS * math.sqrt(outlook.variance[chosen].sum()))


class Choice(NamedTuple):
    offers: Ints  # by SKU
    crane_weight: float  # how far the pallet store, and not the tote store, sets a wave's hours
    price: float  # the hours that one more standing tote is worth


@kernel
def _cheapest(outlook: Outlook, crane_weight: float, price: float, chosen: Ints) -> None:
    for sku in range(len(chosen)):
        least = np.inf
        for offer in range(outlook.offers.starts[sku], outlook.offers.starts[sku + 1]):
            hours = crane_weight * outlook.crane[offer] + (1 - crane_weight) * outlook.shuttle[offer]
            if hours + price * outlook.standing[offer] < least:
                least, chosen[sku] = hours + price * outlook.standing[offer], offer


def choose(outlook: Outlook, crane_weight: float, room: float) -> Choice:
    """The offers with the fewest weighted hours, at the lowest price of a tote at which they have room."""
    chosen, low, high = np.zeros(outlook.offers.row_count, np.int32), 1e-9, 1e9
    for _ in range(18):
        price = math.sqrt(low * high)
        _cheapest(outlook, crane_weight, price, chosen)
        low, high = (low, price) if crowding(outlook, chosen) <= room else (price, high)
    _cheapest(outlook, crane_weight, high, chosen)
    return Choice(chosen, crane_weight, high)


def lots_of(outlook: Outlook, chosen: Ints) -> Longs:
    return outlook.offers.values[chosen].astype(np.int64)


def most_in_use(problem: WaveProblem, store: Store, outlook: Outlook, busier: float) -> int:
    """The positions that the waves searched may fill, so that others like them, or busier, still fit."""
    if not busier:
        return problem.positions
    room = room_to_stand(problem, busier)
    spread = math.sqrt(outlook.variance[choose(outlook, 0.5, room).offers].sum())
    reserve = max(0, room_to_stand(problem, 1) - room) + (SPARE_DEVIATIONS - 1) * spread
    on_demand = totals_of(store, problem.by_share(0), problem.demand.wave_count)[2]
    return int(min(problem.positions, max(on_demand, problem.positions - reserve)))


def restarted(problem: WaveProblem, store: Store, busier: float) -> Store:
    """The latest waves, begun from today's stock. All lots then come in at once, which is when totes peak."""
    waves = problem.demand.wave_count
    latest = problem.demand.between(waves - int(waves * RESTART_SHARE) if busier else waves, waves)
    store = store._replace(waves=latest.waves, cases=latest.cases)
    on_demand = totals_of(store, problem.by_share(0), waves)[2]
    spare = problem.positions * (max(busier, 1) - 1) * RESTART_RESERVE
    return store._replace(positions=int(max(on_demand, min(store.positions, problem.positions - spare))))


def first_choice(problem: WaveProblem, store: Store, restart: Store, outlook: Outlook, room: float) -> Choice:
    """Of the choices under each weight, the one that does best on the waves searched. It fits if lots of 1 do."""

    def judged(choice: Choice) -> tuple[bool, float, float]:
        lots, waves = lots_of(outlook, choice.offers), problem.demand.wave_count
        hours, late, peak = totals_of(store, lots, waves)
        return peak > store.positions or totals_of(restart, lots, waves)[2] > restart.positions, late, hours

    for share in (1, 0.96, 0.9, 0.82, 0.7, 0.5, 0.25):
        choices = [choose(outlook, weight, share * min(room, problem.positions)) for weight in CRANE_WEIGHTS]
        if not judged(choice := min(choices, key=judged))[0]:
            return choice
    return choice._replace(offers=outlook.offers.starts[:-1].copy())
