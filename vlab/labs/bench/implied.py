"""How each given and question of a linkage's lab is drawn: as `draw` says, or as its use implies."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from vlab.errors import LabError
from vlab.files.suggest import did_you_mean
from vlab.labs.format.drawn import SLOTS, read_draw
from vlab.labs.format.exercise import Exercise
from vlab.labs.format.givens import NAME
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.mechanics.linkage.model import GROUND

_OF_A_POINT = {
    **dict.fromkeys(("vx", "ax"), "arrow POINT right"),
    **dict.fromkeys(("vy", "ay"), "arrow POINT up"),
    **dict.fromkeys(("speed", "acceleration"), "point POINT"),
    "x": "x POINT",
    "y": "y POINT",
}
_OF_A_SLIDER = {
    **dict.fromkeys(("slide_position", "slide_velocity", "slide_acceleration"), "arrow POINT along LINK"),
    **dict.fromkeys(("coriolis", "normal_force"), "arrow POINT across LINK"),
    "guide_moment": "turn LINK",
}
_OF_A_LINK = {"angle": "angle LINK", "omega": "turn LINK", "epsilon": "turn LINK"}


class Drawn(NamedTuple):
    """One of the forms of `draw`, with the names in it."""

    form: str
    points: tuple[str, ...] = ()
    link: str = ""


def drawn_marks(exercise: Exercise, mechanism: Mechanism) -> dict[str, Drawn]:
    spec = exercise.spec
    found = (
        {"stroke": _of_drive(mechanism)}
        if mechanism.drive.slider
        else {"angle": Drawn("angle LINK", link=mechanism.drive.link)}
    )
    for name, one in _in_template(exercise.mechanism_template or {}, mechanism):
        found.setdefault(name, one)
    found = {name: one for name, one in found.items() if name in spec.inputs}
    found |= {name: drawn_measure(one.measure, mechanism) for name, one in spec.questions.items()}
    for table in ("givens", "controls", "stated", "questions"):
        for name, entry in getattr(spec, table).items():
            if read := read_draw(entry.draw):
                found[name] = _checked(
                    *read, mechanism, f"{exercise.folder / 'exercise.toml'}: {table}.{name}"
                )
    # A link that is called by its ends, such as OA, is named in the figure already.
    return {
        name: one
        for name, one in found.items()
        if not (name in spec.inputs and sorted(spec.inputs[name].symbol) == sorted(one.points) != [])
    }


def _checked(form: str, names: list[str], mechanism: Mechanism, place: str) -> Drawn:
    slots = [word for word in form.split() if word in SLOTS]
    for slot, name in zip(slots, names, strict=True):
        if name not in (known := mechanism.links if slot == "LINK" else mechanism.holders):
            clause = did_you_mean(name, known) or f"; it has {', '.join(known)}"
            raise LabError(
                f"{place}: draw names {name!r}, but the mechanism has no such {slot.lower()}{clause}"
            )
    return Drawn(form, tuple(names[: slots.count("POINT")]), names[-1] if "LINK" in slots else "")


def drawn_measure(measure: str, mechanism: Mechanism) -> Drawn:
    owner, _, quantity = measure.rpartition(".")
    point, is_reaction, rest = measure.partition(".reaction.")
    if measure in ("drive_torque", "drive_force"):
        return _of_drive(mechanism)
    if is_reaction and point in mechanism.holders:
        way = {"x": "right", "y": "up"}.get(rest.partition(".")[2])
        return Drawn(f"arrow POINT {way}" if way else "point POINT", (point,))
    if quantity in _OF_A_POINT and owner in mechanism.holders:
        return Drawn(_OF_A_POINT[quantity], (owner,))
    if quantity in _OF_A_LINK and owner in mechanism.links:
        return Drawn(_OF_A_LINK[quantity], link=owner)
    for slider in mechanism.sliders:
        if slider.name == owner and quantity in _OF_A_SLIDER:
            return Drawn(_OF_A_SLIDER[quantity], (slider.point,), slider.link)
    return Drawn("none")


def _of_drive(mechanism: Mechanism) -> Drawn:
    for slider in mechanism.sliders:
        if slider.name == mechanism.drive.slider:
            return Drawn("arrow POINT along LINK", (slider.point,), slider.link)
    return Drawn("turn LINK", link=mechanism.drive.link)


def _in_template(template: Mapping[str, Any], mechanism: Mechanism) -> Iterator[tuple[str, Drawn]]:
    """The givens that mechanism.toml uses whole, each with what it is there."""
    links, loads = template.get("links", {}), template.get("loads", {})
    for name in _whole(template.get("drive", {}).get("speed")):
        yield name, _of_drive(mechanism)
    bodies = {GROUND: template.get("ground", {})} | {
        name: one.get("points", {}) for name, one in links.items()
    }
    for body, points in bodies.items():
        yield from _sizes(body, points) if body in mechanism.bodies else ()
    for link in links.keys() & mechanism.links.keys():
        for name in _whole(links[link].get("mass")) + _whole(links[link].get("inertia")):
            yield name, Drawn("centre LINK", link=link)
    for slider, written in zip(mechanism.sliders, template.get("sliders", ()), strict=False):
        for axis, text in zip("xy", written.get("through", ()) if slider.on == GROUND else (), strict=False):
            yield from ((name, Drawn(f"{axis} POINT", (slider.point,))) for name in _whole(text))
    for force, written in zip(mechanism.loads.forces, loads.get("forces", ()), strict=False):
        for ways, text in zip((("right", "left"), ("up", "down")), written.get("value", ()), strict=False):
            for name in _whole(text):
                yield name, Drawn(f"arrow POINT {ways['-' in text]}", (force.point,))
    for torque, written in zip(mechanism.loads.torques, loads.get("torques", ()), strict=False):
        yield from ((name, Drawn("turn LINK", link=torque.link)) for name in _whole(written.get("value")))


def _sizes(body: str, points: Mapping[str, Any]) -> Iterator[tuple[str, Drawn]]:
    """A given is a length if it is all that parts two points of a body, and else a coordinate of a pivot."""
    for point, place in points.items():
        for index, axis in enumerate("xy"):
            for other, there in points.items():
                if there[1 - index] == place[1 - index]:
                    extra = str(place[index]).removeprefix(str(there[index]) if there[index] else "")
                    if there[index] != place[index] and (not there[index] or extra != place[index]):
                        yield from (
                            (name, Drawn("length POINT POINT", (other, point))) for name in _whole(extra)
                        )
            if body == GROUND:
                yield from ((name, Drawn(f"{axis} POINT", (point,))) for name in _whole(place[index]))


def _whole(text: object) -> list[str]:
    """The given that a value consists of, but for a sign."""
    found = NAME.fullmatch(text.strip("+- ")) if isinstance(text, str) else None
    return [found[1]] if found else []
