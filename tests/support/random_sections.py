"""Seeded random sections and loads, of every awkward kind."""

from dataclasses import replace

import numpy as np
import shapely

from armadura import analysis
from armadura.analysis import Bar, Part, Section, Shape, Tendon, laws

SHAPES = ("rectangle", "tee", "ell", "box", "thin", "star", "circle", "far", "composite")
STEEL = ("spread", "row", "one", "none", "prestressed")
RISING = ("parabola", "high-strength", "bilinear", "linear", "points")
DESCENDING = ("sargin", "farah-huggins")


def concrete_law(rng, kind):
    fc = rng.uniform(12, 50)
    return {
        "parabola": lambda: laws.parabola_rectangle(fc),
        "high-strength": lambda: laws.parabola_rectangle(fc, 0.0024, 0.0027, rng.uniform(1.4, 1.9)),
        "bilinear": lambda: laws.bilinear(fc),
        "linear": lambda: laws.linear(fc, 30_000),
        "points": lambda: laws.concrete_points([(0.0005, 0.5 * fc), (0.0015, 0.9 * fc), (0.003, fc)]),
        "sargin": lambda: laws.sargin(fc, 0.0022, 0.0035, rng.uniform(1.8, 2.6)),
        "farah-huggins": lambda: laws.farah_huggins(fc),
        "block": lambda: laws.block(fc, 0.8, 0.0035, 0.00175),
        "aci-block": lambda: laws.block(fc, rng.uniform(0.65, 0.85), 0.003),
    }[kind]()


def outline(rng, kind):
    b, h = rng.uniform(250, 1500, 2)
    if kind == "tee":
        return analysis.tee(b, h, b * rng.uniform(0.15, 0.6), h * rng.uniform(0.15, 0.4))
    if kind == "ell":
        return analysis.l_shape(b, h, b * rng.uniform(0.15, 0.5), h * rng.uniform(0.15, 0.5))
    if kind == "box":
        return analysis.box(b, h, b * rng.uniform(0.1, 0.3), h * rng.uniform(0.1, 0.3))
    if kind == "thin":
        return analysis.i_shape(2 * b, 4 * h, 60, 70, b, 90)
    if kind == "circle":
        return analysis.hollow_circle(b, b * 0.6) if rng.random() < 0.5 else analysis.circle(b)
    if kind == "star":
        count = rng.integers(5, 12)
        angles = (np.arange(count) + rng.uniform(0, 0.7, count)) * 2 * np.pi / count
        return Shape(np.column_stack([b * np.cos(angles), h * np.sin(angles)]) * rng.uniform(0.3, 1, (count, 1)))
    return analysis.rectangle(b, h).moved(*(rng.uniform(-5e6, 5e6, 2) if kind == "far" else (0, 0)))


def spots(rng, shape, count, level=None):
    core = shape.polygon.buffer(-12)
    left, bottom, right, top = core.bounds
    found = []
    for _ in range(4000):
        if len(found) == count:
            break
        spot = (rng.uniform(left, right), rng.uniform(bottom, top) if level is None else bottom + level)
        if shapely.contains_xy(core, *spot) and all(np.hypot(*np.subtract(spot, other)) > 45 for other in found):
            found.append(spot)
    return found


def section(rng, shape=None, steel=None, law=None):
    """A random section; any of its three kinds may be fixed."""
    shape_kind, steel = shape or rng.choice(SHAPES), steel or rng.choice(STEEL)
    shape = outline(rng, shape_kind)
    law = law or rng.choice(RISING)
    count = {"one": 1, "none": 0}.get(steel, rng.integers(3, 12))
    places = spots(rng, shape, count, 10 if steel == "row" else None)
    share = rng.uniform(0.002, 0.04) * shape.properties.area / max(len(places), 1)
    bars = [Bar(x, y, min(share * rng.uniform(0.5, 1.5), 1250)) for x, y in places]
    tendons = []
    if steel == "prestressed":
        tendons = [Tendon(bar.x, bar.y, bar.area / 3, rng.uniform(600, 1300)) for bar in bars[:2]]
        bars = bars[2:]
    parts = []
    if shape_kind == "composite":
        left, _, right, top = shape.polygon.bounds
        slab = Shape([(2 * left, top), (2 * right, top), (2 * right, top + 150), (2 * left, top + 150)])
        parts = [Part(slab, concrete_law(rng, law))]
    fy, branch = rng.uniform(240, 600), rng.integers(3)
    steel_law = laws.elastic_plastic(fy, 200e3, [None, 0.01, 0.045][branch], 1.08 * fy if branch == 2 else None)
    strand = laws.elastic_plastic(1450, 195e3)
    return Section(shape, concrete_law(rng, law), steel_law, bars, strand, tendons, parts, rng.random() < 0.8)


def directions(rng, section, count):
    """Loads of about the section's strength in every direction, with some on the axes and near the poles."""
    gross = section.gross
    scale = section.concrete.peak * gross.area * np.sqrt([1, gross.Ix / gross.area, gross.Iy / gross.area])
    loads = rng.normal(size=(count, 3)) * scale * (0.5, 0.3, 0.3)
    loads[::7, 1:] *= 10.0 ** rng.uniform(-6, -1, (len(loads[::7]), 1))
    loads[1::9, rng.integers(3)] = 0
    axes = np.vstack([np.eye(3), -np.eye(3)]) * scale
    loads[: len(axes)] = axes[:count]
    return loads, scale


def transformed(section, matrix, shift=(0.0, 0.0)):
    """The section turned or mirrored by a 2×2 matrix, then shifted."""

    def shape(old):
        return Shape(np.array(old.outline) @ matrix.T + shift, [np.array(h) @ matrix.T + shift for h in old.holes])

    def item(old):
        x, y = matrix @ (old.x, old.y) + shift
        return replace(old, x=x, y=y)

    return replace(
        section,
        shape=shape(section.shape),
        bars=[item(bar) for bar in section.bars],
        tendons=[item(tendon) for tendon in section.tendons],
        parts=[Part(shape(part.shape), part.law) for part in section.parts],
    )
