"""What a saving is worth, in hours and money, against the work of its moves."""

from engine.errors import InputError
from engine.planners.figures import Figure
from engine.planners.zones.layout import Layout
from engine.ranges import MAX_NUMBER
from engine.site.model import Site
from engine.site.orders import orders_a_week
from engine.site.routes import ROUTES
from engine.wording import counted

HOURS = Figure("Hours", "", 1)
DEFAULT_PAYBACK_WEEKS = 13  # that the window begins with: a quarter, after which the aisles are looked at again


def require_dates(site: Site) -> None:
    """Raises InputError if there is no telling how many orders a week has."""
    if not orders_a_week(site):
        raise InputError(
            "A payback time needs to know the orders of a week, and the Orders sheet has no dates. "
            "Add a date column, or give orders_a_week on the Settings sheet."
        )


def net_hours(site: Site, cost_per_order: float, steps: int, weeks: float) -> float:
    """Returns the hours of picking saved over so many weeks, less those that the moves take."""
    found = estimate(site, cost_per_order, steps)
    return min(weeks, MAX_NUMBER) * (found["hours_saved_a_week"] or 0) - (found["move_hours"] or 0)


def estimate(site: Site, cost_per_order: float, steps: int) -> dict[str, float | None]:
    """Estimates what saving so much cost an order is worth, against the work of a move list of so many steps."""
    settings, weekly = site.settings, orders_a_week(site)
    hours_per_order, move_hours = (
        cost_per_order / settings["walking_speed"] / 3600,
        steps * settings["move_minutes"] / 60,
    )
    payback = move_hours / hours_per_order if hours_per_order > 0 else None
    return {
        "orders_a_week": weekly,
        "hours_saved_per_1000_orders": 1000 * hours_per_order,
        "hours_saved_a_week": weekly and weekly * hours_per_order,
        "cost_saved_a_week": weekly and weekly * hours_per_order * settings["labour_cost"],
        "move_hours": move_hours,
        "move_cost": move_hours * settings["labour_cost"],
        "payback_orders": payback,
        "payback_weeks": payback / weekly if weekly and payback is not None else None,
    }


def estimate_headlines(found: dict[str, float | None]) -> dict[str, str]:
    if found["payback_orders"] is None:
        return {}
    if found["payback_weeks"] is None:
        saved, payback = "hours_saved_per_1000_orders", counted(round(found["payback_orders"]), "order")
        return {"Saving, est.": f"{found[saved]:,.1f} h / 1,000 orders", "Payback, est.": payback}
    saved, payback = f"{HOURS.text(found['hours_saved_a_week'] or 0)} h a week", f"{found['payback_weeks']:,.1f} weeks"
    return {"Saving, est.": saved, "Payback, est.": payback}


def picking_text(layout: Layout) -> str:
    """Says which way of picking the figures assume."""
    settings, zones = layout.site.settings, len(layout.zone_codes)
    carts = "each order alone" if settings["cart_orders"] == 1 else f"carts of {settings['cart_orders']:,.0f} orders"
    pickers = "one picker for all aisles" if zones == 1 else f"a picker in each of {zones:,} zones"
    shelves = "the levels' seconds" if "Levels" in layout.site.tables else "no time at the shelves"
    return (
        f"The figures assume the route {ROUTES[settings['route']].title}, {carts}, {pickers}, and {shelves}. "
        "The study Routes and carts shows whether another way of picking would save more."
    )


def estimate_text(site: Site, found: dict[str, float | None], scope: str) -> str:
    work = "picking" if "Levels" in site.tables else "walking"
    if found["payback_orders"] is None:
        return f"Estimate, from {scope}: this plan saves no {work}, so its moves do not pay back."
    moves = f"The moves take {found['move_hours']:,.1f} hours (cost {found['move_cost']:,.0f}) and pay back"
    speed, minutes, wage = (site.settings[name] for name in ("walking_speed", "move_minutes", "labour_cost"))
    pace = f"{speed:g} m/s, {minutes:g} minutes a move and a cost of {wage:g} an hour"
    if found["payback_weeks"] is None:
        return (
            f"Estimate, from {scope}: {found['hours_saved_per_1000_orders']:,.1f} hours of {work} saved per 1,000 "
            f"orders. {moves} after {counted(round(found['payback_orders']), 'order')}, at {pace}. For a figure a "
            "week, give the orders dates or set orders_a_week."
        )
    return (
        f"Estimate, from {scope}: {HOURS.text(found['hours_saved_a_week'] or 0)} hours of {work} saved a week "
        f"(worth "
        f"{found['cost_saved_a_week']:,.0f}). {moves} in {found['payback_weeks']:,.1f} weeks, at "
        f"{found['orders_a_week']:,.0f} orders a week, {pace}."
    )
