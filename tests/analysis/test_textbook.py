"""Published examples and closed forms."""

import numpy as np
import pytest

from armadura import analysis
from armadura.analysis import Bar, InputError, Section, Tendon, laws


def test_lanti_2019_table_2_1():
    bars = [Bar(x, y, diameter=12.7) for y in (69.9, -69.9) for x in (-44.5, 0, 44.5)]
    concrete, steel = laws.farah_huggins(28.83), laws.elastic_plastic(391.34)
    section = Section(analysis.rectangle(127, 177.8), concrete, steel, bars, displaced_concrete=False)
    state = analysis.equilibrium(section, (200_613.83, -9.991352e6, 4.996411e6))
    assert state.bar_stress[0] == pytest.approx([-100.33, -34.36, 31.61, 64.77, 130.74, 196.71], abs=0.15)


def test_gilbert_mickleborough_and_ranzi_2016_example_5_7():
    bars, tendons = [Bar(0, 325, 500), Bar(0, -325, 1000)], [Tendon(0, -200, 750, 1200)]
    steel, strand = laws.elastic_plastic(500), laws.elastic_plastic(1770)
    section = Section(analysis.rectangle(200, 750), laws.linear(40, 30_000), steel, bars, strand, tendons)
    state = analysis.equilibrium(section, (0, 400e6, 0))
    assert state.concrete_stress[0] == pytest.approx(18.0, abs=0.1)
    assert [*state.bar_stress[0], *state.tendon_stress[0]] == pytest.approx([108.1, -45.6, -1216], abs=0.5)


@pytest.mark.parametrize(
    ("law", "fill", "arm"), [(laws.parabola_rectangle(20), 17 / 21, 99 / 238), (laws.block(20), 0.8, 0.4)]
)
def test_a_singly_reinforced_beam_matches_the_closed_form(law, fill, arm):
    section = Section(analysis.rectangle(300, 600), law, laws.elastic_plastic(400), [Bar(0, -250, 1500)])
    x = 600_000 / (fill * 20 * 300)
    assert analysis.utilisation(section, (0, 600_000 * (550 - arm * x), 0)) == pytest.approx(1, rel=1e-9)


def test_pivots_a_and_c_hold():
    bars = [Bar(x, y, 500) for x, y in analysis.perimeter(300, 500, 2, 2)]
    steel = laws.elastic_plastic(500, eps_su=0.01)
    section = Section(analysis.rectangle(400, 600), laws.parabola_rectangle(20), steel, bars)
    found = analysis.capacity(section, [(20 * 238_000 + 2000 * 400, 0, 0), (-1e6, 0, 0), (5e6, 1e8, 0), (0, 1e8, 0)])
    assert found.utilisation[:2] == pytest.approx(1)
    assert found.planes[2] @ (1, 300 - 600 * 3 / 7, 0) == pytest.approx(0.002)
    assert found.steel_strain[3] == pytest.approx(0.01)


def test_plain_concrete_carries_no_tension_and_a_block_gives_no_plane():
    section = Section(analysis.rectangle(400, 600), laws.block(20))
    ratios = analysis.utilisation(section, [(-1, 0, 0), (0, 1e6, 0), (1e6, 4e8, 0), (1e6, 2e8, 0), (0, 0, 0)])
    assert ratios == pytest.approx([np.inf, np.inf, np.inf, 1e6 / (20 * 400 * 200), 0])
    with pytest.raises(InputError, match="failure only"):
        analysis.equilibrium(section, (1e6, 0, 0))
