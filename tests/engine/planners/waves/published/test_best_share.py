from dataclasses import replace

import numpy as np
import pytest

from engine import NoFeasiblePlan, plan_waves
from engine.planners.waves import evaluate
from engine.planners.waves.published.best_share import best_count
from engine.planners.waves.published.policies import pallets_for_top
from tests.engine.planners.waves.builders import (
    QUICK,
    plan_by,
    round_problem,
    round_site,
)

# Pallets for   crane tasks   shuttle tasks   totes   hours
# none              6 4            6 4         3 2    0.6 + 0.4 = 1.0
# A                 5 2            8 2         4 2    0.5 + 0.2 = 0.7
# A, B              4 0           12 0         6 4    0.6 + 0   = 0.6
# A, B, C           3 0           26 0        13 12   1.3 + 0   = 1.3
THREE_SKUS = (
    [{"A": 10, "B": 2, "C": 1}, {"A": 10, "B": 2}],
    {"C": (10, 80, 0), "B": (10, 30, 0), "A": (10, 20, 0)},
)


@pytest.mark.parametrize(
    ("limits", "count", "hours"),
    [
        ({}, 2, 0.6),
        ({"tote_columns": 3}, 2, 0.6),  # its 6 totes just fit
        ({"tote_columns": 2}, 1, 0.7),
        ({"wave_hours": 0.6}, 2, 0.6),  # its first wave is just in time
        ({"wave_hours": 0.55}, 1, 0.7),
    ],
)
def test_the_quickest_share_within_the_limits_wins(limits, count, hours):
    plan = plan_by("share", round_site(*THREE_SKUS, **limits))
    assert (plan.details["share"], plan.figures["hours"]) == pytest.approx((count / 3, hours))


def test_pallets_for_all_is_among_the_shares():
    # One pallet takes 0.2 h, and two refills on demand take 0.2 h each.
    assert best_count(round_problem([{"A": 10}] * 2, {"A": (10, 20, 0)})) == 1


def test_of_equal_shares_the_smallest_wins():
    # The stock covers the demand, so the lot makes no difference.
    assert best_count(round_problem([{"A": 5}], {"A": (10, 20, 5)})) == 0


def test_if_every_share_is_late_the_least_late_is_named():
    with pytest.raises(NoFeasiblePlan, match=r"^No share is within the limits\. .* in wave 1 by 0\.05 hours\."):
        plan_by("share", round_site(*THREE_SKUS, wave_hours=0.45))


def test_a_share_whose_totes_fit_goes_before_one_that_is_less_late():
    # On demand: 0.4 h and 2 totes. With one pallet: 0.3 h, but 3 totes in 2 positions.
    packs = dict.fromkeys("AB", (10, 20, 0))
    assert best_count(round_problem([{"A": 1, "B": 1}], packs, tote_columns=1, wave_hours=0.3)) == 0


def test_share_is_the_best_of_all_shares_that_fit(sample):
    plan = plan_waves(sample, replace(QUICK, method="share"))
    problem = plan.problem
    evaluations = [
        evaluate.evaluation_of(problem, pallets_for_top(problem, count))
        for count in range(len(problem.ranked_skus) + 1)
    ]
    assert plan.figures["hours"] == min(each.figures["hours"] for each in evaluations if evaluate.fits(problem, each))
    assert np.mean(plan.lots > 1) == plan.details["share"]
