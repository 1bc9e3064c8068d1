"""The labs friction, run-up and balancing, against laws that neither of their two methods uses."""

import cmath
import math

import numpy as np
import pytest
from support.labs import changed, key, variant

from vlab.errors import InputError
from vlab.labs.marking.verdicts import mark


@pytest.mark.parametrize("number", range(4))
def test_frictions_torque_pays_for_the_load_and_every_pairs_rubbing(number):
    lab = variant("friction", number)
    g, force, slope = lab.givens, lab.key["rod_force"], lab.key["slope"]
    rod_rate = -g.crank * math.cos(g.angle) / (g.rod * math.cos(slope))
    sliding = -g.crank * math.sin(g.angle) - g.rod * math.sin(slope) * rod_rate
    pins = g.shaft_radius + g.pin_radius * abs(1 - rod_rate) + g.wrist_radius * abs(rod_rate)
    guide = g.guide_friction * math.sin(lab.key["line"]) * sliding
    assert lab.key["ideal_torque"] == pytest.approx(g.force * sliding)
    assert lab.key["torque"] == pytest.approx(g.force * sliding + force * (g.pin_friction * pins + guide))


def test_friction_refuses_a_pose_outside_its_working_quarter():
    with pytest.raises(InputError, match="between 270° and 360°"):
        key(changed("friction", angle=30), "torque")


def test_a_flywheel_slows_the_start_and_calms_the_ripple_but_leaves_the_speed():
    light, heavy = variant("run-up"), changed("run-up", flywheel=2 * 32 + 0.03 * 12**2)
    ratios = [heavy.key[name] / light.key[name] for name in ("working_speed", "run_up_time", "ripple")]
    assert ratios == pytest.approx([1, 2, 0.5], rel=0.015)


def test_at_the_working_speed_the_motor_gives_the_loads_work():
    motor_torque = 12 * (1 - 12 * key(variant("run-up"), "working_speed") / (1400 * math.pi / 30))
    assert motor_torque * 12 * math.tau == pytest.approx(700 * 2 * 0.12, rel=1e-3)


@pytest.mark.parametrize("number", range(4))
def test_the_balanced_rotor_has_no_couple_about_its_other_plane(number):
    lab = variant("balancing", number)
    g, left = lab.givens, cmath.rect(lab.key["left_mass"], lab.key["left_angle"])
    masses = np.array([g.m1, cmath.rect(g.m2, g.angle2), cmath.rect(g.m3, g.angle3), left])
    assert masses @ (g.span - np.array([g.z1, g.z2, g.z3, 0])) == pytest.approx(0, abs=1e-9)


def test_a_counterweight_must_trade_between_the_two_directions():
    lab = variant("balancing")
    best = lab.answer("counterweight")["mass"]
    tried = [(best, 180), (1.2, 180), (4, 180), (best, 0), (-best, 0)]
    points = [
        mark(lab, "counterweight", f"mass = {mass}; offset = {offset}").points for mass, offset in tried
    ]
    assert (1.2 < best < 4, points[0], max(points[1:]) < 2, points[3:]) == (True, 2, True, [0, 0])
