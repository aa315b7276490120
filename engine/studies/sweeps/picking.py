"""Pick hours against the route and the size of the cart, with today's slotting and with a plan made for each."""

from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from engine.planners.registry import PLANNERS
from engine.progress import Monitor
from engine.site.model import Site
from engine.site.picking import route_faults
from engine.site.routes import ROUTES
from engine.site.settings import SETTING_COLUMNS
from engine.solving.methods import compile_methods
from engine.solving.options import Options
from engine.studies.model import Case, Chart, Row, Run, Setup, Study, Table
from engine.studies.running import figures_of
from engine.studies.tabulating import means
from engine.wording import counted, listed

CARTS, QUICK_CARTS = (1, 2, 4, 8), (1, 4)
NO_HOURS = dict.fromkeys(("today_hours", "plan_hours", "moves"), np.nan)


def _own_way(site: Site) -> tuple[str, int]:
    return site.settings["route"], int(site.settings["cart_orders"])


def _larger_cart(site: Site) -> int:
    return min(2 * _own_way(site)[1], int(SETTING_COLUMNS["cart_orders"].most or 0))


def _variant(site: Site, route: str, cart: int) -> Site:
    return site.with_setting("route", route).with_setting("cart_orders", cart)


def _hours(site: Site, options: Options, monitor: Monitor) -> Row:
    plan = PLANNERS["zones"].solve_for_study(site, options, monitor)
    today, planned = plan.baseline_held_out or plan.baseline, plan.held_out or plan.figures
    hours = today["pick_hours"], planned["pick_hours"], plan.moves
    scope = counted(len(plan.trial.before), "held-out order") if plan.trial else "the orders that were planned for"
    return {**figures_of(plan), **dict(zip(NO_HOURS, hours, strict=True)), "counted_on": scope}


def _cases(setup: Setup) -> list[Case]:
    site, (own_route, own_cart) = setup.site, _own_way(setup.site)
    routes = [name for name in ROUTES if not route_faults(site, name)]
    carts = sorted({*(QUICK_CARTS if setup.quick else CARTS), own_cart, _larger_cart(site)})
    # Those that differ least from today come first, so that a study stopped early still has its answer.
    ways = sorted(product(routes, carts), key=lambda way: (way[0] != own_route) + (way[1] != own_cart))
    # Otherwise, compiling one route would slow the timed runs of another.
    compile_methods(((PLANNERS["zones"].methods, Options(), _variant(site, *way)) for way in ways), setup.monitor)
    runs = [Run("zones", setup.options("best", seed), NO_HOURS, _hours) for seed in setup.seeds]
    return [
        Case({"route": route, "cart_orders": cart}, partial(_variant, site, route, cart), runs) for route, cart in ways
    ]


def _changes(hours: pd.DataFrame, site: Site) -> dict[str, float]:
    """Returns the hours after each change alone, for those that have been counted."""
    (route, cart), larger = _own_way(site), _larger_cart(site)
    own, today = hours.loc[route, cart], hours["today_hours"]
    changes = {f"re-slotting with {counted(round(own['moves']), 'move')}": own["plan_hours"]}
    if len(others := today.xs(cart, level="cart_orders").drop(route)):
        changes[f"the {others.idxmin()} route"] = others.min()
    if larger > cart and (route, larger) in today.index:
        changes[f"a cart of {larger} orders"] = today[route, larger]
    return changes


def _answer(saved: pd.Series, today: str) -> str:
    """Says which change saves most, from the percent that each saves."""
    ranked, most = list(saved.sort_values(ascending=False, kind="stable").items()), saved.max()

    def effect(percent: float) -> str:
        return (
            f"saves {percent:.1f}%" if percent > 0 else f"takes {-percent:.1f}% longer" if percent else "saves nothing"
        )

    if most <= 0:
        return f"Nothing that was tried beats {today}: {listed([f'{name} {effect(each)}' for name, each in ranked])}."
    firsts = [str(name) for name, each in ranked if each == most]
    verdict = f"{listed(firsts)} {'saves most' if len(firsts) == 1 else 'save alike'}, {most:.1f}%"
    rest = listed([f"{name} {effect(each)}" for name, each in ranked if each < most])
    return f"Against {today}, {verdict}{f', while {rest}' * bool(rest)}."


def _assumptions(setup: Setup, remark: str) -> list[str]:
    site = setup.site
    said = [
        "Each change is counted alone, and of the other routes only the best. A larger cart must hold the orders, "
        "and neither the time to sort them nor the work of the moves is counted.",
        f"Re-slotting had {setup.seconds:g} s of search, and a longer one may save more.",
        remark and f"As to re-slotting: {remark[0].lower()}{remark[1:]}",
    ]
    faults = {name: found[0].message for name in ROUTES if (found := route_faults(site, name))}
    if faults:
        reasons = {message.replace(name, ""): message for name, message in reversed(faults.items())}  # each kind once
        said += [f"Left out, as they cannot walk this layout: {listed(list(faults))}.", *reversed(reasons.values())]
    return list(filter(None, said))


def _answer_table(runs: pd.DataFrame, setup: Setup) -> Table:
    route, cart = _own_way(setup.site)
    own = runs[(runs["route"] == route) & (runs["cart_orders"] == cart)].iloc[0]
    hours = runs.groupby(["route", "cart_orders"], sort=False)[list(NO_HOURS)].mean()
    before, after = own["today_hours"], pd.Series(_changes(hours, setup.site))
    saved = (100 * (1 - after / before)).fillna(0).round(1) + 0  # which turns -0.0 into 0.0
    today = f"today's {before:,.1f} pick hours on {own['counted_on']} ({route}, {counted(cart, 'order')} a cart)"
    frame = pd.DataFrame(
        {"pick_hours": after.round(2), "saved_hours": (before - after).round(2), "saved_percent": saved}
    )
    about = " ".join((_answer(saved, today), *_assumptions(setup, own["remark"])))
    frame = frame.rename(index=str.capitalize).reset_index(names="change")
    return Table("What saves most", about, frame, Chart(["saved_percent"], "Pick hours saved (%)", bars=True))


def _hours_table(name: str, about: str, runs: pd.DataFrame, of: str) -> Table:
    frame = means(runs, "cart_orders", "route", of).sort_index()
    routes = [route for route in ROUTES if route in frame]
    about = f"Pick hours on {runs['counted_on'].iloc[0]}, {about}."
    return Table(name, about, frame[routes].round(2).reset_index(), Chart(routes, "Pick hours", bars=True))


def _tables(runs: pd.DataFrame, setup: Setup) -> list[Table]:
    if (counted_runs := runs.dropna(subset="today_hours")).empty:
        return [Table("No plan", runs["remark"].iloc[0], runs[["route", "cart_orders", "remark"]])]
    tables = [
        _hours_table("Slotted as today", "with each SKU where it is today", counted_runs, "today_hours"),
        _hours_table("Slotted for each", "with a plan made for each route and cart", counted_runs, "plan_hours"),
    ]
    has_today = _own_way(setup.site) in zip(counted_runs["route"], counted_runs["cart_orders"], strict=True)
    return [_answer_table(counted_runs, setup), *tables] if has_today else tables


STUDY = Study(
    "picking",
    "Routes and carts",
    "Pick hours against the route and the cart: does re-slotting, another route or a larger cart save most?",
    _cases,
    _tables,
    PLANNERS["zones"].missing_data,
    seconds=(5, 2),
    seeds=(1, 1),
)
