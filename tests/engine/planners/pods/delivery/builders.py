"""Small sites with a delivery."""

from engine import Options
from engine.site.building import site_from_columns
from tests.builders import order_columns
from tests.engine.planners.pods.builders import WORKED_ORDERS

QUICK = Options(iterations=2000, holdout=0, threads=1)
WHAT_FITS = Options(iterations=2000, holdout=0, threads=1, what_fits=True)


def delivery_site(pods, rows, per_slot=10, orders=WORKED_ORDERS, skus=None, slots=None, **sheets):
    """A letter is a SKU and a dot an empty slot. `rows` are those of Deliveries, and `per_slot` is the setting."""
    sheets["Pods"] = {
        "pod": [f"P{number + 1}" for number, pod in enumerate(pods) for _ in pod],
        "slot": [place + 1 for pod in pods for place in range(len(pod))],
        "sku": [sku.strip(".") for pod in pods for sku in pod],
        **(slots or {}),
    }
    sheets["Deliveries"] = dict(zip(("sku", "quantity", "name"), zip(*rows, strict=True), strict=False))
    sheets["Settings"] = {"setting": ["units_per_slot", "buffers"], "value": [str(per_slot), "2"]}
    if skus:
        codes = sorted({sku for values in skus.values() for sku in values})
        sheets["SKUs"] = {"sku": codes} | {name: [own.get(sku, "") for sku in codes] for name, own in skus.items()}
    return site_from_columns("test", {"Orders": order_columns(orders), **sheets})


def rows_in(plan, sheet, *columns):
    return plan.sheets()[sheet][list(columns)].values.tolist()
