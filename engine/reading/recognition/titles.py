"""Scores a title for each column that it may name, by the rules in headers.toml."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from engine.reading.lists.sheets import LISTS, STOCK_LISTS
from engine.reading.recognition.words import UNKNOWN, VOCABULARY, Word, meanings_of, words_of
from engine.site.cells.values import name_key
from engine.site.schema import DELIVERIES, SHEETS, Sheet

OWN_NAME, IN_KNOWN_EXPORT = 10.0, 9.5
CONVINCING = 4.5  # a column that scores this much is read
PLAIN_TITLE = 5.5  # a title this clear is read unless its cells rule it out, so that their faults are listed
SURE_TITLE = 6.5  # below this are such titles as "Document" and "Item", which have other meanings too
UNKNOWN_WORD_COST = 3.5
TIE_BREAK = 0.01  # so small that it only orders titles of one score
# Only these columns turn up under so many titles that an unknown word in one is put up with.
_MAIN_ROLES = ("order", "sku", "quantity", "stock", "delivered", "date", "location")
_PUT_UP_WITH = {UNKNOWN, "arrived", "reserve"}  # a "Reserve location" may be a stock list's only one

IN_BRACKETS = re.compile(r"[(\[（].*?[)\]）]")  # noqa: RUF001
_PLACE = "(?:bin|loc|location|pos|position|[ck]oord[a-z]*|坐标)"
_AXIS = re.compile(f"{_PLACE}{{1,2}}([xy])(?:[cm]?m)?|([xy]){_PLACE}?(?:[cm]?m)?")  # its letter is too short for a word
_LINE_PREFIXES = (("order", "line"), ("line", "item"), ("order", "item"))
_OWN_NAMES = {
    name_key(column.name): column.name for sheet in (*SHEETS.values(), *LISTS.values()) for column in sheet.columns
}


class _Rule(NamedTuple):
    phrases: list[tuple[frozenset[str], float]]
    harmless: frozenset[str]
    lesser: frozenset[str]


def _phrases(text: str) -> list[tuple[str, ...]]:
    return [words for phrase in text.split(",") for words in product(*(word.split("/") for word in phrase.split()))]


def _rule(role: str, entry: Mapping[str, str]) -> _Rule:
    phrases = [
        (frozenset(words), float(score) - TIE_BREAK * rank)
        for score, text in entry.items()
        if score[0].isdigit()
        for rank, words in enumerate(_phrases(text))
    ]
    harmless, lesser = (frozenset(re.findall(r"\w+", entry.get(kind, ""))) for kind in ("harmless", "lesser"))
    return _Rule(phrases, harmless, lesser | _PUT_UP_WITH if role in _MAIN_ROLES else lesser)


_RULES = {role: _rule(role, entry) for role, entry in VOCABULARY["columns"].items()}
_EXPORTS = [
    {role: list(map(name_key, titles.split(","))) for role, titles in export.items()}
    for export in VOCABULARY["exports"]
]


def role_of(sheet: Sheet, name: str) -> str:
    """Returns the key of a column's rules: its name, but for the quantity of a stock list or a delivery."""
    if name == "quantity" and sheet is DELIVERIES:
        return "delivered"
    return "stock" if name == "quantity" and sheet.name in STOCK_LISTS else name


def title_scores(sheet: Sheet, titles: Sequence[Sequence[str]]) -> dict[str, dict[int, float]]:
    """Returns, for each of the sheet's columns, the score of each position that may hold it.

    A position has several titles if the header has two rows.
    """
    names = {role_of(sheet, column.name): column.name for column in sheet.columns}
    scores: dict[str, dict[int, float]] = {name: {} for name in names.values()}
    found = [(role, at, score) for at, own in enumerate(titles) for each in own for role, score in scores_of(each)]
    for role, at, score in (*found, *_in_known_export(titles)):
        if role in names:
            scores[names[role]][at] = max(score, scores[names[role]].get(at, 0))
    return scores


def title_score(title: str, role: str) -> float:
    return dict(scores_of(title)).get(role, 0)


def _in_known_export(titles: Sequence[Sequence[str]]) -> list[tuple[str, int, float]]:
    places = {name_key(own[-1]): at for at, own in reversed(list(enumerate(titles)))}
    found = [{role: [places[key] for key in keys if key in places] for role, keys in each.items()} for each in _EXPORTS]
    return [(role, own[0], IN_KNOWN_EXPORT) for each in found if all(each.values()) for role, own in each.items()]


@lru_cache(maxsize=20_000)
def scores_of(title: str) -> tuple[tuple[str, float], ...]:
    """Returns each role that a title may have, with its score."""
    short = IN_BRACKETS.sub(" ", title)
    scores = _word_scores(words_of(title))
    if own := _OWN_NAMES.get(name_key(title)):
        scores |= dict.fromkeys((own, "stock") if own == "quantity" else (own,), OWN_NAME)
    if axis := _AXIS.fullmatch(name_key(title)):
        scores = {axis[1] or axis[2]: 8}
    if short != title and short.strip():
        # "Qty (pcs)" is a quantity, though second to "Qty". "Qty (on hand)" is hardly one that was ordered.
        cost = UNKNOWN_WORD_COST if (meanings_of(title) - meanings_of(short)) & {"stock", "available"} else 1
        scores |= {role: max(score - cost, scores.get(role, 0)) for role, score in scores_of(short)}
    return tuple((role, score) for role, score in scores.items() if score > 0)


def _word_scores(words: tuple[Word, ...]) -> dict[str, float]:
    meanings = [word.meaning for word in words]
    # "Order Lines/Product" is a product, but "Order line number" is no order number.
    cut = 3 if meanings[:1] == ["sales"] else 2
    if tuple(meanings[cut - 2 : cut]) in _LINE_PREFIXES and set(meanings[cut:]) - {"number"}:
        words, meanings = words[cut:], meanings[cut:]
    present, scores = frozenset(meanings), dict[str, float]()
    for role, rule in _RULES.items() if present - {UNKNOWN} else ():
        for phrase, score in rule.phrases:
            if phrase <= present and (extra := present - phrase - rule.harmless) <= rule.lesser:
                score -= (UNKNOWN_WORD_COST + sum(map(extra.__contains__, meanings)) - 1) * bool(extra)
                if extra and role in (
                    "quantity",
                    "delivered",
                    "date",
                ):  # of so many, the cells must tell
                    score = min(score, 4 + score / 20)
                score -= TIE_BREAK * (8 * len(present - phrase) + sum(word.rank for word in words) / 100)
                scores[role] = max(score, scores.get(role, 0))
    return scores
