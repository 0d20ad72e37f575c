import numpy as np
import pytest

from armadura.analysis import InputError, laws

STRAINS = np.linspace(0, 0.0035, 20_001)


@pytest.mark.parametrize("n", [1.4, 1.59, 1.75, 2.0])
def test_parabola_of_any_exponent_stays_within_the_stated_error(n):
    exact = 40 * (1 - np.maximum(1 - STRAINS / 0.0023, 0) ** n)
    assert laws.parabola_rectangle(40, 0.0023, 0.0035, n).stress(STRAINS) == pytest.approx(exact, abs=40e-6)


@pytest.mark.parametrize("k", [1.7, 2.0, 3.0])
def test_sargin_stays_within_the_stated_error(k):
    eta = STRAINS / 0.0022
    law = laws.sargin(38, 0.0022, 0.0035, k)
    assert law.stress(STRAINS) == pytest.approx(38 * (k * eta - eta**2) / (1 + (k - 2) * eta), abs=38e-6)
    assert law.descends


def test_steel_by_points_is_mirrored_and_fails_at_its_last_point():
    law = laws.steel_points([(0.002, 400), (0.02, 490)])
    assert law.stress([-0.011, 0.001]) == pytest.approx([-445, 200])
    assert (law.min_strain, law.prestrain(445)) == pytest.approx((-0.02, 0.011))


@pytest.mark.parametrize("points", [[(0.002, 20), (0.001, 30)], [(0.002, -20)], []])
def test_impossible_points_are_refused(points):
    with pytest.raises(InputError):
        laws.concrete_points(points)
