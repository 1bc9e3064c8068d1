"""Linkages sized to trace a path or to dwell."""

from vlab.drawing.subjects.path_fit import cost_chart, design_film, search_film, target_outline
from vlab.mechanics.synthesis.chebyshev import DwellLinkage, NoSuchLinkage, synthesise
from vlab.mechanics.synthesis.dwell import HALF_TURN, SliderTravel
from vlab.mechanics.synthesis.four_bar import FourBar
from vlab.mechanics.synthesis.path import STATIONS, Ellipse, Fit, PathTask
from vlab.mechanics.synthesis.search import Found, grid_search, optimise

__all__ = [
    "HALF_TURN", "STATIONS", "DwellLinkage", "Ellipse", "Fit", "Found", "FourBar", "NoSuchLinkage",
    "PathTask", "SliderTravel", "cost_chart", "design_film", "grid_search", "optimise", "search_film",
    "synthesise", "target_outline",
]  # fmt: skip
