"""The geometry of a cage: the straight sides and circles that its links follow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from ...analysis import Shape
from ...analysis.geometry import Ring
from ...analysis.piecewise import Array

_OUTWARD = {"bottom": (0, -1), "right": (1, 0), "top": (0, 1), "left": (-1, 0)}
FACES = (*_OUTWARD, "outer", "inner")


@dataclass(frozen=True)
class Circle:
    """The circle that a many-sided ring stands for."""

    centre: tuple[float, float]
    radius: float


@lru_cache(maxsize=64)
def circle_of(ring: Ring) -> Circle | None:
    """The circle of equal area, if the ring is one."""
    polygon = shapely.Polygon(ring)
    centre, radius = polygon.centroid.coords[0], math.sqrt(polygon.area / math.pi)
    round_enough = len(ring) >= 24 and np.abs(np.hypot(*np.subtract(ring, centre).T) / radius - 1).max() < 0.01
    return Circle((round(centre[0], 9) + 0.0, round(centre[1], 9) + 0.0), radius) if round_enough else None


@dataclass(frozen=True, eq=False)
class Side:
    """A straight face, with the concrete on its left."""

    start: Array
    end: Array
    inner: bool
    """It bounds a void."""

    @property
    def along(self) -> Array:
        """Unit vector from start to end."""
        return (self.end - self.start) / math.dist(self.start, self.end)

    @property
    def inward(self) -> Array:
        """Unit vector into the concrete."""
        return self.along[::-1] * (-1, 1)

    @property
    def middle(self) -> Array:
        """Halfway along."""
        return (self.start + self.end) / 2

    @property
    def facing(self) -> str:
        """The nearest of bottom, right, top and left to the way that it looks."""
        return min(_OUTWARD, key=lambda name: round(float(self.inward @ _OUTWARD[name]), 9))

    def named(self, name: str) -> bool:
        """Whether a name in FACES picks it. Bottom, right, top and left pick outer faces."""
        return self.inner == (name == "inner") and name in (self.facing, "outer", "inner")


def corner(before: Side, after: Side, inset: float) -> Array | None:
    """Where two sides meet once both are moved inwards; None if they are parallel."""
    normals = np.array([before.inward, after.inward])
    if abs(np.linalg.det(normals)) < 1e-9:
        return None
    return after.start + np.linalg.solve(normals, (inset + normals[0] @ (before.end - after.start), inset))


def loop(ring: Ring, inner: bool, inset: float) -> list[tuple[Side, Array, Array]]:
    """Each side of a ring with its two corners, moved inwards. A chamfer too short to survive that is dropped.

    It is empty where the concrete is too thin.
    """
    points = shapely.get_coordinates(shapely.LinearRing(ring).simplify(1e-3))[:-1]
    turns = np.roll(points, -1, axis=0) - points
    turns /= np.hypot(*turns.T)[:, None]
    points = points[np.hypot(*(turns - np.roll(turns, 1, axis=0)).T) > 1e-6]
    sides = [Side(a, b, inner) for a, b in zip(points, np.roll(points, -1, axis=0), strict=True)]
    while len(sides) >= 3:
        starts = [found for i, side in enumerate(sides) if (found := corner(sides[i - 1], side, inset)) is not None]
        if len(starts) < len(sides):
            break
        moved = list(zip(sides, starts, [*starts[1:], starts[0]], strict=True))
        lengths = [(end - start) @ side.along for side, start, end in moved]
        if min(lengths) > 0:
            return moved
        del sides[int(np.argmin(lengths))]
    return []


def thickness(shape: Shape, start: Array, direction: Array) -> float:
    """How far a ray from a point on or in the concrete runs before it leaves."""
    origins = shape.edges[:, :2] - start
    runs = shape.edges[:, 2:] - shape.edges[:, :2]
    across = direction[::-1] * (-1, 1)
    leaving = runs @ across > 1e-12
    share = -(origins[leaving] @ across) / (runs[leaving] @ across)
    distance = (origins[leaving] + share[:, None] * runs[leaving]) @ direction
    return float(distance[(np.abs(share - 0.5) <= 0.5 + 1e-9) & (distance > 1e-6)].min(initial=math.inf))


def least_side(shape: Shape) -> float:
    """The least side of a rectangle, a circle's diameter, or the thickness of the thinnest wall, leg or flange."""
    sides = [Side(edge[:2], edge[2:], False) for edge in shape.edges[:: len(shape.edges) // 32 + 1]]
    return min(thickness(shape, side.middle, side.inward) for side in sides)


def link_length(shape: Shape, sides: Sequence[tuple[Side, Array, Array]], inset: float) -> float:
    """Of a link whose centre line is `loop` at this inset. At a re-entrant corner both legs run on to the far face."""
    length = 0.0
    for (before, _, _), (side, start, end) in zip([sides[-1], *sides[:-1]], sides, strict=True):
        length += math.dist(start, end)
        if side.along @ before.inward < -1e-9:
            length += sum(thickness(shape, start, way) - inset for way in (before.along, -side.along))
    return length


def mirror_groups(shape: Shape, sides: Sequence[Side]) -> list[list[int]]:
    """The sides that the shape's mirror images about x and y, and its half turn, map onto each other."""
    centre = np.array([shape.properties.x, shape.properties.y])
    polygon = shape.polygon
    middles = np.reshape([side.middle for side in sides], (-1, 2)) - centre
    group = np.arange(len(sides))
    for flip in ((-1, 1), (1, -1), (-1, -1)):
        image = shapely.transform(polygon, lambda xy, flip=flip: centre + (xy - centre) * flip)
        if polygon.symmetric_difference(image).area < 1e-5 * polygon.area:
            for one, other in np.argwhere(np.hypot(*(middles[:, None] * flip - middles).T) < 0.5):
                group[group == group[other]] = group[one]
    return [np.flatnonzero(group == label).tolist() for label in dict.fromkeys(group.tolist())]


def web(shape: Shape) -> tuple[float, float, float, float] | None:
    """Left, bottom, right and top of the one upright strip that is solid through the whole depth."""
    left, bottom, right, top = shape.polygon.bounds
    voids = shapely.get_parts(shapely.box(left, bottom, right, top).difference(shape.polygon))
    blocked = sorted((void.bounds[0], void.bounds[2]) for void in voids if void.area > 1e-6 * shape.properties.area)
    strips, reached = [], left
    for start, end in [*blocked, (right, right)]:
        if start > reached + 1:
            strips.append((reached, bottom, start, top))
        reached = max(reached, end)
    return strips[0] if len(strips) == 1 else None
