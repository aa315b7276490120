"""Finds the ordered SKUs that look like postage, fees or discounts, which nobody picks."""

import re
import tomllib
from collections.abc import Container
from itertools import filterfalse
from typing import NamedTuple

import numpy as np

import resources
from engine.errors import Finding
from engine.site.assortment.ignoring import marks_of
from engine.site.cells.values import code_key, name_key
from engine.site.model import Site, numbers_of
from engine.site.schema import ORDERS, SKUS
from engine.wording import counted, listed

LONGEST = 50  # letters; a longer name describes a product
_WORDS = {
    group: {name_key(word) for words in languages.values() for word in words.split(",")}
    for group, languages in tomllib.loads(resources.read_text("charges.toml")).items()
}
_LETTERS, _DIGIT = re.compile(r"[^\W\d_]+"), re.compile(r"\d")


def _any_of(*groups: str) -> str:
    return f"(?:{'|'.join(sorted(set().union(*(_WORDS[group] for group in groups))))})"


_TERM = re.compile(_any_of("terms", "endings", "beginnings"))
_ONLY_TERMS = re.compile(_any_of("terms", "endings", "beginnings", "qualifiers", "alone") + "+")
_ENDINGS, _BEGINNINGS = tuple(_WORDS["endings"]), tuple(_WORDS["beginnings"])
_EXCEPTION = re.compile(_any_of("exceptions"))


class LikelyCharge(NamedTuple):
    code: str
    name: str
    lines: int


def likely_charges(site: Site) -> tuple[LikelyCharge, ...]:
    """Lists the ordered SKUs that look like charges and have no yes or no yet, the most ordered first."""
    if (orders := site.tables.get(ORDERS.name)) is None:
        return ()
    lines = np.bincount(numbers_of(orders["sku"]), minlength=len(site.skus))
    decided = set(map(code_key, marks_of(site.draft[SKUS.name])))
    found = (
        LikelyCharge(code, name, count)
        for code, name, count in zip(site.skus, site.names, lines.tolist(), strict=True)
        if count and is_charge(code, name) and code_key(code) not in decided
    )
    return tuple(sorted(found, key=lambda charge: -charge.lines))


def is_charge(code: str, name: str) -> bool:
    """Tells whether a SKU looks like a charge. Beside a name, only a code that can mean nothing else counts."""
    if _names_a_charge(name or code, _WORDS["alone"]):
        return True
    return bool(name) and not _DIGIT.search(code) and _names_a_charge(code)


def _names_a_charge(text: str, alone: Container[str] = ()) -> bool:
    words = _LETTERS.findall(text.lower()) if text.isascii() else map(name_key, _LETTERS.findall(text))
    letters = "".join(filterfalse(_WORDS["fillers"].__contains__, words))
    if letters in alone:
        return name_key(text) == letters
    if len(letters) > LONGEST or not _TERM.search(letters):
        return False
    if _ONLY_TERMS.fullmatch(letters):
        return True
    return (letters.endswith(_ENDINGS) or letters.startswith(_BEGINNINGS)) and not _EXCEPTION.search(name_key(text))


def charge_findings(site: Site) -> list[Finding]:
    """Returns one warning that names the likely charges, if there are any."""
    if not (charges := likely_charges(site)):
        return []
    names = [code if name_key(name) in ("", name_key(code)) else f"{code} ({name})" for code, name, _ in charges]
    message = (
        f"Probably not products, on {counted(sum(charge.lines for charge in charges), 'order line')}: "
        f"{listed(names, 20)}. To leave one out, put yes under ignore on the SKUs sheet "
        f'(--ignore "{charges[0].code}"). To keep it, put no.'
    )
    return [Finding("warning", message, SKUS.name, column="ignore")]
