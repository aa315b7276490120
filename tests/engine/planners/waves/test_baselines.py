import pytest

from engine import NoFeasiblePlan
from tests.engine.planners.waves.builders import (
    EXAMPLE,
    plan_by,
    round_site,
)


def test_demand_sends_just_what_the_stock_lacks():
    # Eq. 31: a stock of 14 covers the 12 of the first wave, and 2 of the 5 of the second.
    tasks = plan_by("demand", round_site(EXAMPLE[0], {"A": (10, 40, 14)})).sheets()["Wave tasks"]
    assert tasks[["wave", "cases"]].to_numpy().tolist() == [[2, 3], [3, 30]]


def test_demand_refuses_a_wave_that_takes_too_long():
    with pytest.raises(NoFeasiblePlan, match=r"^Refilling on demand takes longer .* in wave 3 by 0\.05 hours\."):
        plan_by("demand", round_site(*EXAMPLE, wave_hours=0.25))


def test_a_plan_is_set_against_refilling_on_demand():
    # Wave 3 is held out, and starts from an empty store: 30 cases on demand, or a pallet.
    plan = plan_by("pallet", round_site(*EXAMPLE), holdout=0.3)
    figures = plan.baseline, plan.baseline_held_out, plan.figures, plan.held_out
    assert [each["shuttle_tasks"] for each in figures] == [4 + 2, 6, 8 + 0, 8]
    assert [each["crane_tasks"] for each in figures] == [2 + 2, 2, 1 + 0, 1]
