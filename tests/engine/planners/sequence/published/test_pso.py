from engine.planners.sequence.evaluate import unit_trips
from engine.planners.sequence.published import population, pso
from tests.engine.planners.sequence.builders import refill_problem, search_for
from tests.engine.planners.sequence.published.individuals import population_of, text_of

INERTIA, COGNITIVE, SOCIAL = 0.9, 0.6, 0.3  # a draw must be below its coefficient for the step to be taken
# For the units AC and BD, these take 2 + 2 trips, 2 + 1 and 1 + 1.
POSITION, OWN_BEST, SWARM_BEST = "ABCD 0101", "ABDC 0101", "ACBD 0101"


def after_one_move(swarm_best=SWARM_BEST):
    """Returns the particle's position, its own best with its trips, and the swarm's best."""
    swarm = population_of(refill_problem(["AC", "BD"], 2), POSITION, OWN_BEST, swarm_best)
    population.evaluate_range(swarm, 1, 3)
    pso.move_particles(swarm, 0, 1, INERTIA, COGNITIVE, SOCIAL)
    position, own_best, _ = map(text_of, swarm.genes)
    return position, (own_best, swarm.trips[1]), text_of(swarm.best)


def test_a_particle_that_takes_no_step_stays_and_keeps_its_best(uncompiled):
    uncompiled.script(INERTIA, COGNITIVE, SOCIAL)
    assert after_one_move() == (POSITION, (OWN_BEST, 3), SWARM_BEST)


def test_inertia_is_a_swap_and_an_equal_position_becomes_the_particles_best(uncompiled):
    # A and B swap places. BA, CA, CD takes 1 + 2 trips.
    uncompiled.script(0.89, (0, 4), (1, 4), COGNITIVE, SOCIAL)
    assert after_one_move() == ("BACD 0101", ("BACD 0101", 3), SWARM_BEST)


def test_the_cognitive_step_takes_a_segment_of_the_particles_best(uncompiled):
    # The segment is the third gene, D. C follows it, on its own buffer 0.
    uncompiled.script(INERTIA, 0.59, (2, 4), 0.0, SOCIAL)
    assert after_one_move()[0] == "ABDC 0100"


def test_the_social_step_takes_a_segment_of_the_swarms_best(uncompiled):
    # The segment is the second gene, C. B follows it, on its own buffer 1.
    uncompiled.script(INERTIA, COGNITIVE, 0.29, (1, 4), 0.0)
    assert after_one_move()[0] == "ACBD 0111"


def test_a_better_position_becomes_the_best_of_the_particle_and_of_the_swarm(uncompiled):
    # B and C swap places. AC, BC, BD takes 1 + 1 trips.
    uncompiled.script(0.0, (1, 4), (2, 4), COGNITIVE, SOCIAL)
    assert after_one_move(swarm_best=OWN_BEST) == ("ACBD 0101", ("ACBD 0101", 2), "ACBD 0101")


def test_each_particle_starts_as_its_own_best_and_moves_once_a_generation(uncompiled, monkeypatch):
    problem, calls = refill_problem(["AE", "BF", "CG", "DH", "EH"], 2), []

    def standing_still(swarm, *arguments):
        calls.append(arguments)
        assert list(map(text_of, swarm.genes[3:6])) == list(map(text_of, swarm.genes[:3]))
        assert swarm.trips[3:6].tolist() == [unit_trips(problem, population.decode(row, 2)) for row in swarm.genes[:3]]

    monkeypatch.setattr(pso, "move_particles", standing_still)
    coefficients = {"inertia": INERTIA, "cognitive": COGNITIVE, "social": SOCIAL}
    pso.solve(problem, search_for(problem, "pso", population=3, generations=4, gascc_share=0, runs=1, **coefficients))
    assert calls == [(0, 3, INERTIA, COGNITIVE, SOCIAL)] * 4
