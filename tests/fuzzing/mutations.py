"""Ways to damage a file: in its bytes, and in its text, XML, records and JSON, also within a zip archive."""

import io
import json
import re
from zipfile import ZIP_DEFLATED, ZipFile

NUMBERS = [0, 1, -1, 2, 7, 255, 1001, 16_384, 65_536, 1_048_577, 19_999_999, 2**31, 2**32 - 1, 2**63, 10**30]
WORDS = [
    *map(str, NUMBERS),
    *("", " ", "1e308", "1e999", "-1e-320", "nan", "inf", "0.5", "9" * 400, "9" * 5000, "a" * 140_000, "1,2.3,4"),
    *("²", "٣", "①", "ß", "İ", "货", "\ufeff", "\u2028", "\xa0", "\x00", "\x1a", "\r", "\n", '"', "'", "\\", "%s"),
    *(",", ";", "\t", "-", ".", ":", "/", "{", "}", "{}", "{0}", "(", "[", "<", ">", "&", "&#0;", "&#xD800;", "<![x["),
    *("0000-00-00", "9999-12-31 24:00", "0001-01-01T00:00+14:00", "31/02/2025", "99:99", "=1+1", "#N/A", "Total"),
    *("XFD1048576", "A0", "ZZZZZZ1", "utf-7", "utf-16", "idna", "hex", "unicode_escape", "order", "sku", "aisle"),
]
VALUES = [*NUMBERS, None, True, 0.5, 1e308, float("nan"), float("inf"), "", "x", "\ud800", [], {}, [[]], [None]]
_WEIGHTS = {"": 1, ".csv": 4, "workbook": 4, "styles": 4, "sheets/": 30, "content": 100, "json": 10}  # of members
_TOKEN = re.compile(rb"\w+|[^\w\s]")
_DIGITS = re.compile(rb"\d+")
_VALUE = re.compile(rb'(?<==")[^"]*|(?<=>)[^<>]+(?=<)')
_PIECE = re.compile(rb'<([\w:]++)[^<>]*+>[^<]*+</\1>|<[^<>]*>| [\w:]+="[^"]*"|(?<![^\n>])[^\n<>]*\n')


def in_bytes(data, random):
    at = random.randrange(len(data) + 1)
    if filled := [found.start() for found in re.finditer(rb"[^\0\xff]", data[:20_000])]:  # and not in the padding
        at = random.choice((at, *[random.choice(filled) + random.randrange(4)] * 3))
    size = random.choice((1, 1, 2, 4, 8, 64))
    number = (random.choice(NUMBERS) % 256**size).to_bytes(size, "little")
    flipped = bytes(byte ^ 1 << random.randrange(8) for byte in data[at : at + 1])
    middle, end = random.choice(
        [(number, at + size)] * 3
        + [(flipped, at + 1)] * 3
        + [(random.randbytes(size), at), (b"", at + size), (b"", len(data))]
    )
    return data[:at] + middle + data[end:]


def in_text(data, random):
    """Replaces a word, a number or a value, once or throughout; or drops, repeats or moves a tag or a line."""
    pattern = random.choice((_TOKEN, _DIGITS, _VALUE, _PIECE))
    if not (places := list(pattern.finditer(data) if pattern.search(data) else _TOKEN.finditer(data))):
        return data
    found, word = random.choice(places), random.choice(WORDS).encode()
    if pattern is _DIGITS and random.random() < 0.7:
        word = b"%d" % random.choice(NUMBERS)
    if pattern is _PIECE:
        word = random.choice((b"", found[0] * 2, found[0][:1000] * 300, random.choice(places)[0] + found[0]))
    elif random.random() < 0.3:
        word = random.choice((random.choice(places)[0], found[0] + word, word + found[0]))
    if random.random() < 0.04:  # which finds what takes quadratic time
        piece = data[found.start() : found.end() + random.choice((0, 1, 20))]
        word = piece * (200_000 // max(1, len(piece)))
    if found[0] and len(word) < 500 and random.random() < 0.25:
        return data.replace(found[0], word, 200)
    return data[: found.start()] + word + data[found.end() :]


def in_json(data, random):
    """Replaces, drops or repeats one value, at any depth."""
    try:
        root = json.loads(data)
    except ValueError:
        return data
    holder, key, value = None, None, root
    while isinstance(value, dict | list) and value and (holder is None or random.random() < 0.85):
        holder, key = value, random.choice(list(value) if isinstance(value, dict) else range(len(value)))
        value = holder[key]
    if holder is None:
        return data
    way = random.random()
    if way < 0.2:
        del holder[key]
    elif way < 0.35 and isinstance(holder, list):
        holder[key : key + random.randrange(2)] = [random.choice(holder)]
    else:
        holder[key] = random.choice(NUMBERS if way < 0.6 and isinstance(value, int | float) else VALUES)
    return json.dumps(root).encode()


def in_archive(data, random):
    """Damages a member, and packs the archive again so that its checksums hold."""
    with ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    weights = [max(weight for word, weight in _WEIGHTS.items() if word in name) for name in parts]
    (name,) = random.choices(list(parts), weights)
    if random.random() < 0.02:
        del parts[name]
    elif name.endswith(".json") and random.random() < 0.9:
        parts[name] = in_json(parts[name], random)
    else:
        parts[name] = _repeatedly(parts[name], random, 1 if name.endswith(".bin") else 0.1)
    with ZipFile(packed := io.BytesIO(), "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return packed.getvalue()


def _repeatedly(data, random, share_in_bytes):
    for _ in range(random.choice((1, 1, 2, 4))):
        data = (in_bytes if random.random() < share_in_bytes else in_text)(data, random)
    return data


def damaged(data, random):
    if data.startswith(b"PK"):
        return in_archive(data, random) if random.random() < 0.85 else in_bytes(data, random)
    return _repeatedly(data, random, 1 if data.startswith(b"\xd0\xcf") else 0.2)
