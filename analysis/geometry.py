"""Polygons with holes, and their geometric properties. Lengths are in mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from .errors import InputError
from .piecewise import Array

Ring = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Properties:
    """Area, centroid, and second moments about the centroid: Ix = ∫y² dA, Iy = ∫x² dA, Ixy = ∫xy dA."""

    area: float
    x: float
    y: float
    Ix: float
    Iy: float
    Ixy: float

    @staticmethod
    def combined(parts: Sequence[tuple[float, "Properties"]]) -> "Properties":
        """Sum of (weight, properties) pairs; a weight is a modular ratio, or −1 for a void."""
        area = sum(w * p.area for w, p in parts)
        x = sum(w * p.area * p.x for w, p in parts) / area
        y = sum(w * p.area * p.y for w, p in parts) / area
        return Properties(
            area,
            x,
            y,
            sum(w * (p.Ix + p.area * (p.y - y) ** 2) for w, p in parts),
            sum(w * (p.Iy + p.area * (p.x - x) ** 2) for w, p in parts),
            sum(w * (p.Ixy + p.area * (p.x - x) * (p.y - y)) for w, p in parts),
        )


def _ring(points: ArrayLike, name: str, anticlockwise: bool) -> Ring:
    try:
        ring = np.array(points, dtype=float)
    except (TypeError, ValueError):
        ring = np.empty(0)
    if ring.shape[1:] != (2,) or not np.isfinite(ring).all():
        raise InputError(f"{name} must be a list of finite [x, y] points")
    numbers = np.flatnonzero((ring != np.roll(ring, -1, axis=0)).any(axis=1))  # drops repeats and a closing point
    ring = ring[numbers]
    if len(ring) < 3 or shapely.MultiPoint(ring).convex_hull.area <= 1e-12 * np.ptp(ring, axis=0).max() ** 2:
        raise InputError(f"{name} encloses no area: it needs three or more points that are not in line")
    line = shapely.LinearRing(ring)
    if not line.is_simple:
        raise InputError(f"{name} crosses or touches itself{_crossing(ring, numbers + 1)}: list its points in order")
    return tuple((x, y) for x, y in (ring if line.is_ccw == anticlockwise else ring[::-1]).tolist())


def _crossing(ring: Array, numbers: np.ndarray) -> str:
    sides = np.asarray(shapely.linestrings(np.stack([ring, np.roll(ring, -1, axis=0)], axis=1)))
    for i, j in shapely.STRtree(sides).query(sides, "intersects").T:
        if 1 < j - i < len(ring) - 1:
            return f" (the side from point {numbers[i]} meets the side from point {numbers[j]})"
    return ""


@dataclass(frozen=True, init=False)
class Shape:
    """A simple polygon with holes, given in any winding and about any origin."""

    outline: Ring
    holes: tuple[Ring, ...]

    def __init__(self, outline: ArrayLike, holes: Sequence[ArrayLike] = ()) -> None:
        object.__setattr__(self, "outline", _ring(outline, "the outline", True))
        object.__setattr__(self, "holes", tuple(_ring(h, f"hole {i}", False) for i, h in enumerate(holes, 1)))
        solid = shapely.Polygon(self.outline)
        voids = np.array([shapely.Polygon(hole) for hole in self.holes], dtype=object)
        for number, void in enumerate(voids, 1):
            if not solid.contains_properly(void):
                raise InputError(f"hole {number} is not wholly inside the outline")
        for i, j in shapely.STRtree(voids).query(voids, "intersects").T:
            if i < j:
                raise InputError(f"hole {i + 1} overlaps or touches hole {j + 1}")

    @cached_property
    def polygon(self) -> shapely.Polygon:
        """The same shape for shapely."""
        return shapely.Polygon(self.outline, self.holes)

    @cached_property
    def edges(self) -> Array:
        """Rows of (x0, y0, x1, y1), with the solid on the left of each."""
        rings = [np.array(ring) for ring in (self.outline, *self.holes)]
        return np.vstack([np.hstack([ring, np.roll(ring, -1, axis=0)]) for ring in rings])

    @cached_property
    def properties(self) -> Properties:
        """Area, centroid and second moments."""
        middle = (self.edges[:, :2].min(axis=0) + self.edges[:, :2].max(axis=0)) / 2  # keeps digits far from the origin
        x0, y0, x1, y1 = (self.edges - np.tile(middle, 2)).T
        cross = x0 * y1 - x1 * y0
        area = cross.sum() / 2
        x, y = cross @ (x0 + x1) / (6 * area), cross @ (y0 + y1) / (6 * area)
        return Properties(
            float(area),
            float(x + middle[0]),
            float(y + middle[1]),
            float(cross @ (y0 * y0 + y0 * y1 + y1 * y1) / 12 - area * y * y),
            float(cross @ (x0 * x0 + x0 * x1 + x1 * x1) / 12 - area * x * x),
            float(cross @ (x0 * y1 + 2 * x0 * y0 + 2 * x1 * y1 + x1 * y0) / 24 - area * x * y),
        )

    def moved(self, dx: float, dy: float) -> "Shape":
        """The same shape, shifted."""
        return Shape(np.add(self.outline, (dx, dy)), [np.add(hole, (dx, dy)) for hole in self.holes])


def widths(edges: Array, levels: ArrayLike, direction: tuple[float, float] = (0.0, 1.0)) -> Array:
    """Total solid width across the unit vector `direction`, at each distance along it."""
    c, s = direction
    u0, u1 = edges[:, 0] * c + edges[:, 1] * s, edges[:, 2] * c + edges[:, 3] * s
    v0, v1 = edges[:, 1] * c - edges[:, 0] * s, edges[:, 3] * c - edges[:, 2] * s
    level = np.asarray(levels, dtype=float)[..., None]
    side = (u1 <= level).astype(float) - (u0 <= level)
    return (side * (v0 + (v1 - v0) * (level - u0) / np.where(u0 == u1, 1.0, u1 - u0))).sum(axis=-1)
