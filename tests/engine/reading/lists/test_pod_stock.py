import pytest

from engine import Reading
from engine.site.bins.laying_out import with_choices
from engine.site.building import site_of
from tests.engine.planners.pods.builders import pod_site
from tests.engine.reading.builders import rows_of, told
from tests.engine.reading.lists.builders import site_with, stock, updated

AS_PODS = {"sheet": {"export 1": "Pod stock"}}


def slots(site):
    return ["/".join(row) for row in rows_of(site, "Pods", "pod", "slot", "sku")]


@pytest.mark.parametrize(("replacing", "first"), [(True, ""), (False, "A")])
def test_a_list_of_the_sites_own_slots_fills_them(tmp_path, replacing, first):
    rows = ("p1-2,B,5", "P1-2,B,1", "P21,C,0", "P2/2,D,1", "P2-2,E,1", "P3-1,A,1")
    site = updated(pod_site(["A.", "C."], "", ["AB"]), tmp_path, stock(*rows, header="Bin,Item,On hand"), replacing)
    assert slots(site) == [f"P1/1/{first}", "P1/2/B", "P2/1/", "P2/2/D", "P3/1/A", "P2/2 (2)/E"]
    assert "1 slot holds several SKUs" in told(site)


def test_the_guess_drops_a_prefix_and_lists_the_other_codes(tmp_path):
    site = site_with(tmp_path, stock("WH/Pods/P1-1,A", "WH/Pods/P2-1,B", "DOCK,C"), **AS_PODS)
    assert slots(site) == ["P1/1/A", "P2/1/B"]
    assert "Left out 1 code that is not built as WH/Pods/{pod}-{slot}: DOCK" in told(site)


def test_a_pattern_for_pods_makes_a_list_pod_stock(tmp_path):
    assert slots(site_with(tmp_path, stock("01703,A", "01811,B"), pattern="{pod:3}{slot:2}")) == [
        "017/03/A",
        "018/11/B",
    ]
    assert Reading(pattern=["{pod}-{slot}", "{aisle}-{bay}"]).pattern[1] == "{aisle}-{bay}"


def test_another_pattern_reads_the_codes_anew_and_loses_nothing(tmp_path):
    draft = site_with(tmp_path, stock("P1-A-1,A", "P1-B-1,B", "P1-B-1,C", "P2-A-1,"), **AS_PODS).draft
    assert slots(site_of(draft)) == ["P1-A/1/A", "P1-B/1/B", "P2-A/1/", "P1-B/1 (2)/C"]
    for pattern in ("{pod}-{slot}", "{pod}-{slot}-{slot}"):
        draft = with_choices(draft, draft.layout.choices._replace(pod_pattern=pattern))
    assert sorted(slots(site_of(draft))) == ["P1/A-1/A", "P1/B-1 (2)/C", "P1/B-1/B", "P2/A-1/"]
