import pytest

from engine import Monitor
from engine.project.file import read_project, write_project
from engine.project.model import Project
from engine.site.bins.stock_facts import stock_quantity
from engine.site.building import site_of
from tests.engine.reading.lists.builders import site_with, stock, updated

HEADER = "Bin,Item,Description,Qty on hand"
FIRST = stock(
    "A-01-1,A,Axe,5", "a-01-1,a,Axe,2.5", "A-02-1,B,Bolt,3", "A-02-1,B,Bolt,", "A-03-1,C,Cup,9", header=HEADER
)


def names(site):
    return dict(zip(site.skus, site.names, strict=True))


def quantities(site, *places):
    return [stock_quantity(site.draft.layout, *place.split()) for place in places]


def test_lots_add_up_unless_one_is_unknown_and_a_project_keeps_both_facts(tmp_path):
    write_project(Project(site_with(tmp_path, FIRST).draft), tmp_path / "site.slotwise", Monitor())
    site = site_of(read_project(tmp_path / "site.slotwise", Monitor()).draft)
    assert quantities(site, "A-01-1 A", "A-02-1 B", "A-03-1 C", "A-03-1 A") == [7.5, None, 9, None]
    assert names(site) == {"A": "Axe", "B": "Bolt", "C": "Cup"}


def test_the_orders_name_comes_before_the_stock_lists(tmp_path):
    site = site_with(tmp_path, FIRST, orders="order,sku,name\n1,A,Hatchet\n1,B,\n")
    assert names(site) == {"A": "Hatchet", "B": "Bolt", "C": "Cup"}


@pytest.mark.parametrize(("replacing", "unlisted"), [(True, None), (False, 9)])
def test_a_later_list_without_quantities_leaves_no_stale_one_but_keeps_the_names(tmp_path, replacing, unlisted):
    site = updated(site_with(tmp_path, FIRST), tmp_path, stock("A-01-1,A", "A-02-1,B"), replacing)
    assert (quantities(site, "A-01-1 A", "A-03-1 C"), names(site)["A"]) == ([None, unlisted], "Axe")


def test_the_facts_follow_codes_that_are_matched(tmp_path):
    listing = stock("A-01-1,0011,Axe,5", "A-02-1,0012,Bolt,3", header=HEADER)
    site = site_with(tmp_path, listing, orders="order,sku\n1,11\n1,12\n", match_codes=True)
    assert (quantities(site, "A-01-1 11"), names(site)) == ([5], {"11": "Axe", "12": "Bolt"})


def test_a_list_of_pod_stock_gives_names_too(tmp_path):
    site = site_with(tmp_path, stock("P1,1,A,Axe", "P1,2,B,Bolt", header="Pod,Location,Item,Description"))
    assert ("Pods" in site.tables, names(site)) == (True, {"A": "Axe", "B": "Bolt"})
