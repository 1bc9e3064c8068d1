"""Many small linear systems at once."""

from contextlib import suppress

import numpy as np

from vlab.mechanics.plane import Reals


def solve_each(matrices: Reals, vectors: Reals) -> Reals:
    """One linear system a row. A singular one gives NaN, and does not stop the rest."""
    return solve_columns(matrices, vectors[..., None])[..., 0]


def solve_columns(matrices: Reals, columns: Reals) -> Reals:
    """The same, with several right-hand sides for each system."""
    with suppress(np.linalg.LinAlgError):
        return np.asarray(np.linalg.solve(matrices, columns), float)
    with np.errstate(invalid="ignore"):
        regular = np.abs(np.linalg.det(matrices)) > 0
    answers = np.full_like(columns, np.nan)
    answers[regular] = np.linalg.solve(matrices[regular], columns[regular])
    return answers
