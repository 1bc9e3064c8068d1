"""Sample and random linkages, and the laws that every solved one must obey."""

import cmath
import math
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from vlab.files.toml import read_toml
from vlab.mechanics.linkage.mechanism import Mechanism

DATA = Path(__file__).parents[1] / "data"

# A shape lists a group's pairs as the two links that each joins. None is a body placed before.
DYAD = [(0, None), (0, 1), (1, None)]
TRIAD = [(0, None), (1, None), (2, None), (0, 3), (1, 3), (2, 3)]
TETRAD = [(0, None), (2, None), (0, 1), (1, 2), (2, 3), (3, 0)]
TWO_BASES = [(0, None), (1, None), (2, None), (3, None), (0, 4), (1, 4), (2, 5), (3, 5), (4, 5)]
DYAD_GROUPS = [(DYAD, kinds) for kinds in ("RRR", "RRP", "PRR", "RPR", "PRP", "RPP", "PPR")]
HIGHER_GROUPS = [
    *((TRIAD, kinds) for kinds in ("RRRRRR", "PRRRRR", "RRRPRR", "RRRPPP", "PPPRRR", "PRRPRR", "PRRRPR")),
    *((TETRAD, kinds) for kinds in ("RRRRRR", "RPRRRR", "RRPRRR", "RRPRPR")),
    (TWO_BASES, "RRRRRRRRR"),
]


def sample_path(name):
    return DATA / "mechanisms" / f"{name}.toml"


def sample(name):
    return Mechanism.load(sample_path(name))


def sample_data(name):
    return read_toml(sample_path(name))


def four_bar(crank, coupler, rocker, ground, start=0.0, b=None):
    return {
        "ground": {"O": [0, 0], "Q": [ground, 0]},
        "links": {
            "crank": {"points": {"O": [0, 0], "A": [crank, 0]}},
            "coupler": {"points": {"A": [0, 0], "B": [coupler, 0]}, "mass": 1},
            "rocker": {"points": {"Q": [0, 0], "B": [rocker, 0]}},
        },
        "drive": {"link": "crank", "speed": 1, "start": start},
        "assembly": {"B": b} if b else {},
    }


def drawn(ground, links, start=0.0):
    """A pinned linkage from one pose: each link's points in world axes. The first link is the crank."""
    spin = cmath.rect(1, -math.radians(start))
    crank = next(iter(links))
    tables = {
        name: {
            "points": {point: xy(z * (spin if name == crank else 1)) for point, z in points.items()},
            "mass": 1,
        }
        for name, points in links.items()
    }
    return {
        "ground": {point: xy(z) for point, z in ground.items()},
        "links": tables,
        "drive": {"link": crank, "speed": 1, "start": start},
        "assembly": {point: xy(z) for points in links.values() for point, z in points.items()},
        "loads": {"gravity": 9.81},
    }


def xy(z):
    return [complex(z).real, complex(z).imag]


