import numpy as np

from engine import Options, plan_zones, sample_site
from engine.planners.pods.problem import pod_problem
from engine.site.orders import order_history
from engine.site.picking import cross_aisle_depths, level_seconds, route_faults
from engine.site.routes import ROUTES


def test_the_sample_is_sound_named_and_always_the_same(sample):
    assert sample.findings == ()
    assert all(sample.names)
    assert all(table.equals(sample.tables[name]) for name, table in sample_site().tables.items())


def test_the_sample_picks_with_carts_past_a_middle_cross_aisle(sample):
    middle, rear = cross_aisle_depths(sample)
    depths = sample.tables["Locations"]["depth"]
    assert (sample.settings["route"], sample.settings["cart_orders"]) == ("s-shape", 4)
    assert (depths < middle).sum() == depths.between(middle, rear).sum()
    assert not any(route_faults(sample, name) for name in ROUTES)
    assert level_seconds(sample).min() > 0


def test_a_fifth_of_the_skus_make_most_of_the_lines(sample):
    frequency = np.sort(order_history(sample).frequency)[::-1]
    assert frequency[: len(frequency) // 5].sum() > frequency.sum() / 2


def test_matching_products_are_ordered_together(sample):
    names = ("Bath towel, white", "Hand towel, white", "Frying pan, black")
    bath, hand, pan = (np.flatnonzero(sample.names == name) for name in names)
    correlation = pod_problem(sample).correlation
    assert correlation.of(bath, hand) > 0.3 > 0.05 > correlation.of(bath, pan)


def test_stored_stock_fits_its_slots(sample):
    problem = pod_problem(sample)
    held = np.flatnonzero(problem.fixed >= 0)
    assert problem.compatibility.admits(held, problem.fixed[held]).all()


def test_today_is_a_good_slotting_that_has_aged(sample, sample_plans, monkeypatch):
    def walked(site, method):
        return plan_zones(site, Options(method=method)).held_out["distance"]

    monkeypatch.setattr("engine.site.layouts.sample.DRIFT", 0)
    monkeypatch.setattr("engine.site.layouts.sample.NEWER_SHARE", 0)
    fresh, today = walked(sample_site(), "today"), walked(sample, "today")
    assert 1.1 * fresh < today < walked(sample, "frequency")
    assert today < 0.7 * walked(sample, "random")
    assert 5 < sample_plans["zones"].saving["percent"] < 35


def test_a_few_moves_pay_back_within_a_quarter(sample):
    plan = plan_zones(sample, Options(iterations=100_000, threads=1, max_moves=20))
    assert plan.moves >= 10
    assert plan.estimate["payback_weeks"] < 13
