"""Every scalar quantity of a motion under a dotted name, for plots, tables and labs."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from vlab.mechanics.linkage.model import GROUND, Linkage, Spring
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.linkage.statics.forces import pinned_links
from vlab.mechanics.linkage.statics.loads import spring_pull
from vlab.mechanics.plane import Points, Reals
from vlab.messages import phrase, tr


@dataclass(frozen=True)
class Measure:
    """One scalar quantity of a motion.

    `read` gives a value for each pose, in `unit`: SI, with angles in radians.
    """

    label: str
    unit: str
    read: Callable[[Motion], Reals]


Named = Iterable[tuple[str, Measure]]


def measures(linkage: Linkage) -> Mapping[str, Measure]:
    """Every measure by name: of moving points, links, sliders, pin reactions, the drive, and the whole."""
    found: dict[str, Measure] = {}
    for point, holders in linkage.holders.items():
        if GROUND not in holders:
            found.update(point_measures(point))
    for link in linkage.links:
        found.update(link_measures(link))
    for slider in linkage.sliders:
        found.update(slider_measures(slider.name))
    for point, link in pinned_links(linkage):
        found.update(reaction_measures(point, link))
    if linkage.drive.slider:
        found["drive_force"] = Measure(tr("drive force"), "N", lambda motion: motion.forces.effort)
    else:
        found["drive_torque"] = Measure(tr("drive torque"), "N·m", lambda motion: motion.forces.effort)
    for number, spring in enumerate(linkage.loads.springs, 1):
        label = tr("tension of the spring {ends}", ends="".join(spring.between))
        found[f"springs.{number}.tension"] = Measure(label, "N", partial(tension, spring))
    if linkage.has_friction:
        found.update(friction_measures(linkage))
    found.update(shaking_measures())
    return found


def tension(spring: Spring, motion: Motion) -> Reals:
    return spring_pull(motion.linkage, spring, motion.bodies)[0]


def friction_measures(linkage: Linkage) -> Named:
    def in_pin(name: str, motion: Motion) -> Reals:
        return motion.forces.pin_losses[name]

    def in_guide(name: str, motion: Motion) -> Reals:
        return motion.forces.guide_losses[name]

    for name in (name for name, pin in linkage.pins.items() if pin.radius * pin.friction):
        yield f"{name}.pin_loss", Measure(tr("power lost in {pair}", pair=name), "W", partial(in_pin, name))
    for name in (slider.name for slider in linkage.sliders if slider.friction):
        yield (
            f"{name}.guide_loss",
            Measure(tr("power lost in {pair}", pair=name), "W", partial(in_guide, name)),
        )
    yield "friction.loss", Measure(tr("power lost in all"), "W", lambda motion: motion.forces.loss)
    yield "friction.efficiency", Measure(tr("efficiency"), "", lambda motion: motion.forces.efficiency)


def shaking_measures() -> Named:
    label = tr("shaking force")
    yield "shaking.force", Measure(label, "N", lambda motion: np.abs(motion.forces.shaking_force))
    yield from parts(("shaking.force.x", "shaking.force.y"), label, "N", lambda m: m.forces.shaking_force)
    yield "shaking.moment", Measure(tr("shaking moment"), "N·m", lambda motion: motion.forces.shaking_moment)


def parts(names: tuple[str, str], label: str, unit: str, read: Callable[[Motion], Points]) -> Named:
    yield names[0], Measure(f"x {label}", unit, lambda motion: read(motion).real)
    yield names[1], Measure(f"y {label}", unit, lambda motion: read(motion).imag)


def point_measures(point: str) -> Named:
    def velocity(motion: Motion) -> Points:
        return motion.points[point].velocity

    def acceleration(motion: Motion) -> Points:
        return motion.points[point].acceleration

    yield from parts(
        (f"{point}.x", f"{point}.y"), tr("of {point}", point=point), "m", lambda m: m.points[point].position
    )
    yield from parts((f"{point}.vx", f"{point}.vy"), tr("velocity of {point}", point=point), "m/s", velocity)
    yield f"{point}.speed", Measure(tr("speed of {point}", point=point), "m/s", lambda m: np.abs(velocity(m)))
    label = tr("acceleration of {point}", point=point)
    yield from parts((f"{point}.ax", f"{point}.ay"), label, "m/s²", acceleration)
    yield f"{point}.acceleration", Measure(label, "m/s²", lambda m: np.abs(acceleration(m)))


def link_measures(link: str) -> Named:
    return {
        f"{link}.angle": Measure(tr("angle of {link}", link=link), "rad", lambda m: m.links[link].angle),
        f"{link}.omega": Measure(
            tr("angular velocity of {link}", link=link), "rad/s", lambda m: m.links[link].omega
        ),
        f"{link}.epsilon": Measure(
            tr("angular acceleration of {link}", link=link), "rad/s²", lambda m: m.links[link].epsilon
        ),
    }.items()


def slider_measures(name: str) -> Named:
    rows: list[tuple[str, str, str, Callable[[Motion], Reals]]] = [
        ("slide_position", phrase("slide position of {slider}"), "m", lambda m: m.sliders[name].position),
        ("slide_velocity", phrase("slide velocity of {slider}"), "m/s", lambda m: m.sliders[name].velocity),
        (
            "slide_acceleration",
            phrase("slide acceleration of {slider}"),
            "m/s²",
            lambda m: m.sliders[name].acceleration,
        ),
        ("coriolis", phrase("Coriolis acceleration of {slider}"), "m/s²", lambda m: m.sliders[name].coriolis),
        ("normal_force", phrase("guide's force on {slider}"), "N", lambda m: m.forces.sliders[name].normal),
        (
            "guide_moment",
            phrase("guide's moment on {slider}"),
            "N·m",
            lambda m: m.forces.sliders[name].moment,
        ),
    ]
    return ((f"{name}.{key}", Measure(tr(label, slider=name), unit, read)) for key, label, unit, read in rows)


def reaction_measures(point: str, link: str) -> Named:
    def force(motion: Motion) -> Points:
        return motion.forces.reactions[point, link]

    name, label = f"{point}.reaction.{link}", tr("reaction at {point} on {link}", point=point, link=link)
    yield name, Measure(label, "N", lambda motion: np.abs(force(motion)))
    yield from parts((f"{name}.x", f"{name}.y"), label, "N", force)
