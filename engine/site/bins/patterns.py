"""Patterns such as {aisle}-{bay}-{level}, which say how the code of a bin or a slot is built."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from engine.errors import InputError
from engine.wording import listed

BIN_ROLES, POD_ROLES = ("aisle", "bay", "level", "side"), ("pod", "slot")
SKIPPED = ""
MAX_CODE_LENGTH, MAX_FIELDS = 100, 12
SEPARATORS = r"-_./\\:|,\s"
BREAK = re.compile(f"[{SEPARATORS}]+")
RUN = re.compile(r"\d+|[^\W\d_]+")  # of digits, or of letters

_FIELD = re.compile(r"\{\s*([^\W\d]*)\s*(?::\s*([1-9]\d?)\s*)?\}")
_EXAMPLE = "Write it as in {aisle}-{bay}-{level} or {aisle:3}{bay:2}{level:1}, or as {pod}-{slot}."


class Span(NamedTuple):
    """A span is the stretch of a code that has one role."""

    role: str
    start: int
    end: int


class CodePattern:
    """A pattern takes codes apart. Case doesn't matter, and any separator stands for any other."""

    def __init__(self, text: str) -> None:
        self.text = text = text.strip()
        pieces = _FIELD.split(text)
        literals, self.roles, widths = pieces[::3], [name.lower() for name in pieces[1::3]], pieces[2::3]
        self._check(literals)
        fields = (self._field(at, widths, literals) for at in range(len(widths)))
        rest = "".join(f"({field}){_literal(after)}" for field, after in zip(fields, literals[1:], strict=True))
        self._regex = re.compile(_literal(literals[0]) + rest, re.IGNORECASE)

    @property
    def is_of_pods(self) -> bool:
        return "pod" in self.roles

    def _check(self, literals: list[str]) -> None:
        named, start = set(self.roles) - {SKIPPED}, f"The pattern '{self.text}'"
        if any(brace in literal for literal in literals for brace in "{}") or len(self.roles) > MAX_FIELDS:
            raise InputError(f"{start} cannot be read. {_EXAMPLE}")
        if unknown := sorted(named - {*BIN_ROLES, *POD_ROLES}):
            raise InputError(f"{start} has no part '{unknown[0]}'. Use {listed(BIN_ROLES)}, or pod and slot.")
        if named != set(POD_ROLES) and not (named and named <= set(BIN_ROLES)):
            raise InputError(f"{start} must name the parts of a bin, or both a pod and a slot. {_EXAMPLE}")

    def _field(self, at: int, widths: Sequence[str | None], literals: list[str]) -> str:
        """Returns the expression for a field. Only the first and the last can backtrack far, so matching is quick."""
        is_last, after = at == len(self.roles) - 1, literals[at + 1]
        if widths[at]:
            return f".{{{widths[at]}}}"
        if not is_last and all(widths[at + 1 :]) and not any(literals[at + 1 :]):
            return f"[^{SEPARATORS}]+"  # the rest is counted from the end, as Excel drops a code's leading zeros
        if self.roles[at] == SKIPPED and (is_last or (at == 0 and after)):
            return ".*" if is_last else ".+?"
        if after[:1].isalpha():
            return rf"\d++|[^{SEPARATORS}]{{1,4}}?"
        return f"[^{SEPARATORS}]++" if after or is_last else r"\d++|[^\W\d_]++"

    def spans(self, code: str) -> list[Span] | None:
        """Returns the named stretches of a code, or None if it does not match."""
        if len(code) > MAX_CODE_LENGTH or not (found := self._regex.fullmatch(code)):
            return None
        return [Span(role, *found.span(at)) for at, role in enumerate(self.roles, 1) if role]

    def parts(self, code: str) -> dict[str, str] | None:
        """Returns a code's parts by role. Those of one role are joined, with any separator that lies between them."""
        if (spans := self.spans(code)) is None:
            return None
        parts, ends = dict[str, str](), dict[str, int]()
        for role, start, end in spans:
            between = code[ends.get(role, start) : start]
            parts[role] = parts.get(role, "") + between * bool(BREAK.fullmatch(between)) + code[start:end]
            ends[role] = end
        return parts

    def marks(self, code: str) -> list[str]:
        """Returns the role of each of a code's characters, as `pattern_of` takes them."""
        marks = [SKIPPED] * len(code)
        for role, start, end in self.spans(code) or ():
            marks[start:end] = [role] * (end - start)
        return marks


def _literal(text: str) -> str:
    return f"[{SEPARATORS}]++".join(map(re.escape, BREAK.split(text)))


def pattern_of(code: str, marks: Sequence[str]) -> str:
    """Returns the pattern for codes like this example, of which each character is marked with its role."""
    return "".join(_pieces(code, marks))


def _pieces(code: str, marks: Sequence[str]) -> Iterator[str]:
    roles = [None if BREAK.match(letter) else mark for letter, mark in zip(code, marks, strict=True)]
    start = 0
    for role, group in groupby(roles):
        end = start + len(list(group))
        # A field ends by itself at a separator, and where letters give way to digits.
        run = RUN.match(code, start)
        is_open = end == len(code) or roles[end] is None or (run and run.end() == end)
        yield code[start:end] if role is None else f"{{{role}}}" if is_open else f"{{{role}:{end - start}}}"
        start = end
