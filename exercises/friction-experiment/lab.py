"""The figure. The keys are in exercise.toml."""

from vlab.authoring import (
    Arrow,
    BenchState,
    Circle,
    Film,
    Ink,
    Label,
    Marks,
    Motion,
    Shape,
    Variant,
    setup_film,
    tr,
)


def figure(v: Variant, state: BenchState) -> Film:
    size = 0.05 * v.givens.rod

    def rollers(pose: Motion) -> list[Shape]:
        under = pose.points["B"].position.item(0) - 2j * size
        wheels: list[Shape] = [Circle(under + side * size, 0.6 * size, Ink.OTHER) for side in (-1, 1)]
        return (
            [*wheels, Label(under - 1j * size, tr("rollers"), Ink.OTHER, toward=-1j)]
            if v.givens.guide
            else []
        )

    def load(pose: Motion) -> Marks:
        slider = pose.points["B"].position.item(0)
        return {"force": [Arrow(slider + 8 * size, slider + 2.4 * size)]}

    return setup_film(v, state, load, rollers)
