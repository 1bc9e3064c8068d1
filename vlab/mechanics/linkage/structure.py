"""Mobility, and the split of a linkage into its crank and Assur groups."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

from vlab.mechanics.linkage.mobility import Topology, faulty_links
from vlab.mechanics.linkage.model import GROUND, Linkage
from vlab.messages import listed, tr

MAX_GROUP_LINKS = 12

Node = tuple[str, str]


@dataclass(frozen=True)
class Pair:
    """A pin ("R") or a slider ("P") between `link` of a group and the body `other`.

    `name` is the pin's point or the slider's name. An outer pair joins the group to a body placed before it.
    """

    kind: str
    name: str
    link: str
    other: str
    outer: bool


@dataclass(frozen=True)
class Group:
    """An Assur group. A dyad's pairs are in the order of its `kind`: outer, inner, outer."""

    links: tuple[str, ...]
    pairs: tuple[Pair, ...]
    assur_class: int

    @property
    def order(self) -> int:
        return sum(pair.outer for pair in self.pairs)

    @property
    def kind(self) -> str:
        """The pairs as letters: "RRP" for a dyad, or each link's outer and inner pairs, as "RR-RR-RP"."""
        if len(self.links) == 2:
            return "".join(pair.kind for pair in self.pairs)
        held = dict.fromkeys(pair.link for pair in self.pairs if pair.outer)
        return "-".join("".join(pair.kind for pair in self.pairs_of(link)) for link in held)

    def pairs_of(self, link: str) -> list[Pair]:
        """The link's pairs, outer ones first."""
        pairs = [pair for pair in self.pairs if link in (pair.link, pair.other)]
        return sorted(pairs, key=lambda pair: not pair.outer)


@dataclass(frozen=True)
class Structure:
    """A linkage's mobility and Assur groups.

    `groups` are in solving order. There are none if the linkage has a `fault`.

    With an actuator there is no `crank`. Its two links count as one, in a group with an odd number of links.
    """

    crank: str
    moving_links: int
    pins: int
    sliders: int
    loose: tuple[str, ...]
    overconstrained: tuple[str, ...]
    groups: tuple[Group, ...]

    @property
    def pairs(self) -> int:
        """The number of pairs. A pin through k bodies counts as k - 1."""
        return self.pins + self.sliders

    @property
    def mobility(self) -> int:
        return 3 * self.moving_links - 2 * self.pairs

    @property
    def assur_class(self) -> int:
        return max((group.assur_class for group in self.groups), default=1)

    @property
    def formula(self) -> str:
        parts = [f"{roman(group.assur_class)}({', '.join(group.links)})" for group in self.groups]
        return " → ".join([f"I({GROUND}, {self.crank})" if self.crank else GROUND, *parts])

    @property
    def fault(self) -> str:
        """Why one crank cannot drive the linkage, or "" if it can."""
        causes = []
        if self.loose:
            causes.append(
                tr(
                    "Loose, free to move while the drive is held: {loose}. Add a pin or a slider, or check "
                    "that each pin has the same name on all its bodies.",
                    loose=listed(self.loose),
                )
            )
        if self.overconstrained:
            causes.append(
                tr(
                    "Over-constrained: {overconstrained}. Remove a link or a pair, even if it only repeats "
                    "what the others do.",
                    overconstrained=listed(self.overconstrained),
                )
            )
        if not causes:
            return ""
        count = tr(
            "the mobility is {mobility} (3 * {moving_links} links - 2 * {pairs} pairs)",
            mobility=self.mobility,
            moving_links=self.moving_links,
            pairs=self.pairs,
        )
        verdict = tr("but only by count") if self.mobility == 1 else tr("and one drive needs 1")
        return " ".join([f"{count}, {verdict}.", *causes])


