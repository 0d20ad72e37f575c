"""A column's length, and the loads that its second-order moments add."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from ..analysis import InputError, Section
from ..analysis.errors import require_positive
from ..analysis.piecewise import Array
from .checks import Provision


@dataclass(frozen=True)
class Slenderness:
    """Effective lengths for bending by Mx and by My. The loads give the larger end moments."""

    length_x: float
    length_y: float
    moment_ratio: float = 1.0
    """The smaller end moment over the larger, positive in single curvature. Keep 1 under transverse load."""
    creep: float = 2.0
    """EC2's effective creep ratio φef."""
    sustained: float = 0.6
    """ACI's βdns: the sustained share of the factored axial force."""

    def __post_init__(self) -> None:
        require_positive(length_x=self.length_x, length_y=self.length_y)
        if not (-1 <= self.moment_ratio <= 1 and 0 <= self.creep <= 10 and 0 <= self.sustained <= 1):
            raise InputError("moment_ratio must lie from -1 to 1, creep from 0 to 10, and sustained from 0 to 1")

    @property
    def lengths(self) -> Array:
        """Both."""
        return np.array([self.length_x, self.length_y])


class Strut(NamedTuple):
    """A column's figures for bending by Mx and by My. Those of the steel have a leading axis over layouts."""

    area: float
    depths: Array
    inertias: Array
    steel_area: Array
    steel_inertias: Array

    @property
    def radii(self) -> Array:
        """Of gyration, of the concrete."""
        return np.sqrt(self.inertias / self.area)


class SecondOrder(NamedTuple):
    """Sizes of design moments, as layouts by loads by the two axes."""

    leading: Array
    """About the axis that takes the imperfection, or the least moment."""
    accompanying: Array
    limits: Array
    """The slenderness up to which second-order effects are left out."""
    clause: str
    growth: Array | None = None
    """Second-order over first-order moment, where the code limits it."""
    most_growth: Provision | None = None


def steel_sums(x: Array, y: Array, areas: Array) -> Array:
    """For each bar, from the centroid: its area, and its second moments for Mx, for My and across."""
    return np.column_stack([areas, areas * y * y, areas * x * x, areas * x * y])


def strut(section: Section, sums: Array | None = None) -> Strut:
    """The figures of a section, or of its concrete with each row of summed `steel_sums`.

    Where x and y are not principal axes, the weakest direction stands for both.
    """
    gross, count = section.gross, len(section.bars)
    if sums is None:
        x, y = (section.positions[:count] - (gross.x, gross.y)).T
        sums = steel_sums(x, y, section.areas[:count]).sum(axis=0, keepdims=True)
    assert sums is not None
    depths = np.array([section.depth, section.width])
    inertias = np.array([gross.Ix, gross.Iy])
    steel = sums[:, 1:3]
    if abs(gross.Ixy) > 0.01 * inertias.min():
        hull = shapely.get_coordinates(section.solid.convex_hull)
        turns = np.linspace(0, np.pi, 180)
        depths = np.full(2, np.ptp(hull @ np.array([np.cos(turns), np.sin(turns)]), axis=0).min())
        inertias = np.full(2, inertias.mean() - np.hypot(np.diff(inertias)[0] / 2, gross.Ixy))
        steel = np.maximum(steel.mean(axis=1) - np.hypot(np.diff(steel)[:, 0] / 2, sums[:, 3]), 0)[:, None] * (1, 1)
    return Strut(gross.area, depths, inertias, sums[:, 0, None, None], steel[:, None])


def added_loads(found: SecondOrder, loads: Array, depths: Array, axes: int) -> tuple[Array, np.ndarray]:
    """The second-order loads of each layout, and the load that each comes from. With one axis, My stays as it is.

    Each axis leads in turn. A moment keeps its sense, unless it is so small that the column may bow either way.
    """
    rows, origins = [], []
    senses = np.where(loads[:, 1:] < 0, -1.0, 1.0)
    doubtful = np.abs(loads[:, 1:]) < loads[:, :1] * np.maximum(depths / 20, 30.0)
    for lead in range(axes):
        sizes = np.where(np.arange(2) == lead, found.leading, found.accompanying if axes == 2 else np.abs(loads[:, 1:]))
        for flips in np.array([(1, 1), (-1, 1), (1, -1), (-1, -1)][: 2 * axes]):
            used = np.flatnonzero((loads[:, 0] > 0) & (doubtful | (flips > 0)).all(axis=1))
            moments = sizes[:, used] * senses[used] * flips
            rows.append(np.concatenate([np.broadcast_to(loads[used, :1], (len(sizes), len(used), 1)), moments], axis=2))
            origins.append(used)
    return np.concatenate(rows, axis=1), np.concatenate(origins)
