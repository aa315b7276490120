"""The saving against the number of moves, and what a saving is worth."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Ints
from engine.site.model import Site
from engine.wording import counted

CAP_SHARES = (0.03, 0.07, 0.15, 0.3, 0.55)  # shares of a plan's moves


class SavingPoint(NamedTuple):
    """A point of the saving curve is a whole slotting, with its moves and the evaluator's distances."""

    moves: int
    distance: float
    held_out_distance: float | None
    slotting: Ints


def curve_caps(moves: int) -> list[int]:
    """Returns the caps that the saving curve is drawn from: round numbers below a plan's moves, rising."""
    return sorted({cap for share in CAP_SHARES if 2 <= (cap := int(float(f"{share * moves:.2g}"))) < moves})


def pareto_front(points: list[SavingPoint]) -> tuple[SavingPoint, ...]:
    """Keeps the points that walk less, on the orders searched, than any with fewer moves."""
    kept: list[SavingPoint] = []
    for point in sorted(points, key=lambda point: (point.moves, point.distance)):
        if not kept or point.distance < kept[-1].distance:
            kept.append(point)
    return tuple(kept)


def orders_a_week(site: Site) -> float | None:
    """Returns the orders of a week from the settings, else from the history's dates, or None if it has none."""
    if given := site.settings.get("orders_a_week"):
        return given
    orders = site.tables["Orders"]
    if orders["date"].isna().all():
        return None
    days = (orders["date"].max().normalize() - orders["date"].min().normalize()) / np.timedelta64(1, "D") + 1
    return float(7 * len(orders["order"].cat.categories) / days)


def estimate(site: Site, metres_per_order: float, steps: int) -> dict[str, float | None]:
    """Estimates what saving so many metres an order is worth, against the work of a move list of so many steps."""
    settings, weekly = site.settings, orders_a_week(site)
    hours_per_order, move_hours = (
        metres_per_order / settings["walking_speed"] / 3600,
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
    saved, payback = f"{found['hours_saved_a_week']:,.1f} h a week", f"{found['payback_weeks']:,.1f} weeks"
    return {"Saving, est.": saved, "Payback, est.": payback}


def estimate_text(site: Site, found: dict[str, float | None], scope: str) -> str:
    if found["payback_orders"] is None:
        return f"Estimate, from the {scope}: this plan saves no walking, so its moves do not pay back."
    moves = f"The moves take {found['move_hours']:,.1f} hours (cost {found['move_cost']:,.0f}) and pay back"
    pace = f"{site.settings['walking_speed']:g} m/s and {site.settings['move_minutes']:g} minutes a move"
    if found["payback_weeks"] is None:
        return (
            f"Estimate, from the {scope}: {found['hours_saved_per_1000_orders']:,.1f} hours of walking saved per 1,000 "
            f"orders. {moves} after {counted(round(found['payback_orders']), 'order')}, at {pace}. For a figure a "
            "week, give the orders dates or set orders_a_week."
        )
    return (
        f"Estimate, from the {scope}: {found['hours_saved_a_week']:,.1f} hours of walking saved a week (worth "
        f"{found['cost_saved_a_week']:,.0f}). {moves} in {found['payback_weeks']:,.1f} weeks, at "
        f"{found['orders_a_week']:,.0f} orders a week, {pace}."
    )
