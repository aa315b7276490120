import numpy as np
import pandas as pd
import pytest

from engine import InputError, Monitor, Options, Reading, plan_site, read_site
from engine.project.file import write_project
from engine.project.model import Project
from engine.project.opening import with_files
from engine.project.plan_status import status_of
from engine.site.assortment.charges import is_charge, likely_charges
from engine.site.assortment.ignoring import marks_of, with_marks
from engine.site.assortment.offers import ignoring_skus
from engine.site.building import site_from_columns, site_of
from engine.site.counts import site_counts
from engine.site.summary import site_summary
from engine.writing.sites import write_site
from tests.engine.reading.builders import errors, read, rows_of, told, written

PRODUCTS = "order,sku,quantity,name\n2,B,2,Bowl\n1,A,1,Apron\n2,C,1,Cup\n3,A,4,Apron\n"
ORDERS = PRODUCTS.replace("\n", "\n1,POST,1,Postage\n", 1) + "4,POST,1,Postage\n"


def marked(draft, **marks):
    return draft.with_sheets(with_marks(draft["SKUs"], marks))


def replaced(draft, path):
    return site_of(with_files(draft, [], [path], Reading(), Monitor()))


@pytest.mark.parametrize("by_option", [True, False])
def test_a_starter_is_as_if_the_ignored_lines_were_deleted(tmp_path, by_option):
    files = [written(tmp_path, ORDERS), written(tmp_path, "sku,ignore\npost,yes\n", "skus.csv")]
    site = read_site(files[0], reading=Reading(ignore=["post"])) if by_option else read_site(files)
    deleted = read(tmp_path, PRODUCTS)
    assert site.tables.keys() == deleted.tables.keys()
    for name, table in deleted.tables.items():
        pd.testing.assert_frame_equal(
            *(each.reset_index(drop=True).drop(columns="name", errors="ignore") for each in (site.tables[name], table))
        )
    assert str(site_summary(site)) == "3 orders, 4 lines, 3 SKUs, 8 pieces, no dates, 2 rows left out"
    assert "Ignored POST, with 2 order lines" in told(site)
    assert {finding.severity for finding in site.findings} == {"notice"}


def test_clearing_the_mark_brings_the_lines_back(tmp_path):
    site = site_of(marked(read(tmp_path, ORDERS, ignore="POST").draft, POST=False))
    assert (site_counts(site)["lines"], likely_charges(site)) == (6, ())
    assert "to plan waves" not in told(site)


def test_marks_outlast_new_orders_and_a_new_list_of_products(tmp_path):
    draft = marked(read(tmp_path, ORDERS).draft, POST=True, A=False)
    site = replaced(draft, written(tmp_path, "order,sku\n7,A\n7,POST\n8,NEW\n", "next.csv"))
    assert marks_of(site.draft["SKUs"]) == {"POST": True, "A": False}
    assert set(site.tables["Locations"]["sku"].dropna()) == {"A", "NEW"}
    assert replaced(site.draft, written(tmp_path, "sku,weight\nA,1\n", "skus.csv")).ignored == ("POST",)


def test_marks_that_are_imported_later_lay_the_starter_out_again(tmp_path):
    site = replaced(read(tmp_path, ORDERS).draft, written(tmp_path, "sku,ignore\nPOST,x\n", "skus.csv"))
    assert set(site.tables["Locations"]["sku"].dropna()) == set("ABC")
    assert site.tables["SKUs"]["required_slots"].notna().all()


def test_an_edited_starter_stays(tmp_path):
    draft = read(tmp_path, ORDERS).draft
    draft = draft.with_sheets(draft["Aisles"].with_value("offset", np.array([0]), -9.0))
    after = ignoring_skus(draft, {"POST": True}, Monitor())
    assert [name for name in draft.sheets if after[name] is not draft[name]] == ["SKUs"]


def test_yes_and_no_are_kept_in_a_project_and_a_workbook(tmp_path):
    draft = marked(read(tmp_path, ORDERS).draft, POST=False, C=True)
    write_project(Project(draft), tmp_path / "a.slotwise", Monitor())
    write_site(draft, tmp_path / "a.xlsx", Monitor())
    for name in ("a.slotwise", "a.xlsx"):
        site = read_site(tmp_path / name)
        assert (marks_of(site.draft["SKUs"]), likely_charges(site)) == ({"POST": False, "C": True}, ())


