import pytest

from engine import InputError, read_site
from tests.engine.reading.builders import errors, read, told, workbook, written

BASKETS = "milk,rolls,jam\nrolls,milk\nsoda\njam,soda,milk,rolls\nmilk,jam\n"
REMEDY = "Slotwise needs a row for each order line"


@pytest.mark.parametrize("text", [BASKETS, BASKETS * 300 + "a,b,c,d,e,f,g\n", BASKETS.replace("soda\n", "soda,,,\n")])
def test_baskets_are_refused_with_the_remedy(tmp_path, text):
    assert REMEDY in errors(written(tmp_path, text, "export.csv"))[0].message


def test_baskets_in_a_workbook_get_the_remedy_too(tmp_path):
    with pytest.raises(InputError, match=REMEDY):
        read_site(workbook(tmp_path, Export=[line.split(",") for line in BASKETS.split()]))


def test_order_lines_that_end_early_are_no_baskets(tmp_path):
    site = read(tmp_path, "order,sku,quantity,name\n1,A\n1,B,2\n2,A,3,Mug\n3,C\n3,B,4\n4,C,5,Tray\n")
    assert len(site.tables["Orders"]) == 6 and REMEDY not in told(site)
