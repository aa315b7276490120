from dataclasses import replace

from engine import Options, plan_waves
from engine.site.layouts.generated import wave_site as generated_site


def test_headroom_lets_later_waves_fit_a_tight_store():
    site = generated_site(300, 120, 20, 8, 10, seed=0, skew=0.5).with_setting("tote_columns", 25)
    options = Options(iterations=200_000, threads=2, holdout=0.5)
    best, reckless = (plan_waves(site, replace(options, parameters={"headroom": each})) for each in (1.25, 0))
    assert best.held_out["peak_totes"] <= 750 < reckless.held_out["peak_totes"]
    assert best.held_out["hours"] < plan_waves(site, replace(options, method="share")).held_out["hours"]
    assert best.lots.tolist() == plan_waves(site, options).lots.tolist()
