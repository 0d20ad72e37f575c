"""A quick slice of the campaign in stress.py, with the seeds that have shown faults."""

import chords
import numpy as np
import pytest
import stress_designs
import stress_solves
import strips

MDMC_AT_ZERO_LOAD, MDMC_ON_ONE_BAR, FOLD_IN_TENSION = 32, 17, 552
NUMPY_DEPTH, EMPTY_PLACES_LOWER_PHI = 13, 314


def faults(found):
    return {name: count for name, count in found.items() if stress_solves.REMARK not in name}


@pytest.mark.parametrize("seed", [*range(16), MDMC_AT_ZERO_LOAD, MDMC_ON_ONE_BAR, FOLD_IN_TENSION])
def test_solves(seed):
    assert faults(stress_solves.trial(seed)) == {}


@pytest.mark.parametrize("seed", sorted({*range(len(stress_designs.KINDS)), NUMPY_DEPTH, EMPTY_PLACES_LOWER_PHI}))
def test_designs(seed):
    assert faults(stress_designs.trial(seed)) == {}


@pytest.mark.parametrize("seed", range(10))
def test_the_two_judges_agree(seed):
    rng = np.random.default_rng(seed)
    section = stress_solves.random_section(rng)
    size = np.array([1, section.depth, section.width])
    planes = rng.uniform(-1e-3, 1e-3, (4, 3)) / size
    expected = np.array([strips.forces(section, plane) for plane in planes]) / size
    assert chords.forces(section, planes) / size == pytest.approx(expected, abs=1e-7 * np.abs(expected).max())


def test_the_judge_notices_a_wrong_capacity(monkeypatch):
    true = stress_solves.analysis.capacity

    def generous(section, loads):
        found = true(section, loads)
        found.utilisation[:] *= 0.9999
        return found

    monkeypatch.setattr(stress_solves.analysis, "capacity", generous)
    assert "failure plane off the ray" in stress_solves.trial(0)
