import math

import numpy as np
import pytest
import random_sections
import strips

from armadura import analysis
from armadura.analysis import Bar, Mdmc, Section, laws, solve


@pytest.mark.parametrize("seed", range(40))
def test_it_carries_what_newton_carries_and_no_overload(seed):
    rng = np.random.default_rng(seed)
    section = random_sections.section(rng, law="sargin" if seed % 5 == 0 else None)
    loads, scale = random_sections.directions(rng, section, 24)
    ratios = analysis.utilisation(section, loads)
    loads = loads[ratios < 1e4] / ratios[ratios < 1e4, None] * rng.uniform(0.02, 1.3, ((ratios < 1e4).sum(), 1))
    newton, mdmc = analysis.equilibrium(section, loads), analysis.equilibrium(section, loads, method="mdmc")
    assert mdmc.converged.tolist() == newton.converged.tolist()
    for load, plane in list(zip(loads[mdmc.converged], mdmc.planes[mdmc.converged], strict=True))[:4]:
        assert strips.forces(section, plane) / scale == pytest.approx(load / scale, abs=1e-6)


BARS = [Bar(x, y, diameter=12.7) for y in (69.9, -69.9) for x in (-44.5, 0, 44.5)]
FARAH = Section(
    analysis.rectangle(127, 177.8),
    laws.farah_huggins(28.83),
    laws.elastic_plastic(391.34),
    BARS,
    displaced_concrete=False,
)
LOAD = (200_613.83, -9.991352e6, 4.996411e6)


def test_table_2_1_of_the_thesis_without_newton(monkeypatch):
    monkeypatch.setattr(solve, "equilibrium_all", None)
    stresses = analysis.equilibrium(FARAH, LOAD, method="mdmc").bar_stress[0]
    assert stresses == pytest.approx([-100.33, -34.36, 31.61, 64.77, 130.74, 196.71], abs=0.15)


def test_the_trace_dips_at_the_true_angle_and_its_curves_pass_through_the_load():
    trace = analysis.mdmc_trace(FARAH, LOAD)
    _, kx, ky = trace.state.planes[0]
    assert trace.angles[np.nanargmin(trace.differences)] == pytest.approx(math.atan2(kx, ky), abs=math.radians(1.5))
    read = [np.interp(math.hypot(kx, ky), trace.curve.curvatures, moments) for moments in trace.curve.forces.T[1:]]
    assert read == pytest.approx(LOAD[1:], rel=2e-3)


def test_coarse_settings_are_close_but_not_exact():
    exact, coarse = (
        analysis.equilibrium(FARAH, LOAD, method=m).planes[0] for m in ("newton", Mdmc(math.radians(1), 20, False))
    )
    assert 1e-5 < np.abs(coarse / exact - 1).max() < 0.04
