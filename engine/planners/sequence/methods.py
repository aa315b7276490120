"""The sequence planner's methods. The defaults are those of Wang and Wu (2026) for large problems."""

from engine.solving.methods import Method, WarmUp
from engine.solving.parameters import RUNS, Parameter, annealing

GASCC_PARAMETERS = (
    Parameter(
        "seed_sku", "centrality", "How GASCC picks its first SKU.", choices=("centrality", "frequency", "random")
    ),
    Parameter("first_group", "itemsets", "How it picks that SKU's companions.", choices=("itemsets", "random")),
    Parameter("min_support", 1, "The units that an itemset must occur in.", least=1),
    Parameter("weight", "unserved", "Which needs count towards a group's weight.", choices=("unserved", "all")),
)
WARM_UPS = (
    WarmUp("engine.planners.sequence.search.warm_up:annealing", 20),
    WarmUp("engine.planners.sequence.search.warm_up:beam_search", 15),
)


def _annealing(end: float, cooling: float, moves: int) -> tuple[Parameter, ...]:
    length = Parameter("moves_a_temperature", moves, "Swaps tried at each temperature.", least=1)
    return (*annealing(0.1, end, cooling), length, RUNS)


def _population(generations: int, greedy_share: float) -> tuple[Parameter, ...]:
    return (
        Parameter("population", 1000, "Sequences kept at once.", least=2),
        Parameter("generations", generations, "Rounds of a run."),
        Parameter(
            "gascc_share", greedy_share, "The share that starts as GASCC's sequence; the rest are random.", most=1
        ),
        RUNS,
    )


PSO_PARAMETERS = (
    Parameter("inertia", 0.96, "The chance of a random swap.", most=1),
    Parameter("cognitive", 0.7, "The chance of a step towards the particle's best.", most=1),
    Parameter("social", 0.3, "The chance of a step towards the swarm's best.", most=1),
)

OFFERED = (
    Method("best", "Slotwise (recommended)", "engine.planners.sequence.search.best:solve", warm_ups=WARM_UPS),
    Method("exact", "Exact, with proof", "engine.planners.sequence.exact.solve:solve"),
    Method("gascc", "GASCC", "engine.planners.sequence.published.gascc:solve", GASCC_PARAMETERS),
    Method(
        "sascc",
        "SASCC",
        "engine.planners.sequence.published.sascc:solve_sascc",
        (*_annealing(0.001, 0.995, 200), *GASCC_PARAMETERS),
    ),
    Method(
        "sa", "Simulated annealing", "engine.planners.sequence.published.sascc:solve_sa", _annealing(2e-6, 0.98, 2000)
    ),
    Method(
        "ga",
        "Genetic algorithm",
        "engine.planners.sequence.published.ga:solve",
        (*_population(1000, 0.5), *GASCC_PARAMETERS),
    ),
    Method(
        "pso",
        "Particle swarm",
        "engine.planners.sequence.published.pso:solve",
        (*PSO_PARAMETERS, *_population(500, 0.75), *GASCC_PARAMETERS),
    ),
    Method("first-need", "Order of first need", "engine.planners.sequence.baselines:solve_first_need"),
    Method("random", "Random order", "engine.planners.sequence.baselines:solve_random"),
)
