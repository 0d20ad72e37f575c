"""The four numerical campaigns of Lanti Vivas (2019), on any laws.

ω is As·fy/(b·h·fc) and ν is N/(b·h·fc). Each campaign returns its columns by name, with a row for each point.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from ..analysis import (
    Bar,
    Law,
    Mdmc,
    Section,
    State,
    bending_capacity,
    equilibrium,
    moment_curvature,
    perimeter,
    rectangle,
    row,
)
from ..analysis.bars import Position
from ..analysis.failure import failure_planes
from ..analysis.piecewise import Array
from ..codes.biaxial import approximations

WIDTH = 500.0
SHARES = (0.2, 0.4, 0.6, 0.8, 0.95)
"""Of the bending capacity: the growing eccentricities."""
Columns = dict[str, Any]


@dataclass(frozen=True)
class Grid:
    """The laws, and the values of h/b, ω and ν to combine."""

    concrete: Law
    steel: Law
    fc: float
    ratios: Sequence[float]
    omegas: Sequence[float]
    nus: Sequence[float]

    def __iter__(self) -> Iterator[tuple[float, float, float]]:
        return product(self.ratios, self.omegas, self.nus)

    def bar_area(self, ratio: float, omega: float, count: int) -> float:
        """Of each of `count` bars."""
        return omega * self.force(ratio) / self.steel.peak / count

    def force(self, ratio: float) -> float:
        """b·h·fc."""
        return WIDTH**2 * ratio * self.fc

    def section(self, ratio: float, omega: float, places: Sequence[Position]) -> Section:
        """A rectangle with equal bars."""
        bars = [Bar(x, y, self.bar_area(ratio, omega, len(places))) for x, y in places]
        return Section(rectangle(WIDTH, WIDTH * ratio), self.concrete, self.steel, bars)


def _all_round(ratio: float, cover: float, per_side: int) -> list[Position]:
    return perimeter(WIDTH - 2 * cover, WIDTH * ratio - 2 * cover, per_side, per_side)


def _loads(section: Section, axial: float) -> Array:
    """Growing eccentricities along the diagonal, and along the line halfway between it and the x axis."""
    diagonal = math.atan2(section.depth, section.width)
    ways = [(axial, math.sin(angle), math.cos(angle)) for angle in (diagonal, diagonal / 2)]
    loads = np.vstack([load * (1, share, share) for load in bending_capacity(section, ways).loads for share in SHARES])
    return loads[np.isfinite(loads[:, 1])]


def _columns(names: str, rows: Sequence[Sequence[Any]]) -> Columns:
    return {name: np.array([values[i] for values in rows]) for i, name in enumerate(names.split())}


def _turn(one: Array, other: Array) -> Array:
    """The angle between the bending of two sets of planes or loads."""
    return np.abs(np.angle((one[:, 2] + 1j * one[:, 1]) / (other[:, 2] + 1j * other[:, 1])))


def mdmc_against_newton(grid: Grid) -> Columns:
    """Section 3.4.4: four bars on each of two faces, two diameters from them. Differences are of corner strains."""
    rows = []
    for ratio, omega, nu in grid:
        cover = min(4 * math.sqrt(grid.bar_area(ratio, omega, 8) / math.pi), 0.3 * WIDTH)
        x, y = WIDTH / 2 - cover, WIDTH * ratio / 2 - cover
        section = grid.section(ratio, omega, [*row((-x, y), (x, y), 4), *row((-x, -y), (x, -y), 4)])
        loads = _loads(section, nu * grid.force(ratio))
        states = [equilibrium(section, loads, method=m) for m in ("newton", "mdmc", Mdmc(math.radians(1), 20, False))]
        newton, refined, coarse = (state.strain(section.shape.outline) for state in states)
        size, planes = np.abs(newton).max(axis=1), states[0].planes
        figures = (np.abs(refined - newton).max(axis=1) / size, np.abs(coarse - newton).max(axis=1) / size)
        rows += [
            (ratio, omega, nu, *rest)
            for rest in zip(*figures, _turn(states[2].planes, planes), _turn(planes, loads), strict=True)
        ]
    return _columns("ratio omega nu refined coarse coarse_angle turn", rows)


def perpendicular_axis(grid: Grid) -> Columns:
    """Chapter 5: stresses with the neutral axis held square to the moment, less the true ones. Cover is 0.15·b."""
    rows = []
    for ratio, omega, nu in grid:
        section = grid.section(ratio, omega, _all_round(ratio, 0.15 * WIDTH, 6))
        for load in _loads(section, nu * grid.force(ratio)):
            curve = moment_curvature(section, load[0], math.atan2(load[1], load[2]), points=400)
            rising = slice(int(np.argmax(curve.moments)) + 1)
            plane = [np.interp(math.hypot(*load[1:]), curve.moments[rising], part[rising]) for part in curve.planes.T]
            held = State(section, np.array([plane]), np.ones(1, dtype=bool))
            true = equilibrium(section, load)
            steel = held.bar_stress.min() - true.bar_stress.min()
            concrete = held.concrete_stress - true.concrete_stress
            rows.append((ratio, omega, nu, _turn(true.planes, load[None])[0], abs(steel), abs(concrete[0])))
    return _columns("ratio omega nu turn steel concrete", rows)


def approximations_compared(grid: Grid) -> Columns:
    """Section 2.5: each method's error, with bars all round at 0.1·b from the faces.

    The thesis tries the diagonal, where half the methods are exact by construction; halfway to it is added.
    """
    rows = []
    for ratio, omega, nu in grid:
        section = grid.section(ratio, omega, _all_round(ratio, 0.1 * WIDTH, 10))
        force = grid.force(ratio)
        for direction in (math.pi / 4, math.pi / 8):
            load = bending_capacity(section, (nu * force, ratio, math.tan(direction))).loads[0]
            estimates = approximations(section, load * (1, 0.8, 0.8)) if np.isfinite(load).all() else []
            rows += [(ratio, omega, nu, direction, e.method, e.error) for e in estimates]
    return _columns("ratio omega nu direction method error", rows)


def strain_limit_contour(section: Section, axial: float, angles: Array) -> Array:
    """(Mx, My) where the concrete reaches its strain limit, for each angle of the neutral axis from the x axis."""
    low, high = np.full(len(angles), -1.0), np.full(len(angles), 2.0)
    for depth in np.linspace(2, -1, 61):  # the first crossing, since a descending law has two
        enough = failure_planes(section.model, np.pi / 2 - angles, depth).forces[:, 0] >= axial
        low, high = np.where(enough, depth - 0.05, low), np.where(enough, depth, high)
    for _ in range(36):
        enough = failure_planes(section.model, np.pi / 2 - angles, middle := (low + high) / 2).forces[:, 0] >= axial
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    forces = failure_planes(section.model, np.pi / 2 - angles, high).forces
    return np.where(np.abs(forces[:, :1] - axial) < 1e-6 * section.gross.area, forces[:, 1:], np.nan)


def concave_contours(grid: Grid) -> Columns:
    """Annex II: 36 bars at 0.1·b from the faces; μx = Mx/(b·h²·fc) and μy = My/(b²·h·fc), at the strain limit."""
    rows, angles = [], np.radians(np.arange(181) / 2)
    for ratio, omega, nu in grid:
        section = grid.section(ratio, omega, _all_round(ratio, 0.1 * WIDTH, 10))
        force = grid.force(ratio)
        reduced = strain_limit_contour(section, nu * force, angles) / (force * WIDTH * np.array([ratio, 1]))
        radii = np.hypot(*reduced.T)
        top = int(np.argmax(np.nan_to_num(radii).round(9)))
        rows.append((ratio, omega, nu, radii[0], radii[-1], angles[top], radii[top], reduced))
    return _columns("ratio omega nu mu_x mu_y angle mu_max contour", rows)
