from collections import Counter

from engine import Options, plan_pods
from engine.planners.pods import evaluate
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import pod_problem
from tests.engine.planners.pods.builders import (
    pod_site,
    pods_of,
    refilled,
)


def test_a_random_fill_reaches_every_arrangement_about_evenly():
    problem = pod_problem(pod_site([".", ".", "."], "AB", ["AB"]))
    assignments = [random_fill(problem, seed) for seed in range(300)]
    evaluate.check(problem, assignments[0])
    counts = Counter("".join(pods_of(problem, assignment)) for assignment in assignments)
    assert len(counts) == 6
    assert min(counts.values()) > 30


def test_the_random_method_is_the_baseline(sample):
    plan = plan_pods(sample, Options(method="random", seed=3))
    assert plan.figures == plan.baseline


def test_the_random_method_follows_its_seed_and_the_slots_limits():
    # Only the last two slots bear A, and B then has two slots left.
    site = pod_site([".", ".", "."], "AB", ["AB"], {"weight": {"A": 5}}, {"max_weight": [1, 9, 9]})
    assert refilled(site, "random") == {"B A .", ". A B", "B . A", ". B A"}
