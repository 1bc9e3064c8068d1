"""The figure. The keys are in exercise.toml."""

from vlab.authoring import BenchState, Circle, Film, Ink, Label, Motion, Shape, Variant, setup_film, tr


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

    return setup_film(v, state, shapes=rollers)
