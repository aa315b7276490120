"""Time and memory of `slotwise plan` from a folder of CSV files to a workbook, on large sites.

    python -m tests.benchmarks.scale [--seconds 10] [pods] [zones] [picking] [waves]

Memory is read as Linux reports it.
"""

import inspect
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from engine import Options, plan_site, sample_site
from engine.site.layouts.starter import pod_columns
from engine.site.routes import ROUTES
from tests.benchmarks.tables import parser_of, print_row

FAMILY, SLOTS, LONG_ORDERS = 25, 8, 20


def large_orders(skus, lines, random):
    """An order draws mostly on one family of SKUs; a few orders have 1,000 lines."""
    popularity = random.permutation(1 / (np.arange(skus) + 20) ** 0.9)
    popularity /= popularity.sum()
    sizes = random.geometric(1 / 6, lines)
    sizes[random.choice(lines // 7, LONG_ORDERS, replace=False)] = 1000
    order = np.repeat(np.arange(lines), sizes)[:lines]
    family = random.choice(skus, order[-1] + 1, p=popularity)[order] // FAMILY * FAMILY
    stray = (random.random(lines) < 0.3) | (sizes[order] == 1000)
    related = np.minimum(family + (random.random(lines) ** 2 * FAMILY).astype(int), skus - 1)
    sku = np.where(stray, random.choice(skus, lines, p=popularity), related)
    codes = np.array([f"S{number}" for number in range(skus)], dtype=object)
    return {"order": order, "sku": codes[sku]}, codes, np.bincount(sku, minlength=skus)


def pod_sheets(skus, pods, lines):
    random = np.random.default_rng(0)
    orders, codes, picks = large_orders(skus, lines, random)
    more = random.choice(skus, pods * SLOTS - skus, p=np.sqrt(picks) / np.sqrt(picks).sum())
    stock = random.permutation(np.concatenate((np.arange(skus), more)))
    return {
        "Orders": orders,
        "SKUs": {"sku": codes, "required_slots": np.bincount(stock)},
        "Pods": {**pod_columns(pods, SLOTS), "sku": np.where(random.random(len(stock)) < 0.25, "", codes[stock])},
    }


def station_sheets(station_orders):
    settings = {"setting": ["station_orders"], "value": [station_orders]}
    return pod_sheets(50_000, 20_000, 2_000_000) | {"Settings": settings}


def zone_sheets(skus, aisles, zones, depths, lines=2_000_000):
    """Stock at random, a tenth spare, and the depot in the middle."""
    random, numbers = np.random.default_rng(0), np.arange(aisles)
    orders, codes, _ = large_orders(skus, lines, random)
    stock = random.permutation(np.append(codes, [""] * (skus // 10)))
    places = np.arange(len(stock))
    depth = (places // aisles % depths + 1) * 50 / depths
    return {
        "Orders": orders,
        "Aisles": {"aisle": numbers, "offset": 3 * numbers - 1.5 * (aisles - 1), "zone": numbers * zones // aisles},
        "Locations": {"location": places, "aisle": places % aisles, "depth": depth.round(3), "sku": stock},
    }


def picking_sheets(route, cart_orders, cross_aisles, lines):
    """20,000 SKUs in 100 aisles, for one picker."""
    return zone_sheets(20_000, 100, 1, 25, lines) | {
        "Cross aisles": {"depth": np.linspace(0, 52, cross_aisles + 1)[1:]},
        "Settings": {"setting": ["route", "cart_orders"], "value": [route, cart_orders]},
    }


def wave_sheets(skus, waves, lines):
    random = np.random.default_rng(0)
    orders, codes, _ = large_orders(skus, lines, random)
    tote = random.integers(10, 60, skus)
    return {
        "Orders": orders | {"quantity": random.integers(1, 11, lines), "wave": np.arange(lines) * waves // lines},
        "SKUs": {"sku": codes, "cases_per_tote": tote, "cases_per_pallet": tote * random.choice((8, 16, 24), skus)},
        "Settings": {"setting": ["tote_aisles", "pallet_aisles"], "value": [10, 6]},
    }


def write_sheets(sheets, folder):
    for name, columns in sheets.items():
        pd.DataFrame(columns).to_csv(Path(folder, f"{name.lower().replace(' ', '_')}.csv"), index=False)


def measure(sheets, sizes, seconds):
    """A row of the table. It ends with each plan's change from its baseline, on held-out orders if it has them."""
    with tempfile.TemporaryDirectory() as folder:
        write_sheets(sheets(*sizes), folder)
        options = ("--time-limit", str(seconds), "--json", "--out", Path(folder, "plan.xlsx"))
        command = [sys.executable, Path(__file__).parents[2] / "main.py", "plan", folder, *options]
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            plans = json.loads(process.stdout.read())
            usage = os.wait4(process.pid, 0)[2]
        cells = [
            *(size if isinstance(size, str) else f"{size:,}" for size in sizes),
            f"{time.perf_counter() - started:.0f} s",
        ]
    cells.append(f"{usage.ru_maxrss / 2**20:.2f} GB")
    print_row(*cells, *(f"{-plan['saving']['percent']:.1f}%".replace("-", "−") for plan in plans.values()))


PARTS = {
    "pods": (pod_sheets, [(12_500, 5000, 500_000), (25_000, 10_000, 1_000_000), (50_000, 20_000, 2_000_000)]),
    "stations": (station_sheets, [(12,)]),
    "zones": (
        zone_sheets,
        [(20_000, 100, 100, 25), (20_000, 100, 10, 220), (20_000, 100, 1, 25), (20_000, 25, 5, 880)],
    ),
    "picking": (
        picking_sheets,
        [
            ("s-shape", 8, 1, 2_000_000),
            ("largest-gap", 8, 1, 2_000_000),
            ("shortest", 8, 2, 200_000),
            ("shortest", 1, 2, 200_000),
            ("shortest", 8, 2, 2_000_000),
            ("shortest", 8, 4, 200_000),
        ],
    ),
    "waves": (wave_sheets, [(10_000, 1000, 2_000_000)]),
}

if __name__ == "__main__":
    arguments = parser_of(__doc__, PARTS, seconds=10).parse_args()
    for route in ROUTES:
        plan_site(sample_site().with_setting("route", route), Options(time_limit=0.1))  # compiles
    plan_site(sample_site().with_setting("station_orders", 1), Options(time_limit=0.1))
    for part in arguments.parts:
        make, shapes = PARTS[part]
        print(
            f"\n{part}: {', '.join(list(inspect.signature(make).parameters)[: len(shapes[0])])}, time, memory, change"
        )
        for shape in shapes:
            measure(make, shape, arguments.seconds)
