"""Time and memory of `slotwise plan` from a folder of CSV files to a workbook, as the site grows.

    python -m tests.benchmarks.scale [--seconds 10] [--shares 0.25 0.5 1]

Share 1 is 50,000 SKUs, 20,000 pods and 2 million order lines. Memory is read as Linux reports it.
"""

import argparse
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
from engine.site.starter import pod_columns

FAMILY, SLOTS, LONG_ORDERS = 25, 8, 20


def large_site(share, seed=0):
    """Sheets by name. An order draws mostly on one family of SKUs; a few orders have 1,000 lines."""
    random = np.random.default_rng(seed)
    skus, pods, lines = (round(full * share) for full in (50_000, 20_000, 2_000_000))
    popularity = random.permutation(1 / (np.arange(skus) + 20) ** 0.9)
    popularity /= popularity.sum()
    sizes = random.geometric(1 / 6, lines)
    sizes[random.choice(lines // 7, LONG_ORDERS, replace=False)] = 1000
    order = np.repeat(np.arange(lines), sizes)[:lines]
    family = random.choice(skus, order[-1] + 1, p=popularity)[order] // FAMILY * FAMILY
    stray = (random.random(lines) < 0.3) | (sizes[order] == 1000)
    related = np.minimum(family + (random.random(lines) ** 2 * FAMILY).astype(int), skus - 1)
    sku = np.where(stray, random.choice(skus, lines, p=popularity), related)
    root = np.sqrt(np.bincount(sku, minlength=skus))
    stock = random.permutation(
        np.concatenate((np.arange(skus), random.choice(skus, pods * SLOTS - skus, p=root / root.sum())))
    )
    codes = np.array([f"S{number}" for number in range(skus)], dtype=object)
    return {
        "Orders": {"order": order, "sku": codes[sku]},
        "SKUs": {"sku": codes, "required_slots": np.bincount(stock)},
        "Pods": {**pod_columns(pods, SLOTS), "sku": np.where(random.random(len(stock)) < 0.25, "", codes[stock])},
    }


def write_large_site(share, folder):
    for name, columns in large_site(share).items():
        pd.DataFrame(columns).to_csv(Path(folder, f"{name.lower()}.csv"), index=False)


def measure(share, seconds):
    with tempfile.TemporaryDirectory() as folder:
        write_large_site(share, folder)
        options = ("--time-limit", str(seconds), "--json", "--out", Path(folder, "plan.xlsx"))
        command = [sys.executable, Path(__file__).parents[2] / "main.py", "plan", folder, *options]
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            plans = json.loads(process.stdout.read())
            usage = os.wait4(process.pid, 0)[2]
        elapsed = time.perf_counter() - started
    pods, sequence = plans["pods"], plans["sequence"]
    visits = pods["held_out"]["pod_visits"] / pods["baseline_held_out"]["pod_visits"] - 1
    trips = sequence["figures"]["unit_trips"] / sequence["baseline"]["unit_trips"] - 1
    sizes = " | ".join(f"{round(full * share):,}" for full in (50_000, 20_000, 2_000_000))
    print(f"| {sizes} | {elapsed:.0f} s | {usage.ru_maxrss / 2**20:.2f} GB | {visits:.1%} | {trips:.1%} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--shares", type=float, nargs="+", default=[0.25, 0.5, 1])
    arguments = parser.parse_args()
    plan_site(sample_site(), Options(time_limit=0.1))  # compiles
    print("| SKUs | pods | order lines | time | memory | held-out visits | refill trips |\n" + "|---" * 7 + "|")
    for each in arguments.shares:
        measure(each, arguments.seconds)
