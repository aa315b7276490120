"""Models A to E of Al Nashmi (2024): block by block, SKUs are assigned to zones and then ranked within them."""

from functools import partial

import numpy as np
from scipy import sparse

from engine.arrays import CSR, NONE, Floats, Ints, ints
from engine.planners.zones.arranging import arranged
from engine.planners.zones.caps import capped
from engine.planners.zones.construction import todays_slotting
from engine.planners.zones.problem import Rules, ZoneProblem
from engine.planners.zones.published.centroids import Block, Sides, Targets, anneal, coefficients
from engine.site.orders import Orders
from engine.solving.parameters import ratio_parts
from engine.solving.rng import new_rng_state
from engine.solving.search import Search
from engine.solving.worker import Worker, best_of, cooling

ABSOLUTE, POSITIVE, NEGATIVE = Sides(1.0, 1.0), Sides(1.0, 0.0), Sides(0.0, 1.0)
REWARDED, IGNORED = Sides(-1.0, 0.0), Sides(0.0, 0.0)
HOT, COLD = 0.2, 0.001  # of a SKU's mean co-orders within a zone
ROWS_AT_ONCE = 200


def _solve(score_sides: Sides, picking_sides: Sides, problem: ZoneProblem, search: Search[Ints]) -> Ints:
    layout, slotting = problem.layout, todays_slotting(problem)
    rules = problem.rules.within_blocks(layout.places(slotting))
    sizes = np.bincount(layout.block_of[problem.open_locations])
    for number in np.flatnonzero(sizes).tolist():
        zone_of = _zones_within(problem, number)
        if zone_of.max() == 0 or (together := _co_orders(problem.orders, slotting[zone_of != NONE], search)) is None:
            continue
        slots = np.bincount(zone_of[zone_of != NONE]).astype(float)
        shares = [
            coefficients(ratio_parts(name, search.parameters[name]), slots)
            if name in search.parameters
            else np.full(len(slots), 1 / len(slots))  # Model C's centroid is the mean
            for name in ("score_ratio", "picking_ratio")
        ]
        targets = Targets(shares[0], shares[1], score_sides, picking_sides, float(search.parameters["penalty"]))
        block = block_for(problem, rules, targets, zone_of, together, slotting)
        share = sizes[number] / sizes[number:].sum()
        if found := best_of(search.run_workers(partial(_assign, block), share, intermediate=True)):
            slotting = found.solution
    return capped(problem, _ranked(problem, rules, slotting, search.parameters["ranking"]))


solve_a = partial(_solve, ABSOLUTE, ABSOLUTE)
solve_b = solve_d = partial(_solve, POSITIVE, POSITIVE)
solve_c = partial(_solve, REWARDED, IGNORED)
solve_e = partial(_solve, NEGATIVE, POSITIVE)


def _zones_within(problem: ZoneProblem, block: int) -> Ints:
    """Each location's zone, numbered from the block's farthest; NONE outside the block."""
    layout, inside = problem.layout, problem.layout.block_of == block
    zones = np.unique(layout.zone_of[inside], return_inverse=True)[1]
    remoteness = np.bincount(zones, abs(layout.offset[layout.aisle_of[inside]])) / np.bincount(zones)
    zone_of = np.full(len(layout), NONE, np.int32)
    zone_of[inside] = np.argsort(np.argsort(-remoteness, kind="stable"))[zones]
    return zone_of


def _co_orders(orders: Orders, skus: Ints, search: Search[Ints]) -> sparse.csr_array | None:
    """T of Eq. 8 among these SKUs, without its diagonal; None if the search is stopped meanwhile."""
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
    problem: ZoneProblem, rules: Rules, targets: Targets, zone_of: Ints, together: sparse.csr_array, slotting: Ints
) -> Block:
    held, zones = np.flatnonzero((zone_of != NONE) & (slotting != NONE)), len(targets.score_shares)
    skus, sku_zones = slotting[held], zone_of[held]
    members = sparse.csr_array((np.ones(len(held), np.int32), (skus, sku_zones)), shape=(together.shape[0], zones))
    links = np.vstack(((together @ members).toarray(), np.zeros(zones)))
    return Block(
        rules=rules,
        targets=targets,
        open_locations=problem.open_locations[zone_of[problem.open_locations] != NONE],
        zone_of=zone_of,
        together=CSR(ints(together.indptr), together.indices.astype(np.int32, copy=False)),
        counts=together.data,
        frequency=problem.picks,
        slotting=slotting,
        links=links,
        scores=np.bincount(sku_zones, links[skus, sku_zones], zones) / 2,
        picks=np.bincount(sku_zones, problem.picks[skus], zones).astype(float),
        rng=new_rng_state(np.random.default_rng(0)),
    )


def _assign(start: Block, worker: Worker[Ints]) -> None:
    own = {name: getattr(start, name).copy() for name in ("slotting", "links", "scores", "picks")}
    block = start._replace(**own, rng=new_rng_state(worker.random))
    scale = max(1.0, 2 * block.scores.sum() / len(block.open_locations))
    for moves, progress in worker.slices():
        temperature = 0.0 if progress > 0.98 else scale * cooling(HOT, COLD, progress)
        worker.offer(-anneal(block, moves, temperature), block.slotting.copy)


def ranks(orders: Orders, zone_of_sku: Ints, ranking: str) -> Floats:
    """Eq. 19 to 21, from the size of the suborder that each order line is in."""
    skus, picks = orders.lines.values, orders.frequency
    suborders = orders.lines.owners.astype(np.int64) << 32 | zone_of_sku[skus]
    _, which, sizes = np.unique(suborders, return_inverse=True, return_counts=True)
    if ranking == "c":
        return np.bincount(skus, 1 / sizes[which], orders.sku_count).astype(float)
    with_company = np.bincount(skus, sizes[which], orders.sku_count).astype(float)  # C + P
    return with_company if ranking == "a" else picks.astype(float) ** 2 / np.maximum(with_company, 1)


def _ranked(problem: ZoneProblem, rules: Rules, slotting: Ints, ranking: str) -> Ints:
    """The highest rank comes nearest the depot."""
    layout, places = problem.layout, problem.layout.places(slotting)
    rank = ranks(problem.orders, layout.zone_of[places], ranking)
    skus = problem.movable[np.argsort(-rank[problem.movable], kind="stable")]
    cell_of = layout.block_of * len(layout.zone_codes) + layout.zone_of
    for cell in np.unique(cell_of).tolist():
        locations = problem.open_locations[cell_of[problem.open_locations] == cell]
        slotting = arranged(layout, rules, slotting, skus[cell_of[places[skus]] == cell], locations)
    return slotting
