"""What other shares of pallets and other wave sizes would give, on the orders searched."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import Floats
from engine.planners.waves import evaluate
from engine.planners.waves.evaluate import Replay
from engine.planners.waves.problem import WaveProblem
from engine.progress import Monitor, Progress

SHARES = np.linspace(0, 1, 21)
SIZE_FACTORS = (0.25, 0.5, 1, 2, 4, 8)
NEAR_ENOUGH = 0.03  # of the fewest hours; a smaller wave gets its orders out sooner


class Sweeps(NamedTuple):
    shares: pd.DataFrame  # a row for each wave size and share
    sizes: pd.DataFrame  # a row for each wave size, with lots chosen for it
    own_size: int  # these rows are of the site's own waves

    @property
    def recommended(self) -> int | None:
        """The smallest wave size that is within the limits and nearly as quick as any."""
        fitting = self.sizes[self.sizes["fits"]]
        near = fitting["wave_size"][fitting["hours"] <= (1 + NEAR_ENOUGH) * fitting["hours"].min()]
        if not len(near):
            return None
        hours, size = fitting.set_index("wave_size")["hours"], int(near.min())
        no_gain = size > self.own_size and hours.get(self.own_size, np.inf) <= (1 + NEAR_ENOUGH) * hours[size]
        return self.own_size if no_gain else size

    def advice(self) -> str:
        if (size := self.recommended) is None:
            return "None of the wave sizes tried is within the limits."
        hours = self.sizes.set_index("wave_size")["hours"]
        if size == self.own_size:
            return f"Keep the waves at {size:,} orders: larger ones save little, and smaller ones cost more."
        change = hours[size] / hours[self.own_size] - 1 if hours[self.own_size] else 0
        return (
            f"Try waves of {size:,} orders, the smallest that are within {NEAR_ENOUGH:.0%} of the fewest hours. They "
            f"take {abs(change):.1%} {'more' if change > 0 else 'less'} than waves of {self.own_size:,}."
        )


def share_replays(problem: WaveProblem, shares: Floats) -> list[Replay]:
    """For rising shares. Each SKU's tasks are counted once under either lot, and summed as each share has them."""
    demand, waves = problem.demand, problem.demand.wave_count
    rank = np.full(demand.waves.row_count, len(problem.packed))
    rank[problem.packed] = np.arange(len(problem.packed))
    joins = np.searchsorted(np.rint(shares * len(problem.packed)), rank, "right")  # the first share with its pallet
    cells, size = joins[demand.waves.owners] * waves + demand.waves.values, (len(shares) + 1) * waves
    low, high = (
        np.array([np.bincount(cells, each, size) for each in evaluate.refills(problem.packing, demand, lots)[1:]])
        .reshape(4, -1, waves)
        .cumsum(axis=1)
        for lots in (problem.by_share(0), problem.by_share(len(problem.packed)))
    )
    return [evaluate.by_wave(problem, demand, high[:, at] + low[:, -1] - low[:, at]) for at in range(len(shares))]


def _row(problem: WaveProblem, found: Replay) -> dict[str, float]:
    figures = found.figures
    return {"hours": figures["hours"], "peak_totes": figures["peak_totes"], "fits": evaluate.fits(problem, found)}


def sweeps_of(problem: WaveProblem, headroom: float, monitor: Monitor) -> Sweeps | None:
    """None if stopped."""
    from engine.planners.waves.search.best import quick_lots

    history, waves = problem.history, problem.demand.wave_count
    own, orders = history.mean_size(waves), history.orders_in(waves)
    sizes = sorted({min(orders, max(1, round(own * factor))) for factor in SIZE_FACTORS})
    by_share, by_size = [], []
    for done, size in enumerate(sizes):
        if monitor.stopped:
            return None
        monitor.report(Progress("Trying other wave sizes", done / len(sizes)))
        demand = problem.demand if size == own else history.recut(size, waves)
        recut = replace(problem, demand=demand)
        for share, found in zip(SHARES, share_replays(recut, SHARES), strict=True):
            by_share.append({"wave_size": size, "share_percent": round(100 * share), **_row(recut, found)})
        found = evaluate.replay(recut, quick_lots(recut, problem.oldest_weight, headroom, monitor))
        by_size.append({"wave_size": size, **_row(recut, found), "longest_wave_hours": found.hours.max()})
    return None if monitor.stopped else Sweeps(pd.DataFrame(by_share), pd.DataFrame(by_size), own)
