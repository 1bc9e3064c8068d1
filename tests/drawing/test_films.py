import cmath
import math
import re

import pytest

from vlab.drawing.scene import Box, Film, Frame, Ink, Line, Scene
from vlab.drawing.svg.films import film_data

CORNERS = [0, 1, 1 + 0.5j]


def film(shape):
    return Film(lambda degrees: Frame([Scene([Line(shape(degrees), Ink.LINK)], Box(-2 - 2j, 2 + 2j))]))


def placed(data, frame):
    ((part, a, b, x, y),) = data["frames"][frame]["panes"][1][1]
    points = re.findall(r"[ML](-?[\d.]+) (-?[\d.]+)", data["parts"][part])
    return [complex(a, b) * complex(float(u), float(v)) + complex(x, y) for u, v in points]


def test_a_rigid_part_is_drawn_once_and_turned():
    data = film_data(
        film(lambda at: [one * cmath.rect(1, math.radians(at)) for one in CORNERS]), 400, 400, str
    )
    (origin, *start), (_, *quarter) = placed(data, 0), placed(data, 18)
    assert len(data["parts"]) == 1
    # On a screen y points down.
    assert [one - origin for one in quarter] == pytest.approx(
        [-1j * (one - origin) for one in start], abs=0.2
    )


def test_a_part_that_bends_is_drawn_anew():
    data = film_data(film(lambda at: [0, 1, 1 + at / 360 * 1j]), 400, 400, str)
    origin, corner, tip = placed(data, 36)
    assert abs(tip - corner) / abs(corner - origin) == pytest.approx(0.5, abs=0.005)
