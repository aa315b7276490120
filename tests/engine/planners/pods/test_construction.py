import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from engine import NoFeasiblePlan, Options, plan_pods
from tests.engine.planners.pods.builders import pod_site, pods_of

limits = st.sampled_from(["", 1, 2, 3])
traits = st.tuples(limits, limits, st.sampled_from(["", "", "cold"]))


@given(st.lists(traits, min_size=1, max_size=6), st.lists(traits, min_size=4, max_size=14))
def test_a_fit_is_found_whenever_one_exists(goods, spaces):
    letters = "ABCDEF"[: len(goods)]
    skus = {
        name: dict(zip(letters, values, strict=True))
        for name, values in zip(("size", "weight", "storage_class"), zip(*goods, strict=True), strict=True)
    }
    slots = dict(zip(("size", "max_weight", "storage_class"), zip(*spaces, strict=True), strict=True))
    site = pod_site(["..", "." * (len(spaces) - 2)], letters, [letters], skus, slots)
    allowed = [[(a or 0) <= (x or 9) and (b or 0) <= (y or 9) and c == z for x, y, z in spaces] for a, b, c in goods]
    short = int(np.sum(maximum_bipartite_matching(csr_array(allowed), "column") < 0))
    if short:
        with pytest.raises(NoFeasiblePlan, match=f": {short} more slot"):
            plan_pods(site)
        return
    plan = plan_pods(site, Options(iterations=500, threads=1))
    placed = "".join(pods_of(plan.problem, plan.assignment))
    assert all(allowed[item][placed.index(letter)] for item, letter in enumerate(letters))


def test_a_shortage_names_the_skus_and_the_kind_of_slot():
    skus = {"storage_class": {"A": "Cold", "B": "cold"}, "weight": {"C": 40, "D": 2}}
    slots = {"storage_class": ["COLD", "", "", ""], "max_weight": ["", 10, 10, 10]}
    with pytest.raises(NoFeasiblePlan) as raised:
        plan_pods(pod_site(["..", ".."], "ABCD", ["AB"], skus, slots))
    assert "2 more slots" in str(raised.value)
    assert "1 slot with storage class Cold, for B and A" in str(raised.value)
    assert "1 slot with no storage class and max_weight 40 or more, for C\n" in str(raised.value)
