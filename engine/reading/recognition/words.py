"""Takes a title apart into the words of headers.toml, in whatever language and however they are joined."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from typing import NamedTuple

import resources
from engine.site.cells.values import name_key

VOCABULARY = tomllib.loads(resources.read_text("headers.toml"))
UNKNOWN = "?"
MAX_TITLE_LENGTH = 80
MIN_PART_LENGTH = 5  # letters of a known word that is joined to an unknown one, lest "valid" end in "id"


class Word(NamedTuple):
    meaning: str  # its key in headers.toml, or UNKNOWN
    rank: int = 0  # its place among the words of that meaning


_KNOWN = {
    name_key(word): Word(meaning, rank)
    for meaning, others in VOCABULARY["words"].items()
    for rank, word in enumerate([meaning, *others.split(",")])
    if word and word not in ("filler", "other")
}
_CASE_CHANGE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")


@lru_cache(maxsize=20_000)
def words_of(title: str) -> tuple[Word, ...]:
    """Returns a title's words, without such fillers as "of"."""
    if len(title) > MAX_TITLE_LENGTH:
        return (Word(UNKNOWN),)
    spaced = _CASE_CHANGE.sub(" ", unicodedata.normalize("NFKC", title).replace("#", " no "))
    tokens: list[str] = []
    for token in map(name_key, re.findall(r"[^\W\d_]+|\d+", spaced)):
        # Two words may mean something else than each of them, as "on order" does.
        tokens.append(tokens.pop() + token if tokens and tokens[-1] + token in _KNOWN else token)
    parts = [word for token in tokens for word in _parts(token)]
    if Word(UNKNOWN) in parts:  # its spaces may be astray, as in "Auftrags-Nr."
        parts = list(_known_parts(name_key(title)) or parts)
    return tuple(word for word in parts if word.meaning != "filler")


def meanings_of(title: str) -> frozenset[str]:
    return frozenset(word.meaning for word in words_of(title))


def _parts(token: str) -> tuple[Word, ...]:
    """Splits a token into known words or, failing that, into a long known word at either end and the rest."""
    if known := _known_parts(token):
        return known
    for length in range(len(token) - 1, (MIN_PART_LENGTH if token.isascii() else 2) - 1, -1):
        if token[-length:] in _KNOWN:
            return *_parts(token[:-length]), _KNOWN[token[-length:]]
        if token[:length] in _KNOWN:
            return _KNOWN[token[:length]], *_parts(token[length:])
    return (Word(UNKNOWN),)


@lru_cache(maxsize=20_000)
def _known_parts(token: str, first: bool = True) -> tuple[Word, ...]:
    """Splits a token into as few known words as possible, or returns none."""
    if word := _KNOWN.get(token):
        return (word,) if first or (word.meaning != "filler" and token != "n") else ()
    splits = [
        (head, *rest)
        for cut in range(len(token) - 1, 0, -1)
        if (head := _KNOWN.get(token[:cut])) and not (first and head.meaning == "filler")
        # German joins its words with an s.
        for tail in {token[cut:], token[cut:].removeprefix("s")}
        if (rest := _known_parts(tail, first=False))
    ]
    return min(splits, key=lambda split: (len(split), split), default=())