def test_bad_marks_are_errors(tmp_path):
    orders = written(tmp_path, ORDERS)
    assert "Every order line is ignored" in errors(orders, ignore=["A, B", "C,POST"])[0].message
    assert "There is no SKU 'POTS' to ignore. Did you mean POST?" in errors(orders, ignore=["A,POTS"])[0].message
    for rows, complaint in (("POST,perhaps\n", "Write yes or no"), ("POST,yes\npost,no\n", "already has sku")):
        with pytest.raises(InputError, match=complaint):
            read_site([orders, written(tmp_path, "sku,ignore\n" + rows, "skus.csv")])


def test_a_code_may_have_a_comma(tmp_path):
    assert read(tmp_path, 'order,sku\n1,"A,B"\n1,A\n1,B\n', ignore=["a,b"]).ignored == ("A,B",)


def stocked_site():
    products = {"sku": ["A", "B", "X"], "required_slots": [1, 1, 9], "cases_per_tote": [2, 2, ""]}
    sheets = {
        "Orders": {"order": list("11223"), "sku": list("AXABX")},
        "SKUs": products | {"cases_per_pallet": [8, 8, ""], "ignore": ["", "", "yes"], "storage_class": ["", "", "c"]},
        "Pods": {"pod": list("PPQ"), "slot": [1, 2, 1], "sku": ["X", "", ""], "storage_class": ["c", "", ""]},
        "Aisles": {"aisle": ["1"], "offset": [1]},
        "Locations": {"location": list("LMN"), "aisle": ["1"] * 3, "depth": [1, 2, 3], "sku": list("XBA")},
    }
    return site_from_columns("stocked", sheets)


def test_a_stored_sku_keeps_its_places_and_needs_nothing():
    site = stocked_site()
    plans = plan_site(site, Options(iterations=500, threads=1, holdout=0))
    assert (site_counts(site)["skus"], site_counts(site)["incoming"]) == (2, 2)
    assert sorted(plans["pods"].sheets()["Pod plan"]["sku"]) == ["A", "B"]
    assert rows_of(site_of(plans["zones"].applied()), "Locations", "location", "sku")[0] == ["L", "X"]
    assert set(plans["waves"].sheets()["Lots"]["sku"]) == {"A", "B"}

    def outdated(**marks):
        return status_of(Project(marked(site.draft, **marks), plans), Monitor()).outdated

    assert outdated(A=False, UNKNOWN=True) == {}
    assert outdated(X=False).keys() == outdated(B=True).keys() == plans.keys()
    assert outdated(B=True)["zones"] == "The SKUs to ignore have changed."


def test_one_warning_names_the_likely_charges(tmp_path):
    site = read(tmp_path, ORDERS + "4,C2,1,Carriage\n")
    (warning,) = [finding.message for finding in site.findings if finding.severity == "warning"]
    assert "3 order lines: POST (Postage) and C2 (Carriage)" in warning
    assert (site_counts(site)["lines"], "--ignore" in warning) == (7, True)


CHARGES = (
    "Postage|Manual|Discount 10%|Next day carriage|BANK CHARGES|AMAZONFEE|Shipping & Handling|Charity commission|"
    "Gift Voucher £20.00|Stock adjustment|Restocking fee|Freight|Versandkosten DHL Paket|"
    "Nachnahmegebühr|Gutschein 25 EUR|Porto|Rabatt|Gastos de envío|Descuento cliente|Comisión bancaria|"
    "Frais de port|Remise|Bon d'achat|运费|顺丰快递费|优惠券"
)
PRODUCT_NAMES = (
    "Postcard|Shipping box|Postage scale|Coffee|Manual can opener|Baby carriage|User manual|Fence post|Toffee|"
    "Freight train set|Coupon organiser|Quick charge cable|Mug, free postage|Bird feeder|Kleine Fee|Versandtasche|"
    "Caja de envío|Fromage frais|Porte-clés|快递袋|Birthday card|USB port|Discount stickers|A|D|M|DOT|FEED"
)


@pytest.mark.parametrize("text", [*CHARGES.split("|"), *PRODUCT_NAMES.split("|")])
def test_charges_are_told_from_products(text):
    assert is_charge("4711", text) == is_charge(text, "") == (text in CHARGES.split("|"))


def test_a_name_outweighs_a_code_that_could_be_a_products():
    assert [is_charge(*each) for each in (("POST", ""), ("SHIPPING", "Zone B"))] == [True, True]
    assert not any(is_charge(*each) for each in (("POST", "Oak post"), ("POST-90", ""), ("FREIGHT-1", "Toy train")))
