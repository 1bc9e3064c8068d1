"""Friction, tables, springs and actuators, against the laws of mechanics and published examples."""

import math
import random

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support.linkages import (
    DYAD_GROUPS,
    HIGHER_GROUPS,
    Builder,
    assert_equilibrium,
    assert_loops_close,
    assert_no_jumps,
    assert_power_balances,
    assert_rates_match_differences,
    sample,
    sample_data,
)

from vlab import InputError, Mechanism
from vlab.files.toml import parse_toml


def real_machine(seed, groups, actuator):
    """A random linkage with friction and a spring, and with a table or else a slider as its drive."""
    builder, chance = Builder(seed), random.Random(seed)
    for shape, kinds in groups:
        builder.add_group(shape, kinds)
    data = builder.data()
    ideal = Mechanism.from_data(data)
    for slider in data["sliders"]:
        slider["friction"] = chance.uniform(0, 0.1)
    pins = [name for name, holders in ideal.holders.items() if len(holders) > 1]
    data["pins"] = {name: {"radius": 0.05, "friction": chance.uniform(0, 0.2)} for name in pins}
    ends = chance.sample(sorted(ideal.holders), 2)
    data["loads"]["springs"] = [{"between": ends, "stiffness": 9, "free_length": 0.5, "damping": 2}]
    pose = ideal.solve(ideal.drive.start)
    if actuator:
        moving = [
            name
            for name, slide in pose.sliders.items()
            if 0.2 < abs(slide.velocity[0] / ideal.drive.speed) < 5
        ]
        assume(moving)
        name = chance.choice(moving)
        data["drive"] = {
            "slider": name,
            "speed": -1.5,
            "acceleration": 2,
            "start": pose.sliders[name].position[0],
        }
    else:
        data["loads"]["torques"].append({"link": "crank", "table": [[-20, 3], [100, -8], [250, 1]]})
    return Mechanism.from_data(data), pose


machines = st.builds(
    real_machine,
    st.integers(0, 10**6),
    st.lists(st.sampled_from(DYAD_GROUPS + HIGHER_GROUPS[:7]), min_size=1, max_size=2),
    st.booleans(),
)


@given(machines)
def test_every_link_is_in_equilibrium_power_balances_and_friction_gives_no_energy(made):
    mechanism, _ = made
    angles = mechanism.sweep(12)
    motion = mechanism.solve(angles)
    assert np.array_equal(np.isnan(motion.forces.effort), motion.singular)
    motion = mechanism.solve(angles[~motion.singular])
    assert_equilibrium(motion)
    assert_power_balances(motion)
    forces = motion.forces
    assert all((power >= 0).all() for power in (*forces.pin_losses.values(), *forces.guide_losses.values()))
    for name, pin in mechanism.pins.items():
        if len(bodies := mechanism.holders[name]) == 2:
            turning = motion.bodies[bodies[1]].omega - motion.bodies[bodies[0]].omega
            size = pin.friction * pin.radius * abs(forces.reactions[name, bodies[1]])
            np.testing.assert_allclose(
                forces.pin_torques[name, bodies[1]], -size * np.sign(turning.round(9)), atol=1e-9
            )


@given(
    st.integers(0, 10**6), st.lists(st.sampled_from(DYAD_GROUPS + HIGHER_GROUPS[1:7]), min_size=1, max_size=2)
)
def test_an_actuator_moves_a_linkage_as_its_crank_did_and_keeps_its_branch(seed, groups):
    mechanism, pose = real_machine(seed, groups, actuator=True)
    start = mechanism.solve(mechanism.drive.start)
    for name, point in pose.points.items():
        assert start.points[name].position == pytest.approx(point.position, abs=1e-7)
    strokes = mechanism.sweep(9)[2:-2]
    motion = mechanism.solve(strokes)
    assert motion.sliders[mechanism.drive.slider].position == pytest.approx(strokes)
    assert_loops_close(motion)
    assert_rates_match_differences(mechanism, strokes)


@pytest.mark.parametrize("size", [1e-3, 1, 100])
def test_a_cylinder_stops_where_its_triangle_is_flat_at_any_size(size):
    data = sample_data("loaded/tipper")
    for points in (data["ground"], data["assembly"], *(link["points"] for link in data["links"].values())):
        points |= {name: [size * x, size * y] for name, (x, y) in points.items()}
    data["drive"]["start"] = size
    tipper, base, arm = Mechanism.from_data(data), math.hypot(2.1, 0.5), math.hypot(1.3, 0.1)
    assert tipper.range == pytest.approx((size * (base - arm), size * (base + arm)), rel=1e-8)
    assert_no_jumps(tipper, 500)
    assert str(tipper.solve(tipper.range[1]).singularities[0]).startswith("the actuator locks")
    with pytest.raises(InputError, match=r"the actuator cannot reach .* lock it"):
        tipper.solve(4 * size)


