"""Interaction diagrams. Every point lies on the design failure surface, so its utilisation is 1."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .bending import bend
from .errors import InputError, require_finite
from .failure import failure_planes
from .kernel.model import HEAD
from .piecewise import Array
from .section import Section
from .strength import solve_rays, utilisation

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Diagram:
    """Points of the failure surface, in order along a curve; for the whole surface, one contour after another."""

    loads: Array
    """Rows of (N, Mx, My)."""
    planes: Array
    phi: Array

    def frame(self) -> "pd.DataFrame":
        """The points as a table, in N and mm."""
        import pandas as pd

        names = ["N", "Mx", "My", "eps0", "kx", "ky", "phi"]
        return pd.DataFrame(np.column_stack([self.loads, self.planes, self.phi]), columns=names)


def _require_points(points: int) -> None:
    if not 4 <= points <= 100_000:
        raise InputError("a diagram takes from 4 to 100,000 points")


def interaction(section: Section, direction: float = math.pi / 2, points: int = 120) -> Diagram:
    """N against the moment that compresses towards `direction`, in both senses. The neutral axis turns as it must.

    The direction is anticlockwise from the x axis, so by default the moment is Mx. Half the points go to the corners.
    """
    _require_points(points)
    require_finite(direction=direction)
    head = section.model[HEAD][0]
    way = np.array([0, math.sin(direction), math.cos(direction)]).round(15)
    arm = 0.45 / math.hypot(head.wxx * way[2] + head.wxy * way[1], head.wxy * way[2] + head.wyy * way[1])

    def cast(turns: Array) -> Array:
        rays = head.scale * (
            np.cos(turns).round(15)[:, None] * (1, 0, 0) + np.sin(turns).round(15)[:, None] * arm * way
        )
        solved = solve_rays(section.model, rays)
        return np.column_stack([turns, rays / solved[:, :1], solved[:, 1:5]])

    rows = cast(np.linspace(0, 2 * math.pi, 4 * max(points // 8, 1) + 1))
    while (room := points + 1 - len(rows)) > 0:
        middles = cast((rows[1:, 0] + rows[:-1, 0]) / 2)
        a, b, m = (np.column_stack([p[:, 1], p[:, 1:4] @ way / arm]) for p in (rows[:-1], rows[1:], middles))
        left_out = np.abs((b - a)[:, 0] * (m - a)[:, 1] - (b - a)[:, 1] * (m - a)[:, 0])
        rows = np.vstack([rows, middles[np.argsort(-left_out)[: min(room, points // 10 + 1)]]])
        rows = rows[np.argsort(rows[:, 0])]
    rows = rows[:-1]
    rows = rows[np.abs(utilisation(section, rows[:, 1:4]) - 1) < 1e-7]  # not the origin, where a ray finds nothing
    return Diagram(rows[:, 1:4], rows[:, 4:7], rows[:, 7])


def _poles(section: Section) -> Array:
    """Design forces under uniform tension and uniform compression."""
    table = failure_planes(section.model, 0.0, (-1.0, 2.0))
    return table.forces * table.phi[:, None]


def contour(section: Section, axial: float, points: int = 48) -> Diagram:
    """Mx against My at an axial force, anticlockwise from the positive Mx. It is empty if that force is not carried."""
    _require_points(points)
    require_finite(axial=axial)
    turns, gross = np.arange(points) * 2 * math.pi / points, section.gross
    moments = np.column_stack([0 * turns, np.cos(turns) * gross.Ix**0.5, np.sin(turns) * gross.Iy**0.5]).round(9)
    centre = np.array([[axial, 0.0, 0.0]])
    if not solve_rays(section.model, centre)[0, 0] < 0.9:
        # Near the poles of an unsymmetric section a contour surrounds the line between them, not the N axis.
        poles = _poles(section)
        centre[0, 1:] = [np.interp(axial, poles[:, 0], poles[:, axis]) for axis in (1, 2)]
    found = bend(section.model, centre.repeat(points, axis=0), moments)
    kept = np.isfinite(found.loads[:, 1])
    return Diagram(found.loads[kept], found.planes[kept], found.phi[kept])


def axial_range(section: Section) -> tuple[float, float]:
    """The greatest design tension, as a negative force, and the greatest design compression."""
    poles = _poles(section)
    ends = np.where(np.abs(poles[:, :1]) > 0, poles, [[-1.0, 0, 0], [1.0, 0, 0]])
    low, high = ends[:, 0] / utilisation(section, ends)
    return float(low), float(high)


def surface(section: Section, levels: int = 24, points: int = 48) -> Diagram:
    """Contours from tension to compression, closer together towards the poles."""
    _require_points(levels)
    low, high = axial_range(section)
    shares = (1 - np.cos(np.pi * (np.arange(levels) + 0.5) / levels)) / 2
    rings = [contour(section, low + share * (high - low), points) for share in shares]
    return Diagram(*(np.concatenate([getattr(ring, name) for ring in rings]) for name in ("loads", "planes", "phi")))
