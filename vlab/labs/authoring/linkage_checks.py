"""Slips in a lab's mechanism.toml that the solver would take at their word, so that every key is wrong."""

import itertools
import re
from collections.abc import Iterator, Mapping

from vlab.labs.format.exercise import Exercise
from vlab.labs.format.givens import NAME
from vlab.labs.variants.variant import Variant

MOST_RATIO = 50


def given_faults(exercise: Exercise) -> Iterator[str]:
    if exercise.mechanism_template is None:
        return
    texts = list(_texts(exercise.mechanism_template))
    drive = exercise.mechanism_template.get("drive")
    stroke = ["stroke"] if isinstance(drive, Mapping) and "slider" in drive else []
    alone = {"angle", *stroke, *(found[1] for text in texts if (found := NAME.fullmatch(text)))}
    used = {"angle", *stroke, *(name for text in texts for name in NAME.findall(text))}
    used |= {name for one in exercise.questions.values() for name in NAME.findall(one.key + one.estimate)}
    for name in exercise.spec.controls.keys() - used if not exercise.code else ():
        yield f'the control {name} moves nothing: write "${name}" in mechanism.toml'
    ratios = {
        found[1]
        for text in _texts(exercise.mechanism_template, "friction")
        if (found := NAME.fullmatch(text))
    }
    for path, data in exercise.files.items():
        if path.parent == exercise.folder and path.suffix == ".py":
            used |= set(re.findall(r"\w+", data.decode(errors="replace")))
    for name, given in exercise.spec.givens.items():
        if name in alone - ratios and not given.unit:
            example = "deg" if name == "angle" else "mm"
            yield f'the given {name} has no unit, and is taken as SI; add one, as in unit = "{example}"'
        if name not in used and (given.range or given.choices):
            advice = f'write "${name}" in mechanism.toml, or take its range away'
            if given.unit == "deg" and "angle" not in exercise.spec.givens:
                advice += "; the crank angle that the questions are about must have the id angle"
            yield f"the given {name} differs between students, but no key depends on it: {advice}"


def size_doubts(variant: Variant) -> Iterator[str]:
    if variant.exercise.mechanism_template is None:
        return
    sizes = {
        name: size
        for name, link in variant.mechanism.links.items()
        if (size := max((abs(a - b) for a, b in itertools.combinations(link.points.values(), 2)), default=0))
    }
    if sizes:
        shortest, longest = min(sizes, key=sizes.__getitem__), max(sizes, key=sizes.__getitem__)
        if sizes[longest] > MOST_RATIO * sizes[shortest]:
            yield (
                f"check the units: {longest} is {sizes[longest]:g} m long "
                f"and {shortest} {sizes[shortest]:g} m. A bare number in mechanism.toml is in metres"
            )


def _texts(template: object, only: str = "", field: str = "") -> Iterator[str]:
    """The texts in a mechanism's tables, or those in the fields with one name."""
    if isinstance(template, str) and only in ("", field):
        yield template
    elif isinstance(template, Mapping):
        for name, value in template.items():
            yield from _texts(value, only, name)
    elif isinstance(template, list):
        for value in template:
            yield from _texts(value, only, field)
