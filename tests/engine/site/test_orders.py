import pandas as pd
import pytest

from engine.site.building import site_from_columns
from engine.site.orders import order_history, orders_a_week
from tests.builders import order_columns


def history(**columns):
    site = site_from_columns("test", {"Orders": columns})
    orders = order_history(site)
    return orders, ["".join(site.skus[orders.lines.row(order)]) for order in range(len(orders))]


def test_orders_run_by_date_then_by_row_and_repeats_merge():
    dates = ["2025-03-02", "2025-03-01", "2025-03-02", "2025-03-01", "2025-03-02"]
    assert history(order=list("92918"), sku=list("ABACD"), date=dates)[1] == ["B", "C", "A", "D"]


def test_without_dates_orders_run_as_in_the_file():
    assert history(order=list("9291"), sku=list("ABDC"))[1] == ["AD", "B", "C"]


@pytest.mark.parametrize(
    ("count", "share", "sizes"), [(10, 0.2, (8, 2)), (10, 0.7, (3, 7)), (10, 0, (10, 0)), (1, 0.9, (1, 0))]
)
def test_the_latest_share_is_held_out(count, share, sizes):
    searched, held_out = history(**order_columns(["A"] * count))[0].split(share)
    assert (len(searched), len(held_out or ())) == sizes


@pytest.mark.parametrize(
    ("days", "weekly"),
    [
        (pd.bdate_range("2026-11-02", "2026-11-27"), 5),
        (pd.bdate_range("2026-11-04", "2026-11-17"), 5),
        (pd.date_range("2026-11-02", "2026-11-11"), 7),
        (pd.date_range("2026-11-02", "2026-11-04"), 7),
    ],
)
def test_a_week_has_as_many_orders_whichever_day_the_history_ends_on(days, weekly):
    orders = {"order": range(len(days)), "sku": ["A"] * len(days), "date": days.strftime("%Y-%m-%d").tolist()}
    assert orders_a_week(site_from_columns("test", {"Orders": orders})) == pytest.approx(weekly)
