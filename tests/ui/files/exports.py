"""An order export and a stock report of a small warehouse, as its system would write them."""

from itertools import product

from tests.engine.reading.builders import written

FOUR_PARTS, PATH, COMPACT = "A-0{}-{:02}-{}", "WH/Stock/A{}-{:02}-{}", "0{}{:02}{}"


def bins(code=FOUR_PARTS):
    """Three aisles of six bays on two levels."""
    return [code.format(*each) for each in product((1, 2, 3), range(1, 7), (1, 2))]


def stock_report(folder, codes, name="stock.csv"):
    return written(folder, "Item,Bin,On hand\n" + "".join(f"K{at},{code},5\n" for at, code in enumerate(codes)), name)


def order_export(folder, first=0, name="orders.csv"):
    """The SKUs at the far end are the most ordered."""
    lines = (f"SO{first + line // 2},K{35 - line * line % 7},1\n" for line in range(200))
    return written(folder, "Order No,Item,Qty\n" + "".join(lines), name)


def pick_list(folder):
    """Two aisles of four bays on either side, with their coordinates in millimetres."""
    places = list(product((1, 2), (1, 2, 3, 4), (0, 1)))
    lines = (
        f'{at // 2},K{at % 16},A{aisle}{bay:02}{side + 1},A{aisle},"[{5000 * aisle + 2000 * side}, {1500 * bay}]"\n'
        for at, (aisle, bay, side) in enumerate(places * 2)
    )
    return written(folder, "OrderNumber,SKU,Location,Aisle,Coord\n" + "".join(lines), "picks.csv")
