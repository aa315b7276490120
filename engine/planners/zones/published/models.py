"""Models A to E of Al Nashmi (2024).

Block by block, SKUs are assigned to zones so that those ordered together share one, while each zone stays near its
target shares of the co-orders and of the picks. Then the SKUs are ranked within each zone. The models differ in which
deviations from the targets count (Figure 9); `methods.py` has their defaults for t and for the ranking.
"""

from functools import partial

import numpy as np
from scipy import sparse

from engine.arrays import CSR, NONE, Floats, Ints, ints
from engine.planners.zones.construction.caps import capped
from engine.planners.zones.construction.today import todays_slotting
from engine.planners.zones.problem import Rules, ZoneProblem
from engine.planners.zones.published.centroids import BlockState, CentroidTargets, Deviation, anneal, coefficients
from engine.planners.zones.published.ranking import ranked
from engine.ranges import MAX_NUMBER
from engine.site.orders import Orders
from engine.solving.parameters import ratio_parts
from engine.solving.rng import new_rng_state
from engine.solving.search import Search
from engine.solving.worker import Worker, best_of, cooling

ABSOLUTE, POSITIVE, NEGATIVE = Deviation(1.0, 1.0), Deviation(1.0, 0.0), Deviation(0.0, 1.0)
REWARDED, IGNORED = Deviation(-1.0, 0.0), Deviation(0.0, 0.0)
HOT, COLD = 0.2, 0.001  # of a SKU's mean co-orders within a zone
ROWS_AT_ONCE = 200


def _solve(
    score_deviation: Deviation, picking_deviation: Deviation, problem: ZoneProblem, search: Search[Ints]
) -> Ints:
    layout, slotting = problem.layout, todays_slotting(problem)
    rules = problem.rules.within_blocks(layout.places(slotting))
    sizes = np.bincount(layout.block_of[problem.open_locations])
    for number in np.flatnonzero(sizes).tolist():
        zone_of = _zones_within(problem, number)
        if zone_of.max() == 0:  # a block of one zone leaves nothing to assign
            continue
        if (co_orders := _co_order_matrix(problem.orders, slotting[zone_of != NONE], search)) is None:
            continue
        slots = np.bincount(zone_of[zone_of != NONE]).astype(float)
        targets = CentroidTargets(
            score_shares=_shares("score_ratio", search, slots),
            picking_shares=_shares("picking_ratio", search, slots),
            score_deviation=score_deviation,
            picking_deviation=picking_deviation,
            t=float(search.parameters["penalty"]),
        )
        block = block_for(problem, rules, targets, zone_of, co_orders, slotting)
        share = sizes[number] / sizes[number:].sum()
        if found := best_of(search.run_workers(partial(_assign, block), share, show_progress=False)):
            slotting = found.solution
    return capped(problem, ranked(problem, rules, slotting, search.parameters["ranking"]))


solve_a = partial(_solve, ABSOLUTE, ABSOLUTE)
solve_b = solve_d = partial(_solve, POSITIVE, POSITIVE)  # they differ only in their default t
solve_c = partial(_solve, REWARDED, IGNORED)
solve_e = partial(_solve, NEGATIVE, POSITIVE)


def _shares(ratio: str, search: Search[Ints], slots: Floats) -> Floats:
    """Returns the zones' target shares under the ratio of this name. Model C has no ratios, and aims at the mean."""
    if ratio not in search.parameters:
        return np.full(len(slots), 1 / len(slots))
    parts = ratio_parts(ratio, search.parameters[ratio])
    scale = max(1, max(parts) / MAX_NUMBER)  # so that their sum cannot overflow
    return coefficients([part / scale for part in parts], slots)


def _zones_within(problem: ZoneProblem, block: int) -> Ints:
    """Returns each location's zone, numbered from the block's farthest, or NONE outside the block."""
    layout, inside = problem.layout, problem.layout.block_of == block
    zones = np.unique(layout.zone_of[inside], return_inverse=True)[1]
    remoteness = np.bincount(zones, abs(layout.offset[layout.aisle_of[inside]])) / np.bincount(zones)
    zone_of = np.full(len(layout), NONE, np.int32)
    zone_of[inside] = np.argsort(np.argsort(-remoteness, kind="stable"))[zones]
    return zone_of


def _co_order_matrix(orders: Orders, skus: Ints, search: Search[Ints]) -> sparse.csr_array | None:
    """Returns T of Eq. 8 among these SKUs, without its diagonal, or None if the search is stopped meanwhile."""
    among = sparse.diags_array(np.isin(np.arange(orders.sku_count), skus).astype(np.int32), dtype=np.int32)
    lines = (orders.matrix().astype(np.int32) @ among).tocsr()
    by_sku, parts = lines.T.tocsr(), []
    for first in range(0, orders.sku_count, ROWS_AT_ONCE):
        if search.stopped:
            return None
        part = by_sku[first : first + ROWS_AT_ONCE] @ lines
        part.data[part.indices == first + np.repeat(np.arange(part.shape[0]), np.diff(part.indptr))] = 0
        part.eliminate_zeros()
        part.sort_indices()
        parts.append(part)
    return sparse.vstack(parts, format="csr")


def block_for(
    problem: ZoneProblem,
    rules: Rules,
    targets: CentroidTargets,
    zone_of: Ints,
    co_orders: sparse.csr_array,
    slotting: Ints,
) -> BlockState:
    held, zones = np.flatnonzero((zone_of != NONE) & (slotting != NONE)), len(targets.score_shares)
    skus, sku_zones = slotting[held], zone_of[held]
    members = sparse.csr_array((np.ones(len(held), np.int32), (skus, sku_zones)), shape=(co_orders.shape[0], zones))
    affinity = np.vstack(((co_orders @ members).toarray(), np.zeros(zones)))
    return BlockState(
        rules=rules,
        targets=targets,
        open_locations=problem.open_locations[zone_of[problem.open_locations] != NONE],
        zone_of=zone_of,
        partners=CSR(ints(co_orders.indptr), co_orders.indices.astype(np.int32, copy=False)),
        counts=co_orders.data,
        frequency=problem.picks,
        slotting=slotting,
        affinity=affinity,
        scores=np.bincount(sku_zones, affinity[skus, sku_zones], zones) / 2,
        picks=np.bincount(sku_zones, problem.picks[skus], zones).astype(float),
        rng=new_rng_state(np.random.default_rng(0)),
    )


def _assign(start: BlockState, worker: Worker[Ints]) -> None:
    """Anneals one thread's copy of the block."""
    own = {name: getattr(start, name).copy() for name in ("slotting", "affinity", "scores", "picks")}
    block = start._replace(**own, rng=new_rng_state(worker.random))
    scale = max(1.0, 2 * block.scores.sum() / len(block.open_locations))
    for moves, progress in worker.slices():
        temperature = 0.0 if progress > 0.98 else scale * cooling(HOT, COLD, progress)
        worker.offer(-anneal(block, moves, temperature), block.slotting.copy)
