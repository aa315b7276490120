"""The first guess at how a list's codes are built."""

import re
from collections import Counter
from collections.abc import Sequence

from engine.site.bins.patterns import BREAK, MAX_CODE_LENGTH, MAX_FIELDS, RUN, SKIPPED, CodePattern, pattern_of
from engine.site.cells.values import code_key

SAMPLED_CODES, FEWEST_TO_TELL = 3000, 10
MOST = 0.8
SIDES = {"l", "r"}
# The widths of bay and level among the digits after an aisle's letters, and of all three where there are only digits.
AFTER_LETTERS = {1: "b", 2: "bb", 3: "bbl", 4: "aabb", 5: "aabbl", 6: "aabbll"}
ONLY_DIGITS = {3: "abb", 4: "aabb", 5: "aabbl", 6: "aabbll"}
_ROLES = {"a": "aisle", "b": "bay", "l": "level", " ": SKIPPED}
_LABEL = re.compile(r"[^\W\d_]{3,}")
_LETTERS_AND_DIGITS = re.compile(r"([^\W\d_]+)(\d+)")
_AISLE_NAME = re.compile(r"[^\W\d]|[^\W\d]{0,2}\d{1,3}")


class _Codes:
    """These are a sample of the codes that have the usual number of parts, with the aisles that the list gives."""

    def __init__(self, codes: Sequence[str], aisles: Sequence[str]) -> None:
        step = 1 + len(codes) // SAMPLED_CODES
        given = zip(codes[::step], aisles[::step] or [""] * len(codes), strict=False)
        split = [(code, BREAK.split(code), aisle) for code, aisle in given if len(code) <= MAX_CODE_LENGTH]
        split = [each for each in split if all(each[1]) and len(each[1]) <= MAX_FIELDS]
        usual = max(Counter(len(parts) for _, parts, _ in split).items(), key=lambda each: each[::-1], default=(0, 0))
        split = [each for each in split if len(each[1]) == usual[0]]
        self.codes, self.aisles = [each[0] for each in split], [each[2] for each in split]
        self.parts = [list(column) for column in zip(*(each[1] for each in split), strict=True)]
        self.breaks = BREAK.findall(self.codes[0]) if split else []
        for at in reversed(range(self.common_count() + 1, len(self.parts) - 1)):
            if _LABEL.fullmatch(word := self.parts[at][0]) and set(self.parts[at]) == {word}:  # as in "Bay 3"
                self.breaks[at - 1 : at + 1] = [self.breaks[at - 1] + word + self.breaks[at]]
                del self.parts[at]

    def common_count(self) -> int:
        """Counts the leading parts that all the codes share, short of the last."""
        varied = (at for at, column in enumerate(self.parts) if len(set(map(code_key, column))) > 1)
        return min(next(varied, len(self.parts)), len(self.parts) - 1)

    def pattern(self, common: int, fields: list[str]) -> CodePattern:
        prefix = [column[0] if column[0].isalnum() else "{}" for column in self.parts[:common]]
        return CodePattern("".join(map(str.__add__, [*prefix, *fields], [*self.breaks, ""])))

    def kept_prefix(self, fewest: int) -> int:
        """Counts the common parts to drop. One stays if it is needed and looks like the name of the only aisle."""
        common = self.common_count()
        while common and len(self.parts) - common < fewest and self._names_aisle(common - 1):
            common -= 1
        return common

    def _names_aisle(self, at: int) -> bool:
        is_followed = self.breaks[at] == self.breaks[-1] and _share_with_digits(self.parts[at + 1]) > MOST
        is_before_bay = at == len(self.parts) - 2 and self.parts[-1][0].isdigit()
        return is_followed and (is_before_bay or bool(_AISLE_NAME.fullmatch(self.parts[at][0])))


def _share_with_digits(texts: Sequence[str]) -> float:
    return sum(any(map(str.isdigit, text)) for text in texts) / len(texts)


def guess_pod_pattern(codes: Sequence[str]) -> CodePattern | None:
    """Takes the last part for the slot, and the rest for the pod, without a prefix that all codes share."""
    sample = _Codes([code for code in codes if BREAK.search(code)], ())
    if len(sample.parts) < 2:
        return None
    common = min(sample.common_count(), len(sample.parts) - 2)
    return sample.pattern(common, ["{pod}"] * (len(sample.parts) - common - 1) + ["{slot}"])


def guess_bin_pattern(codes: Sequence[str], aisles: Sequence[str] = ()) -> CodePattern | None:
    """Guesses the pattern of most of the codes, or returns None. `aisles` has what the list says of each one's."""
    sample = _Codes(codes, aisles)
    if not sample.parts:
        return None
    common = sample.kept_prefix(3)
    columns = sample.parts[common:]
    if len(columns) == 1:
        field = _compact_field(columns[0], sample.aisles)
        return sample.pattern(common, [field]) if field else None
    if len(columns) == 2 and _starts_with_aisle_and_bay(columns[0], columns[1], sample.aisles):
        return sample.pattern(common, ["{aisle}{bay}", "{level}"])
    sides = [at for at, column in enumerate(columns) if at and set(map(code_key, column)) == SIDES][-1:]
    sides *= len(columns) > 2
    fields = _fields([column for at, column in enumerate(columns) if at not in sides], sample.aisles)
    for at in sides:
        fields.insert(at, "{side}")
    return sample.pattern(common, fields)


