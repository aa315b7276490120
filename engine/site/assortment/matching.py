"""Compares the orders' SKU codes with the stock's, and matches those that two programs spell differently."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import partial
from typing import NamedTuple

from engine.errors import Finding
from engine.site.assortment.estimates import is_partly_own
from engine.site.assortment.ignoring import has_only_marks
from engine.site.bins.stock_facts import with_respelled_stock
from engine.site.cells.values import code_key, name_key
from engine.site.draft import Draft
from engine.site.model import Site, numbers_of
from engine.site.schema import DELIVERIES, LOCATIONS, NEXT_WAVE, ORDERS, PODS, SKUS, Kind
from engine.wording import counted, listed

FEW = 1 / 3  # of the codes on the side that has fewer
ALIKE = 0.6  # how similar two names of one product are at least
LONGEST_PREFIX = 12
Rules = Mapping[str, Callable[[str], str]]  # each removes one difference from a code, and is named for it

_ZEROS: Rules = {"leading zeros": partial(re.compile(r"^0+(?=[^.,])|(?<![\d.,])0+(?=\d)").sub, "")}
_POINT_ZERO: Rules = {"a trailing '.0'": partial(re.compile(r"(?<=\d)[.,]0+$").sub, "")}
_PUNCTUATION: Rules = {"punctuation or spaces": partial(re.compile(r"[\W_]+").sub, "")}
_ALL = {**_POINT_ZERO, **_PUNCTUATION, **_ZEROS}


class CodeMatch(NamedTuple):
    stocked: str
    ordered: str
    causes: tuple[str, ...]


class Mismatch(NamedTuple):
    """A mismatch is a sheet of stock that shares few codes with the orders, or spells some of them otherwise."""

    sheet: str
    codes: set[str]
    matches: list[CodeMatch]


def mismatches(site: Site) -> list[Mismatch]:
    """Compares the orders with each sheet of stock that the user gave, and with the delivery and the next wave."""
    names = [each.name for each in (SKUS, PODS, LOCATIONS, DELIVERIES, NEXT_WAVE) if _is_stock(site, each.name)]
    if not names or not (ordered := _codes(site, ORDERS.name)):
        return []
    stock = {name: codes for name in names if (codes := _codes(site, name))}
    agreeing = [codes for name, codes in stock.items() if name != NEXT_WAVE.name and not _share_few(ordered, codes)]
    found = []
    for name, codes in stock.items():
        matches = _matches(site, ordered, codes)
        # A small area may hold only what nobody has ordered lately, if another sheet shows that the codes agree.
        explained = agreeing and (len(codes) < 10 or not _share_few(set().union(*agreeing), codes))
        # A wave may well be of new SKUs. Its refill says so.
        if matches or (_share_few(ordered, codes) and not explained and name != NEXT_WAVE.name):
            found.append(Mismatch(name, codes, matches))
    return found


def _is_stock(site: Site, name: str) -> bool:
    sheet = site.draft[name]
    is_own = not sheet.assumption or is_partly_own(sheet)
    return name in site.tables and is_own and not (name == SKUS.name and has_only_marks(sheet))


def _codes(site: Site, name: str) -> set[str]:
    return (
        set(site.skus[numbers_of(site.tables[name]["sku"].dropna().drop_duplicates())])
        if name in site.tables
        else set()
    )


def _share_few(ordered: set[str], stocked: set[str], matched: int = 0) -> bool:
    return len(ordered & stocked) + matched < FEW * min(len(ordered), len(stocked))


def _matches(site: Site, ordered: set[str], stocked: set[str]) -> list[CodeMatch]:
    """Pairs the codes that only one side has, by the slightest difference that explains them."""
    unstocked, unordered, found = ordered - stocked, stocked - ordered, list[CodeMatch]()
    if not (unstocked and unordered):
        return []
    for rules in (_ZEROS, _POINT_ZERO, _PUNCTUATION, _ALL):
        found += (pairs := _paired(unstocked, unordered, ordered & stocked, rules))
        unstocked, unordered = (
            unstocked - {each.ordered for each in pairs},
            unordered - {each.stocked for each in pairs},
        )
    tries = (_paired(unstocked, unordered, ordered & stocked, rules) for rules in _prefix_rules(unstocked, unordered))
    if len(pairs := max(tries, key=len, default=[])) >= max(2, min(len(unstocked), len(unordered)) / 2):
        found += pairs
    if found:
        # A sheet that has both spellings means two products by them.
        sheets = [_codes(site, name) for name, table in site.tables.items() if "sku" in table]
        found = [each for each in found if not any({each.stocked, each.ordered} <= codes for codes in sheets)]
    if found and (not _share_few(ordered, stocked) or _share_few(ordered, stocked, len(found))):
        names = dict(zip(site.skus, site.names, strict=True))
        found = [each for each in found if _plainly_the_same(each, names)]
    return sorted(found)


def _plain(code: str, rules: Rules, but: str = "") -> str:
    code = code_key(code)
    for cause, rule in rules.items():
        code = code if cause == but else rule(code)
    return code


def _paired(ordered: set[str], stocked: set[str], shared: set[str], rules: Rules) -> list[CodeMatch]:
    """Pairs the codes that are equal under these rules, unless a third code is too."""
    sides = [{code: _plain(code, rules) for code in side} for side in (ordered, stocked)]
    if not (common := set(sides[0].values()) & set(sides[1].values()) - {""}):
        return []
    uses = Counter([*sides[0].values(), *sides[1].values(), *(_plain(code, rules) for code in shared)])
    spelled = {plain: code for code, plain in sides[0].items()}
    pairs = ((code, spelled[plain]) for code, plain in sides[1].items() if plain in common and uses[plain] == 2)
    return [CodeMatch(*pair, _causes(*pair, rules)) for pair in pairs]


def _causes(one: str, other: str, rules: Rules) -> tuple[str, ...]:
    """Names the rules without which two codes would differ."""
    return tuple(
        cause for cause in rules if len(rules) == 1 or _plain(one, rules, cause) != _plain(other, rules, cause)
    )


def _prefix_rules(ordered: set[str], stocked: set[str]) -> Iterator[Rules]:
    """Yields rules for each prefix that most codes of one side have, and of only one. The likeliest comes first."""
    prefixes = _common_prefixes(ordered) ^ _common_prefixes(stocked)
    for prefix in sorted(prefixes, key=lambda each: (each.endswith("0"), -len(each), each)):
        # Short numbers differ by a first digit all the time.
        rest = r"(?=\D|\d{4})" if prefix[-1].isdigit() else ""
        yield {f"the prefix '{prefix.upper()}'": partial(re.compile(f"^{re.escape(prefix)}{rest}").sub, ""), **_ALL}


def _common_prefixes(codes: Collection[str]) -> set[str]:
    keys = list(map(code_key, codes))
    counts = Counter(key[:end] for key in keys for end in range(1, min(len(key), LONGEST_PREFIX + 1)))
    return {prefix for prefix, count in counts.items() if 2 * count > len(keys) and prefix.strip("0")}


def _plainly_the_same(match: CodeMatch, names: Mapping[str, str]) -> bool:
    """Tells whether a pair is one product, where the other codes give no reason to expect a difference."""
    ours, theirs = name_key(names[match.ordered]), name_key(names[match.stocked])
    if ours and theirs and SequenceMatcher(None, ours, theirs).ratio() < ALIKE:
        return False
    if _PUNCTUATION.keys().isdisjoint(match.causes):
        return True
    # 1.5 is not 15, and 1-23 is not 12-3.
    one, other = (re.findall(r"\d+(?:[.,]\d\d?(?!\d))?", code) for code in (match.stocked, match.ordered))
    return one == other or (min(len(one), len(other)) == 1 and "".join(one) == "".join(other))


def causes_text(matches: Sequence[CodeMatch]) -> str:
    """Names how these codes differ, with leading zeros first."""
    causes = dict.fromkeys(cause for match in matches for cause in match.causes)
    return listed(sorted(causes, key=lambda cause: cause not in _ZEROS))


def code_matches(found: Sequence[Mismatch]) -> tuple[CodeMatch, ...]:
    """Lists the matches of all these sheets, each once."""
    return tuple(dict.fromkeys(match for each in found for match in each.matches))


def mismatch_findings(site: Site) -> list[Finding]:
    """Returns a warning about the sheets whose codes can be matched, and one about those whose codes cannot."""
    found = mismatches(site)
    groups = ([each for each in found if bool(each.matches) == matched] for matched in (True, False))
    return [_warning(_codes(site, ORDERS.name), group) for group in groups if group]


def _warning(ordered: set[str], group: Sequence[Mismatch]) -> Finding:
    stocked = ordered & set().union(*(each.codes for each in group))
    sheets = f"{listed([each.sheet for each in group])} {'sheet has' if len(group) == 1 else 'sheets have'}"
    share = f"{len(stocked):,} of the {counted(len(ordered), 'ordered SKU')} ({100 * len(stocked) // len(ordered)}%)"
    if matches := code_matches(group):
        theirs, ours, _ = matches[0]
        cause = f"Another {len({each.ordered for each in matches}):,} would match but for {causes_text(matches)}"
        remedy = "If they are the same products, choose Match the codes, or give --match-codes."
    else:
        theirs, ours = min(group[0].codes - ordered), min(ordered - stocked)
        cause, remedy = "The codes may be of different kinds", "Check that both were read from the right column."
    example = f"the orders have '{ours}', and {group[0].sheet} has '{theirs}'"
    message = f"The {sheets} {share}. {cause}: {example}. {remedy}"
    return Finding("warning", message, group[0].sheet, column="sku")


def with_matched_codes(draft: Draft, matches: Sequence[CodeMatch]) -> Draft:
    """Respells the stock's codes as the orders have them, so that later orders fit too. Each sheet notes it."""
    for name, sheet in draft.sheets.items():
        columns = [column.name for column in sheet.schema.columns if column.kind is Kind.SKU]
        keys = set().union(*map(sheet.keys, columns))
        if own := [match for match in matches if code_key(match.stocked) in keys]:
            spell = partial(_respelled, {code_key(match.stocked): match.ordered for match in own})
            example = f"such as '{own[0].stocked}' as '{own[0].ordered}'"
            note = Finding("notice", f"Respelled {counted(len(own), 'code')} to match the orders, {example}.", name)
            cells = {column: sheet.columns[column].mapped(spell) for column in columns}
            draft = draft.with_sheets(replace(sheet, columns={**sheet.columns, **cells}, notes=(*sheet.notes, note)))
    spellings = {code_key(match.stocked): match.ordered for match in matches}
    return replace(draft, layout=with_respelled_stock(draft.layout, spellings)) if matches else draft


def _respelled(spellings: Mapping[str, str], code: object) -> object:
    return spellings.get(code_key(code), code) if isinstance(code, str) else code
