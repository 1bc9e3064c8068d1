"""Groups of four or more links, as closed vector loops solved by Newton's method.

A group of n links has n / 2 loops and n coordinates: the angle of each set of links that sliders keep
parallel, then the travel of each slider. Every loop and every link's origin is a fixed linear sum of
"terms": the unit axes, each slider's travel along its axis, and the points that hold the group.
Arrays have a row for each pose. An actuator's travel is given, so it is a term and no coordinate.
"""

from dataclasses import dataclass

import numpy as np

from vlab.mechanics.linkage.model import GROUND, Linkage
from vlab.mechanics.linkage.solver.frames import STROKE, Frames, LinkMotion, PointMotion
from vlab.mechanics.linkage.solver.joints import End, ends
from vlab.mechanics.linkage.solver.linear import solve_each
from vlab.mechanics.linkage.structure import Group
from vlab.mechanics.plane import Flags, Points, Reals, unit


@dataclass(frozen=True)
class Surroundings:
    """The placed bodies as a group feels them: columns for its outer ends, and for its guides' axes."""

    points: PointMotion
    axes: Points
    omegas: Reals
    epsilons: Reals
    stroke: tuple[Reals, Reals, Reals]
    """The travel of the group's actuator with its two rates, in a column each, or with no column."""


@dataclass(frozen=True)
class Rates:
    """The derivatives of the coordinates, and the motion of the axes and terms that they give."""

    first: Reals
    second: Reals
    axes: Points
    omegas: Reals
    epsilons: Reals
    terms: PointMotion
    jacobian: Reals


