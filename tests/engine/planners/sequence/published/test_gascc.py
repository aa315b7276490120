import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.planners.sequence.published.gascc import gascc
from engine.planners.sequence.published.itemsets import centrality
from tests.engine.planners.sequence.builders import groups_of, letters, refill_problem, refill_problems, search_for

# Without Eq. 21's common factor, the centralities are A 1, B and C 2^2 / (1 + 1) = 2, D 4^2 / (1 + 1 + 1 + 1/2) = 4.6,
# E 1 / (1/2) = 2, and F and G 1. F is in six units and D in five.
SEED_NEEDS = ["DE", "DE", "BD", "CD", "BC", "AD", "F", "F", "F", "F", "F", "FG"]


def run(problem, seed=0, **given):
    return gascc(problem, search_for(problem, "gascc", **given).parameters, np.random.default_rng(seed))


def first_groups(buffers, preloaded=0, **given):
    problem = refill_problem(SEED_NEEDS, buffers, preloaded)
    return {letters(run(problem, seed, **given).entering[:buffers]) for seed in range(9)}


def later_groups(needs, buffers, **given):
    """Lists the groups that follow a first one of A, B and so on."""
    problem = refill_problem(needs, buffers, preloaded=buffers)
    return [letters(sorted(group)) for group in groups_of(problem, run(problem, **given))[1:]]


@pytest.mark.usefixtures("uncompiled")
class TestFirstGroup:
    def test_it_is_the_most_central_sku_with_its_most_frequent_itemset(self):
        assert first_groups(2) == {"DE"}

    def test_where_the_itemsets_run_out_the_most_central_skus_fill_it(self):
        assert first_groups(3, min_support=2) == {"DEB"}

    def test_preloaded_pallets_come_before_the_seed(self):
        assert first_groups(2, preloaded=1) == {"AD"}

    def test_ga1_max_starts_from_the_most_frequent_sku(self):
        assert first_groups(2, seed_sku="frequency") == {"FG"}

    def test_ga1_random_starts_from_any_sku(self):
        assert len({group[0] for group in first_groups(2, seed_sku="random")}) > 2

    def test_ga2_random_keeps_the_seed_and_draws_its_companions(self):
        seeds, companions = zip(*first_groups(2, first_group="random"), strict=True)
        assert set(seeds) == {"D"}
        assert len(companions) > 2


@pytest.mark.usefixtures("uncompiled")
class TestReplacement:
    def test_the_group_of_the_highest_weight_follows(self):
        # From AB, the weights are BC 0, BD 2 + 2, AC 2 and AD 0.
        assert later_groups(["AC", "BD", "BD"], 2)[0] == "BD"

    def test_a_unit_that_shares_one_sku_adds_no_weight(self):
        # As printed, Eq. 22 would give AD 1 + 3. Here AC has 2 and the others 0.
        assert later_groups(["AC", "B", "D", "D", "D"], 2)[0] == "AC"

    def test_a_unit_adds_as_much_weight_as_it_shares_skus(self):
        # From ABC, ABD has 3, against 2 for BCE. With a second unit CE, BCE has 4.
        assert later_groups(["ABD", "CE"], 3)[0] == "ABD"
        assert later_groups(["ABD", "CE", "CE"], 3)[0] == "BCE"

    def test_the_weight_that_the_leaving_sku_takes_along_counts(self):
        # From ABC, D adds 2 + 2 if A or B leaves, and 1 + 1 if C does. But ABD has 3 + 3, and BCD only 2 + 2.
        assert later_groups(["ABD", "ABD", "C"], 3)[0] == "ABD"

    @pytest.mark.parametrize(("weight", "group"), [("all", "ABD"), ("unserved", "BCD")])
    def test_a_complete_unit_counts_only_with_all_needs(self, weight, group):
        # From ABC, BCD has 2. ABD has 2 + 2, but only from units that the first group has served.
        assert later_groups(["AB", "AB", "CD"], 3, weight=weight)[0] == group

    def test_a_unit_is_served_from_all_pallets_when_one_of_its_own_leaves(self):
        # D replaces A for a weight of 6, and the unit ABE gets A and B. So E then adds nothing to B, while F adds 2.
        assert later_groups(["ABE", "BF", "CD", "CD", "CD"], 3)[:2] == ["BCD", "BCF"]

    def test_on_a_tie_the_least_awaited_sku_leaves_and_the_most_central_enters(self):
        # AC, AD and BD all have 2. Two units wait on A and one on B. D's centrality is 2^2 / 2, and C's is 1.
        assert later_groups(["AC", "AD", "BD"], 2)[0] == "AD"

    def test_where_no_sku_adds_weight_the_most_central_enters(self):
        assert later_groups(["A", "B", "C", "DE"], 2) == ["BD", "DE", "CE"]


def groups_by_pseudocode(problem, group, unserved_only):
    """Follows lines 6 to 19 of Algorithm 1, with every row of the weight list written out."""
    ungrouped = [sku for sku in np.argsort(-centrality(problem), kind="stable").tolist() if sku not in group]
    units = [set(problem.needs.row(unit).tolist()) for unit in range(problem.needs.row_count)]
    groups = [set(group)]

    def weight_then_waiting(row):
        buffer, sku = row
        shared = [len(unit & (groups[-1] - {group[buffer]} | {sku})) for unit in units]
        waiting = [unit for unit in units if group[buffer] in unit and unit & set(ungrouped)]
        return sum(count for count in shared if count > 1), -len(waiting)

    while ungrouped:
        if unserved_only:
            units = [unit for unit in units if unit & set(ungrouped)]
        buffer, sku = max(((buffer, sku) for buffer in range(len(group)) for sku in ungrouped), key=weight_then_waiting)
        if unserved_only:
            units = [unit - groups[-1] if group[buffer] in unit else unit for unit in units]
        group[buffer] = sku
        ungrouped.remove(sku)
        groups.append(set(group))
    return groups


@given(refill_problems(), st.sampled_from(["unserved", "all"]))
def test_the_kernel_agrees_with_the_pseudocode(problem, weight):
    schedule = run(problem, weight=weight)
    first_group = schedule.entering[: problem.buffers].tolist()
    assert groups_of(problem, schedule) == groups_by_pseudocode(problem, first_group, weight == "unserved")
    assert sorted(schedule.leaving) == list(range(problem.sku_count))
