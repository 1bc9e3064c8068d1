"""A plot as data. Values are in the units that the axes name."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from vlab.drawing.scene import Ink


@dataclass(frozen=True)
class Axis:
    """A plot's axis. Its `limits`, and the values on it, are in `unit`."""

    label: str
    unit: str = ""
    limits: tuple[float, float] | None = None
    log: bool = False


@dataclass(frozen=True)
class Series:
    """A curve, or separate marks. A value that is not finite leaves a gap."""

    label: str
    x: ArrayLike
    y: ArrayLike
    ink: Ink = Ink.OUTPUT
    marks: bool = False
    sign: Literal["", "cross", "dot", "diamond"] = ""
    """What the marks are drawn as. Without one, the renderer chooses."""

    @property
    def identity(self) -> tuple[str, Ink, bool]:
        """What series share when they are parts of one thing, with one look and one line in the legend."""
        return self.label, self.ink, self.marks


@dataclass(frozen=True)
class Rule:
    """A straight reference line: upright at `x`, or level at `y`."""

    label: str = ""
    x: float | None = None
    y: float | None = None
    ink: Ink = Ink.CONSTRUCTION


@dataclass(frozen=True)
class Chart:
    """A plot of curves against one x axis. Values are in the units of their axes.

    >>> travel = Series("s", [0, 90, 180], [0, 46, 80])
    >>> chart = Chart("Travel", Axis("φ", "deg"), Axis("s", "mm"), [travel], [Rule("your angle", x=30)])
    """

    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    rules: Sequence[Rule] = ()

    def keyed(self) -> list[int]:
        """Which series the legend lists. An only one needs no key if the axis or the title names it."""
        if len(self.series) == 1 and self.series[0].label in (self.y.label, self.title):
            return []
        return list({one.identity: index for index, one in enumerate(self.series) if one.label}.values())
