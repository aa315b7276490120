"""The window's boxes have the engine's ranges, and a project with the largest options opens."""

from engine import Monitor
from engine.project.file import read_project, write_project
from engine.project.model import Project
from engine.site.settings import SETTING_COLUMNS
from engine.solving.options import OPTION_RANGES
from tests.extremes import case_of, plans_of
from ui.files.document import checked


def test_a_project_with_the_largest_options_opens_with_its_plan_and_the_boxes_at_their_ends(start_window, tmp_path):
    huge = {"time_limit": 1e308, "seed": 10**400, "max_moves": 10**400, "payback_weeks": 1e308, "max_load": 1e308}
    plans = plans_of(case_of("zones", [("settings", "labour_cost", 10**15)], **huge))
    project = Project(plans["zones"].site.draft, plans=plans, options={"zones": plans["zones"].options})
    write_project(project, path := tmp_path / "huge.slotwise", Monitor())
    driver = start_window()
    driver.window.document.take(checked(read_project(path, Monitor()), Monitor()))
    driver.finish()
    page = driver.page("zones")
    assert page.plan.figures == plans["zones"].figures
    assert page.options().seed == page.options().max_moves == 2**31 - 1
    assert page.rules.estimate["labour_cost"].value() == SETTING_COLUMNS["labour_cost"].most

    for end in ("minimum", "maximum"):
        for box in (page.settings.holdout, page.settings.threads, page.rules.max_load, page.rules.payback):
            box.setValue(getattr(box, end)())
        assert page.options().threads in OPTION_RANGES["threads"][:2]  # and no other value is refused
    assert page.options().holdout == 0.99
