"""The evaluator's shortest routes beside the published optima of Heßler and Irnich's picker routing instances.

    python -m tests.benchmarks.routes FILE

The CSV file has a row for each instance: `instance`, `aisles`, `cells` (in an aisle), `depot_aisle`, `picks`
(as "aisle:cell", with spaces between), and the optimal lengths with `one_block` and `two_blocks`.
"""

import argparse
import csv
import sys
from pathlib import Path

import numpy as np

from engine import Options
from engine.planners.zones.evaluate import figures_of
from engine.planners.zones.problem import zone_problem
from engine.site.building import site_from_columns

AISLE_PITCH = 3  # a cell is 1 deep, and so is a cross aisle
BLOCKS = {"one_block": 1, "two_blocks": 2}


def site_of(instance, blocks):
    """Builds a site with one order, which has a SKU at each pick."""
    aisle, cell = np.array([pick.split(":") for pick in instance["picks"].split()], int).T
    aisles, skus = np.arange(int(instance["aisles"])), np.arange(len(cell))
    block_cells = int(instance["cells"]) // blocks
    crossed = np.minimum((cell - 1) // block_cells, blocks - 1)
    cross_aisles = [*((block_cells + 1) * np.arange(1, blocks)), int(instance["cells"]) + blocks]
    sheets = {
        "Orders": {"order": np.zeros_like(skus), "sku": skus},
        "Aisles": {"aisle": aisles, "offset": AISLE_PITCH * (aisles - int(instance["depot_aisle"]))},
        "Locations": {"location": skus, "aisle": aisle, "depth": cell + crossed, "sku": skus},
        "Cross aisles": {"depth": np.array(cross_aisles)},
        "Settings": {"setting": ["route", "pickers"], "value": ["shortest", "one"]},
    }
    return site_from_columns(instance["instance"], sheets)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    if not (path := parser.parse_args().file).is_file():
        parser.error(f"not found: {path}")
    with path.open(encoding="utf-8", newline="") as file:
        cases = [(instance, column) for instance in csv.DictReader(file) for column in BLOCKS]
    matched = 0
    for instance, column in cases:
        problem = zone_problem(site_of(instance, BLOCKS[column]), Options(holdout=0))
        distance = figures_of(problem, problem.layout.stored)["distance"]
        if distance == float(instance[column]):
            matched += 1
        else:
            print(f"{instance['instance']}, {column}: {distance:g}, published as {instance[column]}")
    print(f"The evaluator gives {matched:,} of the {len(cases):,} published lengths.")
    sys.exit(matched != len(cases))


if __name__ == "__main__":
    main()
