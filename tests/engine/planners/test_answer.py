"""The sentence that a plan leads with."""

from dataclasses import replace

import numpy as np
import pytest

from engine import Options, plan_zones
from engine.planners.figures import hours_text
from engine.planners.trial import Trial
from tests.engine.planners.zones.builders import zone_site


@pytest.fixture(scope="module")
def plan():
    return plan_zones(zone_site([(1, "x", "AB")], [*"BBBA"]), Options(method="frequency", holdout=0))


def tried(plan, *after, orders=20):
    """Gives the plan a trial whose five parts take so many metres an order, against 100."""
    return replace(plan, trial=Trial({}, {}, "distance", np.full(5 * orders, 100.0), np.repeat(after, orders) * 1.0))


@pytest.mark.parametrize(
    ("after", "orders", "said"),
    [
        ((76, 79, 79, 79, 82), 20, " and walk 21% less (18% to 24%), about 6 hours per 1,000 orders."),
        ((90, 98, 98, 98, 106), 20, " and perhaps walk 2% less (−6% to 10%), but it may save nothing."),
        ((76, 79, 79, 79, 82), 2, " and perhaps walk 21% less, but there are too few orders to tell."),
        ((100,) * 5, 20, ", but expect no saving in walking distance."),
        ((103,) * 5, 20, ", but expect no saving: the latest orders took 3% more walking distance."),
    ],
)
def test_the_answer_is_as_sure_as_the_trial(plan, after, orders, said):
    plan = tried(plan, *after, orders=orders)
    assert plan.answer() == f"Move 2 SKUs{said}"
    assert (bool(plan.warnings()), plan.cautions()) == ("about" not in said, [])


def test_a_saving_that_was_not_tried_is_said_to_be_of_the_past(plan):
    assert plan.answer().endswith("less on past orders, but expect less on new ones.")


@pytest.mark.parametrize(
    ("options", "reason"),
    [({}, "no move was found that is worth making"), ({"max_moves": 0}, "no moves were asked for")],
)
def test_a_plan_without_moves_says_why(options, reason):
    plan = plan_zones(zone_site([(1, "x", "AB")], [*"AAAB"]), Options(iterations=100, holdout=0, **options))
    assert plan.answer() == f"Leave every SKU in place: {reason}."


def test_each_planner_answers_without_jargon(sample_plans):
    answers = {name: plan.answer() for name, plan in sample_plans.items()}
    sequence = sample_plans["sequence"]
    assert f"{sequence.figures['unit_trips']} instead of {sequence.baseline['unit_trips']}" in answers["sequence"]
    assert f"{sample_plans['pods'].saving['percent']:.0f}% fewer pod visits" in answers["pods"]
    assert not any(word in each for each in answers.values() for word in ("held", "baseline", "_"))


@pytest.mark.parametrize(
    ("hours", "text"),
    [(0.001, ""), (-2, ""), (0.34, "20 minutes"), (0.99, "1 hour"), (1.26, "1.3 hours"), (1234.4, "1,234 hours")],
)
def test_hours_are_given_roughly(hours, text):
    found = hours_text({"hours_saved_a_week": hours, "hours_saved_per_1000_orders": hours})
    assert found == (text and f"about {text} a week")


def test_moves_that_take_too_long_to_pay_back_are_said_to():
    site = zone_site([(1, "x", "AB")], [*"BBBA"]).with_setting("orders_a_week", 1)
    plan = plan_zones(site, Options(iterations=100, holdout=0, payback_weeks=2))
    assert plan.answer() == "Leave every SKU in place: no move was found that pays back within 2 weeks."
