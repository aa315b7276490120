import numpy as np
import pytest

from engine.planners.sequence.published import ga, gascc, population, pso, sascc
from engine.planners.sequence.search import state, trip_table
from engine.solving import rng
from tests.kernels import uncompile

MODULES = (ga, gascc, population, pso, sascc, state, trip_table, rng)


class Draws:
    """These stand in for the kernels' random numbers, which are seeded until a test gives its own."""

    def __init__(self):
        self.left, self._random = None, np.random.default_rng(0)

    def script(self, *draws):
        """Sets all further draws: a float for a uniform one, and `(value, limit)` for a whole number below a limit."""
        self.left = list(draws)

    def uniform(self, _):
        return self._random.random() if self.left is None else float(self.left.pop(0))

    def random_below(self, _, limit):
        if self.left is None:
            return int(self._random.integers(limit))
        value, expected_limit = self.left.pop(0)
        assert limit == expected_limit
        return value


@pytest.fixture
def uncompiled(monkeypatch):
    """Runs the kernels as plain Python, so that a test can call their helpers and choose their random numbers."""
    draws = Draws()
    uncompile(monkeypatch, MODULES, draws)
    yield draws
    assert not draws.left, "some draws were never made"
