"""Seeded tests of physics, judged by the strip integrator."""

import numpy as np
import pytest
import random_sections as random
import strips

from armadura import analysis


def on_surface(rng, section, count):
    loads, scale = random.directions(rng, section, count)
    ratios = analysis.utilisation(section, loads)
    return loads[np.isfinite(ratios)] / ratios[np.isfinite(ratios), None], scale


@pytest.mark.parametrize("seed", range(40))
def test_forces_recomputed_from_a_plane_match_the_load(seed):
    rng = np.random.default_rng(seed)
    section = random.section(rng, law=rng.choice(random.RISING + random.DESCENDING), steel="spread")
    loads, scale = on_surface(rng, section, 12)
    loads *= rng.uniform(0, 0.999, (len(loads), 1))
    state = analysis.equilibrium(section, loads)
    assert state.converged.all()
    assert np.abs((analysis.forces(section, state.planes) - loads) / scale).max() < 1e-9
    for plane, load in zip(state.planes[-3:], loads[-3:], strict=True):
        assert np.abs((strips.forces(section, plane) - load) / scale).max() < 1e-9


@pytest.mark.parametrize("seed", range(40))
def test_the_failure_plane_is_at_a_strain_limit_and_on_the_ray(seed):
    rng = np.random.default_rng(100 + seed)
    section = random.section(rng, law=rng.choice((*random.RISING, "block", "aci-block")))
    loads, scale = random.directions(rng, section, 10)
    found = analysis.capacity(section, loads)
    assert np.isfinite(found.utilisation).any()
    for load, ratio, plane in zip(loads, found.utilisation, found.planes, strict=True):
        if np.isfinite(ratio):
            assert np.abs((strips.forces(section, plane) - load / ratio) / scale).max() < 1e-6
            # Steel with no strain limit yields everywhere under a stretch of 100 or so.
            assert strips.strain_ratio(section, plane) == pytest.approx(1, abs=1e-7) or plane[0] < -1


@pytest.mark.parametrize("seed", range(25))
def test_rotating_mirroring_or_moving_changes_nothing(seed):
    rng = np.random.default_rng(200 + seed)
    section = random.section(rng, steel=rng.choice(["spread", "row", "prestressed"]))
    loads = on_surface(rng, section, 20)[0] * 0.6
    angle = rng.uniform(0, 2 * np.pi)
    matrix = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]) * (1, rng.choice([-1, 1]))
    other = random.transformed(section, matrix, rng.uniform(-1e5, 1e5, 2))
    turned = np.column_stack([loads[:, 0], (loads[:, :0:-1] @ matrix.T)[:, ::-1]])
    assert analysis.utilisation(other, turned) == pytest.approx(0.6, rel=1e-6)
    stresses = analysis.equilibrium(section, loads).bar_stress
    assert analysis.equilibrium(other, turned).bar_stress == pytest.approx(stresses, abs=1e-3)


@pytest.mark.parametrize("seed", range(25))
def test_the_tangent_matches_finite_differences(seed):
    rng = np.random.default_rng(300 + seed)
    section = random.section(rng, law=rng.choice(random.RISING + random.DESCENDING))
    size = np.array([1, section.depth, section.width])
    plane = rng.uniform((1e-4, -1e-3, -1e-3), 8e-4) / size
    steps = np.diag(1e-9 / size)
    slopes = (analysis.forces(section, plane + steps) - analysis.forces(section, plane - steps)) / 2e-9 / size
    exact = analysis.tangent(section, plane)[0] / np.outer(size, size)
    assert slopes == pytest.approx(exact, abs=1e-6 * exact.max())


@pytest.mark.parametrize("shape", ["tee", "ell", "rectangle"])
@pytest.mark.parametrize("steel", ["spread", "row", "prestressed"])
def test_no_solve_fails_inside_capacity_and_none_succeeds_beyond(shape, steel):
    rng = np.random.default_rng(400)
    for _ in range(8):
        section = random.section(rng, shape, steel, "parabola")
        loads, _ = on_surface(rng, section, 600)
        assert (loads[:, 0] < 0).sum() > 100
        shares = np.where(np.arange(len(loads)) % 3, rng.uniform(0, 0.999, len(loads)), 0.999)[:, None]
        assert analysis.equilibrium(section, loads * shares).converged.all()
        beyond = analysis.equilibrium(section, loads * 1.001)
        assert not beyond.converged.any()
        assert np.isnan(beyond.planes).all()


def test_a_batch_on_all_cores_equals_one_thread():
    rng = np.random.default_rng(500)
    section = random.section(rng, "tee", "spread")
    loads, _ = random.directions(rng, section, 10_000)
    assert (analysis.utilisation(section, loads) == analysis.utilisation(section, loads, threads=1)).all()
