import math

import numpy as np
import pytest

from vlab.drawing.scene import Ink, Line
from vlab.drawing.subjects.cams import roller_cam_film
from vlab.mechanics.cams.roller import RollerCam
from vlab.mechanics.motion_laws import CYCLOIDAL

CAM = RollerCam(CYCLOIDAL, lift=20, rise=math.radians(90), dwell=math.radians(40), base=30, roller=10)


def drawn(film, degrees, ink):
    scene = film.frame(degrees).scenes[0]
    places = np.concatenate([s.places for s in scene.shapes if isinstance(s, Line) and s.ink is ink])
    return places[np.isfinite(places)]


@pytest.mark.parametrize(("degrees", "travel"), [(0, 0), (45, 10), (120, 20), (175, 10), (300, 0)])
def test_the_turning_cam_touches_a_roller_that_keeps_the_law(degrees, travel):
    profile = drawn(roller_cam_film(CAM), degrees, Ink.DRIVE)
    assert abs(profile - 1j * (40 + travel)).min() == pytest.approx(10, abs=0.05)


@pytest.mark.parametrize(("sharper_than", "stands_out"), [(None, False), (5, False), (25, True)])
def test_only_a_profile_sharper_than_asked_stands_out(sharper_than, stands_out):
    assert bool(drawn(roller_cam_film(CAM, sharper_than=sharper_than), 0, Ink.ERROR).size) == stands_out
