"""The depth gauge and the callipers, the keys and the figure."""

import cmath
import math

import numpy as np

from vlab.authoring import (
    BenchState,
    Box,
    Film,
    Frame,
    Ink,
    Label,
    Length,
    Line,
    Scene,
    Shape,
    Variant,
    dial,
    gearing,
    tr,
)

MODULE, FLANK = 0.005, math.radians(20)
UNMARKED = 3
ON_UNMARKED = {"base_pitch", "module", "shift"}


def gear_of(v: Variant, which: int) -> gearing.Gear:
    g = v.givens
    if which == UNMARKED:
        return gearing.Gear(g.cut_module, round(g.teeth), g.cut_shift)
    return gearing.Gear(MODULE, (round(g.few), 20, 30)[which], g.rack)


def read(v: Variant) -> dict[str, float]:
    gear = gear_of(v, round(v.givens.gear))
    undercut = math.nan if v.givens.gear == UNMARKED else max(_overreach(gear), 0)
    return {"undercut": undercut, "width": _width(gear, round(v.givens.span))}


def key(v: Variant) -> dict[str, float]:
    return {"least_shift": _overreach(gear_of(v, 0)) / MODULE, "base_pitch": gear_of(v, UNMARKED).base_pitch}


def _overreach(gear: gearing.Gear) -> float:
    """How far the rack's flank reaches past the point where the line of action touches the base circle."""
    return gear.base_radius * math.cos(FLANK) - (gear.radius - gear.module * (1 - gear.shift))


def _width(gear: gearing.Gear, span: int) -> float:
    """A tooth's thickness on the base circle, and a base pitch for each further one."""
    return (
        2 * gear.base_radius * float(gear.half_angle(np.array(gear.base_radius)))
        + (span - 1) * gear.base_pitch
    )


def figure(v: Variant, state: BenchState) -> Film:
    which = UNMARKED if ON_UNMARKED & set(state.asked) else 0 if state.asked else round(v.givens.gear)
    gear = gear_of(v, which)
    if which == UNMARKED:
        return Film.still(Frame([_in_callipers(gear, round(v.givens.span))]))
    note = [tr("{teeth} teeth, shift {shift:g}", teeth=gear.teeth, shift=gear.shift)]
    is_cut = "undercut_one" in state.answers
    return Film(
        lambda degrees: Frame([_under_rack(gear, math.radians(degrees), is_cut)], note),
        stop=360 / gear.teeth,
        seconds=2,
        step=1,
        symbol="θ",
    )


def _under_rack(gear: gearing.Gear, turned: float, is_cut: bool) -> Scene:
    """Until it `is_cut` the pinion is a blank, whose teeth would show the outcome of the prediction."""
    m, top = gear.module, 1j * gear.radius
    slope, half = math.tan(FLANK), math.pi / 4
    tooth = np.array(
        [-half - slope + 1j, -half + 1.25 * slope - 1.25j, half - 1.25 * slope - 1.25j, half + slope + 1j]
    )
    teeth = np.concatenate([tooth + math.pi * (place + 0.5) for place in range(-3, 4)])
    rack = top + m * (teeth + 1j * gear.shift) - gear.radius * turned
    blank = gear.tip_radius * np.exp(1j * np.linspace(0, math.tau, 120))
    outline = gear.outline * cmath.rect(1, math.pi / 2 + turned) if is_cut else blank
    shapes: list[Shape] = [
        Line(rack, Ink.LINK, thin=True),
        Line(outline, Ink.DRIVE, closed=True, thin=True),
        Label(top + m * (-2.5 + 2j), tr("rack"), Ink.LINK, toward=1j),
        Label(top - 2.6j * m, tr("pinion") if is_cut else tr("blank"), Ink.DRIVE, toward=0),
        *dial(top + m * (1 + 1j * (1 + gear.shift)), 1j, 9 * m, tr("Depth gauge")),
    ]
    return Scene(shapes, Box(top - m * (3.4 + 3j), top + m * (3.4 + 3.6j)))


def _in_callipers(gear: gearing.Gear, span: int) -> Scene:
    m, half = gear.module, _width(gear, span) / 2
    low, high = 1j * (gear.base_radius - 0.8 * m), 1j * (gear.tip_radius + 1.2 * m)
    shapes: list[Shape] = [
        Line(
            gear.outline * cmath.rect(1, math.pi / 2 - (span - 1) * math.pi / gear.teeth),
            Ink.DRIVE,
            closed=True,
            thin=True,
        ),
        Line([low - half, high - half, high + half, low + half], Ink.TARGET),
        Length(high - half, high + half, "W", Ink.TARGET),
        Label(high + 2j * m, tr("Callipers"), Ink.TARGET, toward=1j),
        Label(1j * (gear.root_radius - 2.5 * m), tr("unmarked gear"), Ink.DRIVE, toward=0),
    ]
    return Scene(shapes, Box(low - m * (8.5 + 4j), high + m * (8.5 + 3j)))
