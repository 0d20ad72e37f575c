"""Strain planes, and the forces and stresses that follow from them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from .batch import as_rows
from .errors import InputError
from .kernel.integrate import integrate_all
from .kernel.model import POINTS
from .piecewise import Array
from .section import Section


def require_strain_law(section: Section) -> None:
    """Refuse a section whose concrete has no stress-strain law."""
    if section.has_block:
        raise InputError("a stress block describes failure only: ask for utilisation, or choose another law")


def _integrate(section: Section, planes: ArrayLike) -> tuple[Array, Array]:
    rows = as_rows(planes, "plane")
    totals, triangles = np.empty_like(rows), np.empty((len(rows), 6))
    integrate_all(section.model, rows, totals, triangles)
    return totals, triangles


def forces(section: Section, planes: ArrayLike) -> Array:
    """Nominal (N, Mx, My) of one plane (eps0, kx, ky) or many, as an (n, 3) array."""
    return _integrate(section, planes)[0]


def tangent(section: Section, planes: ArrayLike) -> Array:
    """∂(N, Mx, My)/∂(eps0, kx, ky) of one plane or many, as an (n, 3, 3) array."""
    require_strain_law(section)
    return _integrate(section, planes)[1][:, [[0, 1, 2], [1, 3, 4], [2, 4, 5]]]


@dataclass(frozen=True)
class State:
    """The strain plane under each load. Where `converged` is false, the plane and its stresses are NaN."""

    section: Section
    planes: Array
    converged: np.ndarray

    def strain(self, positions: ArrayLike) -> Array:
        """Concrete strain under each load (rows) at each (x, y) in the section's own coordinates (columns)."""
        x, y = (np.reshape(positions, (-1, 2)) - (self.section.gross.x, self.section.gross.y)).T
        return self.planes @ np.array([np.ones_like(x), y, x])

    @cached_property
    def _steel_stress(self) -> Array:
        values = self.strain(self.section.positions) - self.section.model[POINTS]["prestrain"]
        for column, law in enumerate(self.section.steel_laws):
            values[:, column] = law.stress(values[:, column])
        return values

    @property
    def bar_stress(self) -> Array:
        """Stress in each bar (columns) under each load (rows)."""
        return self._steel_stress[:, : len(self.section.bars)]

    @property
    def tendon_stress(self) -> Array:
        """Stress in each tendon (columns) under each load (rows), prestress included."""
        return self._steel_stress[:, len(self.section.bars) :]

    @cached_property
    def concrete_stress(self) -> Array:
        """Largest compressive stress in the concrete under each load."""
        largest = np.zeros(len(self.planes))
        for part in self.section.regions:
            low, high = np.full_like(largest, np.inf), np.full_like(largest, -np.inf)
            for corner in shapely.get_coordinates(part.shape.polygon.convex_hull):
                strain = self.strain(corner)[:, 0]
                low, high = np.minimum(low, strain), np.maximum(high, strain)
            for strain in (high, *(part.law.turning_points if part.law.descends else ())):
                largest = np.maximum(largest, part.law.stress(np.clip(strain, low, high)))
        return largest