class Builder:
    """Draws a linkage in one pose and reads its dimensions off the drawing, so it always assembles."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.frames = {"ground": (0j, 0.0)}
        self.points = {"ground": {}}
        self.world = {}
        self.sliders = []
        self.add_link("crank")
        self.pin(["ground", "crank"], 0j)

    def place(self, reach=1.0):
        return complex(self.random.uniform(-reach, reach), self.random.uniform(-reach, reach))

    def local(self, body, z):
        origin, angle = self.frames[body]
        return xy((z - origin) * cmath.rect(1, -angle))

    def add_link(self, name):
        self.frames[name] = self.place(), self.random.uniform(-3, 3)
        self.points[name] = {}
        self.pin([name], self.place())

    def pin(self, bodies, z):
        name = f"P{len(self.world)}"
        self.world[name] = z
        for body in bodies:
            self.points[body][name] = self.local(body, z)
        return name

    def slider(self, bodies):
        # A link that slid on two guides would make them parallel.
        taken = ["ground", *(slider["link"] for slider in self.sliders)]
        link, on = sorted(self.random.sample(bodies, 2), key=lambda body: (body == "ground", body in taken))
        z, angle = self.place(), self.frames[link][1]
        self.sliders.append(
            {
                "link": link,
                "point": self.pin([link], z),
                "on": on,
                "through": self.local(on, z + cmath.rect(self.random.uniform(-1, 1), angle)),
                "angle": math.degrees(angle - self.frames[on][1]),
            }
        )

    def add_group(self, shape, kinds):
        placed = list(self.frames)
        names = [f"link{len(placed) + index}" for index in range(2 * len(shape) // 3)]
        for name in names:
            self.add_link(name)
        holders = iter([placed[-1], "ground", *self.random.choices(placed, k=2)])
        for (a, b), kind in sorted(zip(shape, kinds, strict=True), key=lambda pair: pair[0][1] is not None):
            bodies = [names[a], next(holders) if b is None else names[b]]
            if kind == "P":
                self.slider(bodies)
            elif bodies[1] == placed[-1] != "crank" and self.random.random() < 0.3:
                shared = self.random.choice(
                    [p for p in self.points[bodies[1]] if p not in self.points["ground"]]
                )
                self.points[names[a]][shared] = self.local(names[a], self.world[shared])
            else:
                self.pin(bodies, self.place(0.2 if bodies[1] == "crank" else 1))

    def data(self):
        draw = self.random.uniform
        links = [name for name in self.frames if name != "ground"]
        self.random.shuffle(links)
        return {
            "ground": self.points["ground"],
            "links": {
                name: {
                    "points": self.points[name],
                    "mass": draw(0, 3),
                    "centre": xy(self.place()),
                    "inertia": draw(0, 1),
                }
                for name in links
            },
            "sliders": self.sliders,
            "drive": {
                "link": "crank",
                "speed": draw(1, 5) * self.random.choice([-1, 1]),
                "acceleration": draw(-5, 5),
                "start": math.degrees(self.frames["crank"][1]),
            },
            "assembly": {name: xy(z) for name, z in self.world.items()},
            "loads": {
                "gravity": 9.81,
                "torques": [{"link": links[0], "value": draw(-9, 9)}],
                "forces": [
                    {"link": links[-1], "point": min(self.points[links[-1]]), "value": xy(self.place(20))}
                ],
            },
        }


def random_linkage(seed, groups):
    builder = Builder(seed)
    for shape, kinds in groups:
        builder.add_group(shape, kinds)
    return Mechanism.from_data(builder.data())


def linkages(groups=DYAD_GROUPS, most=3):
    return st.builds(
        random_linkage, st.integers(0, 10**6), st.lists(st.sampled_from(groups), min_size=1, max_size=most)
    )


def cross(a, b):
    return a.real * b.imag - a.imag * b.real


def dot(a, b):
    return a.real * b.real + a.imag * b.imag


def assert_sums_to_zero(terms, tolerance=1e-7):
    scale = 1e-6 + np.sum(np.abs(terms), axis=0)
    assert np.all(np.abs(np.sum(terms, axis=0)) <= tolerance * scale)


def assert_loops_close(motion):
    mechanism = motion.linkage
    for body, points in mechanism.bodies.items():
        np.testing.assert_allclose(np.abs(motion.bodies[body].axis), 1, atol=1e-8)
        for name, place in points.items():
            here = motion.bodies[body].point(place).position
            np.testing.assert_allclose(here, motion.points[name].position, atol=1e-8, rtol=1e-8)
    for slider in mechanism.sliders:
        guide = motion.bodies[slider.on]
        along = np.exp(1j * (guide.angle + slider.angle))
        np.testing.assert_allclose(motion.links[slider.link].axis, along, atol=1e-8)
        on_guide = guide.point(slider.through).position + along * motion.sliders[slider.name].position
        np.testing.assert_allclose(motion.points[slider.point].position, on_guide, atol=1e-8, rtol=1e-8)


def assert_rates_match_differences(mechanism, angles, step=1e-6):
    """A value's rate is speed * d/dangle. A rate also grows in proportion to the crank's own speed."""
    before, here, after = (mechanism.solve(angles + shift) for shift in (-step, 0, step))
    speed, gain = mechanism.drive.speed, mechanism.drive.acceleration / mechanism.drive.speed

    def check(read):
        (x0, v0, _), (_, v, a), (x1, v1, _) = read(before), read(here), read(after)
        for exact, change in ((v, x1 - x0), (a - gain * v, v1 - v0)):
            scale = np.abs(v) + np.abs(a) + speed**2
            assert np.all(np.abs(exact - speed * change / (2 * step)) < 1e-4 * scale)

    for name in here.points:
        check(lambda m, n=name: (m.points[n].position, m.points[n].velocity, m.points[n].acceleration))
    for name in here.sliders:
        check(lambda m, n=name: (m.sliders[n].position, m.sliders[n].velocity, m.sliders[n].acceleration))
    for name, link in here.links.items():
        check(
            lambda m, n=name, u=link.axis: (
                np.angle(m.links[n].axis / u),
                m.links[n].omega,
                m.links[n].epsilon,
            )
        )


def in_table(load, degrees):
    if not load.table:
        return load.value + 0 * degrees
    angles, values = zip(*load.table, strict=True)
    return np.interp(degrees, np.degrees(angles), values, period=360)


def outside_loads(motion, name):
    """(point's motion, force, couple) for each load on a link, from the file's data alone."""
    mechanism, degrees = motion.linkage, np.degrees(motion.angles)
    link, frame, loads = mechanism.links[name], motion.links[name], mechanism.loads
    centre, zero = frame.point(link.centre), np.zeros(len(motion.angles))
    yield centre, -link.mass * (centre.acceleration + 1j * loads.gravity), -link.inertia * frame.epsilon
    yield from ((centre, zero, in_table(torque, degrees)) for torque in loads.torques if torque.link == name)
    yield from ((motion.points[f.point], in_table(f, degrees), zero) for f in loads.forces if f.link == name)
    for spring in loads.springs:
        for own, far in (spring.between, spring.between[::-1]):
            if mechanism.holders[own][0] == name:
                here, there = motion.points[own], motion.points[far]
                span = there.position - here.position
                rate = dot(span, there.velocity - here.velocity) / abs(span)
                tension = spring.stiffness * (abs(span) - spring.free_length) + spring.damping * rate
                yield here, tension * span / abs(span), zero
    if name == mechanism.structure.crank:
        yield centre, zero, motion.forces.drive_torque
    for slider in mechanism.sliders:
        if slider.name == mechanism.drive.slider and name in (slider.link, slider.on):
            push = motion.forces.drive_force * motion.sliders[slider.name].along
            at = motion.points[slider.point].position
            velocity = frame.base.velocity + 1j * frame.omega * (at - frame.base.position)
            yield (
                replace(centre, position=at, velocity=velocity),
                push if name == slider.link else -push,
                zero,
            )


def assert_equilibrium(motion):
    mechanism, forces = motion.linkage, motion.forces
    for name in mechanism.links:
        loads = list(outside_loads(motion, name))
        loads += [(motion.points[at], force, 0) for (at, on), force in forces.reactions.items() if on == name]
        loads += [
            (motion.points[at], 0 * torque, torque)
            for (at, on), torque in forces.pin_torques.items()
            if on == name
        ]
        for slider in mechanism.sliders:
            sign, reaction = (name == slider.link) - (name == slider.on), forces.sliders[slider.name]
            loads.append((motion.points[slider.point], sign * reaction.force, sign * reaction.moment))
        assert_sums_to_zero([force for _, force, _ in loads])
        assert_sums_to_zero([cross(point.position, force) + couple for point, force, couple in loads])
    for pin, holders in mechanism.holders.items():
        if len(holders) > 1 and "ground" not in holders:
            assert_sums_to_zero([forces.reactions[pin, link] for link in holders])
    for slider, slide in zip(mechanism.sliders, motion.sliders.values(), strict=True):
        normal = forces.sliders[slider.name].normal
        friction = slider.friction * abs(normal) * np.sign(slide.velocity.round(9))
        np.testing.assert_allclose(
            forces.sliders[slider.name].force, (1j * normal - friction) * slide.along, atol=1e-9
        )


def assert_power_balances(motion):
    powers = [
        power
        for name, link in motion.links.items()
        for point, force, couple in outside_loads(motion, name)
        for power in (dot(force, point.velocity), couple * link.omega)
    ]
    assert_sums_to_zero([*powers, -motion.forces.loss])


def assert_no_jumps(mechanism, steps=2000):
    """Each step of every link is no longer than its speed allows, including the step that closes a period."""
    angles = mechanism.sweep(steps)
    motion = mechanism.solve(angles if mechanism.range else np.append(angles, angles[0] + mechanism.period))
    time = (angles[1] - angles[0]) / abs(mechanism.drive.speed)
    for point in motion.points.values():
        speed = np.abs(point.velocity)
        fastest = np.maximum(speed[1:], speed[:-1])
        assert np.all(np.abs(np.diff(point.position)) <= 3 * time * (fastest + 0.01 * speed.max()) + 1e-9)
