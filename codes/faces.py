"""The faces of a beam that its loads stretch, with the figures that minimum-steel rules ask for."""

from dataclasses import dataclass

import numpy as np

from ..analysis import Section
from ..analysis.geometry import widths
from ..analysis.piecewise import Array

_FACES = {"bottom": (0.0, -1.0), "top": (0.0, 1.0), "left": (-1.0, 0.0), "right": (1.0, 0.0)}


@dataclass(frozen=True)
class Face:
    """One side of the gross centroid, in tension."""

    name: str
    bars: Array
    """1 for each bar on this side, else 0."""
    offsets: Array
    """Distance from the centroid towards this face, of each bar and then each tendon."""
    depth: float
    """From the opposite face to the outermost bar on this side; 0.9·h if there is none."""
    height: float
    reach: float
    """From the centroid to this face."""
    width: float
    """Mean width of the concrete on this side, leaving out a flange that reaches in from the other side."""
    web: float
    """Median width over the section's depth."""
    modulus: float
    """Elastic section modulus at this face."""


def face(section: Section, name: str) -> Face:
    """The figures for the face called "bottom", "top", "left" or "right"."""
    direction, gross = _FACES[name], section.gross
    corners = section.edges[:, :2] @ direction
    reach, height = float(corners.max()), float(np.ptp(corners))
    offsets = (section.positions - (gross.x, gross.y)) @ direction
    bars = offsets[: len(section.bars)]
    levels = np.union1d(np.clip(corners, 0, reach), [0, reach / 2])
    if len(levels) > 400:
        levels = np.linspace(0, reach, 401)
    middles = (levels[1:] + levels[:-1]) / 2
    profile = widths(section.edges, middles, direction)
    width = np.minimum(profile, profile[middles > reach / 2].max()) @ np.diff(levels) / reach
    web = np.median(widths(section.edges, reach - height * (np.arange(101) + 0.5) / 101, direction))
    depth = height - reach + bars.max() if (bars > 0).any() else 0.9 * height
    inertia = gross.Ix if direction[1] else gross.Iy
    return Face(
        name,
        bars=(bars > 0).astype(float),
        offsets=offsets,
        depth=float(depth),
        height=height,
        reach=reach,
        width=float(width),
        web=float(web),
        modulus=inertia / reach,
    )


def tension_faces(section: Section, loads: Array) -> list[Face]:
    """The faces stretched by the main moment of any load; the bottom and top under tension alone."""
    upright = np.abs(loads[:, 1]) / section.depth >= np.abs(loads[:, 2]) / section.width
    mx, my = loads[upright, 1], loads[~upright, 2]
    pulled = bool(((loads[:, 0] < 0) & (loads[:, 1:] == 0).all(axis=1)).any())
    used = [(mx > 0).any() or pulled, (mx < 0).any() or pulled, (my > 0).any(), (my < 0).any()]
    return [face(section, name) for name, stretched in zip(_FACES, used, strict=True) if stretched]


def narrows(section: Section, planes: Array) -> bool:
    """Whether on any of these planes the compressed zone is narrower at its edge than further in."""
    bent = planes[np.hypot(planes[:, 1], planes[:, 2]) * section.depth > 1e-6]
    for eps0, kx, ky in bent[:: len(bent) // 200 + 1]:
        curvature = np.hypot(kx, ky)
        direction = (ky / curvature, kx / curvature)
        corners = section.edges[:, :2] @ direction
        depth = min(corners.max() + eps0 / curvature, np.ptp(corners))
        profile = widths(section.edges, corners.max() - depth * np.linspace(0.02, 0.8, 14), direction)
        if depth > 0 and profile[0] < 0.95 * profile.max():
            return True
    return False


def decompression_moment(section: Section, side: Face) -> float:
    """The moment that brings this face of the gross section back to zero stress against the tendons."""
    forces = np.array([tendon.area * tendon.prestress for tendon in section.tendons])
    return float(forces @ (side.modulus / section.gross.area + side.offsets[len(section.bars) :]))


def tendon_moment(section: Section, side: Face, stress: float) -> float:
    """Force times depth from the opposite face, of the tendons on this side when they all have this stress."""
    offsets = side.offsets[len(section.bars) :]
    return float(stress * section.areas[len(section.bars) :] @ ((offsets > 0) * (offsets + side.height - side.reach)))


def face_load(side: Face, moment: float) -> tuple[float, float, float]:
    """The (N, Mx, My) of a moment that stretches this face."""
    x, y = _FACES[side.name]
    return 0.0, -y * moment, -x * moment


def way(side: Face) -> Array:
    """The unit vector that points to this face."""
    return np.array(_FACES[side.name])
