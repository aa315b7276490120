"""Runs the planners' methods on sites, and prints their figures as Markdown."""

import argparse
import sys
from dataclasses import replace

from engine import InputError, Monitor, NoFeasiblePlan, Plan
from engine.planners.registry import PLANNERS
from engine.planners.running import run_planners

GOALS = {"pods": "pod_visits", "sequence": "unit_trips", "waves": "hours"}


class Runs:
    """Runs a method once on a site, however many tables show it."""

    def __init__(self, options):
        self.options, self.outcomes = options, {}

    def outcome(self, site, planner, method):
        """Returns the plan, or the words that stand for it in a table."""
        key = (site, planner, method)
        if key not in self.outcomes:
            self.outcomes[key] = self._run(*key) if method in PLANNERS[planner].methods.by_name else ""
        return self.outcomes[key]

    def _run(self, site, planner, method):
        # Every method starts from the same plan of the feeder, or they would solve different problems.
        feeder = PLANNERS[planner].fed_by(site)
        feed = {feeder: self.outcome(site, feeder, "best")} if feeder else {}
        try:
            return run_planners(site, {planner: replace(self.options, method=method)}, Monitor(), feed)[planner]
        except NoFeasiblePlan:
            return "overflows"
        except InputError as error:
            if method == "exact":
                return "too large"
            print(f"{site.name}, {method}: {error}", file=sys.stderr)
            return ""


def goal(plan):
    """Names the figure that was searched on. Without orders, pods has no visits to count."""
    if plan.planner == "zones":
        return plan.goal
    return GOALS[plan.planner] if GOALS[plan.planner] in plan.figures else "correlation_gain"


def number(plan, value):
    return f"{value:,.1f}" if goal(plan).endswith("hours") else f"{value:,.0f}"


def overflowing(site, plan):
    """Tells whether a trial plan's totes outgrow the store on the held-out waves."""
    positions = 2 * site.settings["tote_aisles"] * site.settings["tote_tiers"] * site.settings["tote_columns"]
    return bool((plan.held_out or {}).get("peak_totes", 0) > positions)


def saving_text(plan):
    if not isinstance(plan, Plan) or not plan.saving or goal(plan) == "correlation_gain":
        return ""
    percent, low, high = (plan.saving[key] for key in ("percent", "low", "high"))
    text = f"{percent:.1f}%" if low == high else f"{percent:.1f}% ({low:.1f} to {high:.1f})"
    return text.replace("-", "−")


def entry(site, plan):
    """Gives a plan's figure on all orders, with any bound on that, and then the held-out one."""
    if not isinstance(plan, Plan):
        return plan
    text = number(plan, plan.figures[goal(plan)])
    if plan.method == "exact" or (plan.planner, plan.method) == ("waves", "best"):
        text += " (proved)" if plan.optimal else f" ({number(plan, plan.bound)})" if plan.bound else ""
    if plan.held_out:
        text += f" / {number(plan, plan.held_out[goal(plan)])}"
    return text + ", overflowing" * overflowing(site, plan)


def print_row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def print_header(title, *cells):
    print(f"\n{title}\n")
    print_row(*cells)
    print("|---" * len(cells) + "|")


def print_methods(runs, planner, sites):
    """Prints a row for each method and a column for each site."""
    print_header(f"{planner.capitalize()}:", "method", *(site.name for site in sites))
    for method in PLANNERS[planner].methods.by_name:
        print_row(f"`{method}`", *(entry(site, runs.outcome(site, planner, method)) for site in sites))
    print_row("`best` saves", *(saving_text(runs.outcome(site, planner, "best")) for site in sites))


def parser_of(description, parts, seconds=None):
    """Returns a parser for the names of a benchmark's parts, and any time limit. No name means all of them."""

    def part(name):
        if name not in parts:
            raise argparse.ArgumentTypeError(f"choose from {', '.join(parts)}")
        return name

    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    if seconds:
        parser.add_argument("--seconds", type=float, default=seconds, help="the time limit of a search")
    parser.add_argument("parts", nargs="*", type=part, default=list(parts), help=", ".join(parts))
    return parser
