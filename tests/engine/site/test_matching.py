import pytest

from engine import Monitor, Reading, read_site
from engine.site.assortment.offers import matching_codes
from engine.site.building import site_from_columns, site_of
from tests.engine.reading.builders import told, written

SHARED = [f"K{number}" for number in range(20)]


def site_with(ordered, stocked, **others):
    orders = {"order": ["1"] * len(ordered), "sku": ordered}
    pods = {"pod": ["P"] * len(stocked), "slot": list(range(len(stocked))), "sku": stocked}
    return site_from_columns("test", {"Orders": orders, "Pods": pods, **others})


def warned(site):
    return [finding.message for finding in site.findings if "ordered SKU" in finding.message]


def matched(site, sheet="Pods"):
    return site_of(matching_codes(site.draft, Monitor())).tables[sheet]["sku"].tolist()


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize("shared", [[], SHARED])
@pytest.mark.parametrize(
    ("plain", "other", "cause"),
    [
        ("{}", "000{}", "leading zeros"),
        ("X-{}", "x-0{}", "leading zeros"),
        ("{}", "{}.0", "a trailing '.0'"),
        ("AB{}", "AB {}", "punctuation or spaces"),
        ("{}77", "{}-77", "punctuation or spaces"),
        ("{}", "MAT-{}", "the prefix 'MAT-'"),
        ("{}", "MAT-00{}", "leading zeros and the prefix 'MAT-'"),
        ("{}", "0{}.0", "leading zeros and a trailing '.0'"),
    ],
)
def test_the_cause_is_named_and_the_codes_are_matched(plain, other, cause, shared, swapped):
    ordered, stocked = (
        [form.format(number) for number in (120, 345, 678)] + shared for form in (plain, other)[:: -1 if swapped else 1]
    )
    site = site_with(ordered, stocked)
    (warning,) = warned(site)
    assert f"has {len(shared)} of the {len(ordered)} ordered SKUs" in warning
    assert f"but for {cause}: the orders have '{ordered[0]}', and Pods has '{stocked[0]}'" in warning
    assert matched(site) == ordered


def test_codes_of_another_kind_get_a_warning_and_no_offer():
    site = site_with(["A1", "A2", "A3", "A4"], ["A1", "400638", "400912", "401177"])
    (warning,) = warned(site)
    assert ("(25%)" in warning, "'A2', and Pods has '400638'" in warning, "--match" in warning) == (True, True, False)
    assert matching_codes(site.draft, Monitor()) is site.draft


@pytest.mark.parametrize(
    ("ordered", "stocked"),
    [
        (["NEW1", "NEW2"], ["OLD1"]),
        ([f"N{number}" for number in range(200)], []),
        (["ROPE-15"], ["ROPE-1.5"]),
        (["1-23"], ["12-3"]),
        (["11", "12", "13"], ["111", "112", "113"]),
        (["123", "0123"], ["00123"]),
        (["123"], ["0123", "00123"]),
        (["123"], ["123", "00123"]),
        (["123", "00123"], ["00123", "9"]),
    ],
)
def test_new_or_distinct_products_are_left_alone(ordered, stocked):
    site = site_with(SHARED + ordered, SHARED + stocked)
    assert (warned(site), matched(site)) == ([], SHARED + stocked)


def test_another_sheet_or_another_name_keeps_two_codes_apart():
    both = {"sku": [*SHARED, "7", "007"]}
    assert matched(site_with([*SHARED, "7"], [*SHARED, "007"], SKUs=both))[-1] == "007"
    orders = {"order": ["1"] * 21, "sku": [*SHARED, "7"], "name": [""] * 20 + ["Teapot"]}
    for name, expected in (("Hammer", 0), ("TEAPOT, 1 l", 1)):
        products = {"sku": [*SHARED, "007"], "name": [""] * 20 + [name]}
        assert len(warned(site_from_columns("test", {"Orders": orders, "SKUs": products}))) == expected


def test_reading_matches_every_sheet_and_says_so(tmp_path):
    files = {
        "orders.csv": "order,sku\n1,71\n1,72\n",
        "skus.csv": "sku,weight\n0071,1\n0072,2\n",
        "bins.csv": "location,sku\nA-1,0071\nA-2,0072\nA-3,0099\n",
    }
    paths = [written(tmp_path, text, name) for name, text in files.items()]
    assert len(warned(read_site(paths))) == 1
    site = read_site(paths, reading=Reading(match_codes=True))
    assert (site.skus.tolist(), warned(site)) == (["71", "72", "0099"], [])
    assert "Respelled 2 codes to match the orders, such as '0071' as '71'" in told(site)
