"""The classical approximations of biaxial strength, beside the exact one (after Lanti Vivas 2019, chapter 2).

What their authors read from charts is computed here with the section's own laws, so each error is the method's alone.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..analysis import InputError, Section, bending_capacity, utilisation
from ..analysis.batch import as_rows
from ..analysis.bending import bend
from ..analysis.failure import failure_planes
from ..analysis.piecewise import Array

BRESLER_EXPONENT = 1.5
"""His tests gave 1.15 to 1.55."""


class Estimate(NamedTuple):
    """A capacity by one method."""

    method: str
    moment: float
    """At the load's N and in the direction of its moment; for Chen and Shoraka, the Mx at its N and My."""
    exact: float
    basis: str = ""
    """The figures that stand for the author's chart."""

    @property
    def error(self) -> float:
        """As a share of the exact capacity; positive overstates it."""
        return self.moment / self.exact - 1

    @property
    def unsafe(self) -> bool:
        """Whether it overstates the capacity."""
        return self.error > 1e-6


def _uncapped(section: Section) -> Section:
    return replace(section, factors=replace(section.factors, axial_cap=None)) if section.factors.axial_cap else section


def _inverse_strengths(section: Section, rays: ArrayLike) -> Array:
    """1/P along each ray (1, ey, ex)."""
    return utilisation(section, section.gross.area * np.array(rays)) / section.gross.area


def reciprocal_load(section: Section, ex: float, ey: float) -> tuple[float, float, float, float]:
    """Bresler's P0, the strengths at each eccentricity alone, and his estimate at both. No axial cap applies."""
    inverses = _inverse_strengths(_uncapped(section), [(1, 0, 0), (1, 0, ex), (1, ey, 0)])
    p0, px, py = (1 / inverses).tolist()
    return p0, px, py, float(1 / (inverses[1] + inverses[2] - inverses[0]))


def _by_reciprocal_load(section: Section, load: Array, exact: float) -> float:
    section, axial, way = _uncapped(section), load[0], load[1:] / math.hypot(*load[1:])
    most = 1 / axial + _inverse_strengths(section, (1, 0, 0))[0]
    low, high = 0.0, 3 * exact
    for _ in range(40):
        middle = (low + high) / 2
        ey, ex = way * middle / axial
        carried = _inverse_strengths(section, [(1, 0, ex), (1, ey, 0)]).sum() <= most
        low, high = (middle, high) if carried else (low, middle)
    return low


def _fixed_neutral_axis(section: Section, load: Array) -> float:
    angle, low, high = math.atan2(load[1], load[2]), -1.0, 2.0
    for _ in range(8):
        depths = np.linspace(low, high, 33)
        table = failure_planes(section.model, angle, depths)
        design = table.forces * table.phi[:, None]
        if not (enough := design[:, 0] >= load[0]).any():
            return math.nan
        first = max(int(np.argmax(enough)), 1)
        low, high = depths[first - 1], depths[first]
    table = failure_planes(section.model, angle, high)
    return float(table.phi[0] * table.forces[0, 1:] @ load[1:] / math.hypot(*load[1:]))


def _at_fixed_my(section: Section, load: Array) -> float:
    way = np.array([[0.0, math.copysign(1.0, load[1]), 0.0]])
    return abs(float(bend(section.model, load[None] * (1, 0, 1), way).loads[0, 1]))


