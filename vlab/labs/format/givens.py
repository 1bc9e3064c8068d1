"""A variant's numbers in SI units, and putting them in the place of $names."""

import math
import re
from collections.abc import Mapping

from msgspec import Struct

from vlab.errors import InputError
from vlab.files.suggest import did_you_mean
from vlab.labs.format.experiment import Knob
from vlab.labs.format.spec import Given, Spec
from vlab.quantities.reading import to_number
from vlab.quantities.units import unit

STATED_DIGITS = 7
NAME = re.compile(r"\$([a-z][a-z0-9_]*)")


class Givens:
    """A variant's givens: `g.crank` or `g["crank"]` is that one in SI units, or radians for an angle."""

    def __init__(self, specs: Mapping[str, Given | Knob], numbers: Mapping[str, float]) -> None:
        self._specs = specs
        self._values = {name: number * unit(specs[name].unit).factor for name, number in numbers.items()}

    def __getitem__(self, name: str) -> float:
        if name not in self._values:
            raise InputError(f"the lab has no given {name!r}{did_you_mean(name, self._values)}")
        return self._values[name]

    def __getattr__(self, name: str) -> float:
        if name.startswith("_"):
            raise AttributeError(name)
        return self[name]

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def in_si(self, formula: str) -> str:
        return NAME.sub(lambda match: f"({self[match[1]]!r})", formula)

    def fill(self, template: object) -> object:
        """Mechanism data with each $name replaced, in that format's units: SI, with angles in degrees."""
        if isinstance(template, Mapping):
            return {key: self.fill(value) for key, value in template.items()}
        if isinstance(template, list):
            return [self.fill(value) for value in template]
        if not isinstance(template, str):
            return template
        if match := NAME.fullmatch(template):
            value = self[match[1]]
            return math.degrees(value) if self._is_angle(match[1]) else value
        return NAME.sub(lambda match: self._spelt(match[1]), template)

    def _is_angle(self, name: str) -> bool:
        return self._specs[name].unit in ("deg", "°", "rad")

    def _spelt(self, name: str) -> str:
        value = self[name]
        return f"({math.degrees(value)!r} deg)" if self._is_angle(name) else f"({value!r})"


class GivenRow(Struct, frozen=True):
    """A given as the student reads it."""

    id: str
    label: str
    symbol: str
    text: str


def given_rows(spec: Spec, numbers: Mapping[str, float]) -> tuple[GivenRow, ...]:
    """The givens that are not hidden, and then what is stated beside them."""
    rows = [
        GivenRow(name, given.label, given.symbol or name, given_text(numbers[name], given.unit))
        for name, given in spec.givens.items()
        if not given.hidden
    ]
    for name, stated in spec.stated.items():
        if isinstance(number := stated.value, str):
            number = to_number(Givens(spec.givens, numbers).in_si(number), "") / unit(stated.unit).factor
        rows.append(
            GivenRow(name, stated.label, stated.symbol, given_text(number, stated.unit, STATED_DIGITS))
        )
    return tuple(rows)


def given_text(number: float, symbol: str, digits: int = 12) -> str:
    """A given with every digit that it has, and no more."""
    return with_unit(f"{number + 0.0:.{digits}g}", symbol)


def with_unit(number: str, symbol: str) -> str:
    pretty = unit(symbol).symbol
    return f"{number}{'' if pretty in ('', '°') else ' '}{pretty}"
