"""What a lab's lab.py and bench.py import. These names are public, and stay in every later release."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from vlab.errors import InputError
from vlab.labs.bench.table import Column, Table
from vlab.labs.format.givens import Givens
from vlab.labs.variants.dealing import Dice
from vlab.labs.variants.variant import Design, Trial, Variant
from vlab.mechanics.limits import require_positive
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.linkage.special_points import RodBalance, special_points
from vlab.mechanics.linkage.structure import Group, roman
from vlab.mechanics.plane import Flags, Reals, cross, dot, unit
from vlab.mechanics.strokes import time_ratio
from vlab.messages import listed, tr

if TYPE_CHECKING:
    from vlab.drawing.chart import Axis, Chart, Rule, Series
    from vlab.drawing.scene import (
        Angle,
        Arrow,
        Axes,
        Block,
        Box,
        Circle,
        Cross,
        Dots,
        Film,
        Fine,
        Frame,
        Ink,
        Label,
        Length,
        Line,
        Pin,
        Pivot,
        Scene,
        Shape,
        Spare,
        Turn,
        Vector,
        Wall,
    )
    from vlab.drawing.subjects.linkage import (
        linkage_box,
        linkage_film,
        linkage_shapes,
        polygon_film,
        pose_film,
    )
    from vlab.labs.bench.marks import Marks, linkage_marks, marked
    from vlab.labs.bench.setup import dial, setup_film
    from vlab.labs.bench.standard import answer_plot, linkage_view, polygons_view
    from vlab.labs.bench.views import Bench, BenchState, Control, FigureView, PlotView, TableView

__all__ = [
    "Angle", "Arrow", "Axes", "Axis", "Bench", "BenchState", "Block", "Box", "Chart", "Circle", "Column",
    "Control", "Cross", "Design", "Dice", "Dots", "FigureView", "Film", "Fine", "Flags", "Frame", "Givens",
    "Group", "Ink", "InputError", "Label", "Length", "Line", "Marks", "Mechanism", "Motion", "Pin", "Pivot",
    "PlotView", "Reals", "RodBalance", "Rule", "Scene", "Series", "Shape", "Spare", "Table", "TableView",
    "Trial", "Turn", "Variant", "Vector", "Wall", "answer_plot", "cams", "cross", "dial", "differences",
    "dot",
    "dynamics", "gearing", "linkage_box", "linkage_film", "linkage_marks", "linkage_shapes", "linkage_view",
    "listed", "marked", "polygon_film", "polygons_view", "pose_film", "require_positive", "roman",
    "setup_film", "special_points", "synthesis", "time_ratio", "tr", "unit",
]  # fmt: skip
_SUBJECTS = ("cams", "differences", "dynamics", "gearing", "synthesis")
_FOR_BENCHES = (
    "drawing.scene",
    "drawing.chart",
    "drawing.subjects.linkage",
    "labs.bench.views",
    "labs.bench.marks",
    "labs.bench.standard",
    "labs.bench.setup",
)


def __getattr__(name: str) -> Any:
    """A subject's module, such as `cams`, or what draws. Marking need not wait for these to load."""
    if name not in __all__:
        raise AttributeError(f"module 'vlab.authoring' has no attribute {name!r}")
    if name in _SUBJECTS:
        return import_module(f"{__name__}.{name}")
    modules = (import_module(f"vlab.{module}") for module in _FOR_BENCHES)
    return next(getattr(module, name) for module in modules if hasattr(module, name))


def __dir__() -> list[str]:
    return list(__all__)
