"""`best` beside the published methods and the spreadsheet rules, on public data.

    python -m tests.benchmarks.public [--seconds 5] [--retail FILE] [--groceries FILE] [--picking FILE] [--guo FOLDER]
        [pods|sequence|zones|waves|headline|stations|routes|guo]...

A site whose file is not given is left out. `headline` is the README's table, from the same runs as the tables before
it. `stations` plans the pods for several orders open, and `routes` the zones for each way of picking.
`guo` gives each instance a fifth of the time.
docs/developers/performance.md says where the files are published.
"""

from functools import partial
from itertools import product
from pathlib import Path

from engine import Monitor, Options, Plan, plan_zones
from engine.planners.pods import evaluate as pod_evaluator
from engine.planners.registry import PLANNERS
from engine.planners.zones.evaluate import trial_of
from engine.site.building import site_of, with_starter
from engine.site.routes import ROUTES
from tests.benchmarks import public_sites
from tests.benchmarks.tables import (
    Runs,
    goal,
    number,
    overflowing,
    parser_of,
    print_header,
    print_methods,
    print_row,
    saving_text,
)

ZONE_SKUS, WAVE_SKUS = 400, 1000
CART_ORDERS, STATION_ORDERS = (1, 8), (1, 6, 12)
TOTE_POSITIONS = {"roomy": 6000, "tight": 2100}
SPREADSHEET_RULES = {
    "pods": ("dedicated", "class-based", "random"),
    "sequence": ("first-need",),
    "zones": ("frequency",),
    "waves": ("flat",),
}
UNITS = {"pods": "pod visits", "sequence": "refill trips", "zones": "metres", "waves": "hours"}


def sites_by_planner(arguments):
    """Returns each planner's sites, each with whether it has a row in the headline table."""
    sites = {planner: {} for planner in UNITS}
    if arguments.retail:
        retail = public_sites.online_retail(arguments.retail)
        for planner in ("pods", "sequence", "zones"):
            sites[planner][retail] = True
        sites["zones"][public_sites.best_sellers(retail, ZONE_SKUS)] = False
        in_totes = public_sites.best_sellers(retail, WAVE_SKUS)
        sites["waves"] = {public_sites.with_tote_store(in_totes, *store): True for store in TOTE_POSITIONS.items()}
    if arguments.groceries:
        groceries = public_sites.groceries(arguments.groceries)
        sites["pods"][groceries], sites["zones"][groceries] = True, False
    if arguments.picking:
        sites["zones"][public_sites.picking_lines(arguments.picking)] = True
    return sites


def score(plan):
    """Returns the held-out figure. A sequence has none, as its job is known."""
    return (plan.held_out or plan.figures)[goal(plan)]


def score_text(site, plan):
    return number(plan, score(plan)) + ", overflowing" * overflowing(site, plan)


def winner(runs, site, planner, methods):
    """Gives the lowest score of these methods, and whose it is. A plan that overflows loses to any that fits."""
    outcomes = [runs.outcome(site, planner, method) for method in methods]
    if not (plans := [each for each in outcomes if isinstance(each, Plan)]):
        return max(outcomes, default="")
    plan = min(plans, key=lambda plan: (overflowing(site, plan), score(plan)))
    return f"{score_text(site, plan)} (`{plan.method}`)"


def headline_cells(runs, site, planner):
    best, rules = runs.outcome(site, planner, "best"), SPREADSHEET_RULES[planner]
    offered = PLANNERS[planner].methods.offered
    published = [method.name for method in offered if ".published." in method.solver and method.name not in rules]
    rivals = [winner(runs, site, planner, methods) for methods in (published, rules)]
    if not isinstance(best, Plan):
        return best, *rivals, "", ""
    baseline = number(best, (best.baseline_held_out or best.baseline)[goal(best)])
    return score_text(site, best), *rivals, f"{baseline} (`{best.baseline_method}`)", saving_text(best)


def print_headline(runs, sites):
    columns = ("Slotwise", "best published method", "spreadsheet rule", "today, or the baseline", "saving (range)")
    print_header("Headline:", "planner", "site", *columns)
    for planner, own in sites.items():
        for site in filter(own.get, own):
            print_row(f"{planner.capitalize()}, {UNITS[planner]}", site.name, *headline_cells(runs, site, planner))