def slider_crank(crank, rod, force, speed=1.0, guide=0.0, **more):
    return {
        "ground": {"O": [0, 0]},
        "links": {
            "crank": {"points": {"O": [0, 0], "A": [crank, 0]}},
            "rod": {"points": {"A": [0, 0], "B": [rod, 0]}},
            "piston": {"points": {"B": [0, 0]}},
        },
        "sliders": [{"link": "piston", "point": "B", "on": "ground", "friction": guide}],
        "drive": {"link": "crank", "speed": speed},
        "assembly": {"B": [crank + rod, 0]},
        "loads": {"forces": [{"link": "piston", "point": "B", "value": [force, 0]}]},
        **more,
    }


def test_bevans_eccentric_with_three_friction_circles():
    # Bevan, The Theory of Machines, chapter 6, example 7, in tons and feet.
    pins = {
        name: {"radius": inches / 12, "friction": 0.05}
        for name, inches in {"O": 7, "A": 15, "B": 4.4}.items()
    }
    ideal, real = (
        Mechanism.from_data(slider_crank(8 / 12, 80 / 12, -6, pins=some)).solve(math.radians(60))
        for some in ({}, pins)
    )
    assert -ideal.forces.drive_torque[0] == pytest.approx(3.64, abs=0.005)
    assert -real.forces.drive_torque[0] == pytest.approx(3.06, abs=0.005)
    assert real.forces.efficiency[0] == pytest.approx(0.8417, abs=0.0002)


def test_khurmis_journal_loses_its_printed_power():
    # Khurmi and Gupta, example 10.15.
    shaft = {
        "ground": {"O": [0, 0]},
        "links": {"shaft": {"points": {"O": [0, 0]}}},
        "pins": {"O": {"radius": "30 mm", "friction": 0.03}},
        "drive": {"link": "shaft", "speed": "1440 rpm"},
        "loads": {"forces": [{"link": "shaft", "point": "O", "value": [0, -2000]}]},
    }
    assert Mechanism.from_data(shaft).solve(1).forces.pin_losses["O"][0] == pytest.approx(271.4, abs=0.05)


@pytest.mark.parametrize(("slope", "effort"), [(12, 1500), (15, 1720)])
def test_khurmis_block_on_an_incline_needs_its_printed_effort(slope, effort):
    # Example 10.2 finds 0.131 and 4462 N from these two efforts.
    block = {
        "ground": {"O": [0, 0]},
        "links": {"block": {"points": {"B": [0, 0]}, "mass": 446.2}},
        "sliders": [{"link": "block", "point": "B", "on": "ground", "angle": slope, "friction": 0.131}],
        "drive": {"slider": "block", "speed": 1},
        "loads": {"gravity": 10},
    }
    assert Mechanism.from_data(block).solve(0.5).forces.drive_force[0] == pytest.approx(effort, abs=1)


def test_a_pushed_slider_locks_just_where_the_rod_enters_the_cone_of_friction_and_a_pulled_one_does_not():
    angles = np.radians(np.arange(180.5, 360))
    pushed, pulled = (
        Mechanism.from_data(slider_crank(1, 1.1, force, guide=1.0)).solve(angles) for force in (-1, 1)
    )
    slope = -np.sin(angles) / 1.1
    assert np.array_equal(pushed.singular, slope > math.sqrt(0.5))
    assert [lock.cause for lock in pushed.singularities] == ["the guide of piston"]
    tangent = slope / np.sqrt(1 - slope**2)
    assert abs(pulled.forces.sliders["piston"].normal) == pytest.approx(tangent / (1 + tangent))


def test_a_pair_at_rest_has_no_friction():
    pump = sample_data("loaded/pump-friction")
    pump["sliders"][0]["through"] = [0, 0]
    assert Mechanism.from_data(pump).solve(math.pi).forces.sliders["plunger"].force.real == 0
    pump["drive"]["speed"] = 0
    assert Mechanism.from_data(pump).solve(1).forces.pin_torques["A", "rod"] == 0


