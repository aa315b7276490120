from dataclasses import replace

import pytest

from engine import InputError, Monitor, plan_pods, plan_site
from engine.planners.registry import PLANNERS
from engine.project.file import read_project, write_project
from engine.project.kept_runs import with_plan_applied
from engine.project.model import Project
from engine.project.plan_status import status_of
from engine.site.building import site_of
from engine.site.counts import site_counts
from engine.site.editing import renamed
from engine.site.schema import SKUS
from tests.engine.planners.pods.delivery.builders import QUICK, WHAT_FITS, delivery_site, rows_in
from tests.engine.reading.builders import rows_of, told


def planned(site):
    return Project(site.draft, plan_site(site, WHAT_FITS))


def applied(project, planner="pods"):
    return with_plan_applied(project, project.plans[planner], Monitor())


def reopened(project, tmp_path):
    write_project(project, tmp_path / "site.slotwise", Monitor())
    return read_project(tmp_path / "site.slotwise", Monitor())


@pytest.mark.parametrize("planner", ["pods", "sequence"])
def test_apply_stores_the_delivery_keeps_its_names_and_waits_for_the_next(planner, tmp_path):
    skus = {"required_slots": {"A": 5, "B": 1}}
    project = applied(planned(delivery_site(["A.", "D."], [("B", 7, "Bolt"), ("N", 5, "Nut")], skus=skus)), planner)
    site = site_of(reopened(project, tmp_path).draft)
    assert rows_of(site, "Pods", "sku") == [["A"], ["B"], ["D"], ["N"]]
    assert rows_of(site, "SKUs", "sku", "name", "required_slots") == [["A", "", 5], ["B", "Bolt", 1], ["N", "Nut", ""]]
    assert "Deliveries" not in site.tables and site_counts(site)["incoming"] == 0
    said = [told(site), *(PLANNERS[name].missing_data(site) for name in ("pods", "sequence"))]
    assert all("wait for the next delivery" in each for each in said[1:])
    assert not any("required_slots" in each for each in said)
    with pytest.raises(InputError, match="wait for the next delivery"):
        plan_pods(site, QUICK)


def test_what_did_not_fit_stays_on_the_sheet():
    project = applied(planned(delivery_site(["A.", "D."], [("B", 30, "Bolt"), ("C", 4, ""), ("B", 5, "")])))
    assert rows_of(site_of(project.draft), "Deliveries", "sku", "quantity", "name") == [["B", 25, "Bolt"]]


@pytest.mark.parametrize("pieces", [35, 34.5])
def test_a_project_keeps_the_quantities_and_the_rest(pieces, tmp_path):
    project = planned(delivery_site(["A..", "D."], [("B", pieces), ("C", 4)]))
    again = reopened(project, tmp_path)
    assert not status_of(again, Monitor()).outdated
    for name, plan in project.plans.items():
        assert again.plans[name].warnings() == plan.warnings()
        for sheet, table in plan.sheets().items():
            assert again.plans[name].sheets()[sheet].to_dict() == table.to_dict()
    kept = reopened(applied(again), tmp_path).kept_runs["Pods, applied"]
    assert rows_in(kept, "Not placed", "sku", "quantity") == [["B", pieces - 20]]


def test_the_plans_go_out_of_date_with_what_they_read_and_nothing_else():
    project = planned(delivery_site(["A..", "D."], [("B", 35), ("C", 4)], skus={"units_per_slot": {"C": 4}}))
    draft = project.draft

    def outdated(changed):
        return list(status_of(replace(project, draft=changed), Monitor()).outdated)

    for changed in (
        draft.with_setting("units_per_slot", 11),
        draft.with_sheets(draft["SKUs"].with_value("units_per_slot", [0], 2.0)),
        draft.with_sheets(draft["Deliveries"].with_value("quantity", [1], 3.0)),
        draft.with_sheets(draft["Deliveries"].without([0, 1])),
    ):
        assert outdated(changed) == ["pods", "sequence"]
    assert not outdated(draft.with_sheets(draft["SKUs"].with_value("required_slots", [0], 2.0)))
    assert not outdated(renamed(draft, SKUS.column("sku"), "B", "Z"))
