"""An instructor's lab on a linkage that a cylinder drives."""

import math
from pathlib import Path

import pytest
from support.commands import vlab, vlab_json

from vlab.mechanics import gallery

EXERCISE = """
format = 1
title = "A tipper"
summary = "The force in a cylinder."

[givens.stroke]
label = "Cylinder CB"
symbol = "s"
unit = "mm"
value = 1500
range = [1100, 2200]
step = 5

[questions.tilt]
prompt = "Tilt of the body"
unit = "deg"
kind = "direction"
measure = "body.angle"

[questions.push]
prompt = "Force of the cylinder"
unit = "kN"
measure = "drive_force"
"""


@pytest.fixture
def lab(tmp_path):
    folder = tmp_path / "tipping"
    folder.mkdir()
    (folder / "exercise.toml").write_text(EXERCISE)
    (folder / "mechanism.toml").write_text((Path(gallery.__file__).parent / "tipper.toml").read_text())
    (folder / "statement.md").write_text("The cylinder is {{ stroke }} long.")
    return folder


def test_its_questions_are_about_the_given_stroke(lab):
    base = math.hypot(2.3, 0.7)
    tilt = math.acos((1.7**2 + base**2 - 1.5**2) / (2 * 1.7 * base)) - math.atan2(0.7, 2.3)
    assert vlab_json("solve", lab)["answers"]["tilt"]["value"] == pytest.approx(math.degrees(tilt))


def test_it_passes_the_self_check(lab):
    assert "1 of 1 passed" in vlab("verify", lab, "--variants", 10).stdout
