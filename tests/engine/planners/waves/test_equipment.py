from itertools import permutations, product

import numpy as np
import pytest

from engine.planners.waves.equipment import Drive, Equipment


def test_the_papers_equipment(sample):
    equipment = Equipment(sample.settings)
    assert [fleet.cycle for fleet in equipment.fleets] == pytest.approx([86.240, 13.333, 56.114, 14.113], abs=5e-4)
    assert equipment.rates == pytest.approx((83.488, 255.092), abs=5e-4)
    assert equipment.totes.positions == 4200
    assert [equipment.bottleneck(store).vehicle for store in ("pallet", "tote")] == ["crane", "lift"]


def test_the_bottleneck_follows_the_settings(sample):
    equipment = Equipment({**sample.settings, "pallet_aisles": 9, "tote_tiers": 2})
    assert [equipment.bottleneck(store).vehicle for store in ("pallet", "tote")] == ["RGV", "shuttle"]


@pytest.mark.parametrize(("tiers", "columns"), [(1, 1), (1, 5), (4, 1), (3, 7)])
def test_a_cranes_cycle_is_the_mean_over_all_pairs_of_positions(sample, tiers, columns):
    equipment = Equipment({**sample.settings, "pallet_tiers": tiers, "pallet_columns": columns})
    along, up = equipment.drives("crane")
    places = list(product(1.16 * np.arange(1, columns + 1), 1.7 * np.arange(tiers)))

    def seconds(one, other):
        return max(along.seconds(one[0] - other[0]), up.seconds(one[1] - other[1]))

    between = np.mean([seconds(*pair) for pair in permutations(places, 2)] or 0)
    assert equipment.fleets[0].cycle == pytest.approx(2 * np.mean([seconds((0, 0), p) for p in places]) + between + 40)


@pytest.mark.parametrize(("metres", "seconds"), [(1, 2), (-10, 7)])
def test_a_trip_speeds_up_and_brakes(metres, seconds):
    drive = Drive(speed=2, acceleration=1)
    assert drive.seconds(metres) == seconds
    covered = [drive.covered(metres, time) for time in (0, 1, seconds / 2, seconds, 99)]
    assert covered == pytest.approx([0, np.sign(metres) / 2, metres / 2, metres, metres])
