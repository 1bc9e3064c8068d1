"""An analysis for programs: the JSON document and the rows of the CSV file. Angles are in degrees."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from vlab.errors import InputError
from vlab.mechanics.linkage.measures import measures, shaking_measures
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.mechanics.linkage.model import Linkage
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.linkage.statics.loads import spring_pull
from vlab.mechanics.linkage.structure import Structure
from vlab.mechanics.plane import Points, Reals

Json = dict[str, object]
RUN_UP_SHARE = 0.95


def summary_json(mechanism: Mechanism, with_assemblies: bool) -> Json:
    """The analysis as JSON, without the poses."""
    summary: Json = {
        "name": mechanism.name,
        "structure": structure_json(mechanism.structure),
        "range": range_json(mechanism),
        "period": mechanism.period and math.degrees(mechanism.period),
    }
    if mechanism.has_friction:
        summary["cycle"] = cycle_json(mechanism) if mechanism.period and mechanism.drive.speed else None
    if mechanism.motor:
        summary["motor"] = motor_json(mechanism)
    if with_assemblies:
        assemblies = mechanism.assemblies()
        summary["assemblies"] = [
            assembly_json(assembly) | {"current": index == assemblies.current}
            for index, assembly in enumerate(assemblies)
        ]
        summary["assemblies_complete"] = assemblies.complete
    return summary


def cycle_json(mechanism: Mechanism) -> Json | None:
    """None if the linkage locks itself on the way."""
    cycle = mechanism.cycle()
    if not math.isfinite(cycle.drive_work):
        return None
    return {
        "drive_work": cycle.drive_work,
        "loss": cycle.loss,
        "efficiency": cycle.efficiency,
        "pin_losses": cycle.pin_losses,
        "guide_losses": cycle.guide_losses,
    }


def motor_json(mechanism: Mechanism) -> Json:
    """The figures that could be found, and the `fault` that kept the others back."""
    found: Json = {}
    try:
        steady = mechanism.running.steady
        found |= {"mean_speed": steady.mean_speed, "fluctuation": steady.fluctuation}
        found |= {"least_speed": float(steady.speeds.min()), "greatest_speed": float(steady.speeds.max())}
        found["run_up_time"] = mechanism.running.time_to(RUN_UP_SHARE)
    except InputError as error:
        found["fault"] = str(error).removeprefix(f"{mechanism.source}: motor: ")
    return found


def structure_json(structure: Structure) -> Json:
    groups = [
        {"links": list(group.links), "class": group.assur_class, "order": group.order, "kind": group.kind}
        for group in structure.groups
    ]
    return {
        "mobility": structure.mobility,
        "class": structure.assur_class,
        "moving_links": structure.moving_links,
        "pairs": structure.pairs,
        "formula": structure.formula,
        "groups": groups,
    }


def range_json(mechanism: Mechanism) -> list[float] | None:
    shown = float if mechanism.drive.slider else math.degrees
    return list(map(shown, mechanism.range)) if mechanism.range else None


def assembly_json(assembly: Mechanism) -> Json:
    places = {**assembly.ground, **assembly.assembly.points}
    return {
        "points": {name: [place.real, place.imag] for name, place in places.items()},
        "angles": {link: math.degrees(angle) for link, angle in assembly.assembly.angles.items()},
    }


def poses_json(motion: Motion) -> Iterator[Json]:
    """One pose at a time, so that a long sweep is never held as text. An undefined value is None."""
    forces, angles = motion.forces, crank_degrees(motion)
    linkage, position, effort = motion.linkage, *drive_names(motion.linkage)
    shaking, turning, efficiency = forces.shaking_force, forces.shaking_moment, forces.efficiency
    tensions = [spring_pull(linkage, spring, motion.bodies)[0] for spring in linkage.loads.springs]
    link_angles = {name: np.degrees(link.angle) for name, link in motion.links.items()}
    for index in range(len(angles)):

        def at(values: Reals | Points, index: int = index) -> float | list[float] | None:
            value = values.item(index)
            if not math.isfinite(abs(value)):
                return None
            return [value.real + 0.0, value.imag + 0.0] if isinstance(value, complex) else value + 0.0

        pose: Json = {
            position: at(angles),
            "singular": bool(motion.singular[index]),
            "notes": [str(found) for found in motion.singularities if found.poses[index]],
            "points": {
                name: {
                    "position": at(point.position),
                    "velocity": at(point.velocity),
                    "acceleration": at(point.acceleration),
                }
                for name, point in motion.points.items()
            },
            "links": {
                name: {"angle": at(link_angles[name]), "omega": at(link.omega), "epsilon": at(link.epsilon)}
                for name, link in motion.links.items()
            },
            "sliders": [
                {
                    "link": slider.link,
                    "on": slider.on,
                    "position": at(slide.position),
                    "velocity": at(slide.velocity),
                    "acceleration": at(slide.acceleration),
                    "coriolis": at(slide.coriolis),
                    "force": at(forces.sliders[slider.name].force),
                    "moment": at(forces.sliders[slider.name].moment),
                }
                for slider, slide in zip(motion.linkage.sliders, motion.sliders.values(), strict=True)
            ],
            "reactions": [
                {"at": point, "on": link, "force": at(force)}
                for (point, link), force in forces.reactions.items()
            ],
            effort: at(forces.effort),
            "shaking_force": at(shaking),
            "shaking_moment": at(turning),
        }
        if tensions:
            pose["spring_tensions"] = list(map(at, tensions))
        if linkage.has_friction:
            pose |= {
                "self_locked": any(lock.poses[index] for lock in forces.self_locks),
                "pin_losses": {name: at(power) for name, power in forces.pin_losses.items()},
                "guide_losses": {name: at(power) for name, power in forces.guide_losses.items()},
                "efficiency": at(efficiency),
            }
        yield pose


def drive_names(linkage: Linkage) -> tuple[str, str]:
    """What the drive's position and its effort are called."""
    return ("stroke", "drive_force") if linkage.drive.slider else ("angle", "drive_torque")


def crank_degrees(motion: Motion) -> Reals:
    """The crank angles in degrees, rounded so that one typed as 30 comes back as 30. Or the strokes."""
    return motion.angles if motion.linkage.drive.slider else np.degrees(motion.angles).round(11) + 0.0


def columns(motion: Motion) -> Mapping[str, tuple[str, Reals]]:
    """Each measure's unit and values, with angles in degrees."""
    found = {}
    for name, measure in measures(motion.linkage).items():
        values = measure.read(motion) + 0.0
        found[name] = ("deg", np.degrees(values)) if measure.unit == "rad" else (measure.unit, values)
    return found


def csv_rows(motion: Motion, with_shaking: bool = False) -> Iterator[list[str | float | None]]:
    """A header, then a row for each pose. An undefined value is None."""
    found = {
        name: one
        for name, one in columns(motion).items()
        if with_shaking or name not in dict(shaking_measures())
    }
    yield [drive_names(motion.linkage)[0], *found, "singular"]
    table = np.transpose([crank_degrees(motion), *(values for _, values in found.values())])
    for row, singular in zip(table, motion.singular.tolist(), strict=True):
        yield [*(value if math.isfinite(value) else None for value in row.tolist()), int(singular)]
