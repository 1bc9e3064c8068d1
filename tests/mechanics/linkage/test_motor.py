"""Motion under a motor, against closed forms and the balance of energy."""

import math

import numpy as np
import pytest
from support.linkages import four_bar, sample_data

from vlab import InputError, Mechanism
from vlab.mechanics.dynamics.reduction import reduced_inertias


def rotor(curve, load=-10, sense=1, **more):
    return Mechanism.from_data(
        {
            "ground": {"O": [0, 0]},
            "links": {"rotor": {"points": {"O": [0, 0]}, "inertia": 1.5, "mass": 100}},
            "drive": {"link": "rotor", "speed": sense},
            "loads": {"torques": [{"link": "rotor", "value": sense * load}], "gravity": 10},
            "motor": {"curve": curve, "inertia": 0.5},
            **more,
        }
    )


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("friction", [0, 0.1])
def test_a_rotor_on_a_straight_curve_runs_up_exponentially(sense, friction):
    running = rotor(
        [[0, 50], [100, 0]], sense=sense, pins={"O": {"radius": 0.05, "friction": friction}}
    ).running
    final, constant = (50 - 10 - friction * 50) / 0.5, 2 / 0.5
    assert running.steady.mean_speed == pytest.approx(final, rel=1e-5)
    assert running.run_up.speeds == pytest.approx(
        final * (1 - np.exp(-running.run_up.times / constant)), abs=1e-3
    )
    assert running.time_to(0.95) == pytest.approx(constant * math.log(20), rel=1e-3)


@pytest.mark.parametrize("name", ["pump-friction", "shaper-cut", "sprung-four-bar"])
def test_the_steady_cycle_closes_and_needs_just_the_motors_torque_in_each_pose(name):
    data = sample_data(f"loaded/{name}")
    stall = {"pump-friction": 400, "shaper-cut": 1500, "sprung-four-bar": 60}[name]
    speed = data["drive"]["speed"]
    data["motor"] = {"curve": [[0, stall], [speed, 0]], "inertia": 4 * stall / speed**2}
    steady = Mechanism.from_data(data).running.steady
    assert steady.speeds[-1] == pytest.approx(steady.speeds[0], rel=1e-6)
    gains = np.gradient(steady.speeds, steady.times)
    for at in range(37, 700, 97):
        data["drive"] |= {"speed": steady.speeds[at], "acceleration": gains[at]}
        needed = Mechanism.from_data(data).solve(steady.angles[at]).forces.drive_torque[0]
        given = stall * (1 - steady.speeds[at] / speed) - data["motor"]["inertia"] * gains[at]
        assert needed == pytest.approx(given, abs=2e-4 * stall)


def test_the_motors_work_in_the_run_up_becomes_kinetic_energy():
    machine = Mechanism.from_data(
        four_bar(1, 3, 2.5, 3) | {"motor": {"curve": [[0, 9], [5, 0]], "inertia": 4}}
    )
    run = machine.running.run_up
    inertia = 4 + sum(reduced_inertias(machine.solve(run.angles[-1])).values())[0]
    work = np.trapezoid(9 * (1 - run.speeds / 5), run.angles)
    assert work == pytest.approx(inertia * run.speeds[-1] ** 2 / 2, rel=1e-4)


@pytest.mark.parametrize(
    ("curve", "cause"),
    [
        ([[0, 5], [9, 0]], "stalls"),
        ([[0, 20], [9, 20]], "runs away"),
        ([[0, 10.1], [1e4, 0]], "limit of 500 turns"),
    ],
)
def test_a_motor_that_does_not_suit_is_told_why(curve, cause):
    with pytest.raises(InputError, match=f"motor: .*{cause}"):
        rotor(curve).running.run_up  # noqa: B018


def test_a_crank_that_cannot_pass_a_peak_of_load_stalls_there():
    data = sample_data("loaded/shaper-cut") | {"motor": {"curve": [[0, 330], [6, 0]], "inertia": 0.1}}
    with pytest.raises(InputError, match=r"stalls with the crank at \d"):
        Mechanism.from_data(data).running.run_up  # noqa: B018
