import pytest

from engine import InputError, Monitor
from engine.project.file import read_project, write_project
from engine.project.model import Project
from engine.site.bins.laying_out import has_own_edits, with_choices
from engine.site.bins.model import BY_CODE
from engine.site.building import site_of
from tests.engine.reading.builders import rows_of
from tests.engine.reading.lists.builders import by_location, offsets, site_with, stock

CODES = ["A-1-01-1", "A-1-02-1", "A-1-04-2", "A-2-01-1", "A-2-04-1", "B-1-03-1"]


@pytest.fixture
def site(tmp_path):
    return site_with(tmp_path, stock(*(f"{code},{sku}" for code, sku in zip(CODES, "ABCDEF", strict=True))))


def chosen(site, **changes):
    return site_of(with_choices(site.draft, site.draft.layout.choices._replace(**changes)))


@pytest.mark.parametrize(
    ("changes", "depths"),
    [
        ({}, [1, 3, 7, 1, 7, 5]),
        ({"facing": True}, [1, 1, 3, 1, 3, 3]),
        ({"alternating": True}, [1, 3, 7, 7, 1, 5]),
        ({"depot_at_rear": True}, [7, 5, 1, 7, 1, 3]),
        ({"cross_aisles": (1,)}, [1, 6, 10, 1, 10, 8]),
        ({"cross_aisles": (1,), "depot_at_rear": True}, [10, 5, 1, 10, 1, 3]),
    ],
)
def test_the_choices_give_the_depths(site, changes, depths):
    assert list(by_location(chosen(site, bay_length=2, **changes), "depth").values()) == depths


def test_facing_bays_lie_on_two_sides(site):
    assert "".join(by_location(chosen(site, facing=True), "side").values()) == "LRRLRL"


def test_cross_aisles_lie_between_their_bays_and_go_with_the_choice(site):
    site = chosen(site, bay_length=2, cross_aisles=(2, 4, 9))
    assert rows_of(site, "Cross aisles", "depth") == [[5.5], [11.5]]
    assert "Cross aisles" not in chosen(site, cross_aisles=()).tables


@pytest.mark.parametrize(
    ("depot", "metres"), [("start", [1, 3, 5]), ("middle", [-2, 0, 2]), ("end", [-5, -3, -1]), ("b-1", [-4, -2, 0])]
)
def test_offsets_count_from_the_depot(site, depot, metres):
    assert list(offsets(chosen(site, aisle_spacing=2, depot=depot)).values()) == metres


@pytest.mark.parametrize(("zones", "names"), [(BY_CODE, "A A B"), (2, "Z1 Z1 Z2"), (9, "Z1 Z2 Z3")])
def test_zones(site, zones, names):
    assert " ".join(chosen(site, zones=zones).tables["Aisles"]["zone"]) == names


def test_what_the_user_gives_is_no_longer_assumed(site):
    assert list(chosen(site, bay_length=3, depot="start").draft.layout.assumed) == ["pattern", "aisle_spacing"]


def test_gaps_are_filled_and_emptied_again(site):
    filled = chosen(site, fill_gaps=True)
    new = {code: place for code, place in by_location(filled, "depth", "sku").items() if code not in CODES}
    assert sorted(new) == ["A-1-01-2", "A-1-02-2", "A-1-03-1", "A-1-03-2", "A-1-04-1", "A-2-02-1", "A-2-03-1"]
    assert (new["A-2-03-1"], filled.draft.layout.assumed["fill_gaps"][:12]) == ((7.5, ""), "7 empty bins")
    used = site_of(filled.draft.with_sheets(filled.draft["Locations"].with_value("sku", [6], "G")))
    assert len(chosen(used, fill_gaps=False).tables["Locations"]) == len(CODES) + 1


def test_a_wrong_pattern_loses_nothing(site):
    draft = with_choices(site.draft, site.draft.layout.choices._replace(pattern="{aisle}-{bay}"))
    with pytest.raises(InputError, match="Most places cannot be laid out"):
        site_of(draft)
    assert by_location(site_of(with_choices(draft, site.draft.layout.choices)), "sku") == by_location(site, "sku")


def test_only_a_change_of_the_layout_undoes_edits_by_hand(site):
    edited = site_of(site.draft.with_sheets(site.draft["Aisles"].with_value("offset", [0], 1.0)))
    assert (has_own_edits(site.draft), has_own_edits(edited.draft)) == (False, True)
    assert [offsets(chosen(edited, **each))["A-1"] for each in ({"checked": True}, {"facing": True})] == [1, 2]


def test_a_project_keeps_the_layout(site, tmp_path):
    site = chosen(site, bay_length=2, fill_gaps=True, cross_aisles=(2,), pattern="{aisle}-{aisle}-{bay}-{level}")
    write_project(Project(site.draft), tmp_path / "site.slotwise", Monitor())
    opened = site_of(read_project(tmp_path / "site.slotwise", Monitor()).draft)
    assert (opened.draft.layout.choices, opened.findings) == (site.draft.layout.choices, site.findings)
    assert by_location(chosen(opened, facing=True), "depth") == by_location(chosen(site, facing=True), "depth")
