import numpy as np
import pytest

from armadura import analysis
from armadura.codes import EC2, Basis, Concrete, Steel
from armadura.codes.ec2 import materials

BARS = [analysis.Bar(x, y, diameter=20) for x, y in analysis.perimeter(300, 800, 2, 2)]


@pytest.mark.parametrize(
    ("fck", "row"),
    [
        (30, (2.90, 32.8, 2.16, 3.50, 2.00, 3.50, 2.00, 1.75)),
        (60, (4.35, 39.1, 2.59, 3.02, 2.29, 2.88, 1.59, 1.89)),
        (90, (5.04, 43.6, 2.80, 2.80, 2.60, 2.60, 1.40, 2.30)),
    ],
)
def test_table_3_1_as_structuralcodes_gives_it(fck, row):
    m = materials
    strains = [1000 * f(fck) for f in (m.eps_c1, m.eps_cu1, m.eps_c2, m.eps_cu2)]
    assert (m.fctm(fck), m.ecm(fck) / 1000, *strains, m.exponent(fck), 1000 * m.eps_c3(fck)) == pytest.approx(
        row, rel=3e-3
    )


def test_national_choices_are_arguments():
    code = EC2(gamma_c=1.2, gamma_s=1.0, alpha_cc=0.85)
    assert (code.concrete_law(Concrete(30)).peak, code.steel_law(Steel(500)).peak) == pytest.approx((21.25, 500))


def test_minimum_eccentricity_is_tried_about_each_axis_in_both_senses():
    basis = Basis(Concrete(30), Steel(500), code=EC2())
    design, _ = basis.design_loads(
        basis.section(analysis.rectangle(400, 900), BARS), np.array([[1e6, 0, 0], [-1e6, 0, 0]])
    )
    assert {tuple(row) for row in design[2:] / 1e6} == {(1, 30, 0), (1, -30, 0), (1, 0, 20), (1, 0, -20)}


@pytest.mark.parametrize(
    ("load", "least"),
    [((8e6, 0, 0), 0.1 * 8e6 * 1.15 / 500), ((2e6, 0, 0), 720), ((0, 1e8, 0), 0.26 * 2.8965 / 500 * 400 * 850)],
)
def test_minimum_and_maximum_steel(load, least):
    basis = Basis(Concrete(30), Steel(500), code=EC2())
    rules = basis.area_rules(basis.section(analysis.rectangle(400, 900), BARS), np.array([load], dtype=float))
    assert [rule.limit for rule in rules[:2]] == pytest.approx([least, 14_400], rel=1e-4)
