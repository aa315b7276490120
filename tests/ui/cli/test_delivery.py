import json

from tests.engine.reading.builders import folder, written

SHEETS = {
    "orders": "order,sku\n1,A\n1,B\n2,C\n",
    "pods": "pod,slot,sku\nP1,1,A\nP1,2,\nP1,3,\n",
    "deliveries": "sku,quantity,name\nB,25,Bolt\nC,4,Clip\n",
    "settings": "setting,value\nunits_per_slot,10\n",
}


def test_a_delivery_that_does_not_fit_exits_with_3_unless_what_fits_is_wanted(run, tmp_path):
    (site := tmp_path / "site").mkdir()
    words = ("sequence", folder(site, **SHEETS), "--iterations", 1000, "--out", tmp_path / "plan")
    assert json.loads(run("check", site, "--json")[1])["incoming"] == 4
    status, _, said = run(*words)
    assert status == 3 and "2 slots are short" in said and "--what-fits" in said
    status, printed, _ = run(*words, "--what-fits")
    assert status == 0 and "15 pieces of 1 SKU would need 2 more slots" in printed
    rest = (tmp_path / "plan" / "not_placed.csv").read_text("utf-8-sig")
    assert rest.splitlines() == ["sku,quantity,slots,name", "B,15,2,Bolt"]

    tomorrow = written(tmp_path, "Item,Qty\nC,3\n", "delivery.csv")
    assert run(*words, "--replace", tomorrow)[0] == 0
    assert (tmp_path / "plan" / "not_placed.csv").read_text("utf-8-sig").splitlines() == ["sku,quantity,slots,name"]
