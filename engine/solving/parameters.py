"""A method's own parameters, as the command line and the window offer them."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from engine.errors import InputError
from engine.ranges import Range
from engine.wording import listed


class Parameter(NamedTuple):
    """A parameter has the type of its default: a whole number, any number, one of `choices`, or else a ratio."""

    name: str
    default: int | float | str
    meaning: str
    least: float = 0
    most: float = 1e9
    choices: tuple[str, ...] = ()

    @property
    def range(self) -> Range:
        return Range(self.least, self.most)

    def checked(self, given: float | str) -> float | str:
        if self.choices:
            if given not in self.choices:
                raise InputError(f"{self.name} cannot be '{given}'. Choose {listed(self.choices, 99, 'or')}.")
            return given
        if isinstance(self.default, str):
            return ":".join(f"{part:g}" for part in ratio_parts(self.name, str(given)))
        whole = isinstance(self.default, int)
        try:
            value = float(given)
        except (ValueError, OverflowError):
            value = math.nan
        if not self.range.holds(value) or (whole and not value.is_integer()):
            kind = "a whole number" if whole else "a number"
            raise InputError(f"{self.name} cannot be '{given}'. Give {kind} {self.range}.")
        return int(value) if whole else value


def ratio_parts(name: str, text: str) -> list[float]:
    try:
        parts = [float(part) for part in re.split("[:/]", text.replace(",", "."))]
    except ValueError:
        parts = []
    if not (all(0 <= part < math.inf for part in parts) and any(parts)):
        raise InputError(f"{name} cannot be '{text}'. Give numbers with colons between them, such as 3:2:1.")
    return parts


def resolved(method: str, offered: Sequence[Parameter], given: Mapping[str, float | str]) -> dict[str, Any]:
    """Returns every parameter's value: the given one, checked, or else its default."""
    names = [parameter.name for parameter in offered]
    for name in given:
        if name not in names:
            others = f"It has {listed(names, 99)}." if names else "It has none."
            raise InputError(f"The method {method} has no parameter '{name}'. {others}")
    return {each.name: each.checked(given[each.name]) if each.name in given else each.default for each in offered}


RUNS = Parameter("runs", 0, "Independent runs, of which the best is kept. 0: as many as the budget allows.")


def annealing(start: float, end: float, cooling: float) -> tuple[Parameter, ...]:
    return (
        Parameter("start_temperature", start, "The temperature at which annealing starts.", 1e-9, 1e6),
        Parameter("end_temperature", end, "The temperature below which it does not cool.", 1e-9, 1e6),
        Parameter("cooling", cooling, "The factor by which the temperature falls.", 0.01, 0.999999),
    )
