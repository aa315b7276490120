"""The evaluator's loop over the orders, compiled."""

import numpy as np

from engine.arrays import CSR, Floats, Ints
from engine.solving.jit import kernel


def walk_orders(lines: CSR, aisle_of: Ints, depth_of: Floats, offset: Floats, zone: Ints) -> tuple[Floats, Floats]:
    """From each SKU's aisle and depth: by zone the metres, trips and lines; by order the metres and longest trip."""
    zones = int(zone.max()) + 1
    by_zone, by_order = np.zeros((3, zones)), np.zeros((2, lines.row_count))
    scratch = np.full(len(offset), -1.0), np.zeros((4, zones))
    _walk(lines, aisle_of, depth_of, offset, zone, by_zone, by_order, *scratch)
    return by_zone, by_order


@kernel
def _walk(
    lines: CSR,
    aisle_of: Ints,
    depth_of: Floats,
    offset: Floats,
    zone: Ints,
    by_zone: Floats,
    by_order: Floats,
    deepest: Floats,
    trip: Floats,
) -> None:
    left, right, inside, picks = trip[0], trip[1], trip[2], trip[3]
    for order in range(len(lines.starts) - 1):
        skus = lines.values[lines.starts[order] : lines.starts[order + 1]]
        for sku in skus:
            deepest[aisle_of[sku]] = max(deepest[aisle_of[sku]], depth_of[sku])
        for sku in skus:
            aisle = aisle_of[sku]
            picker = zone[aisle]
            picks[picker] += 1
            if deepest[aisle] >= 0:
                left[picker], right[picker] = min(left[picker], offset[aisle]), max(right[picker], offset[aisle])
                inside[picker] += deepest[aisle]
                deepest[aisle] = -1
        for sku in skus:
            picker = zone[aisle_of[sku]]
            if picks[picker]:
                metres = 2 * (right[picker] - left[picker] + inside[picker])
                by_zone[0, picker] += metres
                by_zone[1, picker] += 1
                by_zone[2, picker] += picks[picker]
                by_order[0, order] += metres
                by_order[1, order] = max(by_order[1, order], metres)
                left[picker] = right[picker] = inside[picker] = picks[picker] = 0
