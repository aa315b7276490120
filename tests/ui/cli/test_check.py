import json
import re

import pytest

from tests.manual import PAGE
from ui.cli import main

LINE = "2 orders, 2 lines (from 3 rows), 2 SKUs, 9 pieces, 2025-03-09 to 2025-04-20, 0 rows left out"


@pytest.fixture
def orders(tmp_path):
    path = tmp_path / "shop.csv"
    path.write_text("order,sku,quantity,date\n1,A,2,2025-04-20\n1,A,3,2025-04-20\n2,B,4,2025-03-09\n")
    return str(path)


def checked(capsys, *words):
    main(["check", *words, "--json"])
    return json.loads(capsys.readouterr().out)


def test_check_and_import_print_the_summary(orders, tmp_path, capsys):
    assert main(["check", orders]) == 0
    assert capsys.readouterr().out.startswith(f"shop: {LINE}\n")
    assert main(["import", orders, "--out", str(tmp_path / "shop.slotwise")]) == 0
    assert capsys.readouterr().out.startswith(f"{LINE}\n")


def test_the_json_has_the_summary_even_if_the_input_is_refused(orders, capsys):
    keys = ("orders", "order_rows", "pieces", "first_date", "last_date", "rows_left_out")
    read, refused = checked(capsys, orders), checked(capsys, orders + ".gone")
    assert [read[key] for key in keys] == [2, 3, 9, "2025-03-09", "2025-04-20", 0]
    assert [refused[key] for key in keys] == [0, 0, 0, None, None, 0]


def test_the_manual_has_just_the_keys_of_the_json(orders, tmp_path, capsys):
    (tmp_path / "pods.csv").write_text("pod,slot\nP,1\n")
    (tmp_path / "locations.csv").write_text("location,aisle,depth,reserve\nL,A,1,yes\n")
    table = (PAGE.parents[1] / "developers/commands.md").read_text("utf-8").split("`check` prints")[1].split("\n\n")[1]
    rows = [[re.findall(r"`(\w+)`", cell) for cell in row.split("|")[1:3]] for row in table.splitlines()]
    read = checked(capsys, orders, str(tmp_path / "pods.csv"), str(tmp_path / "locations.csv"))
    assert [key for keys, _ in rows for key in keys] == list(read)
    assert set(rows[-1][1]) == read["problems"][0].keys()


def test_skus_are_ignored_and_codes_matched(orders, tmp_path, capsys):
    assert [checked(capsys, orders, "--ignore", "a")[key] for key in ("skus", "pieces", "rows_left_out")] == [1, 4, 2]
    assert main(["check", orders, "--ignore", "A", "--ignore", "B,Z"]) == 2
    assert "There is no SKU 'Z'" in capsys.readouterr().out
    (bins := tmp_path / "bins.csv").write_text("location,sku\nA-1,00A\nA-2,00B\n")
    assert [checked(capsys, orders, str(bins), *flag)["skus"] for flag in ([], ["--match-codes"])] == [4, 2]
