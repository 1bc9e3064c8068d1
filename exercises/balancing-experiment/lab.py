"""The gauges at the bearings, the influences, and the figure."""

import cmath
import math

from vlab.authoring import (
    BenchState,
    Box,
    Circle,
    Film,
    Frame,
    Ink,
    Label,
    Line,
    Pin,
    Pivot,
    Scene,
    Shape,
    Variant,
    dial,
    dynamics,
    tr,
)

SPEED = 100
"""In rad/s."""
SHAFT, INSET = 4.0, 0.9
"""In radii, as drawn."""


def read(v: Variant) -> dict[str, float]:
    g = v.givens
    masses = [
        cmath.rect(g.left_size, g.left_way) + cmath.rect(g.left, g.left_at),
        cmath.rect(g.right_size, g.right_way) + cmath.rect(g.right, g.right_at),
    ]
    a, b = _on_bearings(v, masses)
    return {"a_x": a.real, "a_y": a.imag, "b_x": b.real, "b_y": b.imag}


def _on_bearings(v: Variant, masses: list[complex]) -> list[complex]:
    """A bearing takes the opposite of the force that would balance the rotor in its plane."""
    g = v.givens
    return [
        -one * g.reach * SPEED**2
        for one in dynamics.two_plane_balance(masses, [g.inset, 1 - g.inset], (0, 1))
    ]


def key(v: Variant) -> dict[str, float]:
    near, far = _on_bearings(v, [1, 0])
    return {"near": near.real, "far": far.real}


def accept(v: Variant) -> bool:
    """Keep a far plane that matters to the mass in L, and unbalances of like size."""
    g, values = v.givens, read(v)
    alone = abs(complex(values["a_x"], values["a_y"])) / key(v)["near"]
    return abs(alone / g.left_size - 1) > 0.09 and 0.5 < g.left_size / g.right_size < 2


def figure(v: Variant, state: BenchState) -> Film:
    """The rotor from the side and a little from its end, so that each plane shows as an ellipse."""
    g = v.givens

    def on_plane(x: float, angle: float) -> complex:
        return complex(x + 0.35 * math.cos(angle), math.sin(angle))

    fixed: list[Shape] = [Line([0, SHAFT], Ink.DRIVE), Label(0j, "A", toward=-1), Label(SHAFT, "B", toward=1)]
    fixed += (shape for x in (0j, SHAFT + 0j) for shape in (Pivot(x), *dial(x, 1j, 6, tr("Gauge"))))
    planes = ((INSET, "L", g.left, g.left_at), (SHAFT - INSET, "R", g.right, g.right_at))
    for x, name, *_ in planes:
        fixed += (
            Line([on_plane(x, step * math.tau / 24) for step in range(25)], Ink.LINK, thin=True),
            Label(x - 1j, name, toward=-1j),
        )

    def frame(degrees: float) -> Frame:
        shapes, turned = list(fixed), math.radians(degrees)
        for x, _, mass, angle in planes:
            shapes.append(Line([x, on_plane(x, turned)], Ink.CONSTRUCTION))
            if mass:
                at = on_plane(x, turned + angle)
                shapes += (
                    Circle(at, 0.6 * mass ** (1 / 3), Ink.FORCE),
                    Pin(at, Ink.FORCE),
                    Label(at, f"{1000 * mass:g} g", Ink.FORCE, toward=SHAFT / 2 - x),
                )
        return Frame([Scene(shapes, Box(-0.6 - 1.4j, SHAFT + 0.6 + 1.5j))])

    return Film(frame, home=60)
