from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError
from engine.site.bins.guessing import guess_bin_pattern, guess_pod_pattern
from engine.site.bins.patterns import CodePattern, pattern_of


@pytest.mark.parametrize(
    ("pattern", "code", "parts"),
    [
        ("{aisle}-{bay}-{level}", "A-01-2", "A 01 2"),
        ("{aisle}-{bay}-{level}", "a.01/2", "a 01 2"),
        ("{aisle}-{bay}-{level}", "A-01-03-2", None),
        ("{aisle}-{aisle}-{bay}-{level}", "A-01-03-2", "A-01 03 2"),
        ("{aisle}-{bay}-{aisle}", "A-01-X", "AX 01"),
        ("{aisle:3}{bay:2}{level:1}{}", "A1119504", "A11 19 5"),
        ("{aisle:3}{bay:2}{level:1}{}", "A11195", "A11 19 5"),
        ("{aisle:3}{bay:2}{level:1}", "A1119504", None),
        ("{aisle}{bay}{level}", "AB12C", "AB 12 C"),
        ("{:2}{aisle:1}{bay}", "WHA12", "A 12"),
        ("{}/{aisle}-{bay}", "WH/Stock/A-09", "A 09"),
        ("wh/stock/{Aisle}-{bay}{side}", "WH/Stock/A-09L", "A 09 L"),
        ("WH/Stock/{aisle}-{bay}", "WH/Input/A-09", None),
        ("R{aisle}B{bay}L{level}", "R1B22L3", "1 22 3"),
        ("{pod}-{slot}", "P01-3", "P01 3"),
    ],
)
def test_a_pattern_takes_a_code_apart(pattern, code, parts):
    found = CodePattern(pattern).parts(code)
    assert (found and " ".join(found.values())) == parts


@pytest.mark.parametrize(
    "pattern", ["", "A-1", "{aisle", "{row}-{bay}", "{pod}", "{pod}-{bay}", "{aisle:0}", "{}" * 13]
)
def test_an_unusable_pattern_is_refused_with_an_example(pattern):
    with pytest.raises(InputError, match=r"as in \{aisle\}|Use aisle"):
        CodePattern(pattern)


@given(st.data())
def test_the_marks_on_an_example_give_a_pattern_that_reads_it_so(data):
    parts = data.draw(st.lists(st.from_regex(r"[AB12]{1,4}", fullmatch=True), min_size=2, max_size=4))
    roles = data.draw(st.permutations(["aisle", "bay", "level", "side"]))
    breaks = [data.draw(st.sampled_from(["", "-", "/"])) for _ in parts[1:]] + [""]
    code = "".join(map(str.__add__, parts, breaks))
    marks = [
        mark
        for part, role, end in zip(parts, roles, breaks, strict=False)
        for mark in [role] * len(part) + [""] * len(end)
    ]
    assert CodePattern(pattern_of(code, marks)).marks(code) == marks


def codes_like(template, aisles="ABC", levels="12"):
    return [template.format(a=a, b=b, l=level) for a, b, level in product(aisles, range(1, 13), levels)]


@pytest.mark.parametrize(
    ("codes", "parts"),
    [
        (codes_like("{a}-{b:02}-{l}"), "C 12 2"),
        (codes_like("{a}-{b:02}-{l}", aisles="A"), "A 12 2"),
        (codes_like("{a}-{b:02}-{l}", aisles=["A-01", "B-02"]), "B-02 12 2"),
        (codes_like("Z-{a}-{b:02}-{l}", aisles=["01", "02"]), "02 12 2"),
        (codes_like("WH/Stock/{a}-{b:02}-{l}"), "C 12 2"),
        (codes_like("WH/Stock/{a}-{b:02}-{l}", aisles="A"), "A 12 2"),
        (codes_like("WH/Stock/{a}-{b:02}"), "C 12"),
        (codes_like("WH-{a}-{b:02}"), "C 12"),
        (codes_like("{a}.{b:03}.{l}", aisles=["10", "11"], levels="AB"), "11 012 B"),
        (codes_like("{a}-{b:02}{l}", levels="AB"), "C 12 B"),
        (codes_like("{a}-{b:02}-{l}", aisles=["A-L", "A-R", "B-L", "B-R"]), "B R 12 2"),
        (codes_like("{a}{b:02}{l}"), "C 12 2"),
        (codes_like("{a}{b:02}{l}", levels="AB"), "C 12 B"),
        (codes_like("{a}{b:02}{l}", aisles=["A01", "A02"], levels=["101", "204"]), "A02 12 2"),
        (codes_like("{a}{b:02}{l}", aisles=["01", "02"], levels=["01", "02"]), "02 12 02"),
        (codes_like("WH/Stock/{a}{b:02}{l}", levels="AB"), "C 12 B"),
        (codes_like("WH/Aisle {a}/Bay {b}/Shelf {l}"), "C 12 2"),
        (codes_like("A{a}B{b}C{l}", aisles="123"), "3 12 2"),
        (codes_like("{a}排{b}列{l}层", aisles="123"), "3 12 2"),
        (codes_like("{a}{b:02}-{l}"), "C 12 2"),
        (codes_like("{a}-{b:02}", aisles=["A01", "A02", "B01"]), "B01 12"),
        (codes_like("{a}-{b:02}-{l}", aisles=["01L", "01R", "02L", "02R"]), "02 R 12 2"),
        (codes_like("{a}{b:02}0{l}", aisles=["10", "11", "9"]), "9 12 02"),
        (["WH/Input", "DOCK", *codes_like("WH/Stock/{a}-{b:02}-{l}")], "C 12 2"),
    ],
)
def test_the_first_guess(codes, parts):
    assert " ".join(guess_bin_pattern(codes).parts(codes[-1]).values()) == parts


def test_a_column_of_aisles_tells_where_they_stand_in_the_codes():
    codes = codes_like("{a}-{b:02}-{l}-1")
    assert guess_bin_pattern(codes, [code[0] for code in codes]).text == "{aisle}-{bay}-{level}-{}"


def test_nothing_is_guessed_of_mere_names():
    assert (guess_bin_pattern(["Top", "Cellar"]), guess_pod_pattern(["Top", "Cellar"])) == (None, None)


def test_the_guess_for_pods_drops_a_prefix():
    assert guess_pod_pattern(["WH/Pods/P01-3", "WH/Pods/P02-1"]).parts("WH/Pods/P02-1") == {"pod": "P02", "slot": "1"}
    assert guess_pod_pattern(["P01-3", "P01-4"]).text == "{pod}-{slot}"
