import pytest

from engine import InputError
from tests.engine.reading.builders import CLEAN, read, told


def test_a_code_page_can_be_chosen(tmp_path):
    data = "order,sku\n1,Łódź\n".encode("cp1250")
    assert "cp1252" in told(read(tmp_path, data))
    assert read(tmp_path, data, encoding="cp1250").skus.tolist() == ["Łódź"]


def test_signs_of_damage_are_warned_of(tmp_path):
    site = read(tmp_path, "order,sku,qty\n1,01-Mar,1\n2,B")
    assert "row 2, column sku: Excel may have made a date" in told(site)
    assert "row 3: The file ends in the middle of this row" in told(site)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "no rows"),
        (b"order,sku\n", "no rows"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0", "neither"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table>", "web page"),
        (b"\x1f\x8b\x08", "Unpack"),
    ],
)
def test_a_wrong_file_gets_a_clear_message(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, content, "site.xlsx")


@pytest.mark.parametrize("flaw", [b"\xe9", b"\0"])
def test_a_damaged_character_is_placed_and_garbles_nothing(tmp_path, flaw):
    with pytest.raises(InputError, match="row 3: This row holds a damaged"):
        read(tmp_path, CLEAN.encode().replace(b"Mug", b"Mu" + flaw))
