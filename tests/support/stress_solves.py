"""One random section under many loads, with every answer judged by the chord integrator."""

from collections import Counter

import chords
import numpy as np
import random_sections as random
from judge import REMARK, TOLERANCE, capacity_faults, design_utilisation, nominal

from armadura import analysis, codes

LAWS = (*random.RISING, *random.DESCENDING, "block", "aci-block")


def random_basis(rng, code=None, **more):
    code = codes.CODES[code or rng.choice(list(codes.CODES))]()
    strand = codes.Strand(fpu=1860, area=140, stress=1350)
    fy = 420 if code.name.startswith("ACI") else rng.choice([400, 500])
    fc = float(rng.choice([25, 30, 40, 55, 70]))
    return codes.Basis(codes.Concrete(fc, fc_transfer=0.8 * fc), codes.Steel(fy), strand, code, **more)


def random_section(rng):
    """A section, and its basis if it has a code."""
    section = random.section(rng, law=rng.choice(LAWS))
    if rng.random() < 0.6:
        return section, None
    basis = random_basis(rng)
    parts = [analysis.Part(p.shape, basis.code.concrete_law(codes.Concrete(25))) for p in section.parts]
    return basis.section(section.shape, section.bars, section.tendons, parts, section.displaced_concrete), basis


def _equilibrium_faults(section, loads, scale, ratios, method):
    state = analysis.equilibrium(section, loads, method=method)
    # Utilisation is measured at the strain limits. A descending law can carry more before it reaches them: such a
    # plane is judged below like any other, and the load is counted apart.
    # So is a load that has a plane, but passes a limit as it grows.
    beyond = state.converged & (ratios > 1 + TOLERANCE)
    sooner = analysis.equilibrium(section, loads * ((1 + 1e-5) / np.where(beyond, ratios, 1))[:, None]).converged
    overloads = beyond & sooner & (not section.concrete.descends)
    faults = {
        "failed inside capacity": ~state.converged & (ratios < 1 - TOLERANCE),
        "overload passed": overloads,
    }
    if method == "newton":
        faults |= {
            f"{REMARK}has a plane at a utilisation above {u}": beyond & (ratios > u) for u in (1, 1.02, 1.1, 1.5)
        }
    if state.converged.any():
        planes = state.planes[state.converged]
        error = np.abs((chords.forces(section, planes) - loads[state.converged]) / scale).max(axis=1)
        faults["plane out of equilibrium"] = ~(error <= TOLERANCE)
        faults["plane beyond the limits"] = chords.strain_ratios(section, planes) > 1 + TOLERANCE
    return {f"{method}: {name}": rows for name, rows in faults.items()}


def _lost_on_the_way(section, loads, ratios, rng):
    """Under net tension a growing load can pass a limit and come back, so try many shares of each capacity."""
    pulled = (loads[:, 0] < 0) & np.isfinite(ratios) & (ratios > 0)
    full = loads[pulled] / ratios[pulled, None]
    steps = (full[:, None] * rng.uniform(0.7, 0.9999, (len(full), 40, 1))).reshape(-1, 3)
    lost = steps[~analysis.equilibrium(section, steps).converged]
    return analysis.utilisation(section, lost) < 1 - TOLERANCE


def trial(seed, count=500):
    """The number of loads with each kind of fault."""
    rng = np.random.default_rng([1, seed])
    design, basis = random_section(rng)
    section = nominal(design)
    loads, scale = random.directions(rng, section, count)
    first = analysis.utilisation(section, loads)
    shares = rng.choice([0, 1e-6, 0.999, 1.001, 10, np.nan], count, p=[0.01, 0.02, 0.15, 0.15, 0.02, 0.65])
    shares = np.where(np.isnan(shares), rng.uniform(0, rng.choice([1, 1, 10], count)), shares)
    loads *= (shares / np.where(np.isfinite(first) & (first > 0), first, 1))[:, None]
    ratios, faults = capacity_faults(section, loads, scale)
    expected = design_utilisation(design, loads, basis)
    faults["wrong φ or axial cap"] = ~np.isclose(analysis.utilisation(design, loads), expected, rtol=TOLERANCE, atol=0)
    if not section.concrete.block_ratio:
        faults |= _equilibrium_faults(section, loads, scale, ratios, "newton")
        faults |= _equilibrium_faults(section, loads[:12], scale, ratios[:12], "mdmc")
        faults["failed on the way to capacity"] = _lost_on_the_way(section, loads, ratios, rng)
    return +Counter({name: int(rows.sum()) for name, rows in faults.items()})
