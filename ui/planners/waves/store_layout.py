"""Where the parts of the two stores lie in their drawing, in metres. The racks begin at x = 0."""

from PySide6.QtCore import QPointF, QRectF

from engine.planners.waves.equipment import Equipment, MachineKind, Spot, StoreRacks
from engine.planners.waves.simulation.event_log import WaitingPoint
from engine.planners.waves.timeline import Pose
from ui.drawing.paint import centred

LANE = 1.3  # of a rack's depth
QUEUE_PLACES = 8  # more loads than this stand on top of each other


class StoreProjections:
    """One store is drawn twice: from above, and from the side."""

    def __init__(self, racks: StoreRacks, top: float) -> None:
        self.racks, self.pitch = racks, racks.depth * (2 + LANE)
        length = racks.columns * racks.width
        self.above = QRectF(racks.width / 2, top, length, racks.aisles * self.pitch)
        self.side = QRectF(racks.width / 2, 0, length, racks.tiers * racks.height)

    def lane(self, aisle: int) -> float:
        """Returns the y of an aisle's middle line, from above."""
        return self.above.top() + (aisle + 0.5) * self.pitch

    def rack(self, aisle: int, side: int) -> QRectF:
        top = self.lane(aisle) + (side - 0.5) * (1 + LANE) * self.racks.depth - self.racks.depth / 2
        return QRectF(self.above.left(), top, self.above.width(), self.racks.depth)

    def from_above(self, aisle: int, spot: Spot, side: int | None = None) -> QRectF:
        y = self.lane(aisle) if side is None else self.rack(aisle, side).center().y()
        return centred(QPointF(spot.along, y), self.racks.width, self.racks.depth)

    def from_side(self, spot: Spot) -> QRectF:
        centre = QPointF(spot.along, self.side.bottom() - spot.up - self.racks.height / 2)
        return centred(centre, self.racks.width, self.racks.height)


class StoreLayout:
    """Both stores are drawn from above, with the workstations at their left, and below that from the side."""

    def __init__(self, equipment: Equipment) -> None:
        self.equipment = equipment
        stores = equipment.pallets, equipment.totes
        longest = max(racks.columns * racks.width for racks in stores)
        self.unit = unit = max(longest / 60, equipment.pallets.width, 0.5)  # of all that has no size in the settings
        height = sum(racks.aisles * racks.depth * (2 + LANE) + racks.tiers * racks.height for racks in stores)
        gap = max(2.4 * unit, height / 14)  # for a title
        self.pallets = StoreProjections(equipment.pallets, 0)
        self.totes = StoreProjections(equipment.totes, max(self.pallets.above.bottom() + gap, 8.5 * unit))
        self._stations = int(equipment.settings["workstations"])
        top = self.totes.above.top() - 7 * unit
        self.bench = QRectF(-18 * unit, top, 11.5 * unit, 7.6 * unit + self.totes.pitch / 2)
        self.rail = QRectF(-4.6 * unit, 0, 1.6 * unit, 0)
        self.rail_end = top + 2.6 * unit
        self.rail.setTop(min(self.pallets.lane(0), self.rail_end) - unit)
        self.rail.setBottom(max(self.pallets.lane(equipment.pallets.aisles - 1), self.rail_end) + unit)
        self.pallets.side.moveTop(max(self.totes.above.bottom(), self.bench.bottom()) + gap)
        self.totes.side.moveTop(self.pallets.side.bottom() + gap)
        self.world = QRectF(self.bench.left(), -gap, unit, gap).united(self.totes.side).united(self.pallets.side)

    def station(self, number: int) -> QRectF:
        width = self.bench.width() / self._stations
        place = QRectF(self.bench.left() + number * width, self.rail_end + 1.1 * self.unit, width, 2.7 * self.unit)
        return place.adjusted(width / 20, 0, -width / 20, 0)

    def machine(self, kind: MachineKind, number: int, pose: Pose) -> list[QRectF]:
        """Returns a machine's place from above, and from the side if it is seen there."""
        if kind is MachineKind.CRANE:
            return [self.pallets.from_above(number, pose.spot), self.pallets.from_side(pose.spot)]
        if kind is MachineKind.RGV:
            share = pose.spot.along / (self.equipment.settings["rgv_travel"] / 2 or 1)
            return [self._on_rail(pose.aisle, share)]
        if kind is MachineKind.LIFT:
            spot = Spot(-self.unit, pose.spot.up)
            return [self.totes.from_above(number, spot), self.totes.from_side(spot)]
        aisle, tier = divmod(number, self.totes.racks.tiers)
        spot = Spot(pose.spot.along, tier * self.totes.racks.height)
        return [self.totes.from_above(aisle, spot), self.totes.from_side(spot)]

    def _on_rail(self, aisle: int, share: float) -> QRectF:
        """Places an RGV this share of the way from the workstations to the cranes, and then along their ends."""
        across, along = self.rail.center().x() - self.spur.left(), self.pallets.lane(aisle) - self.rail_end
        done = share * (across + abs(along))
        y = self.rail_end + max(0, done - across) * (1 if along > 0 else -1)
        return centred(QPointF(self.spur.left() + min(done, across), y), 1.2 * self.unit, 1.2 * self.unit)

    @property
    def spur(self) -> QRectF:
        """Gives the part of the rail that leads to the workstations."""
        left = self.bench.right() - self.unit
        return QRectF(left, self.rail_end - 0.8 * self.unit, self.rail.right() - left, 1.6 * self.unit)

    def waiting(self, point: WaitingPoint, place: int, turn: int) -> list[QRectF]:
        """Returns where a load stands, in each view, that has `turn` others before it at this point."""
        unit, turn = self.unit, min(turn, QUEUE_PLACES - 1)
        if point is WaitingPoint.CRANE_END:
            spot = Spot(-(1.3 + 0.35 * turn) * unit)
            return [self.pallets.from_above(place, spot), self.pallets.from_side(spot)]
        if point is WaitingPoint.TIER_END:
            aisle, tier = divmod(place, self.totes.racks.tiers)
            spot = Spot(-0.45 * unit, tier * self.totes.racks.height)
            return [self.totes.from_above(aisle, spot), self.totes.from_side(spot)]
        if point is WaitingPoint.PALLET_QUEUE:
            return [centred(QPointF(self.spur.left() - (1.4 + 1.15 * turn) * unit, self.rail_end), unit, unit)]
        if point is WaitingPoint.TOTE_QUEUE:
            return [centred(QPointF(-(2.4 + 1.2 * turn) * unit, self.totes.lane(0)), 0.8 * unit, 0.8 * unit)]
        station = self.station(place).adjusted(0.15 * unit, 0.15 * unit, -0.15 * unit, -0.15 * unit)
        if point is WaitingPoint.STATION:
            return [station.adjusted(0, 0, 0, -1.05 * unit)]
        return [centred(QPointF(station.center().x(), station.bottom() - 0.45 * unit), 0.9 * unit, 0.9 * unit)]
