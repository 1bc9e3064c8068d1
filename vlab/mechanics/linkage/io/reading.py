"""Mechanism files: their tables, read into a `Linkage` and written back."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from vlab.errors import InputError
from vlab.files.toml import convert
from vlab.mechanics.linkage.io.fields import MAX_NAME
from vlab.mechanics.linkage.io.loads import LoadReader
from vlab.mechanics.linkage.io.tables import FORMAT, DriveTable, LinkTable, MechanismFile, Vector
from vlab.mechanics.linkage.model import GROUND, Bearing, Drive, Link, Linkage, Loads, Sketch, Slider
from vlab.messages import tr

MAX_LINKS = 60
MAX_POINTS = 400


def read_linkage(data: Mapping[str, object], source: str) -> Linkage:
    version = data.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            tr(
                "{source}: format {version} is newer than this vlab reads; upgrade vlab",
                source=source,
                version=version,
            )
        )
    return Reader(convert(plain(data), MechanismFile, source), source).linkage()


def plain(value: object) -> object:
    """The data as TOML would give it, though a script may have built it from tuples and NumPy numbers."""
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return {key: plain(item) for key, item in value.items()} if isinstance(value, Mapping) else value


class Reader(LoadReader):
    def linkage(self) -> Linkage:
        file = self.file
        self.check_size()
        return Linkage(
            name=file.name,
            description=file.description,
            ground=self.points(file.ground, GROUND),
            links={name: self.link(name, table) for name, table in file.links.items()},
            sliders=self.sliders(),
            drive=self.drive(file.drive),
            loads=self.loads(file.loads) if file.loads else Loads(),
            assembly=self.sketch(),
            source=self.source,
            pins=self.pins(),
            motor=self.motor(file.motor) if file.motor else None,
        )

    def check_size(self) -> None:
        links = self.file.links
        if len(links) > MAX_LINKS:
            raise self.error(
                "links",
                tr("there are {count}, and the limit is {max_links}", count=len(links), max_links=MAX_LINKS),
            )
        points = len(self.file.ground) + sum(len(link.points) for link in links.values())
        if points > MAX_POINTS:
            raise self.error(
                "links",
                tr(
                    "there are {points} points in all, and the limit is {max_points}",
                    points=points,
                    max_points=MAX_POINTS,
                ),
            )
        if len(self.file.sliders) > 2 * MAX_LINKS:
            raise self.error(
                "sliders", tr("there are more than the limit of {max_links}", max_links=2 * MAX_LINKS)
            )

    def check_name(self, name: str, field: str) -> None:
        if not 0 < len(name) <= MAX_NAME or not name.isprintable() or "." in name or "/" in name:
            rule = tr("use 1 to {max_name} printable characters, without . or /", max_name=MAX_NAME)
            raise self.error(field, tr("{name!r} cannot be a name; {rule}", name=name[:MAX_NAME], rule=rule))

    def points(self, table: Mapping[str, Vector], field: str) -> dict[str, complex]:
        if not table:
            raise self.error(field, tr("give at least one point, such as A = [0, 0]"))
        for name in table:
            self.check_name(name, field)
        return {name: self.vector(place, "m", f"{field}.{name}") for name, place in table.items()}

    def link(self, name: str, table: LinkTable) -> Link:
        self.check_name(name, "links")
        field = f"links.{name}"
        if name.casefold() == GROUND:
            raise self.error(field, tr("this name is taken; fixed points go in the table [ground]"))
        return Link(
            points=self.points(table.points, f"{field}.points"),
            mass=self.amount(table.mass, "kg", f"{field}.mass"),
            centre=self.vector(table.centre, "m", f"{field}.centre"),
            inertia=self.amount(table.inertia, "kg*m^2", f"{field}.inertia"),
        )

    def sliders(self) -> tuple[Slider, ...]:
        tables = {f"sliders[{number}]": table for number, table in enumerate(self.file.sliders, 1)}
        links = {field: self.link_name(table.link, field) for field, table in tables.items()}
        guides = Counter(links.values())
        sliders = []
        for field, table in tables.items():
            link = links[field]
            on = self.known(table.on, [GROUND, *self.file.links], "body", f"{field}.on")
            if on == link:
                raise self.error(
                    f"{field}.on", tr("{link} cannot slide on itself; name another link or ground", link=link)
                )
            sliders.append(
                Slider(
                    name=link if guides[link] == 1 else f"{link}/{on}",
                    link=link,
                    point=self.point_name(table.point, link, field),
                    on=on,
                    through=self.vector(table.through, "m", f"{field}.through"),
                    angle=self.angle(table.angle, f"{field}.angle"),
                    friction=self.amount(table.friction, "", f"{field}.friction"),
                )
            )
        return tuple(sliders)

    def pins(self) -> dict[str, Bearing]:
        names = [name for name, count in self.point_counts.items() if count > 1]
        return {
            self.known(name, names, tr("pin"), "pins"): Bearing(
                self.amount(table.radius, "m", f"pins.{name}.radius"),
                self.amount(table.friction, "", f"pins.{name}.friction"),
            )
            for name, table in self.file.pins.items()
        }

    def actuator(self, name: str, table: DriveTable) -> Drive:
        links = {slider.name: slider.link for slider in self.sliders()}
        slider = self.known(name, links, tr("sliding link"), "drive.slider")
        return Drive(
            link=links[slider],
            speed=self.number(table.speed, "m/s", "drive.speed"),
            acceleration=self.number(table.acceleration, "m/s^2", "drive.acceleration"),
            start=self.number(table.start, "m", "drive.start"),
            slider=slider,
        )

    def drive(self, table: DriveTable) -> Drive:
        if table.slider is not None and table.link is None:
            return self.actuator(table.slider, table)
        if table.link is None or table.slider is not None:
            raise self.error("drive.link", tr("give either link, for a crank, or slider, for an actuator"))
        link = self.link_name(table.link, "drive")
        if not self.file.links[link].points.keys() & self.file.ground.keys():
            advice = tr("give one of its points the name of a point in [ground]")
            raise self.error(
                "drive.link", tr("{link} is not pinned to the ground; {advice}", link=link, advice=advice)
            )
        return Drive(
            link=link,
            speed=self.number(table.speed, "rad/s", "drive.speed"),
            acceleration=self.number(table.acceleration, "rad/s^2", "drive.acceleration"),
            start=self.angle(table.start, "drive.start"),
        )

    def sketch(self) -> Sketch:
        links = self.file.links
        names = dict.fromkeys(point for link in links.values() for point in link.points) | self.file.ground
        points, angles = {}, {}
        for name, value in self.file.assembly.items():
            field = f"assembly.{name}"
            if isinstance(value, tuple):
                points[self.known(name, names, "point", "assembly")] = self.vector(value, "m", field)
            elif name in names and name not in links:
                raise self.error(field, tr("give the point's rough place as [x, y]"))
            else:
                angles[self.known(name, links, "link", "assembly")] = self.angle(value, field)
        return Sketch(points, angles)