def station_cell(runs, site, places):
    """Gives the saving of `best`, of a plan made for single orders, and of `alns`."""
    at_station = site.with_setting("station_orders", places) if places > 1 else site
    best, alns = (runs.outcome(at_station, "pods", method) for method in ("best", "alns"))
    single = runs.outcome(site, "pods", "best").trial_assignment
    other = pod_evaluator.trial_of(best.problem, best.baseline_assignment, single).saving.percent
    return f"{saving_text(best)} / {other:.1f}% / {alns.saving['percent']:.1f}%".replace("-", "−")


def print_stations(runs, sites):
    sites = [site if "Pods" in site.tables else site_of(with_starter(site.draft, Monitor())) for site in sites]
    print_header("Stations:", "orders open", *(site.name for site in sites))
    for places in STATION_ORDERS:
        print_row(str(places), *(station_cell(runs, site, places) for site in sites))


def route_cell(runs, site, for_return):
    """Gives the saving of `best`, of a plan made for single orders on return routes, and of one by frequency."""
    best, frequency = (runs.outcome(site, "zones", method) for method in ("best", "frequency"))
    other = trial_of(best.problem, best.today, for_return.point.trial_slotting).saving.percent
    return f"{saving_text(best)} / {other:.1f}% / {frequency.saving['percent']:.1f}%".replace("-", "−")


def print_routes(runs, sites):
    sites = [site.with_setting("pickers", "one") for site in sites]
    for_return = [runs.outcome(site, "zones", "best") for site in sites]
    print_header("Routes:", "route", "orders a cart", *(site.name for site in sites))
    ways = [*((route, f"`{route}`", sites) for route in ROUTES)]
    ways.append(("shortest", "`shortest`, two blocks", [public_sites.in_two_blocks(site) for site in sites]))
    for (route, title, own), size in product(ways, CART_ORDERS):
        picked = [site.with_setting("route", route).with_setting("cart_orders", size) for site in own]
        print_row(title, str(size), *map(partial(route_cell, runs), picked, for_return))


def print_guo(folder, seconds):
    print_header("Guo et al.:", "instance", "`best`", "best known")
    gaps = []
    for site, known in public_sites.guo_instances(folder):
        distance = plan_zones(site, Options(time_limit=seconds, holdout=0)).figures["distance"]
        gaps.append(round(distance) / known - 1)
        print_row(site.name, f"{distance:,.0f}", f"{known:,}")
    print(
        f"\nIn {seconds:g} s, `best` matches {gaps.count(0)} of the {len(gaps)} best known distances and beats "
        f"{sum(gap < 0 for gap in gaps)}. The widest gap is {max(gaps):.2%}."
    )


def main():
    parser = parser_of(__doc__, (*UNITS, "headline", "stations", "routes", "guo"), seconds=5)
    parser.add_argument("--retail", type=Path, help="UCI Online Retail, as xlsx, csv or csv.xz")
    parser.add_argument("--groceries", type=Path, help="the Groceries baskets, one a line")
    parser.add_argument("--picking", type=Path, help="the pick lines of samirsaci/picking-route")
    parser.add_argument("--guo", type=Path, help=f"a folder of the instances and {public_sites.GUO_RESULTS}")
    arguments = parser.parse_args()
    if not (paths := list(filter(None, (arguments.retail, arguments.groceries, arguments.picking, arguments.guo)))):
        parser.error("give the path of at least one public file")
    if missing := [str(path) for path in paths if not path.exists()]:
        parser.error(f"not found: {', '.join(missing)}")
    runs, sites = Runs(Options(time_limit=arguments.seconds)), sites_by_planner(arguments)
    for part in arguments.parts:
        if sites.get(part):
            print_methods(runs, part, list(sites[part]))
        elif part == "headline" and any(sites.values()):
            print_headline(runs, sites)
        elif part in ("stations", "routes") and sites["zones"]:
            whole = [site for site in sites["zones"] if not site.name.endswith("SKUs")]
            (print_stations if part == "stations" else print_routes)(runs, whole)
        elif part == "guo" and arguments.guo:
            print_guo(arguments.guo, arguments.seconds / 5)
        else:
            print(f"\n{part}: left out, as its files were not given")


if __name__ == "__main__":
    main()
