from engine import Options, plan_zones
from tests.engine.planners.zones.builders import stock_of, zone_site

RISING_PICKS = ["ABCDE", "BCDE", "CDE", "DE", "E"]  # A is picked once and E five times


def stock_by(method, site, **options):
    return stock_of(plan_zones(site, Options(method=method, holdout=0, **options)))


def stocks_over_seeds(method, site, **options):
    return {stock_by(method, site, seed=seed, **options) for seed in range(30)}


def test_today_moves_nothing_and_gives_the_busiest_new_sku_the_nearest_empty_location():
    # The empty locations lie 2, 4 and 3 m from the depot.
    assert stock_by("today", zone_site([(1, "x", ".A."), (-2, "y", ".B")], ["ABMN", "N"])) == "NA.MB"


def test_today_moves_what_the_cap_on_a_zones_load_demands():
    # The zones have 5 + 4 and 2 + 1 picks. Of the two exchanges that give 6 each, D for A adds (4 - 1) × 3 m and
    # E for B (5 - 2) × 5 m.
    site = zone_site([(1, "x", "ED"), (5, "y", "AB")], ["ABDE", "BDE", "DE", "DE", "E"])
    assert stock_by("today", site, max_load=1.0) == "EADB"


def test_frequency_puts_the_most_picked_nearest():
    # The locations lie 6, 7, 2 and 3 m from the depot.
    assert stock_by("frequency", zone_site([(5, "x", "AB"), (-1, "y", "C.")], ["A", "AB", "AB", "C"])) == "C.AB"


def test_frequency_under_a_cap_makes_the_most_rewarding_exchange():
    # E gains 5 picks × 4 m by changing places with A, and D only 4 × 2 m with B.
    assert stock_by("frequency", zone_site([(1, "x", "ABCDE")], RISING_PICKS), max_moves=2) == "EBCDA"


def test_frequency_passes_over_a_location_that_a_sku_does_not_fit():
    site = zone_site([(1, "x", "ABC")], ["ABC", "BC", "C"], {"size": [1, 9, 9]}, {"size": {"C": 2}})
    assert stock_by("frequency", site) == "BCA"


def test_class_based_keeps_the_classes_apart_and_shuffles_within_them():
    # Of five SKUs, class A has one (E), class B two (D, C), and class C the rest.
    site, shares = zone_site([(1, "x", "ABCDE")], RISING_PICKS), {"a_share": 0.2, "b_share": 0.4}
    assert stocks_over_seeds("class-based", site, parameters=shares) == {"EDCBA", "EDCAB", "ECDBA", "ECDAB"}


def test_random_reaches_every_slotting():
    assert stocks_over_seeds("random", zone_site([(1, "x", "AB.")], ["AB", "A"])) == {
        *("AB.", "A.B", ".AB"),
        *("BA.", "B.A", ".BA"),
    }
