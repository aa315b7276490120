from dataclasses import replace

import pytest

from engine import InputError, Monitor, Options, plan_zones
from tests.engine.planners.zones.builders import zone_site
from tests.histories import SKUS, relaunched, steady, with_burst

QUICK = Options(iterations=60_000, threads=1)


def settings(**values):
    return {"setting": list(values), "value": list(values.values())}


def aisle_of(skus, orders, **values):
    return zone_site([(1, "x", skus)], orders, **({"Settings": settings(**values)} if values else {}))


def depth_of(plan, sku):
    return plan.sheets()["Slotting"]["sku"].tolist().index(sku) + 1


@pytest.mark.parametrize("payback_weeks", [None, 13])
def test_a_sku_that_sells_only_lately_comes_to_the_front(payback_weeks):
    site = aisle_of([*SKUS, "Late"], with_burst(steady(), "Late", 0.9, 1), orders_a_week=500)
    plan = plan_zones(site, replace(QUICK, payback_weeks=payback_weeks))
    assert depth_of(plan, "Late") <= 3
    assert site.skus[plan.point.trial_slotting[-1]] == "Late"  # the trial plan never saw it
    assert plan.remarks()[0].startswith("Demand has changed in the latest orders")


@pytest.mark.parametrize("holdout", [0, 0.2])
def test_after_a_relaunch_the_new_codes_take_the_places_of_the_old(holdout):
    orders = relaunched(steady(), ["S0", "S1"], 0.7)
    site = aisle_of([*SKUS, "S0 new", "S1 new"], orders)
    best, frequency = (plan_zones(site, replace(QUICK, method=each, holdout=holdout)) for each in ("best", "frequency"))
    assert depth_of(frequency, "S0") == 1
    assert max(depth_of(best, "S0 new"), depth_of(best, "S1 new")) <= 3
    assert min(depth_of(best, "S0"), depth_of(best, "S1")) > 20


def test_a_relaunch_that_the_trial_cannot_see_does_not_keep_the_plan_from_moving():
    # The trial plan brings the old codes to the front, and so loses on the held-out orders.
    old = SKUS[:4]
    site = aisle_of([*(f"{sku} new" for sku in old), *SKUS[::-1]], relaunched(steady(), old, 0.8), orders_a_week=2000)
    plan = plan_zones(site, replace(QUICK, payback_weeks=13))
    assert (plan.saving["percent"] < 0, plan.point.promised > 0.2) == (True, True)
    assert (depth_of(plan, "S0 new") <= 2, depth_of(plan, "S4") <= 7) == (True, True)
    assert plan.warnings()[0].startswith("Demand has changed")


def test_where_there_is_nothing_to_gain_a_lucky_trial_seldom_brings_moves():
    plans = [
        plan_zones(aisle_of(SKUS, steady(600, seed, skew=0)), replace(QUICK, iterations=9000)) for seed in range(10)
    ]
    assert sum(plan.moves > 0 for plan in plans) <= 2


@pytest.mark.parametrize("rules", [{"payback_weeks": 13}, {"max_load": 1.05, "max_moves": 20}])
def test_stop_after_the_trial_delivers_a_plan_with_its_own_saving(sample, rules):
    def stop_after_the_trial(progress):
        tasks.add(progress.task)
        if any("trial" in task for task in tasks) and "trial" not in progress.task:
            monitor.stop()

    tasks, monitor = set(), Monitor(stop_after_the_trial)
    site = sample.with_setting("route", "return").with_setting("cart_orders", 1)
    plan = plan_zones(site, Options(iterations=300_000, threads=1, **rules), monitor)
    assert (plan.stopped, plan.moves > 0) == (True, True)
    assert plan.point.saving == pytest.approx(plan.point.promised, rel=0.15, abs=0.03)


def test_moves_that_only_fit_chance_are_left_out():
    """One SKU is in every order, and stored last. All others sell alike."""
    skus = [f"S{number}" for number in range(60)]
    orders = [order for other in steady(400, skus=skus, skew=0) for order in (["Hot"], other[:1])]
    plan = plan_zones(aisle_of([*skus, "Hot"], orders), QUICK)
    assert depth_of(plan, "Hot") == 1
    assert plan.moves < plan.saving_points[-1].moves
    assert plan.point.saving > max(point.saving for point in plan.saving_points) - 0.005
    assert any(remark.endswith("those moves are left out.") for remark in plan.remarks())


@pytest.mark.parametrize(("weeks", "moves"), [(1, 0), (2, 2)])
def test_a_swap_is_made_only_if_it_pays_back_in_time(weeks, moves):
    # It saves 4 m an order, so 20 minutes a week, and its three steps take 30 minutes.
    site = aisle_of("BCA", [*"A" * 1000], orders_a_week=300)
    plan = plan_zones(site, replace(QUICK, payback_weeks=weeks))
    assert (plan.moves, plan.recommended.moves) == (moves, moves)
    assert plan.estimate["payback_weeks"] == (pytest.approx(1.5) if moves else None)


@pytest.mark.parametrize("method", ["best", "frequency"])
def test_a_longer_payback_time_affords_more_moves(method):
    site = aisle_of(SKUS[::-1], steady(), orders_a_week=100)
    plans = [plan_zones(site, replace(QUICK, method=method, payback_weeks=weeks)) for weeks in (0.1, 4, 500)]
    assert 0 == plans[0].moves < plans[1].moves < plans[2].moves
    assert plans[1].estimate["payback_weeks"] <= 4
    assert "No moves were found that pay back within 0.1 weeks." in plans[0].remarks()


def test_a_payback_time_needs_the_orders_of_a_week():
    with pytest.raises(InputError, match="Add a date column, or give orders_a_week"):
        plan_zones(aisle_of("AB", ["B"]), replace(QUICK, payback_weeks=13))


def test_each_point_is_about_as_good_as_a_run_under_its_cap(sample):
    options = Options(iterations=2_000_000, threads=1, holdout=0)
    for point in plan_zones(sample, options).saving_points[2:-1:3]:
        assert point.promised > plan_zones(sample, replace(options, max_moves=point.moves)).point.promised - 0.015


def test_a_move_by_hand_shows_in_the_saving():
    plan = plan_zones(aisle_of(SKUS[::-1], steady()), QUICK)
    worse = plan.moved(list(plan.site.skus).index("S0"), len(SKUS) - 1)
    assert worse.saving["percent"] < plan.saving["percent"] - 10