def _fields(columns: list[list[str]], aisles: list[str]) -> list[str]:
    """Takes the last of three or more parts for the level, the one before for the bay, and the rest for the aisle."""
    named = (at for at, column in enumerate(columns[:-1]) if _share_alike(column, aisles) > MOST)
    aisle_parts = 1 + next(named, max(0, len(columns) - 3))
    fields = ["{aisle}"] * aisle_parts + ["{bay}", "{level}"] + ["{}"] * len(columns)
    if aisle_parts == len(columns) - 1 and all(re.fullmatch(r"\d+[^\W\d]", each) for each in columns[-1]):
        fields[aisle_parts] = "{bay}{side}" if {code_key(each[-1]) for each in columns[-1]} == SIDES else "{bay}{level}"
    first = columns[aisle_parts - 1]
    if all(re.fullmatch(r"\d+[^\W\d]", each) for each in first) and {code_key(each[-1]) for each in first} == SIDES:
        fields[aisle_parts - 1] = "{aisle}{side}"
    return fields[: len(columns)]


def _starts_with_aisle_and_bay(first: list[str], last: list[str], aisles: list[str]) -> bool:
    """Tells whether B07-2 is in aisle B, as an aisle B07 would be one of very many with very few bays."""
    found = [each.groups() for each in map(_LETTERS_AND_DIGITS.fullmatch, first) if each]
    letters, numbers = ({code_key(each[at]) for each in found} for at in (0, 1))
    are_many = len(letters) > 1 and len(numbers) > len(set(last)) and len(set(first)) > 3 * len(set(last))
    return are_many and len(found) > MOST * len(first) and _share_alike(first, aisles) <= MOST


def _share_alike(parts: list[str], aisles: list[str]) -> float:
    pairs = zip(parts, aisles, strict=True)
    return sum(code_key(part).lstrip("0") == code_key(aisle).lstrip("0") != "" for part, aisle in pairs) / len(parts)


def _compact_field(codes: list[str], aisles: list[str]) -> str:
    """Guesses the fields of codes without separators, by where letters give way to digits and by the usual widths."""
    shapes = [re.sub(r"\d", "9", re.sub(r"[^\W\d]+", "A", code)) for code in codes]
    at = shapes.index(Counter(shapes).most_common(1)[0][0])
    code, aisle, runs = codes[at], aisles[at], RUN.findall(codes[at])
    if "".join(runs) != code or (len(runs) == 1 and not code.isdigit()):
        return ""
    if labelled := _labelled_fields(codes):
        return labelled
    if code.isdigit() and not aisle and (unpadded := _unpadded_fields(codes)):
        return unpadded
    if aisle and len(aisle) < len(code) and code_key(code).startswith(code_key(aisle)):
        rest = RUN.findall(code[len(aisle) :])
        after = "bbll" if len(rest[0]) == 4 else "bbl" if len(rest) == 1 else "b" * len(rest[0]) + "l" * len(rest[1])
        letters = "a" * len(aisle) + after
    elif len(runs) > 2 and max(map(len, runs[1:])) <= 3:
        letters = "a" * len("".join(runs[:-2])) + "b" * len(runs[-2]) + "l" * len(runs[-1])
    elif code[0].isdigit() and len(runs) == 2 and len(runs[0]) <= 2:
        letters = "a" * len(runs[0]) + "b" * len(runs[1])
    elif len(digits := runs[not code[0].isdigit()]) < 3 and code[0].isdigit():
        return ""
    else:
        head = "" if code[0].isdigit() else "a" * len(runs[0])
        letters = head + (AFTER_LETTERS if head else ONLY_DIGITS).get(len(digits), "aabbl")
        letters += "l" * (len(code) - len(letters)) * ("l" not in letters)
    return pattern_of(code, [_ROLES[letter] for letter in letters.ljust(len(code))[: len(code)]])


def _labelled_fields(codes: list[str]) -> str:
    """Returns the fields of codes such as A1B12C3, whose letters are always the same and so only part the numbers."""
    shape, count = Counter(re.sub(r"\d+", "{}", code) for code in codes).most_common(1)[0]
    if count <= MOST * len(codes) or shape.count("{}") != 3 or len(codes) < FEWEST_TO_TELL:
        return ""
    return shape.format("{aisle}", "{bay}", "{level}")


def _unpadded_fields(codes: list[str]) -> str:
    """Returns the fields of numbers of which some have lost a leading zero, as 90102 has beside 100102."""
    widths = {len(code) for code in codes if code.isdigit()}
    if len(widths) != 2 or min(widths) + 1 != max(widths) or max(widths) not in ONLY_DIGITS or min(widths) < 3:
        return ""
    levels = ONLY_DIGITS[max(widths)].count("l")
    return "{aisle}{bay:2}" + f"{{level:{levels}}}" * bool(levels)
