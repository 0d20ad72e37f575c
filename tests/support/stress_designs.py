"""One random design problem. The design is judged by the chord integrator, and set against brute force."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import brute_force
import numpy as np
import random_sections as random
from stress_solves import REMARK, capacity_faults, random_basis

from armadura import analysis, optim
from armadura.analysis import Bar
from armadura.optim.column_types import choose_types
from armadura.optim.girders import Load, Tendons
from armadura.optim.two_layers import Layers

BEATEN, NONE = "beaten by brute force", f"{REMARK}no design"


def _strength(section):
    return section.concrete.peak * section.gross.area * np.array([1, section.depth, section.width])


def _checked(section, loads):
    loads = np.atleast_2d(loads)
    _, faults = capacity_faults(replace(section, factors=analysis.StrengthFactors()), loads, _strength(section))
    return faults | {"the design fails": analysis.utilisation(section, loads) > 1 + 1e-9}


def layout(rng):
    basis, pattern = random_basis(rng, member="column"), rng.choice(["uniform", "symmetric", "symmetric", "free"])
    b, h = rng.integers(26, 30 if pattern == "free" else 50, 2) * 10.0
    sizes = sorted(rng.choice([16, 20, 25], 2, replace=False).tolist())
    section = basis.section(shape := analysis.rectangle(b, h))
    loads = rng.normal((0.3, 0, 0), (0.25, 0.05, 0.05), (4, 3)) * _strength(section)
    rules = optim.LayoutRules(cover=30, link=10, pattern=pattern, diameters=sizes, max_spacing=200)
    found = optim.layout(section, loads, basis, rules)
    clear = (lambda d: max(40, 1.5 * d)) if basis.code.name.startswith("ACI") else (lambda d: max(d, 25))
    family = [bars for bars, _ in brute_force.rectangles(b, h, pattern, sizes, 30, 10, 200, clear)]
    least = brute_force.cheapest([(sum(bar.area for bar in bars), bars) for bars in family], shape, loads, basis)
    if found.layout is None:
        return {BEATEN: least is not None, NONE: True}
    return _checked(found.verification.section, loads) | {BEATEN: found.layout.total_area > (least or np.inf) + 1e-6}


def _scan(layers, total, load, basis):
    """Whether any share of this much steel passes. Where steel sets φ, a layer is at least one Ø6 or nothing."""
    splits, least = total * np.linspace((0, 1), (1, 0), 41), 28.27 * layers.section.factors.varies
    splits = splits[((splits == 0) | (splits >= least)).all(axis=1)]
    return total > 1 and any(optim.verify(layers.built(areas), load, basis).ok for areas in splits)


def rsd(rng):
    basis = random_basis(rng, limits=rng.random() < 0.5, uniaxial=True)
    section = basis.section(random.outline(rng, rng.choice(["rectangle", "tee", "box"])))
    load = _strength(section) * (rng.choice([0, rng.uniform(-0.1, 0.9)]), rng.uniform(-0.16, 0.16), 0)
    depths = (0.92 * section.depth, 0.07 * section.depth)
    found, layers = optim.rsd(section, load, *depths, basis), Layers(section, *depths)
    if found.status == "infeasible":
        return {BEATEN: any(_scan(layers, r * section.gross.area, load, basis) for r in (0.02, 0.039)), NONE: True}
    return _checked(found.verification.section, load) | {BEATEN: _scan(layers, 0.998 * found.total_area, load, basis)}


def areas(rng):
    basis = random_basis(rng, limits=False)
    shape = random.outline(rng, rng.choice(["rectangle", "ell", "box", "star", "far"]))
    places = random.spots(rng, shape, 6)
    section = basis.section(shape, [Bar(x, y) for x, y in places])
    loads = rng.normal((0.2, 0, 0), (0.2, 0.03, 0.03), (rng.choice([1, 3]), 3)) * _strength(section)
    found = optim.areas(section, loads, basis)
    if found.verification is None or not found.verification.ok:
        return {NONE: True}
    mixes = np.vstack([np.full(len(places), 1 / len(places)), rng.dirichlet(np.full(len(places), 0.4), 60)])
    others = (
        section.with_bars(
            [Bar(x, y, a) for (x, y), a in zip(places, 0.99 * found.total_area * mix, strict=True) if a > 0.01]
        )
        for mix in mixes
        if np.sort(mix)[-2] * found.total_area < 6000  # larger lumps would cover each other's centres
    )
    return _checked(found.verification.section, loads) | {
        BEATEN: found.total_area > 1 and any(analysis.utilisation(other, loads).max() <= 1 for other in others),
        "bound above the result": (found.lower_bound or 0) > found.total_area + 1e-6,
    }


def prestress(rng):
    basis, h = random_basis(rng, rng.choice(["EC2", "EHE-08", "ACI318-19"])), rng.integers(8, 16) * 100.0
    section = basis.section(analysis.tee(rng.uniform(800, 2000), h, rng.uniform(300, 450), 200))
    moments = optim.Moments(*(rng.uniform(1.0, 2.2) * 400 * h**2 * np.array([1, 1.8, 2.1, rng.uniform(3, 5)])))
    settings = {"alpha": 0.9, "beta": 0.76, "dp_max": h - 150, "d": h - 60, "d_top": 50, "dp_step": 50}
    settings |= {"exposure": {"EC2": "XC2", "EHE-08": "IIa"}.get(basis.code.name)}
    prices = optim.Prices(1.0, rng.uniform(1, 4))
    found = optim.prestress(section, basis, moments, prices=prices, **settings)
    if found.best is None:
        return {NONE: True}
    return _checked(found.verification.section, (0, moments.ultimate, 0)) | {
        "a check fails": not all(check.ok for check in found.checks),
        BEATEN: found.frame()["cost"].min() < found.best.cost * (1 - 1e-4),
    }


def beam(rng):
    basis, strain = random_basis(rng, rng.choice(["ACI318-19", "ACI318-14"])), rng.uniform(0.0052, 0.012)
    variant = [{}, {"flange_ratio": 2.5, "hf": 120}, {"steel_ratio": 4}][rng.integers(3)]
    found = optim.ductile_beam(
        basis, h=600, cover=60, span=7000, dead=30, live=rng.uniform(0, 30), strain=strain, **variant
    )
    return _checked(found.verification.section, (0, found.moment * (1 - 1e-7), 0))


def girder(rng):
    basis, span = random_basis(rng, rng.choice(["EC2", "ACI318-19"])), rng.uniform(12e3, 22e3)
    section = basis.section(analysis.rectangle(400, round(span / rng.uniform(14, 18), -1)))
    loads, exposure = (
        [Load(variable, rng.uniform(5, 15)) for variable in (False, True)],
        {"EC2": "XC3"}.get(basis.code.name),
    )
    tendons, prices = Tendons(step=50, duct=60, cover=70, strands_each=7), optim.Prices(0.87, 2.55, anchorage=120)
    member = optim.Girder(
        section,
        basis,
        [span] * rng.integers(1, 3),
        loads,
        exposure=exposure,
        tendons=tendons,
        prices=prices,
        stations=8,
    )
    best = optim.design_girder(member).best
    if best is None:
        return {NONE: True}
    again = optim.check_girder(member, best.strands, best.prestress.control_depths, best.bars, best.links)
    return {"the design fails": not again.ok}


def column_types(rng):
    costs, covers = np.sort(rng.uniform(1, 4, 12)), rng.random((15, 12)) < np.linspace(0.2, 0.95, 12)
    paid, most = np.where(covers, costs, np.inf), int(rng.integers(2, 5))
    least = min(paid[:, chosen].min(axis=1).sum() for chosen in combinations(range(12), most))
    (picks,) = choose_types(costs, covers, np.ones(15), [most])
    if picks is None:
        return {BEATEN: np.isfinite(least), NONE: True}
    return {BEATEN: paid[np.arange(15), picks].sum() > least * (1 + 1e-7), "too many types": len(set(picks)) > most}


KINDS = (*[layout, rsd] * 6, *[areas, prestress] * 2, beam, column_types, column_types, girder)


def trial(seed):
    """The faults of one problem."""
    kind = KINDS[seed % len(KINDS)]
    faults = kind(np.random.default_rng([2, seed]))
    return Counter(f"{kind.__name__}: {name}" for name, rows in faults.items() if np.any(rows))
