import pytest

from engine.wording import without_flags


@pytest.mark.parametrize("flag", ["--layout", "--layout fill_gaps=yes", '--sheet "list (2)=Orders"'])
def test_an_option_in_brackets_is_taken_out_and_other_brackets_stay(flag):
    assert without_flags(f"Mark it ({flag}). (Row 2 of a.csv.)") == "Mark it. (Row 2 of a.csv.)"