def test_the_efficiency_of_a_cycle_is_the_useful_work_over_the_drives():
    data = slider_crank(0.1, 0.4, 0, speed=-7, guide=0.2)
    data["loads"]["forces"] = [
        {
            "link": "piston",
            "point": "B",
            "table": [[0, 0, 0], [0.01, -900, 0], [179.99, -900, 0], [180, 0, 0]],
        }
    ]
    cycle = Mechanism.from_data(data).cycle()
    assert cycle.drive_work == pytest.approx(900 * 0.2 + cycle.guide_losses["piston"], rel=1e-5)
    assert cycle.efficiency == pytest.approx(900 * 0.2 / cycle.drive_work, rel=1e-5)


def test_the_shaking_is_what_the_frame_takes_from_an_unloaded_linkage():
    data = sample_data("loaded/sprung-four-bar")
    del data["loads"]
    forces = Mechanism.from_data(data).solve(np.arange(6.0)).forces
    on_o, on_c = -forces.reactions["O", "crank"], -forces.reactions["C", "rocker"]
    assert forces.shaking_force == pytest.approx(on_o + on_c)
    assert forces.shaking_moment == pytest.approx(0.25 * on_c.imag - forces.drive_torque)


def test_sarkars_engine_keeps_its_printed_residual_force():
    # Sarkar, Theory of Machines, chapter 12, illustration 1. Its rod is endless.
    data = slider_crank(0.09, 1e4, 0, speed="250 rpm")
    data["links"]["piston"]["mass"] = 120
    data["links"]["crank"] |= {"mass": 160, "centre": [(70 * 0.09 - 90 * 0.15) / 160, 0]}
    shaking = Mechanism.from_data(data).solve(math.radians(30)).forces.shaking_force
    assert abs(shaking[0]) == pytest.approx(3264.0, abs=0.3)


@pytest.mark.parametrize("name", ["pump-friction", "shaper-cut", "sprung-four-bar", "tipper"])
def test_a_file_is_written_back_whole(name):
    mechanism = sample(f"loaded/{name}")
    assert Mechanism.from_data(parse_toml(mechanism.to_toml(), "")) == mechanism


@pytest.mark.parametrize(
    ("name", "place", "value", "field"),
    [
        ("pump-friction", "sliders.0.friction", -0.1, r"sliders\[1\].friction: it cannot be negative"),
        ("pump-friction", "pins.A.friction", -1, "pins.A.friction"),
        ("pump-friction", "pins.A.radius", "-2 mm", "pins.A.radius"),
        ("pump-friction", "pins.Z", {"radius": 1, "friction": 1}, "pins: there is no pin named 'Z'"),
        ("shaper-cut", "pins", {"T": {"radius": 1, "friction": 1}}, "no pin named 'T'"),
        (
            "shaper-cut",
            "loads.torques.0.table",
            [[20, 1], [10, 2]],
            r"torques\[1\].table: row 2 is out of order",
        ),
        ("shaper-cut", "loads.torques.0.table", [[0, 1], [361, 2]], "more than 360"),
        ("shaper-cut", "loads.torques.0.table", [], r"torques\[1\].table: give from 1"),
        ("shaper-cut", "loads.forces.0.value", [1, 1], "either a value or a table"),
        ("sprung-four-bar", "loads.springs.0.between", ["S", "S"], r"springs\[1\].between: .* zero length"),
        ("sprung-four-bar", "loads.springs.0.free_length", 0, r"springs\[1\].free_length"),
        ("sprung-four-bar", "loads.springs.1.damping", -1, r"springs\[2\].damping"),
        ("sprung-four-bar", "motor", {"curve": [[5, 1], [0, 2]]}, "motor.curve: row 2"),
        ("tipper", "drive.link", "body", "either link"),
        ("tipper", "drive.slider", "barrel", "drive.slider: there is no sliding link"),
        ("tipper", "drive.start", 0.2, "with the actuator at 0.2 m.* set start = "),
        ("tipper", "loads.torques", [{"link": "body", "table": [[0, 1]]}], "an actuator has none"),
    ],
)
def test_a_bad_value_is_told_with_its_field(name, place, value, field):
    data = table = sample_data(f"loaded/{name}")
    *path, last = place.split(".")
    for key in path:
        table = table[int(key) if key.isdigit() else key]
    table[last] = value
    with pytest.raises(InputError, match=field):
        Mechanism.from_data(data).solve(1)


def test_a_spring_whose_ends_meet_is_told():
    data = sample_data("loaded/sprung-four-bar")
    data["ground"]["G"], data["loads"]["springs"][0]["between"] = [0.06, 0], ["A", "G"]
    with pytest.raises(InputError, match=r"springs\[1\].between: A and G meet"):
        Mechanism.from_data(data).solve(0).forces  # noqa: B018
