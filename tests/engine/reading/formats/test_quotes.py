import csv
import io
import random

import pytest

from engine import InputError
from engine.reading.formats import quotes
from tests.engine.reading.formats.builders import cells_of, grids_of

HEADER = ["order", "sku", "name", "quantity"]


def table(count):
    return [HEADER, *([str(100 + at // 2), f"K{at % 7}", "Brass hinge", str(1 + at % 3)] for at in range(count))]


def read(tmp_path, text):
    (grid,) = grids_of(tmp_path, text, "export.txt")
    return cells_of(grid), [(note.row, note.message) for note in grid.notes]


@pytest.mark.parametrize("separator", "\t,;")
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("stray", "inch"), [(1, None), (1, 2), (3, 9), (9, None), (8, 9)])
@pytest.mark.parametrize("closing", ['Pipe 3"', '3" pipe'])
@pytest.mark.parametrize("name_last", [False, True])
def test_a_stray_quote_swallows_no_rows(tmp_path, separator, ending, stray, inch, closing, name_last):
    rows = table(9)
    rows[stray][2] = '"Sturdy hin'
    if inch:
        rows[inch][2] = closing
    rows = [[*row[:2], row[3], row[2]] for row in rows] if name_last else rows
    text = "".join(separator.join(row) + ending for row in rows)
    assert read(tmp_path, text) == (rows, [(stray + 1, quotes.STRAY)])


def test_a_stray_quote_far_down_among_sound_quotes(tmp_path, monkeypatch):
    monkeypatch.setattr(quotes, "CHUNK_BYTES", 5_000)
    rows = table(9_000)
    for row in rows[5::40]:
        row[2] = "Hinge, brass\nsecond line"
    rows[8_000][2] = '"Sturdy hin'
    text = "".join(",".join(f'"{cell}"' if "," in cell else cell for cell in row) + "\n" for row in rows)
    assert read(tmp_path, text) == (rows, [(8_001, quotes.STRAY)])


def test_a_stray_quote_hides_no_separator(tmp_path):
    rows = [HEADER, *([str(at), "K", "Hinge" if at else '"Hin', "1,5"] for at in range(9))]
    assert read(tmp_path, "".join("\t".join(row) + "\n" for row in rows))[0] == rows


@pytest.mark.parametrize("name", ['"Sturdy" hinge', '3" pipe', 'A "good" one', '"A" or "B"', 'Pipe  "3', '"A, B" set'])
def test_quotes_within_a_name_are_kept(tmp_path, name):
    rows = table(4)
    rows[2][2] = rows[3][2] = name
    assert read(tmp_path, "".join(",".join(row) + "\n" for row in rows)) == (rows, [])


@pytest.mark.parametrize("name", ['Pipe 3"', '3" pipe, bent', '"Sturdy hin', 'A "good" one'])
@pytest.mark.parametrize("at", [2, 3])
def test_an_export_that_quotes_all_and_doubles_nothing(tmp_path, name, at):
    rows = table(6)
    rows[2][at] = name
    assert read(tmp_path, "".join('"' + '","'.join(row) + '"\n' for row in rows)) == (rows, [])


def test_unclear_evidence_is_an_error_at_the_quote(tmp_path):
    rows = table(9)
    rows[2][2], rows[8][2] = '"Hinge, cut o', 'Pipe 3"'
    with pytest.raises(InputError, match="row 3: A quote"):
        read(tmp_path, "".join(",".join(row) + "\n" for row in rows))
    with pytest.raises(InputError, match="row 2: A quote"):
        read(tmp_path, 'order,sku\n1,"cut sho')


@pytest.mark.parametrize("seed", range(20))
def test_cells_of_several_lines_stay_whole(tmp_path, seed):
    rng, stream = random.Random(seed), io.StringIO()
    lines = ["Gate 4", "7 Mill Lane, Unit 2, Leeds, UK", "Ring; then wait", 'Say "hello"', "red, green", "", "a,b"]
    rows = table(rng.choice([5, 40]))
    for row in rows[1:]:
        row[2] = "\n".join(["To", *rng.choices(lines, k=rng.randrange(5)), rng.choice(lines[:5])])
    quoting = rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    csv.writer(stream, delimiter=rng.choice(",;\t"), quoting=quoting).writerows(rows)
    assert read(tmp_path, stream.getvalue()) == (rows, [])


def test_a_quote_is_never_the_declared_separator(tmp_path):
    assert read(tmp_path, 'sep="\na,""b\n')[0] == [['sep="'], ["a", '""b']]


def test_a_quoted_line_that_may_be_a_row_is_kept_and_warned_of(tmp_path):
    rows = table(3)
    rows[2][3] = "see\n101,K9,Hinge,none"
    text = "".join(",".join(f'"{cell}"' if "," in cell else cell for cell in row) + "\n" for row in rows)
    assert read(tmp_path, text) == (rows, [(3, quotes.SUSPECT)])
