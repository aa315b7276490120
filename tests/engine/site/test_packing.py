import pytest

from engine import InputError, Monitor
from engine.project.model import Project
from engine.project.plan_status import status_of
from engine.site.assumptions import assumptions_text
from tests.engine.planners.waves.builders import plan_by, wave_site

WAVES = [{"A": 12, "B": 7, "C": 3}, {"A": 5, "C": 9}]
BLANKS = {"A": (10, 40, 0), "B": ("", 30, 0), "C": ("", "", 2)}
DEFAULTS = {"cases_per_tote": 4, "cases_per_pallet": 24}


def test_the_settings_stand_in_for_blank_cells_only():
    plan = plan_by("pallet", wave_site(WAVES, BLANKS, **DEFAULTS))
    typed = plan_by("pallet", wave_site(WAVES, {"A": (10, 40, 0), "B": (4, 30, 0), "C": (4, 24, 2)}, **DEFAULTS))
    assert (plan.figures, plan.lots.tolist(), typed.assumptions) == (typed.figures, [40, 30, 24], [])
    assert plan.assumptions == [
        "The default pack sizes are assumed: 4 cases a tote for 2 of the 3 ordered SKUs, and 24 cases a pallet for 1 "
        "of the 3 ordered SKUs."
    ]
    assert not plan.example and "example" not in assumptions_text(plan.assumed)


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"cases_per_tote": 0, "cases_per_pallet": 0}, "cases_per_tote: Blank for B and C"),
        ({"cases_per_tote": 4}, "cases_per_pallet: Blank for C"),
        ({"cases_per_tote": 30, "cases_per_pallet": 50}, "row 3, .* for B, where a setting stands in"),
        ({"cases_per_tote": 9, "cases_per_pallet": 9}, "Settings, row 3, column value: The default cases_per_tote"),
    ],
)
def test_defaults_that_do_not_serve_are_refused(settings, complaint):
    with pytest.raises(InputError, match=complaint):
        plan_by("demand", wave_site(WAVES, BLANKS, **settings))


@pytest.mark.parametrize(("packs", "outdated"), [(BLANKS, ["waves"]), (dict.fromkeys("ABC", (2, 8, 0)), [])])
def test_another_default_outdates_only_a_plan_that_used_it(packs, outdated):
    plan = plan_by("demand", wave_site(WAVES, packs, **DEFAULTS))
    project = Project(plan.site.draft.with_setting("cases_per_tote", 5), {"waves": plan})
    assert list(status_of(project, Monitor()).outdated) == outdated
