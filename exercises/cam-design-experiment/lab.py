"""The dial gauge and the accelerometer, the law's key and the figure."""

import math
from dataclasses import replace

import numpy as np

from vlab.authoring import BenchState, Film, Ink, Shape, Turn, Variant, cams, dial, tr

LAWS = {"harmonic": cams.HARMONIC, "parabolic": cams.PARABOLIC, "cycloidal": cams.CYCLOIDAL}
UNMARKED = len(LAWS)
BASE, ROLLER, SPEED = 0.04, 0.008, 20
MARKED = (0.02, math.radians(120), math.radians(40))
"""The lift, the rise and the top dwell."""


def cam_of(v: Variant) -> cams.RollerCam:
    g, laws = v.givens, list(LAWS.values())
    if g.cam == UNMARKED:
        return cams.RollerCam(laws[round(g.kind)], g.height, g.rising, g.resting, BASE, ROLLER)
    return cams.RollerCam(laws[round(g.cam)], *MARKED, BASE, ROLLER)


def read(v: Variant) -> dict[str, float]:
    cam, joints = cam_of(v), np.array([0, 0.5, 1])
    before, after = (cam.solve(joints * cam.rise + side * 1e-9).acceleration(SPEED) for side in (-1, 1))
    return {"travel": cam.solve(v.givens.angle).travel.item(), "knock": float(abs(after - before).max())}


def key(v: Variant) -> dict[str, str]:
    return {"law": list(LAWS)[round(v.givens.kind)]}


def figure(v: Variant, state: BenchState) -> Film:
    if state.asked:
        v = v.at({"cam": "harmonic" if "quiet" in state.asked else "unmarked"})
    cam = cam_of(v)

    def gauges(pose: cams.RollerMotion) -> list[Shape]:
        centre = 1j * pose.reach.item()
        return [
            Turn(0j, ink=Ink.GIVEN, label="φ", facing=-0.3),
            *dial(centre + 1j * ROLLER, 1, 0.18, tr("Dial gauge")),
            *dial(centre + 1j * ROLLER, -1, 0.18, "Δa"),
        ]

    note = (
        tr("Its true outline is hidden.")
        if v.givens.cam == UNMARKED
        else tr("The {law} cam.", law=tr(cam.law.name))
    )
    return replace(
        cams.roller_cam_film(cam, math.degrees(v.givens.angle), readout=[note], overlay=gauges), step=10
    )