def _code_rules(section: Section, load: Array, axes: Array) -> list[tuple[str, float, str]]:
    """Each rule's multiple of the moment."""
    moments, sides = np.abs(load[1:]), np.array([section.depth, section.width])
    concrete = section.gross.area * section.concrete.peak
    steel = float(section.areas @ [law.peak for law in section.steel_laws])
    circle = abs(section.gross.area / sides.prod() - math.pi / 4) < 1e-3 and len(section.shape.outline) > 20
    a = 2.0 if circle else float(np.interp(load[0] / (concrete + steel), (0.1, 0.7, 1.0), (1.0, 1.5, 2.0)))
    beta = float(np.interp(load[0] / concrete, (0, 0.4, 0.8), (0.5, 0.9, 0.5)))
    beta += 0.1 * ((steel > 0.6 * concrete * (1 + 1e-9)) - (steel < 0.2 * concrete * (1 - 1e-9)))
    main = int(np.argmax(moments / sides))
    equivalent = moments[main] + beta * moments[1 - main] * sides[main] / sides[1 - main]
    return [
        ("EN 1992-1-1, 5.8.9", float(((moments / axes) ** a).sum() ** (-1 / a)), f"a = {a:.3f}"),
        ("EHE-08, annex 7", float(axes[main] / equivalent), f"β = {beta:.3f}"),
    ]


def approximations(section: Section, load: ArrayLike) -> list[Estimate]:
    """Every method under one load. They were all devised for rectangles with symmetric bars."""
    row = as_rows(load)[0]
    senses = np.where(row[1:] < 0, -1.0, 1.0)
    moments = np.abs(row[1:])
    size = math.hypot(*row[1:])

    def strength(ways: ArrayLike) -> Array:
        rows = np.reshape(ways, (-1, 2)) * senses
        return np.abs(bending_capacity(section, np.column_stack([np.full(len(rows), row[0]), rows])).loads[:, 1:])

    axes, exact = np.diag(strength(np.eye(2))), math.hypot(*strength(moments)[0])
    if not (axes > 0).all() or not exact > 0:
        raise InputError("the approximations need a moment, and an axial force that the section carries by itself")
    shares, sides = moments / axes, np.array([section.depth, section.width])
    radius, beta = math.hypot(*shares), float(strength(axes)[0, 0] / axes[0])
    deviation = 1 - beta * math.sqrt(2)
    exponent = math.log(0.5) / math.log(min(beta, 0.999))

    def power_law(power: float) -> float:
        return float((shares / shares.max()) ** power @ (1, 1)) ** (-1 / power) / shares.max()

    def interpolated(count: int) -> float:
        turns = np.linspace(0, math.pi / 2, count)
        reduced = np.hypot(*(strength(np.column_stack([np.cos(turns), np.sin(turns)]) * sides) / sides).T)
        own = moments / sides
        return float(np.interp(math.atan2(own[1], own[0]), turns, reduced) / math.hypot(*own))

    multiples = [
        ("Bresler, load contour", power_law(BRESLER_EXPONENT), f"α = {BRESLER_EXPONENT}"),
        ("Pannell", (1 - deviation * (2 * shares.prod() / radius**2) ** 2) / radius, f"N = {deviation:.3f}"),
        ("Parme", power_law(exponent), f"β = {beta:.3f}"),
        ("Parme, two lines", 1 / (shares.max() + shares.min() * (1 - beta) / beta), f"β = {beta:.3f}"),
        ("Weber", interpolated(3), "axes and diagonal"),
        ("Row and Paulay", interpolated(7), "every 15°"),
        ("Furlong", 1 / radius, f"an ellipse, {100 * deviation:.1f} % outside on the diagonal"),
        *_code_rules(section, row, axes),
    ]
    found = [Estimate(name, float(multiple * size), exact, basis) for name, multiple, basis in multiples]
    found.append(Estimate("Warner", _fixed_neutral_axis(section, row), exact, "neutral axis square to the moment"))
    strain = min(section.concrete.max_strain, 0.003)
    limited = replace(section, concrete=replace(section.concrete, max_strain=strain))
    found.append(
        Estimate("Chen and Shoraka", _at_fixed_my(limited, row), _at_fixed_my(section, row), "Mx at N and My, to 3 ‰")
    )
    if row[0] > 0:
        found.insert(0, Estimate("Bresler, reciprocal load", _by_reciprocal_load(section, row, exact), exact))
    return found
