"""Reading one field of a mechanism file, with errors that name it."""

import math
from collections.abc import Collection
from dataclasses import dataclass

from vlab.errors import InputError
from vlab.files.suggest import did_you_mean
from vlab.mechanics.linkage.io.tables import MechanismFile, Number, Vector
from vlab.messages import tr
from vlab.quantities.reading import to_number
from vlab.quantities.spelling import fold

MAX_NAME = 40
MAX_VALUE = 1e12


@dataclass(frozen=True)
class Fields:
    """Turns fields into SI numbers, and checks that every name refers to something."""

    file: MechanismFile
    source: str

    def error(self, field: str, cause: str) -> InputError:
        return InputError(f"{self.source}: {field}: {cause}")

    def known(self, name: str, options: Collection[str], what: str, field: str) -> str:
        """The option that `name` means: itself, or the only one spelt alike but for case or alphabet."""
        if name in options:
            return name
        alike = [option for option in options if fold(option) == fold(name.strip())]
        if len(alike) == 1:
            return alike[0]
        advice = did_you_mean(name, options) or tr(
            "; there are {options}", options=", ".join(options) or tr("none")
        )
        raise self.error(
            field,
            tr("there is no {what} named {name!r}{advice}", what=what, name=name[:MAX_NAME], advice=advice),
        )

    def number(self, value: Number, unit: str, field: str) -> float:
        try:
            number = to_number(value, unit)
        except InputError as error:
            raise self.error(field, str(error)) from error
        if not abs(number) <= MAX_VALUE:
            raise self.error(
                field,
                tr(
                    "{number:g} {unit} is beyond the limit of {max_value:g}",
                    number=number,
                    unit=unit,
                    max_value=MAX_VALUE,
                ),
            )
        return number

    def amount(self, value: Number, unit: str, field: str) -> float:
        number = self.number(value, unit, field)
        if number < 0:
            raise self.error(field, tr("it cannot be negative"))
        return number

    def angle(self, value: Number, field: str) -> float:
        degrees = self.number(value, "deg", field)
        if abs(degrees) > 3600:
            raise self.error(field, tr("give an angle between -3600 and 3600 deg"))
        return math.radians(degrees)

    def vector(self, value: Vector, unit: str, field: str) -> complex:
        return complex(self.number(value[0], unit, field), self.number(value[1], unit, field))

    def link_name(self, name: str, field: str) -> str:
        return self.known(name, self.file.links, "link", f"{field}.link")

    def point_name(self, name: str, link: str, field: str) -> str:
        return self.known(
            name, self.file.links[link].points, tr("point of {link}", link=link), f"{field}.point"
        )
