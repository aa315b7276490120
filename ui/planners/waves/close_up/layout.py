"""Where the parts of the close-up lie. It is a diagram: a few columns stand for a whole aisle."""

from PySide6.QtCore import QRectF

from engine.planners.waves.equipment import Equipment, MachineKind, Spot, StoreRacks
from engine.planners.waves.simulation.journeys import tier_and_column
from ui.drawing.paint import part

WORLD = QRectF(0, 0, 1200, 540)
PALLET_LIST = QRectF(0, 0, 1200, 98)
PALLET_STORE = QRectF(0, 108, 340, 432)
WORKSTATION = QRectF(350, 108, 470, 266)
TRANSPORT = QRectF(350, 382, 470, 158)
TOTE_STORE = QRectF(830, 108, 370, 432)
TITLE_HEIGHT, FLOOR = 30, 510

PALLET_RACK, TOTE_RACK = QRectF(10, 146, 243, FLOOR - 146), QRectF(950, 146, 240, FLOOR - 146)
SHAFTS = QRectF(840, 146, 66, FLOOR - 146)
AISLE_END = QRectF(259, FLOOR - 64, 70, 53)
CRANE_STAND, STATION_STAND = QRectF(360, FLOOR - 86, 76, 66), QRectF(480, FLOOR - 86, 76, 66)
PALLET_PLACE, TOTE_PLACE = QRectF(380, 168, 206, 164), QRectF(654, 232, 136, 100)
FULL_BELT, EMPTY_BELT = QRectF(644, 444, 186, 5), QRectF(590, FLOOR - 5, 240, 5)
FULL_HEAD, EMPTY_HEAD = QRectF(778, 414, 42, 30), QRectF(594, FLOOR - 35, 42, 30)
FULL_PITCH, EMPTY_PITCH = -44, 46  # from a tote to the one behind it
FULL_PLACES, EMPTY_PLACES = 4, 5  # more totes than this stand behind each other
LIST_PLACES, LIST_PITCH = 7, 169
MOST_SHAFTS = 2


def listed(place: float) -> QRectF:
    """Returns where a pallet is in the list. The one that is followed has place 0."""
    return QRectF(12 + place * LIST_PITCH, 34, LIST_PITCH - 9, 55)


class RackDiagram:
    """A rack is drawn from the side with at most so many tiers and columns, and its aisles behind each other."""

    def __init__(self, racks: StoreRacks, area: QRectF, tiers: int, columns: int, tallest: float) -> None:
        self.racks, self.tiers, self.columns = racks, min(racks.tiers, tiers), min(racks.columns, columns)
        self.width, self.height = area.width() / columns, min(area.height() / self.tiers, tallest)
        self.area = QRectF(area.left(), FLOOR - self.tiers * self.height, area.width(), self.tiers * self.height)

    def row_of(self, tier: int) -> int:
        return tier * self.tiers // self.racks.tiers

    def column_of(self, spot: Spot) -> int:
        return tier_and_column(self.racks, spot)[1] * self.columns // self.racks.columns

    def cell(self, row: int, column: float) -> QRectF:
        """Returns the place of a load, with the columns counted from the left."""
        whole = QRectF(self.area.left() + column * self.width, FLOOR - (row + 1) * self.height, self.width, self.height)
        return part(whole, 0.07, 0.1, 0.86, 0.72)


class CloseUpLayout:
    """A machine's place is given as that of the load on it."""

    def __init__(self, equipment: Equipment) -> None:
        self.equipment = equipment
        self.pallets = RackDiagram(equipment.pallets, PALLET_RACK, 5, 3, 74)
        self.totes = RackDiagram(equipment.totes, TOTE_RACK, 15, 7, 30)
        self.shafts = min(equipment.totes.aisles, MOST_SHAFTS)

    def pallet_cell(self, row: int, column: int) -> QRectF:
        """Returns a place in the pallet rack, whose columns count from the workstations at its right."""
        return self.pallets.cell(row, PALLET_RACK.width() / self.pallets.width - 1 - column)

    def shaft(self, lift: int) -> QRectF:
        area = QRectF(SHAFTS.left(), self.totes.area.top(), SHAFTS.width(), self.totes.area.height())
        return part(area, lift % self.shafts / self.shafts, 0, 1 / self.shafts, 1)

    def tier_end(self, row: int) -> QRectF:
        return self.totes.cell(row, -1.15)

    def shuttle_row(self, shuttle: int) -> int:
        return self.totes.row_of(shuttle % self.equipment.totes.tiers)

    def place(self, kind: MachineKind, machine: int, spot: Spot) -> QRectF:
        if kind is MachineKind.CRANE:
            row = self.pallets.row_of(tier_and_column(self.pallets.racks, spot)[0])
            return self.pallet_cell(row, self.pallets.column_of(spot)) if spot.along else AISLE_END
        if kind is MachineKind.RGV:
            return CRANE_STAND if spot.along else STATION_STAND
        if kind is MachineKind.LIFT:
            rect = self.totes.cell(self.totes.row_of(tier_and_column(self.totes.racks, spot)[0]), 0)
            return rect.translated(self.shaft(machine).center().x() - rect.center().x(), 0)
        row = self.shuttle_row(machine)
        return self.totes.cell(row, self.totes.column_of(spot)) if spot.along else self.tier_end(row)
