"""Failure planes on a grid, with the forces that an optimiser or a diagram needs on each."""

from typing import Any

from .integrate import block_range, integrate, point_forces
from .jit import entry
from .limits import failure_plane, strength_factor
from .model import Model
from .vectors import read, write


@entry
def failure_table(model: Model, slopes: Any, depths: Any, planes: Any, totals: Any, phi: Any, units: Any) -> None:
    """For each slope and depth fill the plane, its nominal forces, φ, and the forces of a unit area at each point.

    `units` is (n, points, 3), or (n, 0, 3) where they are not wanted.
    """
    _, regions, _, points, pieces = model
    for i in range(len(depths)):
        plane = failure_plane(model, read(slopes, i), depths[i])
        force = integrate(model, plane, False)[0]
        write(planes, i, plane)
        write(totals, i, force)
        phi[i] = strength_factor(model, plane, force[0])
        low, high = block_range(model, plane)
        for j in range(units.shape[1]):
            units[i, j, 0], units[i, j, 1], units[i, j, 2] = point_forces(regions, pieces, points[j], plane, low, high)[
                0
            ]