def roman(number: int) -> str:
    """A group's class as a Roman numeral.

    >>> roman(3)
    'III'
    """
    return "X" * (number // 10) + ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")[number % 10]


def find_structure(linkage: Linkage) -> Structure:
    pins = tuple((point, bodies) for point, bodies in linkage.holders.items() if len(bodies) > 1)
    sliders = tuple((slider.link, slider.on) for slider in linkage.sliders)
    names, drive = tuple(slider.name for slider in linkage.sliders), linkage.drive
    crank, actuator = ("", names.index(drive.slider)) if drive.slider else (drive.link, None)
    return structure_of(Topology(tuple(linkage.links), crank, pins, sliders, actuator), names)


@lru_cache(maxsize=64)
def structure_of(topology: Topology, slider_names: tuple[str, ...]) -> Structure:
    """The structure of a topology. It is cached, because all the variants of a lab are joined alike."""
    loose, overconstrained = faulty_links(topology)
    groups = []
    if not loose and not overconstrained:
        placed = [GROUND, topology.crank]
        for links in split(topology):
            groups.append(make_group(links, list(group_pairs(links, placed, topology, slider_names))))
            placed += links
    pins = sum(len(bodies) - 1 for _, bodies in topology.pins)
    return Structure(
        topology.crank, len(topology.links), pins, len(slider_names), loose, overconstrained, tuple(groups)
    )


def split(topology: Topology) -> Iterable[tuple[str, ...]]:
    """The smallest sets of links that can be placed in turn: those that all depend on one another."""
    leans_on = dependencies(topology)
    needs = {link: reachable(("body", link), leans_on) for link in topology.links}
    waiting = [link for link in topology.links if link != topology.crank]
    while waiting:
        for link in waiting:
            links = tuple(other for other in waiting if ("body", other) in needs[link])
            if all(needs[other] == needs[link] for other in links):
                break
        yield links
        waiting = [other for other in waiting if other not in links]


def dependencies(topology: Topology) -> dict[Node, list[Node]]:
    """Which links each link needs placed.

    A pebble game: each constraint takes up one freedom of a link or pin, which leans on the far end.
    """
    freedoms: Counter[Node] = Counter(
        {("body", link): 3 for link in topology.links if link != topology.crank}
    )
    joints = [(("body", link), ("body", guide)) for link, guide in topology.sliders]
    for point, bodies in topology.pins:
        if GROUND in bodies and topology.crank in bodies:
            bodies = tuple(body for body in bodies if body != topology.crank)
        freedoms["pin", point] = 2
        joints += [(("body", body), ("pin", point)) for body in bodies]
    leans_on: dict[Node, list[Node]] = {node: [] for joint in joints for node in joint}

    def free_one(node: Node, seen: set[Node]) -> bool:
        if len(leans_on[node]) < freedoms[node]:
            return True
        seen.add(node)
        for other in leans_on[node]:
            if other not in seen and free_one(other, seen):
                leans_on[node].remove(other)
                leans_on[other].append(node)
                return True
        return False

    for a, b in joints * 2 + ([] if topology.actuator is None else [joints[topology.actuator]]):
        taker, far = (a, b) if free_one(a, set()) or not free_one(b, set()) else (b, a)
        leans_on[taker].append(far)
    return leans_on


def reachable(start: Node, leans_on: dict[Node, list[Node]]) -> set[Node]:
    found, fresh = {start}, [start]
    while fresh:
        new = set(leans_on.get(fresh.pop(), ())) - found
        found |= new
        fresh += new
    return found


def group_pairs(
    links: Sequence[str], placed: Sequence[str], topology: Topology, slider_names: Sequence[str]
) -> Iterable[Pair]:
    for point, bodies in topology.pins:
        inside = [link for link in links if link in bodies]
        if holder := next((body for body in placed if body in bodies), None):
            yield from (Pair("R", point, link, holder, outer=True) for link in inside)
        else:
            yield from (Pair("R", point, link, inside[0], outer=False) for link in inside[1:])
    for name, (link, guide) in zip(slider_names, topology.sliders, strict=True):
        if link in links and (guide in links or guide in placed):
            yield Pair("P", name, link, guide, outer=guide in placed)
        elif guide in links and link in placed:
            yield Pair("P", name, guide, link, outer=True)


def make_group(links: tuple[str, ...], pairs: list[Pair]) -> Group:
    inner = [pair for pair in pairs if not pair.outer]
    outer = sorted((pair for pair in pairs if pair.outer), key=lambda pair: links.index(pair.link))
    if len(links) != 2:
        with_actuator = {1: 1, 3: 2}.get(len(links))  # a driving slider, and a dyad with a link that grows
        return Group(links, (*outer, *inner), with_actuator or largest_contour(links, inner))
    first, last = sorted(outer, key=lambda pair: pair.kind == "P")
    return Group((first.link, last.link), (first, *inner, last), 2)


def largest_contour(links: Sequence[str], inner: Sequence[Pair]) -> int:
    """A group's class: the most inner pairs round one link, or round one loop of links."""
    joints: dict[str, set[tuple[str, str]]] = {link: set() for link in links}
    for pair in inner:
        joints[pair.link].add((pair.kind, pair.name))
        joints[pair.other].add((pair.kind, pair.name))
    neighbours = {a: {b for b in links if b != a and joints[a] & joints[b]} for a in links}

    def is_loop(ring: set[str]) -> bool:
        if any(len(neighbours[link] & ring) != 2 for link in ring):
            return False
        graph = {("body", a): [("body", b) for b in neighbours[a] & ring] for a in ring}
        return len(reachable(("body", min(ring)), graph)) == len(ring)

    sizes = range(4, len(links) + 1 if len(links) <= MAX_GROUP_LINKS else 0)
    loops = [size for size in sizes if any(is_loop(set(ring)) for ring in combinations(links, size))]
    return max(3, *map(len, joints.values()), *loops)
