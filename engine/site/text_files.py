"""Reads CSV and tab-separated text, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import pandas as pd
from charset_normalizer import from_bytes

from engine.errors import Finding, InputError
from engine.progress import Monitor
from engine.site.grid import Grid, Objects, grid_from_blocks

BLOCK_ROWS = 20_000
SAMPLE_BYTES = 1 << 17
SEPARATORS = ",;\t|"
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "gb18030", "cp932", "cp949", "cp950"]
RESAVE = "Open it in Excel and save it as CSV UTF-8 or as a workbook."


def read_text_file(path: Path, monitor: Monitor, findings: list[Finding]) -> Grid:
    data = _as_utf8(path, findings)
    sample = data[:SAMPLE_BYTES].decode("utf-8", "ignore")
    try:
        separator, width = _shape(sample)
        blocks = _blocks(path, data, separator, width, monitor)
        return grid_from_blocks(path.stem, blocks, comma_separated=separator == ",")
    except (csv.Error, pd.errors.ParserError) as error:
        raise InputError([_explain(path, str(error))]) from error


def _as_utf8(path: Path, findings: list[Finding]) -> bytes:
    data = path.read_bytes().removeprefix(codecs.BOM_UTF8)
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    if encoding is None and b"\0" in data:
        if data.count(b"\0") * 100 > len(data):
            raise InputError(f"{path.name} is neither a workbook nor a text file. {RESAVE}")
        raise _bad_byte(path, data, data.index(b"\0"))
    try:
        return data.decode(encoding or "utf-8").encode()
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{path.name} is cut short or damaged. {RESAVE}") from error
        text = data.decode("utf-8", "replace")
        sound = len(text) - len(text.encode("ascii", "ignore")) - text.count("\ufffd")
        if sound >= text.count("\ufffd"):  # UTF-8 with a flaw: any code page would garble the rest
            raise _bad_byte(path, data, error.start) from error
    encoding = _code_page(data)
    try:
        converted = data.decode(encoding).encode()
    except UnicodeError as error:
        raise InputError(f"The characters in {path.name} cannot be made out. {RESAVE}") from error
    message = f"Read in the Windows code page {encoding}. If letters look wrong, save the file as CSV UTF-8."
    findings.append(Finding("warning", message, path.name))
    return converted


def _bad_byte(path: Path, data: bytes, position: int) -> InputError:
    message = "This row holds a damaged character. Retype it, or export the file again."
    return InputError([Finding("error", message, path.name, data.count(b"\n", 0, position) + 1)])


def _code_page(data: bytes) -> str:
    telling = b"\n".join(islice((line for line in data.splitlines() if not line.isascii()), 500))
    # Western text has a lone accent here and there, which detectors often put in the wrong code page.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", telling)))
    if in_runs * 3 < len(re.findall(rb"[\x80-\xff]", telling)):
        return "cp1252"
    guess = from_bytes(telling, cp_isolation=CODE_PAGES).best()
    return guess.encoding if guess else "cp1252"


def _shape(sample: str) -> tuple[str, int]:
    """The separator that splits the most rows alike, and the widest row under it."""
    declared = re.match(r'"?sep=(.)"?\s*[\r\n]', sample, re.IGNORECASE)

    def widths(separator: str) -> Counter[int]:
        return Counter(map(len, islice(csv.reader(io.StringIO(sample, newline=""), delimiter=separator), 500)))

    def agreement(separator: str) -> tuple[int, int]:
        return max(((rows, width) for width, rows in widths(separator).items() if width > 1), default=(0, 0))

    separator = declared[1] if declared else max(SEPARATORS, key=agreement)
    return separator, max(1, *widths(separator), 1)


def _blocks(path: Path, data: bytes, separator: str, width: int, monitor: Monitor) -> Iterator[list[Objects]]:
    if not data.strip():
        return
    stream = io.BytesIO(data)
    # Every cell stays text: pandas would otherwise merge 00123 with 123 and drop NA.
    with pd.read_csv(
        stream,
        sep=separator,
        header=None,
        names=range(width + 1),  # one to spare: pandas cuts an overlong row short if it opens a block
        index_col=False,
        dtype=object,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=separator != "\t",
        chunksize=BLOCK_ROWS,
    ) as reader:
        for block in reader:
            monitor.checkpoint(f"Reading {path.name}", stream.tell() / len(data))
            yield [block[column].to_numpy() for column in block]


def _explain(path: Path, complaint: str) -> Finding:
    if found := re.search(r"in line (\d+), saw", complaint):
        message = "This row has more cells than the header. Put quotes round text that holds the separator."
        return Finding("error", message, path.name, int(found[1]))
    if found := re.search(r"inside string starting at row (\d+)", complaint):
        message = 'A quote (") opens here and never closes. Close it or remove it.'
        return Finding("error", message, path.name, int(found[1]) + 1)
    return Finding("error", f"This is not a table of text. {RESAVE}", path.name)
