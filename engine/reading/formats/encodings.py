"""Turns a text file's bytes into UTF-8, whatever its encoding."""

import codecs

from engine.errors import Finding, InputError
from engine.reading.formats.code_pages import RANGES, guessed_code_page

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
SUPERSETS = {
    **{"iso8859-1": "cp1252", "gb2312": "gb18030", "gbk": "gb18030"},
    **{"big5": "cp950", "shift_jis": "cp932", "euc_kr": "cp949"},
}
RESAVE = "Open it in Excel and save it as CSV UTF-8 or as a workbook."


def as_utf8(name: str, data: bytes, code_page: str | None) -> tuple[bytes, str]:
    """Returns the data as UTF-8 and, unless it was Unicode, the code page used: the one given, or else a guess."""
    data = data.removeprefix(codecs.BOM_UTF8)
    encoding = next((known for mark, known in MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if encoding is None and b"\0" in data:
        if data.count(b"\0") * 100 > len(data):
            raise InputError(f"{name} is neither a workbook nor a text file. {RESAVE}")
        raise _bad_byte(name, data, data.index(b"\0"))
    if encoding is None and data.isascii():
        return data, ""
    try:
        return data.decode(encoding or "utf-8").encode(), ""
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{name} is cut short or damaged. {RESAVE}") from error
        if not code_page and _mostly_utf8(data) and not _is_sound_in_two_bytes(data):
            raise _bad_byte(name, data, error.start) from error
    code_page = code_page or guessed_code_page(data)
    return decoded(name, data, code_page).encode(), code_page


def decoded(name: str, data: bytes, code_page: str) -> str:
    try:
        return data.decode(code_page)
    except UnicodeError as error:
        raise InputError(f"The characters in {name} cannot be read as {code_page}. {RESAVE}") from error
    except LookupError as error:
        raise InputError(f"There is no encoding '{code_page}'. Give one such as {', '.join(CODE_PAGES)}.") from error


def usable_code_page(declared: str, data: bytes) -> str | None:
    """Returns the Windows code page that a file means by a declared name, unless the data is not in it."""
    try:
        name = codecs.lookup(declared).name
        name = SUPERSETS.get(name, name)
        data.decode(name)
    except (LookupError, ValueError):
        return None
    return None if name.startswith(("utf", "unicode", "raw", "idna", "puny")) else name


def guess_warning(name: str, code_page: str) -> Finding:
    message = f"Read in the Windows code page {code_page}. If letters look wrong, choose another when importing"
    return Finding("warning", f"{message} (--encoding), or save the file as CSV UTF-8.", name)


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:400:2], data[1:400:2]
    if max(even.count(0), odd.count(0)) * 3 < len(even) or not odd:
        return None
    return (
        "utf-16-be" if even.count(0) > 3 * odd.count(0) else "utf-16-le" if odd.count(0) > 3 * even.count(0) else None
    )


def _mostly_utf8(data: bytes) -> bool:
    """Tells whether the data is UTF-8 with a few damaged bytes, so that any code page would garble the rest."""
    text = data.decode("utf-8", "replace")
    flaws = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - flaws >= flaws


def _is_sound_in_two_bytes(data: bytes) -> bool:
    """Tells whether the data is likelier East Asian text, in which a pair of bytes often passes for UTF-8."""
    guess = guessed_code_page(data, ("utf-8",))
    return guess in RANGES and "\ufffd" not in data.decode(guess, "replace")


def _bad_byte(name: str, data: bytes, position: int) -> InputError:
    message = "This row holds a damaged character. Retype it, or export the file again."
    return InputError([Finding("error", message, name, data.count(b"\n", 0, position) + 1)])
