import pytest
from PySide6.QtCore import QLocale

from ui.widgets.fields import number_box, spin_box


def typed(qtbot, box, locale, text):
    qtbot.addWidget(box)
    box.setLocale(QLocale(locale))
    box.selectAll()
    qtbot.keyClicks(box, f"{text}\r")
    return box.value()


@pytest.mark.parametrize("locale", ["de_DE", "en_US", "fr_FR", "de_CH"])
@pytest.mark.parametrize(
    ("text", "number"),
    [("1.5", 1.5), ("1,5", 1.5), ("0.25", 0.25), ("0,250", 0.25), (".5", 0.5), ("1 500", 1500), ("1.2.3", 7), ("", 7)],
)
def test_a_number_takes_either_decimal_mark(qtbot, locale, text, number):
    assert typed(qtbot, number_box(0, 10_000, 7, " m"), locale, text) == number


@pytest.mark.parametrize(
    ("locale", "text", "number"),
    [("de_DE", "1.500", 1500), ("de_DE", "1,500", 1.5), ("en_US", "1,500.5", 1500.5), ("de_DE", "1.500,5", 1500.5)],
)
def test_the_computers_own_thousands_mark_counts_as_in_excel(qtbot, locale, text, number):
    assert typed(qtbot, number_box(0, 10_000, 7), locale, text) == number


@pytest.mark.parametrize("locale", ["de_DE", "en_US"])
@pytest.mark.parametrize(("text", "number"), [("1.5", 7), ("1,5", 7), ("12", 12), ("2.0", 2), ("101", 7)])
def test_a_count_refuses_a_fraction_and_what_is_out_of_range(qtbot, locale, text, number):
    assert typed(qtbot, spin_box(1, 100, 7, " s"), locale, text) == number


def test_a_box_keeps_its_word_for_no_limit(qtbot):
    box = spin_box(-1, 100, -1)
    box.setSpecialValueText("no limit")
    qtbot.addWidget(box)
    box.interpretText()
    assert (box.value(), box.text(), typed(qtbot, box, "de_DE", "0")) == (-1, "no limit", 0)
