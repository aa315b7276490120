"""What the visits saved are worth in hours at the stations, and the station that the figures assume."""

from engine.site.model import Site
from engine.site.orders import orders_a_week

Estimate = dict[str, float | None]


def estimate(site: Site, visits_per_order: float) -> Estimate:
    """Estimates the station hours that saving so many visits an order comes to."""
    hours, weekly = visits_per_order * site.settings["visit_seconds"] / 3600, orders_a_week(site)
    return {
        "orders_a_week": weekly,
        "hours_saved_per_1000_orders": 1000 * hours,
        "hours_saved_a_week": weekly and weekly * hours,
    }


def estimate_headlines(found: Estimate) -> dict[str, str]:
    weekly, per_1000 = found["hours_saved_a_week"], found["hours_saved_per_1000_orders"] or 0
    saved = f"{per_1000:,.1f} h / 1,000 orders" if weekly is None else f"{weekly:,.1f} h a week"
    return {"Saving, est.": saved} if per_1000 > 0 else {}


def estimate_text(site: Site, found: Estimate, scope: str) -> str:
    weekly, per_1000 = found["hours_saved_a_week"], found["hours_saved_per_1000_orders"] or 0
    if per_1000 <= 0:
        return f"Estimate, from {scope}: this plan saves no time at the stations."
    pace = f"{site.settings['visit_seconds']:g} seconds a visit (visit_seconds)"
    if weekly is None:
        saved = f"{per_1000:,.1f} station hours saved per 1,000 orders, at {pace}"
    else:
        saved = f"{weekly:,.1f} station hours saved a week, at {found['orders_a_week']:,.0f} orders a week and {pace}"
    advice = " For a figure a week, give the orders dates or set orders_a_week." * (weekly is None)
    return f"Estimate, from {scope}: {saved}. That lasts while this stock is in the pods.{advice}"


def station_text(orders: int) -> str:
    """Says which station the visits are counted for."""
    if orders > 1:
        return f"The visits assume {orders} orders open at a station, and all pods free to come."
    return "The visits assume one order at a time. If your stations have several open, say so (station_orders)."