class Loops:
    def __init__(self, linkage: Linkage, group: Group) -> None:
        self.linkage, self.group = linkage, group
        joints = [ends(linkage, pair, pair.link) for pair in group.pairs]
        slides = [index for index, pair in enumerate(group.pairs) if pair.kind == "P"]
        driven = [index for index in slides if group.pairs[index].name == linkage.drive.slider]
        slides = [index for index in slides if index not in driven] + driven
        self.senses = np.array(
            [1.0 if group.pairs[one].link == linkage.drive.link else -1.0 for one in driven]
        )
        outer = [index for index, pair in enumerate(group.pairs) if pair.outer]
        self.holds = [joints[index] for index in outer]
        self.guides = list(dict.fromkeys(joints[index][1].body for index in slides if index in outer))
        leaders = parallel_sets([*self.guides, *group.links], [joints[index] for index in slides])
        self.free = [link for link in group.links if leaders[link][0] == link]
        axes = self.free + self.guides
        self.axis_of = {body: (axes.index(leader), turn) for body, (leader, turn) in leaders.items()}
        self.slide_axes = [self.axis_of[joints[index][0].body][0] for index in slides]

        # At each pair, origins @ incidence + terms @ reaches = 0.
        incidence = np.zeros((len(group.links), len(joints)))
        reaches = np.zeros((len(axes) + len(slides) + len(outer), len(joints)), complex)
        for index, joint in enumerate(joints):
            for sign, end in zip((1, -1), joint, strict=True):
                if end.body in group.links:
                    incidence[group.links.index(end.body), index] = sign
                    axis, turn = self.axis_of[end.body]
                    reaches[axis, index] += sign * turn * end.place
        for term, index in enumerate(slides, len(axes)):
            end = joints[index][0]
            reaches[term, index] = -self.axis_of[end.body][1] * end.along * linkage.size
        reaches[np.arange(len(outer)) + len(axes) + len(slides), outer] = -1
        circuits = np.linalg.svd(incidence)[2][len(group.links) :].T
        self.to_loops = reaches @ circuits / linkage.size
        self.to_origins = -reaches @ np.linalg.pinv(incidence)

        term_axes = np.array([*range(len(axes)), *self.slide_axes, *[-1] * len(outer)])
        turned = term_axes[:, None] == np.arange(len(self.free))
        self.to_turns = (1j * turned[:, :, None] * self.to_loops[:, None, :]).reshape(len(reaches), -1)
        self.to_slides = self.to_loops[len(axes) : len(axes) + len(slides) - len(driven)]
        self.coordinates = len(self.free) + len(self.to_slides)

    def given(self, frames: Frames) -> Surroundings:
        held = [frames[far.body].point(far.place) for _, far in self.holds]
        points = PointMotion(
            np.array([point.position for point in held]).T,
            np.array([point.velocity for point in held]).T,
            np.array([point.acceleration for point in held]).T,
        )
        guides, shape = [frames[body] for body in self.guides], (len(self.guides), len(points.position))
        stroke = frames.get(STROKE, frames[GROUND]).base
        scale = self.senses / self.linkage.size
        return Surroundings(
            points,
            np.array([guide.axis for guide in guides], complex).reshape(shape).T,
            np.array([guide.omega for guide in guides]).reshape(shape).T,
            np.array([guide.epsilon for guide in guides]).reshape(shape).T,
            (
                stroke.position.real[:, None] * scale,
                stroke.velocity.real[:, None] * scale,
                stroke.acceleration.real[:, None] * scale,
            ),
        )

    def terms(self, given: Surroundings, state: Reals) -> tuple[Points, Points]:
        """The axes, and all the terms."""
        free = len(self.free)
        axes = np.concatenate([unit(state[:, :free]), given.axes], axis=1)
        slides = self.travels(given, state, 0) * axes[:, self.slide_axes]
        return axes, np.concatenate([axes, slides, given.points.position], axis=1)

    def travels(self, given: Surroundings, values: Reals, order: int) -> Reals:
        """Every slider's travel, from the state, or its derivative of that `order`, from the state's."""
        own = values[:, len(self.free) :]
        return np.concatenate([own, given.stroke[order]], axis=1) if len(self.senses) else own

    def gaps(self, terms: Points) -> Reals:
        """The x and y by which each loop fails to close, in units of the linkage's size."""
        return np.asarray(terms @ self.to_loops).view(np.float64)

    def jacobian(self, axes: Points, terms: Points) -> Reals:
        turns = (terms @ self.to_turns).reshape(len(terms), len(self.free), self.to_loops.shape[1])
        slides = axes[:, self.slide_axes[: len(self.to_slides)], None] * self.to_slides
        return np.ascontiguousarray(np.concatenate([turns, slides], axis=1)).view(np.float64).swapaxes(1, 2)

    def correction(self, given: Surroundings, state: Reals) -> Reals:
        """One step of Newton's method."""
        axes, terms = self.terms(given, state)
        return -solve_each(self.jacobian(axes, terms), self.gaps(terms))

    def closed(self, given: Surroundings, state: Reals, within: float) -> Flags:
        """Whether the gaps are this small beside the lengths that were summed to find them."""
        terms = self.terms(given, state)[1]
        lengths = np.abs(terms) @ np.abs(self.to_loops)
        return np.asarray(np.abs(self.gaps(terms)).max(axis=1) < within * lengths.max(axis=1))

    def scales(self, state: Reals) -> Reals:
        """What counts as a large change of each coordinate: a radian, or a slider's whole travel."""
        scales = np.maximum(np.abs(state), 1)
        scales[:, : len(self.free)] = 1
        return scales

    def distance(self, a: Reals, b: Reals) -> Reals:
        """The distance between states, with whole turns of links left out."""
        change = (b - a) / self.scales(a)
        change[:, : len(self.free)] = np.angle(unit(change[:, : len(self.free)]))
        return np.asarray(np.abs(change).max(axis=1))

    def rates(self, given: Surroundings, state: Reals) -> Rates:
        """Solve for the coordinates' rates.

        The loops' derivatives are linear in the unknown rates, so take them with those zero first.
        """
        free = len(self.free)
        axes, terms = self.terms(given, state)
        jacobian, travel, along = (
            self.jacobian(axes, terms),
            self.travels(given, state, 0),
            axes[:, self.slide_axes],
        )

        def velocities(first: Reals) -> tuple[Reals, Points]:
            omegas = np.concatenate([first[:, :free], given.omegas], axis=1)
            turning = 1j * omegas * axes
            slides = self.travels(given, first, 1) * along + travel * turning[:, self.slide_axes]
            return omegas, np.concatenate([turning, slides, given.points.velocity], axis=1)

        def accelerations(second: Reals) -> tuple[Reals, Points]:
            epsilons = np.concatenate([second[:, :free], given.epsilons], axis=1)
            turning = (1j * epsilons - omegas**2) * axes
            coriolis = 2 * self.travels(given, first, 1) * velocity[:, self.slide_axes]
            slides = self.travels(given, second, 2) * along + coriolis + travel * turning[:, self.slide_axes]
            return epsilons, np.concatenate([turning, slides, given.points.acceleration], axis=1)

        first = -solve_each(jacobian, self.gaps(velocities(np.zeros_like(state))[1]))
        omegas, velocity = velocities(first)
        second = -solve_each(jacobian, self.gaps(accelerations(np.zeros_like(state))[1]))
        epsilons, acceleration = accelerations(second)
        return Rates(
            first, second, axes, omegas, epsilons, PointMotion(terms, velocity, acceleration), jacobian
        )

    def links(self, frames: Frames, given: Surroundings, state: Reals) -> Frames:
        rates = self.rates(given, state)
        terms = rates.terms
        pinned = {pair.link for pair in self.group.pairs if pair.outer and pair.kind == "R"}
        pins = {own.body: (own, far) for own, far in self.holds if own.body in pinned}
        links = {}
        for link, weights in zip(self.group.links, self.to_origins.T, strict=True):
            if link in pins:
                own, far = pins[link]
                anchor, base = own.place, frames[far.body].point(far.place)
            else:
                parts = (terms.position, terms.velocity, terms.acceleration)
                anchor, base = 0j, PointMotion(*(part @ weights for part in parts))
            axis, turn = self.axis_of[link]
            turning = rates.omegas[:, axis].copy(), rates.epsilons[:, axis].copy()
            links[link] = LinkMotion(anchor, base, rates.axes[:, axis] * turn, *turning)
        return links


def parallel_sets(bodies: list[str], sliders: list[tuple[End, End]]) -> dict[str, tuple[str, complex]]:
    """For each body, the first of `bodies` that it must turn with, and its axis over that one's."""
    leaders: dict[str, tuple[str, complex]] = {}

    def join(body: str, leader: str, turn: complex) -> None:
        if body not in leaders:
            leaders[body] = leader, turn
            for own, far in [*sliders, *(slider[::-1] for slider in sliders)]:
                if own.body == body:
                    join(far.body, leader, turn * own.along / far.along)

    for body in bodies:
        join(body, body, 1)
    return leaders
