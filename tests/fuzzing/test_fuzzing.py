from tests.fuzzing.cases import KINDS, Cases

COUNTS = dict.fromkeys(KINDS, 8) | {"markup": 16, "workbook": 24, "project": 16}


def test_the_first_cases_of_each_kind_are_read_or_refused(tmp_path):
    cases = Cases(tmp_path)
    outcomes = {kind: {cases.run(kind, number) for number in range(count)} for kind, count in COUNTS.items()}
    assert outcomes == {kind: {True, False} for kind in KINDS}
