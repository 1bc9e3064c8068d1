"""The tables of a mechanism file, as they are written."""

from msgspec import Struct

FORMAT = 1

Number = float | str
Vector = tuple[Number, Number]


class FileTable(Struct, forbid_unknown_fields=True):
    pass


class LinkTable(FileTable):
    points: dict[str, Vector]
    mass: Number = 0.0
    centre: Vector = (0.0, 0.0)
    inertia: Number = 0.0


class SliderTable(FileTable):
    link: str
    point: str
    on: str
    through: Vector = (0.0, 0.0)
    angle: Number = 0.0
    friction: Number = 0.0


class PinTable(FileTable):
    radius: Number
    friction: Number


class DriveTable(FileTable):
    speed: Number
    link: str | None = None
    slider: str | None = None
    acceleration: Number = 0.0
    start: Number = 0.0


class TorqueTable(FileTable):
    link: str
    value: Number | None = None
    table: tuple[tuple[Number, Number], ...] | None = None


class ForceTable(FileTable):
    link: str
    point: str
    value: Vector | None = None
    table: tuple[tuple[Number, Number, Number], ...] | None = None


class SpringTable(FileTable):
    between: tuple[str, str]
    stiffness: Number
    free_length: Number
    damping: Number = 0.0


class MotorTable(FileTable):
    curve: tuple[tuple[Number, Number], ...]
    inertia: Number = 0.0


class LoadsTable(FileTable):
    gravity: Number = 0.0
    torques: tuple[TorqueTable, ...] = ()
    forces: tuple[ForceTable, ...] = ()
    springs: tuple[SpringTable, ...] = ()


class MechanismFile(FileTable):
    ground: dict[str, Vector]
    links: dict[str, LinkTable]
    drive: DriveTable
    format: int = FORMAT
    name: str = ""
    description: str = ""
    sliders: tuple[SliderTable, ...] = ()
    assembly: dict[str, Vector | Number] = {}
    loads: LoadsTable | None = None
    pins: dict[str, PinTable] = {}
    motor: MotorTable | None = None
