import numpy as np
import pytest

from vlab.errors import InputError
from vlab.mechanics.dynamics.balancing import two_plane_balance


@pytest.mark.parametrize(("place", "masses"), [(10, (-96, -24)), (-10, (-144, 24))])
def test_bevans_mass_between_the_planes_and_outside_them(place, masses):
    # Bevan, The Theory of Machines, chapter 14, example 1: 200 lb at 9 in, balanced at 15 in.
    found = two_plane_balance([200 * 9], [place], (0, 50))
    assert [one / 15 for one in found] == pytest.approx(masses)


@pytest.mark.parametrize("seed", range(20))
def test_no_force_is_left_and_no_couple_about_any_place(seed):
    dice = np.random.default_rng(seed)
    unbalances, (*places, left, right, about) = dice.normal(size=(5, 2)) @ [1, 1j], dice.normal(size=8)
    whole = np.array([*unbalances, *two_plane_balance(list(unbalances), places, (left, right))])
    arms = np.array([*places, left, right]) - about
    assert (whole.sum(), whole @ arms) == pytest.approx((0, 0), abs=1e-9)


def test_one_plane_twice_is_refused():
    with pytest.raises(InputError, match="apart"):
        two_plane_balance([1], [0], (2, 2))
