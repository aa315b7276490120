from engine import plan_waves
from engine.planners.waves import evaluate
from engine.planners.waves.problem import wave_problem
from engine.planners.waves.published.policies import pallets_for_top
from engine.planners.waves.sweeps import SHARES, share_evaluations
from tests.engine.planners.waves.builders import (
    NO_HOLDOUT,
    QUICK,
    rows,
)


def test_the_share_sweep_is_the_evaluators(sample):
    problem = wave_problem(sample, NO_HOLDOUT)
    for share, found in zip(SHARES, share_evaluations(problem, SHARES), strict=True):
        assert rows(found) == rows(
            evaluate.evaluation_of(problem, pallets_for_top(problem, round(share * len(problem.ranked_skus))))
        )


def test_the_recommended_wave_size_is_within_the_limit_on_a_wave(sample):
    sweeps = plan_waves(sample.with_setting("wave_hours", 2.5), QUICK).sweeps
    sizes = sweeps.sizes.set_index("wave_size")
    assert sizes["longest_wave_hours"][sweeps.recommended] <= 2.5 < sizes["longest_wave_hours"].max()
