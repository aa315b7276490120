"""What other shares of pallets and other wave sizes would give."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import Floats, Longs
from engine.planners.waves import evaluate
from engine.planners.waves.baselines import on_demand
from engine.planners.waves.evaluate import LongRun, WaveEvaluation, Workload
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.published.policies import whole_pallets
from engine.progress import Monitor
from engine.wording import counted

SHARES = np.linspace(0, 1, 21)
SIZE_FACTORS = (0.25, 0.5, 1, 2, 4, 8)
NEAR_ENOUGH = 0.03  # of the fewest hours; a smaller wave gets its orders out sooner


class WaveSweeps(NamedTuple):
    shares: pd.DataFrame  # a row for each wave size and share, played once
    sizes: pd.DataFrame  # a row for each wave size, with lots chosen for it, in the long run
    own_size: int  # the rows of this size are of the site's own waves

    @property
    def recommended(self) -> int | None:
        """Gives the smallest wave size that is within the limits and nearly as quick as any."""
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
            return f"Keep the waves at {counted(size, 'order')}: larger ones save little, and smaller ones cost more."
        change = hours[size] / hours[self.own_size] - 1 if hours[self.own_size] else 0
        return (
            f"Try waves of {counted(size, 'order')}, the smallest that are within {NEAR_ENOUGH:.0%} of the fewest "
            f"hours. They take {abs(change):.1%} {'more' if change > 0 else 'less'} than waves of {self.own_size:,}."
        )


def share_evaluations(problem: WaveProblem, shares: Floats) -> list[WaveEvaluation]:
    """Evaluates the paper's policy at each of some rising shares, counting each SKU only once under either lot."""
    demand, waves, skus = problem.demand, problem.demand.wave_count, problem.ranked_skus
    rank = np.full(demand.waves.row_count, len(skus))
    rank[skus] = np.arange(len(skus))
    first_share = np.searchsorted(np.rint(shares * len(skus)), rank, "right")  # by SKU: the first with its pallet
    cells, size = first_share[demand.waves.row_indices] * waves + demand.waves.values, (len(shares) + 1) * waves

    def of_top_skus(lots: Longs) -> Floats:
        """Returns, for each share and then for all SKUs, the workload by wave of the SKUs within it."""
        workload = evaluate.refills(problem.packing, demand, lots).workload
        return np.stack([np.bincount(cells, each, size).reshape(-1, waves) for each in workload], axis=1).cumsum(axis=0)

    with_pallets, without = of_top_skus(whole_pallets(problem)), of_top_skus(on_demand(problem))
    by_share = with_pallets[:-1] + without[-1] - without[:-1]
    return [evaluate.from_workload(problem, demand, Workload(*by_wave)) for by_wave in by_share]


def _row(problem: WaveProblem, evaluation: WaveEvaluation | LongRun) -> dict[str, float]:
    figures = evaluation.figures
    return {"hours": figures["hours"], "peak_totes": figures["peak_totes"], "fits": evaluate.fits(problem, evaluation)}


def sweeps_of(problem: WaveProblem, headroom: float, monitor: Monitor) -> WaveSweeps:
    """Tries each share and a short search at each wave size, or raises Cancelled."""
    from engine.planners.waves.search.best import quick_lots  # here, as it loads numba

    history = problem.history
    own, orders = history.mean_size, history.order_count
    sizes = sorted({min(orders, max(1, round(own * factor))) for factor in SIZE_FACTORS})
    by_share, by_size = [], []
    for done, size in enumerate(sizes):
        checkpoint = partial(monitor.checkpoint, "Trying other wave sizes", done / len(sizes))
        checkpoint()
        demand = problem.demand if size == own else history.recut(size)
        recut = replace(problem, demand=demand, held_out=None)
        for share, evaluation in zip(SHARES, share_evaluations(recut, SHARES), strict=True):
            by_share.append({"wave_size": size, "share_percent": round(100 * share), **_row(recut, evaluation)})
        checkpoint()
        lots = quick_lots(recut, headroom, monitor)
        checkpoint()
        run = evaluate.long_run(recut, lots)
        by_size.append({"wave_size": size, **_row(recut, run), "longest_wave_hours": run.hours.max()})
    return WaveSweeps(pd.DataFrame(by_share), pd.DataFrame(by_size), own)
