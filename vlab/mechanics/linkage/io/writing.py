"""A linkage as the text of a mechanism file, laid out as a person would write it."""

import math
from collections.abc import Mapping

import tomli_w

from vlab.mechanics.linkage.io.tables import FORMAT
from vlab.mechanics.linkage.model import Force, Linkage, Torque

Value = str | float | complex | Mapping[str, "Value"] | list["Value"]


def linkage_toml(linkage: Linkage) -> str:
    drive, loads, sketch = linkage.drive, linkage.loads, linkage.assembly
    tables = [
        table("", {"format": FORMAT}, name=linkage.name, description=linkage.description),
        table("[ground]", linkage.ground),
    ]
    for name, link in linkage.links.items():
        header = f"[links.{key(name)}]"
        tables.append(
            table(header, {"points": link.points}, mass=link.mass, centre=link.centre, inertia=link.inertia)
        )
    for slider in linkage.sliders:
        names = {"link": slider.link, "point": slider.point, "on": slider.on}
        tables.append(
            table(
                "[[sliders]]",
                names,
                through=slider.through,
                angle=degrees(slider.angle),
                friction=slider.friction,
            )
        )
    tables += (table(f"[pins.{key(name)}]", vars(pin)) for name, pin in linkage.pins.items())
    needed: dict[str, Value] = {"slider": drive.slider} if drive.slider else {"link": drive.link}
    start = drive.start if drive.slider else degrees(drive.start)
    tables += [
        table("[drive]", needed | {"speed": drive.speed}, acceleration=drive.acceleration, start=start),
        table(
            "[assembly]", {link: degrees(angle) for link, angle in sketch.angles.items()} | {**sketch.points}
        ),
        table(
            "[loads]",
            {},
            gravity=loads.gravity,
            torques=list(map(load_fields, loads.torques)),
            forces=list(map(load_fields, loads.forces)),
            springs=[vars(spring) | {"between": list(spring.between)} for spring in loads.springs],
        ),
    ]
    if motor := linkage.motor:
        tables.append(table("[motor]", {"curve": [list(row) for row in motor.curve]}, inertia=motor.inertia))
    return "\n".join(filter(None, tables))


def load_fields(load: Force | Torque) -> Value:
    fields: dict[str, Value] = {"link": load.link}
    fields |= {"point": load.point} if isinstance(load, Force) else {}
    rows: list[Value] = [
        [degrees(angle), value.real, value.imag] if isinstance(load, Force) else [degrees(angle), value]
        for angle, value in load.table
    ]
    return fields | ({"table": rows} if rows else {"value": load.value})


def table(header: str, needed: Mapping[str, Value], **optional: Value) -> str:
    """Write one TOML table. Optional keys are left out when zero or empty, and so is a table with no keys."""
    values = {**needed} | {name: value for name, value in optional.items() if value}
    lines = "".join(f"{key(name)} = {inline(value)}\n" for name, value in values.items())
    return f"{header}\n{lines}" if header and lines else lines


def inline(value: Value) -> str:
    """Write a value on one line.

    tomli_w would give each coordinate a line of its own, so it only spells the keys and scalars.
    """
    if isinstance(value, complex):
        return inline([value.real, value.imag])
    if isinstance(value, list):
        return f"[{', '.join(map(inline, value))}]"
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key(name)} = {inline(item)}" for name, item in value.items()) + " }"
    return tomli_w.dumps({"x": value}).removeprefix("x = ").rstrip()


def key(name: str) -> str:
    return tomli_w.dumps({name: 0}).removesuffix(" = 0\n")


def degrees(angle: float) -> float:
    """An angle in degrees: 30 rather than 29.999999999999996, where both mean the same."""
    exact = math.degrees(angle)
    short = float(f"{exact:.14g}")
    nearby = (short, exact, math.nextafter(exact, math.inf), math.nextafter(exact, -math.inf))
    return next((value for value in nearby if math.radians(value) == angle), exact)
