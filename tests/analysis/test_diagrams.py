import math
from dataclasses import replace

import numpy as np
import pytest
import random_sections

from armadura import analysis
from armadura.analysis import Bar, InputError, Section, StrengthFactors, laws


@pytest.mark.parametrize("seed", range(40))
def test_every_point_has_utilisation_one(seed):
    rng = np.random.default_rng(seed)
    section = random_sections.section(rng, law={0: "sargin", 1: "block"}.get(seed % 5))
    if seed % 3 == 0:
        section = replace(section, factors=StrengthFactors(0.65, 0.9, axial_cap=0.8))
    direction = rng.uniform(0, 7)
    curve, whole = analysis.interaction(section, direction, 40), analysis.surface(section, 6, 12)
    assert curve.loads[:, 1:] @ (math.cos(direction), -math.sin(direction)) == pytest.approx(0, abs=1e-3)
    assert len(whole.loads) >= 48
    for diagram in (curve, whole):
        assert analysis.utilisation(section, diagram.loads) == pytest.approx(1, abs=1e-6)


BEAM = Section(
    analysis.rectangle(300, 500),
    laws.linear(60, 30_000),
    laws.elastic_plastic(400),
    [Bar(0, -200, 1000)],
    displaced_concrete=False,
)


def test_the_marks_of_an_elastic_beam():
    curve, n = analysis.moment_curvature(BEAM, tensile_strength=3), 20 / 3
    drop = n * 1000 * 200 / (150_000 + n * 1000)
    inertia = 300 * 500**3 / 12 + 150_000 * drop**2 + n * 1000 * (200 - drop) ** 2
    x = (math.sqrt((n * 1000) ** 2 + 2 * 300 * n * 1000 * 450) - n * 1000) / 300
    depth = 400_000 / (30 * 300)
    expected = [3 * inertia / (250 - drop), 400_000 * (450 - x / 3), 400_000 * (450 - depth / 3)]
    assert list(curve.marks) == ["cracking", "yield", "failure"]
    assert curve.moments[list(curve.marks.values())] == pytest.approx(expected)
    assert curve.curvatures[-1] == pytest.approx(0.002 / depth)
    assert len(curve.frame()) == 50


@pytest.mark.parametrize("seed", range(16))
def test_a_curve_at_a_fixed_moment_direction_ends_on_the_surface(seed):
    rng = np.random.default_rng(seed)
    section, direction = random_sections.section(rng, steel="prestressed" if seed % 2 else "row"), rng.uniform(0, 7)
    axial = 0.15 * section.concrete.peak * section.gross.area
    if analysis.utilisation(section, (axial, 0, 0))[0] > 1:
        with pytest.raises(InputError):
            analysis.moment_curvature(section, axial, direction, hold="moment")
        return
    curve = analysis.moment_curvature(section, axial, direction, hold="moment")
    size = curve.moments[-1]
    assert curve.forces[:, 0] == pytest.approx(axial)
    assert curve.forces[:, 1:] @ (math.cos(direction), -math.sin(direction)) == pytest.approx(0, abs=1e-7 * size)
    assert curve.moments[0] == pytest.approx(0, abs=1e-6 * size)
    assert analysis.utilisation(section, curve.forces[-1]) == pytest.approx(1, abs=1e-6)


def test_too_great_a_force_has_no_contour_and_no_curve():
    assert len(analysis.contour(BEAM, 1e8).loads) == 0
    with pytest.raises(InputError, match="axial force"):
        analysis.moment_curvature(BEAM, 1e8)
