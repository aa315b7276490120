import numpy as np
import pytest

from engine.planners.pods.published import adaptive, alns, alns_operators, vns
from engine.planners.pods.search import pair_weights, state
from engine.solving import rng
from tests.kernels import uncompile


@pytest.fixture
def uncompiled(monkeypatch):
    """Runs the kernels as plain Python, so that a test can call any inlined step through its module."""
    uncompile(monkeypatch, (adaptive, alns, alns_operators, vns, pair_weights, state, rng))
    with np.errstate(over="ignore"):  # the generator's sums wrap round on purpose
        yield


@pytest.fixture
def draws(uncompiled, monkeypatch):
    """Gives a function that dictates the next random numbers, each from 0 up to 1. The generator draws any others."""
    waiting, next_bits = [], rng._next_bits
    monkeypatch.setattr(
        rng, "_next_bits", lambda state: np.uint64(waiting.pop(0) * 2**64) if waiting else next_bits(state)
    )

    def dictate(*numbers):
        waiting[:] = numbers

    return dictate
