"""How capacity changes with the area of each bar.

On the surface, F(angle, depth, areas) = λ·load. Differentiating at a fixed load direction gives three linear
equations for the changes of angle, depth and λ, whose right side is the force of one unit of the bar's area.
"""

import math
from typing import Any

from .integrate import block_range, integrate, point_forces
from .jit import entry, inner
from .limits import axial_cap, failure_plane, gradient, strength_factor
from .model import Model, Vector
from .vectors import cross, dot, norm, read, step, times, whiten

_STEP = 1e-6


@inner
def _along(model: Model, plane: Vector, axial: float, ahead: Vector, behind: Vector) -> tuple[Vector, float]:
    """Changes of whitened force and of φ between two neighbouring failure planes."""
    head = model[0][0]
    phi = strength_factor(model, ahead, axial) - strength_factor(model, behind, axial)
    if head.has_block:  # a block has no tangent stiffness
        return whiten(head, step(integrate(model, ahead, False)[0], -1.0, integrate(model, behind, False)[0])), phi
    # Each strain limit is linear in the plane, so this chord is tangent to it and the product is exact.
    d, k = step(ahead, -1.0, behind), integrate(model, plane, True)[1]
    change = (dot((k[0], k[1], k[2]), d), dot((k[1], k[3], k[4]), d), dot((k[2], k[4], k[5]), d))
    return whiten(head, change), phi


@entry
def capacity_gradients(model: Model, loads: Any, solved: Any, out: Any) -> None:
    """Fill ∂(1/utilisation)/∂area for each load and point, from the rows of `utilisation_all`.

    A row is NaN where the surface has a corner, or the load is not carried at all.
    """
    head, regions, _, points, pieces = model
    for i in range(len(loads)):
        load, ratio, phi, angle, depth = read(loads, i), solved[i, 0], solved[i, 4], solved[i, 6], solved[i, 7]
        for j in range(len(points)):
            out[i, j] = math.nan
        if head[0].cap > 0 and load[0] >= axial_cap(model) * ratio * (1 - 1e-13) > 0:
            for j in range(len(points)):
                out[i, j] = head[0].cap * head[0].phi_compression * points[j].squash / load[0]
            continue
        if not (math.isfinite(solved[i, 1]) and abs(depth - 0.5) < 1.5 - _STEP):
            continue
        plane, multiple = (solved[i, 1], solved[i, 2], solved[i, 3]), 1 / (ratio * phi)
        axial, slope = multiple * load[0], gradient(model, angle)
        ahead = failure_plane(model, gradient(model, angle + _STEP), depth)
        turn, phi_turn = _along(model, plane, axial, ahead, failure_plane(model, gradient(model, angle - _STEP), depth))
        ahead = failure_plane(model, slope, depth + _STEP)
        sink, phi_sink = _along(model, plane, axial, ahead, failure_plane(model, slope, depth - _STEP))
        ray, normal = whiten(head[0], load), cross(turn, sink)
        volume = dot(normal, ray)
        if (
            not abs(volume)
            > 1e-7 * norm(ray) * (dot(turn, turn) + dot(sink, sink)) + 1e-9 * norm(ray) * (_STEP * head[0].scale) ** 2
        ):
            continue
        phi_multiple = (strength_factor(model, plane, axial * (1 + _STEP)) - phi) / _STEP
        # Cramer's rule for the three changes, weighted by what each does to φ·λ.
        weights = step(times(phi + phi_multiple, normal), -multiple * phi_turn, cross(sink, ray))
        weights = step(weights, -multiple * phi_sink, cross(ray, turn))
        low, high = block_range(model, plane)
        for j in range(len(points)):
            unit = whiten(head[0], point_forces(regions, pieces, points[j], plane, low, high)[0])
            out[i, j] = dot(weights, unit) / volume
