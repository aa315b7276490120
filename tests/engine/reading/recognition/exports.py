"""One invented order history, which can be written under any program's headers and with any columns beside it."""

import csv
import io
import random
from datetime import date, timedelta

from engine.site.counts import site_counts

WORDS = ("Oak", "Brass", "Linen", "Slate", "Copper"), ("tray", "hinge", "towel", "coaster", "kettle", "ladle")


def history(seed=0, orders=40):
    """Returns the columns of order lines by what they hold. Only the first five belong in a site."""
    rng, lines = random.Random(seed), []
    products = [(f"{rng.choice('BDKW')}{4100 + 7 * at}", f"{WORDS[0][at % 5]} {WORDS[1][at % 6]}") for at in range(30)]
    stock = [rng.choice((0, rng.randrange(5, 400), rng.randrange(5, 400))) for _ in products]
    for order in range(orders):
        day, customer = date(2025, 2, 10) + timedelta(order // 3), rng.randrange(9)
        for line, at in enumerate(rng.sample(range(len(products)), rng.choice((1, 2, 3, 5))), 1):
            quantity = rng.choice((1, 1, 2, 3, 6, 12))
            lines.append(
                {
                    "order": str(88100 + order),
                    "sku": products[at][0],
                    "quantity": quantity,
                    "date": day,
                    "name": products[at][1],
                    "line": line,
                    "line10": 10 * line,
                    "line_id": 700_000 + len(lines),
                    "stock": stock[at],
                    "pack": (6, 12)[at % 2],
                    "expiry": date(2027, 1, 1) + timedelta(17 * at),
                    "open": rng.choice((0, 0, quantity)),
                    "price": f"{2.15 + at * 1.1:.2f}",
                    "later": day + timedelta(rng.randrange(1, 5)),
                    "customer": f"{WORDS[0][customer % 5]} House {customer}",
                    "customer_no": f"C{300 + customer}",
                    "their_order": f"PO-{9000 - 13 * order}" * (order % 3 > 0),
                    "invoice": f"F{500 + order // 2}",
                    "group": f"G{at % 4}",
                    "fabric": WORDS[0][at % 5],
                    "barcode": str(4006000000000 + 31 * at),
                    "bin": f"{'ABC'[at % 3]}-{at // 3 + 1:02}-1",
                    "unit": "EA",
                    "word_order": "Order",
                    "word_item": "Item",
                    "blank": "",
                }
            )
    return {key: [line[key] for line in lines] for key in lines[0]}


def export(columns, layout):
    """Writes the columns as CSV. `layout` has a title and what it holds for each."""
    stream = io.StringIO()
    csv.writer(stream).writerows(zip(*([title, *columns[key]] for title, key in layout), strict=True))
    return stream.getvalue()


def layout_of(text):
    """Reads a layout such as "Sales Order=order, Material=sku"."""
    return [tuple(part.strip().rsplit("=", 1)) for part in text.split(",")]


def facts(site):
    table = site.tables["Orders"]
    dates = [None if str(day) == "NaT" else day.date() for day in table["date"]]
    return list(zip(table["order"], table["sku"], table["quantity"], dates, strict=True))


def right_facts(columns, dated=True):
    dates = columns["date"] if dated else [None] * len(columns["order"])
    return list(zip(columns["order"], columns["sku"], columns["quantity"], dates, strict=True))


def counts(site, *keys):
    return [site_counts(site).get(key) for key in keys]
