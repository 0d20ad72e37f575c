"""Bars and bonded tendons, and the usual ways to set bars out."""

import math
from dataclasses import dataclass

import numpy as np

from .errors import InputError, require_finite, require_positive
from .laws import Law

LUMPED_DIAMETER = 20.0
"""Steel given by area alone may stand for a whole layer. A stress block cuts it as it would cut bars this thick."""

Position = tuple[float, float]


@dataclass(frozen=True)
class Bar:
    """A bar, or lumped steel if it has no diameter. With neither size it is a place for an optimiser to fill."""

    x: float
    y: float
    area: float = 0.0
    diameter: float | None = None
    law: Law | None = None
    """Its own law, where it differs from the section's."""

    def __post_init__(self) -> None:
        require_finite(x=self.x, y=self.y)
        if self.diameter is not None:
            require_positive(diameter=self.diameter)
            if self.area == 0:
                object.__setattr__(self, "area", math.pi * self.diameter**2 / 4)
        if self.area != 0:
            require_positive(area=self.area)


@dataclass(frozen=True)
class Tendon:
    """A bonded tendon. `prestress` is its tensile stress where the concrete beside it has zero strain."""

    x: float
    y: float
    area: float
    prestress: float
    law: Law | None = None

    def __post_init__(self) -> None:
        require_finite(x=self.x, y=self.y, prestress=self.prestress)
        require_positive(area=self.area)
        if self.prestress < 0:
            raise InputError("prestress is a tensile stress: give it as a positive number")


def row(start: Position, end: Position, count: int) -> list[Position]:
    """Evenly spaced positions from start to end; a single one goes in the middle."""
    require_positive(count=count)
    shares = np.linspace(0, 1, count) if count > 1 else [0.5]
    return [(float(start[0] + s * (end[0] - start[0])), float(start[1] + s * (end[1] - start[1]))) for s in shares]


def ring(radius: float, count: int, centre: Position = (0.0, 0.0), angle: float = math.pi / 2) -> list[Position]:
    """Evenly spaced positions on a circle, anticlockwise from `angle` (the top by default)."""
    require_positive(radius=radius, count=count)
    angles = angle + 2 * math.pi * np.arange(count) / count
    return [(centre[0] + radius * math.cos(a), centre[1] + radius * math.sin(a)) for a in angles]


def perimeter(b: float, h: float, nx: int, ny: int, centre: Position = (0.0, 0.0)) -> list[Position]:
    """Positions round a b by h rectangle, nx along b and ny along h, corners included; anticlockwise."""
    require_positive(b=b, h=h)
    if min(nx, ny) < 2:
        raise InputError("a perimeter needs at least 2 bars along each side, corners included")
    corners = [(centre[0] + sx * b / 2, centre[1] + sy * h / 2) for sx, sy in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    return [p for i, count in enumerate((nx, ny, nx, ny)) for p in row(corners[i], corners[(i + 1) % 4], count)[:-1]]
