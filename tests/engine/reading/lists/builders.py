"""Lists of stock and picks, and the sites that they give."""

from engine import Monitor, Reading, read_site
from engine.project.opening import with_files
from engine.site.building import site_of
from tests.engine.reading.builders import rows_of, written

ORDERS = "order,sku\n1,A\n1,B\n2,A\n"


def stock(*rows, header="Bin,Item"):
    return "\n".join((header, *rows, ""))


def site_with(tmp_path, *lists, orders=ORDERS, **options):
    texts = [orders, *lists] if orders else lists
    paths = [written(tmp_path, text, f"export {at}.csv") for at, text in enumerate(texts)]
    return read_site(paths, reading=Reading(**options))


def updated(site, tmp_path, text, replacing=True, **options):
    files = [written(tmp_path, text, "next week.csv")]
    adding, replacements = ([], files) if replacing else (files, [])
    return site_of(with_files(site.draft, adding, replacements, Reading(**options), Monitor()))


def by_location(site, *columns):
    rows = rows_of(site, "Locations", "location", *columns)
    return {row[0]: row[1] if len(columns) == 1 else tuple(row[1:]) for row in rows}


def offsets(site):
    return dict(rows_of(site, "Aisles", "aisle", "offset"))
