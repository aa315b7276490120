import pytest

from engine import InputError
from tests.engine.reading.builders import CLEAN, read, told
from tests.engine.reading.formats.builders import grids_of


def test_a_code_page_can_be_chosen(tmp_path):
    data = "order,sku\n1,Čaj\n".encode("cp1250")
    assert "cp1252" in told(read(tmp_path, data))
    assert read(tmp_path, data, encoding="cp1250").skus.tolist() == ["Čaj"]


@pytest.mark.parametrize(
    ("code_page", "names"),
    [
        ("gb18030", ["雨伞", "毛巾", "螺丝刀", "不锈钢保温杯", "茅台酒", "洗衣液 2kg", "USB数据线"]),
        ("cp949", ["우산", "생수", "볼펜", "스테인리스 물병", "면 양말 3족"]),
        ("cp950", ["雨傘", "螺絲起子", "不鏽鋼保溫杯"]),
        ("cp932", ["ボールペン", "折りたたみ傘", "ﾎﾞｰﾙﾍﾟﾝ", "洗濯用洗剤"]),
        ("cp1251", ["Зонт", "ОТВЕРТКА", "Лампа 40 Вт"]),  # noqa: RUF001
        ("cp1252", ["Größe", "Pot à eau", "Ø8 Ø10 Ø12", "20°C", "2 m³", "£5", "ÖL", "¿Qué?", "Ação"]),
        ("cp1250", ["Gwóźdź stalowy, część"]),
    ],
)
def test_a_short_file_is_read_in_its_code_page(tmp_path, code_page, names):
    for name in (*names, " ".join(names)):
        (grid,) = grids_of(tmp_path, f"order;sku;name\n1;A;{name}\n".encode(code_page), "short.csv")
        assert (grid.code_page, grid.row(1)[2]) == (code_page, name)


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


def test_a_header_may_end_beyond_the_sample(tmp_path):
    data = f"order,{'x' * 70_000},{'y' * 70_000},sku\n1,,,A\n1,,,B\n2,,,A\n"
    assert read(tmp_path, data.encode()).skus.tolist() == ["A", "B"]
