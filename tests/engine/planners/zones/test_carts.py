import numpy as np
import pytest

from engine.arrays import CSR, ints
from engine.planners.zones import carts
from engine.site.orders import Orders


def numbered_orders(count):
    """Gives each order one SKU, which has its number."""
    return Orders(CSR(ints(range(count + 1)), ints(range(count))), count)


def deal(monkeypatch, weights, size, deals):
    monkeypatch.setattr(carts, "forecast_weights", lambda orders: weights)
    return carts.dealt(numbered_orders(len(weights)), size, deals, np.random.default_rng(0))


def test_a_short_history_keeps_its_own_carts():
    dealt, weights = carts.dealt(numbered_orders(7), 3, 8, np.random.default_rng(0))
    assert [dealt.lines.row(cart).tolist() for cart in range(len(dealt))] == [[0, 1, 2], [3, 4, 5], [6]]
    assert weights.tolist() == [1, 1, 1]


def test_each_order_is_dealt_as_often_as_its_weight_says(monkeypatch):
    dealt, weights = deal(monkeypatch, forecast := np.linspace(0.1, 1.9, 1000), 4, 6)
    assert abs(dealt.frequency - 6 * forecast).max() < 1
    assert set(dealt.lines.sizes[:-1]) == {4}
    assert weights.sum() == pytest.approx(1000 / 4, abs=1)


def test_a_part_of_a_long_history_stands_for_all_of_it(monkeypatch):
    dealt, weights = deal(monkeypatch, np.ones(1000), 5, 0.2)
    assert (len(dealt), weights.sum()) == (40, pytest.approx(200))
    assert np.histogram(dealt.lines.values, 4, (0, 1000))[0].tolist() == [50] * 4


def test_orders_meet_new_partners_of_about_their_own_age(monkeypatch):
    pairs = deal(monkeypatch, np.ones(20_000), 2, 3)[0].lines.values.reshape(-1, 2)
    assert len({frozenset(pair) for pair in pairs.tolist()}) > 0.98 * len(pairs)
    assert np.ptp(pairs, axis=1).max() < 1000
