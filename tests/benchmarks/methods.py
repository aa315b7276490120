"""`best` beside the published methods and CP-SAT, in one run on generated sites.

    python -m tests.benchmarks.methods [--seconds 5] [--site FILE]... [pods|sequence|zones|waves|largest|proofs]...

Every method gets the same time and threads. `exact` shows its bound in brackets. Each --site adds a column to the
tables that are made from order histories.
"""

import argparse
from dataclasses import replace

from engine import InputError, Monitor, NoFeasiblePlan, Options, read_site, sample_site
from engine.planners.registry import PLANNERS
from engine.planners.running import plan_named
from engine.site.layouts.generated import correlated_site, refill_site, wave_site

OWN_SITES = []


def run(site, planner, options):
    return plan_named(site, planner, options, Monitor())[planner]


def entry(site, planner, options):
    try:
        plan = run(site, planner, options)
    except InputError:
        return "too large"
    except NoFeasiblePlan:
        return "overflows"
    shown = plan.goal_figure._replace(decimals=int(planner == "waves")).text
    text = shown(plan.figures[plan.goal])
    if plan.held_out:
        text += f" / {shown(plan.held_out[plan.goal])}"
    if planner == "waves" and plan.held_out["peak_totes"] > plan.problem.positions:
        text += ", overflowing"
    if options.method == "exact" or (planner, options.method) == ("waves", "best"):
        text += " (proved)" if plan.optimal else "" if plan.bound is None else f" ({shown(plan.bound)})"
    return text


def table(planner, sites, options):
    print(f"\n| {planner} | {' | '.join(site.name for site in sites)} |\n" + "|---" * (len(sites) + 1) + "|")
    for method in PLANNERS[planner].methods.by_name:
        entries = (entry(site, planner, replace(options, method=method)) for site in sites)
        print(f"| `{method}` | {' | '.join(entries)} |", flush=True)


def pods(options):
    sizes = ((20, 16, 5), (500, 500, 5), (1000, 1000, 7))
    table("pods", [*(correlated_site(*size, seed=1) for size in sizes), sample_site()], options)


def sequence(options):
    sizes = ((15, 15, 3, 4), (100, 100, 3, 8), (1000, 1000, 3, 8))
    table("sequence", [refill_site(*size, seed=1) for size in sizes], options)


def zones(options):
    table("zones", [sample_site(), *(site for site in OWN_SITES if "Locations" in site.tables)], options)


def waves(options):
    generated = wave_site(1500, 200, 50, 10, 10, seed=1, skew=0.7)
    table(
        "waves",
        [sample_site(), generated, *(site for site in OWN_SITES if not PLANNERS["waves"].missing_data(site))],
        options,
    )


def largest(options):
    """The pod paper's largest size."""
    site = correlated_site(10_000, 5000, 9, seed=1)
    for method in ("best", "alns", "random"):
        print(site.name, method, entry(site, "pods", replace(options, method=method, time_limit=30)), flush=True)


def proofs(options):
    for per_unit in (3, 4, 6):
        sites = (refill_site(15, 15, per_unit, 4, seed) for seed in range(5))
        plans = [run(site, "sequence", replace(options, method="exact", time_limit=60)) for site in sites]
        proved, slowest = sum(plan.optimal for plan in plans), max(plan.seconds for plan in plans)
        print(f"15-15-{per_unit}-4: {proved} of {len(plans)} proved, the slowest in {slowest:.1f} s", flush=True)


PARTS = {part.__name__: part for part in (pods, sequence, zones, waves, largest, proofs)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("parts", nargs="*", default=list(PARTS))
    parser.add_argument("--site", action="append", default=[])
    arguments = parser.parse_args()
    OWN_SITES += map(read_site, arguments.site)
    for name in arguments.parts:
        PARTS[name](Options(time_limit=arguments.seconds))
