import math

import numpy as np
import pytest

from armadura import analysis
from armadura.analysis import Bar, InputError, Section, Shape, laws

CONCRETE, STEEL = laws.linear(30, 30_000), laws.elastic_plastic(500, 210_000)


@pytest.mark.parametrize(
    ("shape", "area", "inertia"),
    [
        (analysis.rectangle(300, 500), 150_000, 300 * 500**3 / 12),
        (analysis.circle(600), math.pi * 300**2, math.pi * 300**4 / 4),
        (analysis.hollow_circle(600, 400), math.pi * (300**2 - 200**2), math.pi * (300**4 - 200**4) / 4),
        (analysis.box(800, 600, 100, 150), 800 * 600 - 600 * 300, (800 * 600**3 - 600 * 300**3) / 12),
        (analysis.i_shape(400, 600, 100, 100), 120_000, (400 * 600**3 - 300 * 400**3) / 12),
        (analysis.tee(600, 400, 200, 100), 120_000, 600e6 / 12 + 200 * 27e6 / 12 + 120_000 * 100**2),
        (analysis.l_shape(600, 400, 200, 100), 120_000, 600e6 / 12 + 200 * 27e6 / 12 + 120_000 * 100**2),
    ],
)
def test_named_shapes_match_closed_forms(shape, area, inertia):
    assert shape.properties.area == pytest.approx(area, rel=1e-12)
    assert shape.properties.Ix == pytest.approx(inertia, rel=1e-7)


def test_winding_closing_point_and_origin_do_not_matter():
    corners = np.array([(0, 0), (0, 300), (400, 0), (0, 0)]) + 7e8
    found = Shape(corners).properties
    assert (found.area, found.Ix, found.Ixy) == pytest.approx((60_000, 400 * 300**3 / 36, -((400 * 300) ** 2) / 72))


def test_transformed_section_counts_steel_net_of_the_concrete_it_displaces():
    section = Section(analysis.rectangle(200, 500), CONCRETE, STEEL, [Bar(0, -200, 1000)])
    found, drop = section.transformed(), 6000 * 200 / 106_000
    inertia = 200 * 500**3 / 12 + 100_000 * drop**2 + 6000 * (200 - drop) ** 2
    assert (found.area, found.y, found.Ix) == pytest.approx((106_000, -drop, inertia))


@pytest.mark.parametrize(
    ("outline", "holes", "message"),
    [
        ([(0, 0), (9, 9), (9, 0), (0, 9)], [], "crosses"),
        ([(0, 0), (1, 1), (2, 2)], [], "no area"),
        ([(0, 0), (9, 0), (0, math.nan)], [], "finite"),
        ([(0, 0), (9, 0), (0, 9)], [[(8, 8), (9, 8), (9, 9)]], "hole 1 is not wholly inside"),
    ],
)
def test_impossible_outlines_are_refused(outline, holes, message):
    with pytest.raises(InputError, match=message):
        Shape(outline, holes)


@pytest.mark.parametrize(
    ("bars", "message"),
    [
        ([Bar(0, 0, diameter=20)], "bar 1 lies outside"),
        ([Bar(395, 0, diameter=20)], "bar 1 sticks out"),
        ([Bar(350, 0, diameter=20), Bar(350, 19, diameter=20)], "bar 1 overlaps bar 2"),
    ],
)
def test_misplaced_bars_are_refused(bars, message):
    with pytest.raises(InputError, match=message):
        Section(analysis.box(800, 600, 100, 150), CONCRETE, STEEL, bars)
