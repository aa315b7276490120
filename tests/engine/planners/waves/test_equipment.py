from itertools import permutations, product

import numpy as np
import pytest

from engine.planners.waves.equipment import Drive, Equipment, MachineKind
from engine.site.settings import DEFAULTS


def fleet_with(kind, **settings):
    fleet = Equipment(DEFAULTS | settings).fleets[kind]
    return fleet.cycle, fleet.rate


def test_a_cranes_cycle_and_rate():
    # Eq. 2. Along: 4 m take 4/2 + 2/1 = 4 s, and 8 m take 6 s. Up: 4 m take 4/1 + 1/1 = 5 s. The slower axis counts,
    # so the four positions are 4, 6, 5 and 6 s away, and each is 4, 5 and 5 s from the other three.
    racks = {"pallet_aisles": 3, "pallet_tiers": 2, "pallet_columns": 2, "pallet_width": 4, "pallet_height": 4}
    drives = {"crane_speed": 2, "crane_acceleration": 1, "hoist_speed": 1, "hoist_acceleration": 1}
    cycle = 2 * 21 / 4 + 14 / 3 + 4 * 7
    assert fleet_with(MachineKind.CRANE, **racks, **drives, crane_handling=7) == pytest.approx(
        (cycle, 3 * 3600 / cycle)
    )


def test_an_rgvs_cycle_and_rate():
    # Eq. 11 and 12: 12 m take 12/2 + 2/1 = 8 s, and it loads and unloads once.
    settings = {"rgvs": 3, "rgv_travel": 12, "rgv_speed": 2, "rgv_acceleration": 1, "rgv_handling": 5}
    assert fleet_with(MachineKind.RGV, **settings) == pytest.approx((18, 3 * 200))


def test_a_shuttles_cycle_and_rate():
    # Eq. 14. The columns are 4, 6 and 8 s away, and their three pairs 4, 4 and 6 s apart. Each tier of each aisle
    # has a shuttle.
    racks = {"tote_aisles": 2, "tote_tiers": 5, "tote_columns": 3, "tote_width": 4, "tote_height": 9}
    drive = {"shuttle_speed": 2, "shuttle_acceleration": 1, "shuttle_handling": 3}
    cycle = 2 * 6 + 14 / 3 + 4 * 3
    assert fleet_with(MachineKind.SHUTTLE, **racks, **drive) == pytest.approx((cycle, 10 * 3600 / cycle))


def test_a_lifts_cycle_and_rate():
    # Eq. 17. The tiers are 0, 4 and 8 m up, which take 0, 4 and 6 s, there and back.
    racks = {"tote_aisles": 2, "tote_tiers": 3, "tote_height": 4}
    drive = {"lift_speed": 2, "lift_acceleration": 1, "lift_handling": 1}
    cycle = 2 * 10 / 3 + 2 * 1
    assert fleet_with(MachineKind.LIFT, **racks, **drive) == pytest.approx((cycle, 2 * 3600 / cycle))


def test_the_papers_equipment(sample):
    equipment = Equipment(sample.settings)
    assert [fleet.cycle for fleet in equipment.fleets.values()] == pytest.approx(
        [86.240, 13.333, 56.114, 14.113], abs=5e-4
    )
    assert equipment.rates == pytest.approx((83.488, 255.092), abs=5e-4)
    assert equipment.totes.positions == 4200
    assert [equipment.bottleneck(store).vehicle for store in ("pallet", "tote")] == ["crane", "lift"]


def test_the_bottleneck_follows_the_settings(sample):
    equipment = Equipment({**sample.settings, "pallet_aisles": 9, "tote_tiers": 2})
    assert [equipment.bottleneck(store).vehicle for store in ("pallet", "tote")] == ["RGV", "shuttle"]
    assert equipment.rates == pytest.approx((3600 / 13.333, 2 * 3600 / 56.114), rel=1e-4)


@pytest.mark.parametrize(("tiers", "columns"), [(1, 1), (1, 5), (4, 1), (3, 7)])
def test_a_cranes_cycle_is_the_mean_over_all_pairs_of_positions(sample, tiers, columns):
    equipment = Equipment({**sample.settings, "pallet_tiers": tiers, "pallet_columns": columns})
    along, up = equipment.drives(MachineKind.CRANE)
    places = list(product(1.16 * np.arange(1, columns + 1), 1.7 * np.arange(tiers)))

    def seconds(one, other):
        return max(along.seconds(one[0] - other[0]), up.seconds(one[1] - other[1]))

    between = np.mean([seconds(*pair) for pair in permutations(places, 2)] or 0)
    assert equipment.fleets[MachineKind.CRANE].cycle == pytest.approx(
        2 * np.mean([seconds((0, 0), p) for p in places]) + between + 40
    )


@pytest.mark.parametrize(("metres", "seconds"), [(1, 2), (2.25, 3), (-10, 7)])
def test_a_trip_speeds_up_and_brakes(metres, seconds):
    drive = Drive(speed=2, acceleration=1)
    assert drive.seconds(metres) == seconds
    covered = [drive.covered(metres, time) for time in (0, 1, seconds / 2, seconds, 99)]
    assert covered == pytest.approx([0, np.sign(metres) / 2, metres / 2, metres, metres])
