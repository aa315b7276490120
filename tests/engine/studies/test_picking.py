from dataclasses import replace

import pandas as pd
import pytest

from engine import Monitor
from engine.studies.catalogue import STUDIES
from engine.studies.model import Effort
from engine.studies.running import run_study
from engine.studies.sweeps.picking import _answer
from tests.engine.planners.zones.builders import picking, zone_site

SLOW = 1 / 36  # metres a second, so that an hour is 100 m


def counted_cases(setup):
    """Gives each run a number of moves in place of its time."""
    return [
        case._replace(
            runs=[run._replace(options=replace(run.options, time_limit=None, iterations=500)) for run in case.runs]
        )
        for case in STUDIES["picking"].cases(setup)
    ]


def tables_of(aisles, orders, locations=None, **way):
    site = zone_site(aisles, orders, locations, **picking(walking_speed=SLOW, **way))
    return run_study(replace(STUDIES["picking"], cases=counted_cases), site, Effort(True, threads=1), Monitor()).tables


def test_the_three_changes_are_counted_on_the_held_out_orders():
    answer, today, planned = tables_of([(1, "Z", "...A"), (2, "Z", "...B")], ["AB"] * 40)
    # An order takes 4 + 16 m today, 4 + 2 * 5.5 m round the rear, and 2 + 4 m from the front of the first aisle.
    assert answer.frame.values.tolist() == [
        ["Re-slotting with 2 moves", 0.48, 1.12, 70],
        ["The s-shape route", 1.2, 0.4, 25],
        ["A cart of 2 orders", 0.8, 0.8, 50],
    ]
    assert answer.about.startswith(
        "Against today's 1.6 pick hours on 8 held-out orders (return, 1 order a cart), re-slotting with 2 moves "
        "saves most, 70.0%, while a cart of 2 orders saves 50.0% and the s-shape route saves 25.0%."
    )
    assert "too few orders" in answer.about
    assert today.frame[["cart_orders", "return", "shortest"]].values.tolist() == [
        [1, 1.6, 1.2],
        [2, 0.8, 0.6],
        [4, 0.4, 0.3],
    ]
    assert planned.frame["return"].tolist() == [0.48, 0.24, 0.12]


def test_it_says_so_if_nothing_saves():
    answer, *_ = tables_of([(1, "Z", "A"), (2, "Z", "B")], ["AB"] * 5, cross_aisles=[9])
    assert answer.about.startswith("Nothing that was tried beats today's")
    assert answer.frame["saved_percent"].tolist() == [0, 0, 0]


@pytest.mark.parametrize(
    ("offset", "cross_aisles", "routes", "reason"),
    [(1, [], ["return"], "Aisles A0 and A1 both lie at 1 m"), (2, [1], ["return", "shortest"], "Location A0-2 lies")],
)
def test_a_route_that_cannot_walk_the_layout_is_left_out_with_the_reason(offset, cross_aisles, routes, reason):
    answer, today, _ = tables_of([(1, "Z", "AB"), (offset, "Z", "C")], ["AC", "B"] * 5, cross_aisles=cross_aisles)
    assert list(today.frame)[1:] == routes
    assert answer.about.count(reason) == 1
    assert "cannot walk this layout: s-shape, midpoint" in answer.about


def test_a_site_without_room_gets_the_reason_in_place_of_an_answer():
    (table,) = tables_of([(1, "Z", "A")], ["AB"] * 5)
    assert (table.name, "location" in table.about) == ("No plan", True)


def test_of_changes_that_save_alike_none_is_said_to_save_most():
    saved = pd.Series({"a route": 17.0, "re-slotting": 3.0, "a cart": 17.0})
    assert (
        _answer(saved, "today") == "Against today, a route and a cart save alike, 17.0%, while re-slotting saves 3.0%."
    )
