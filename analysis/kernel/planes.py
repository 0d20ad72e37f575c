"""Failure planes on a grid or at a fixed axial force, with the forces that an optimiser or a diagram needs."""

import math
from typing import Any

from .integrate import block_range, integrate, point_forces
from .jit import entry, inner
from .limits import COMPRESSION, TENSION, failure_plane, gradient, outermost_steel, strength_factor
from .model import Model, Vector
from .roots import secant
from .vectors import read, step, times, whiten, write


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
            unit = point_forces(regions, pieces, points[j], plane, low, high)[0]
            units[i, j, 0], units[i, j, 1], units[i, j, 2] = unit


@inner
def _off_line(model: Model, start: Vector, way: Vector, angle: float, depth: float) -> Vector:
    """The design force on a failure plane, from `start`: its N, its moment across `way`, and its moment along it."""
    head, plane = model[0][0], failure_plane(model, gradient(model, angle), depth)
    force = integrate(model, plane, False)[0]
    n, u, v = whiten(head, step(times(strength_factor(model, plane, force[0]), force), -1.0, start))
    return n / head.scale, (way[1] * v - way[2] * u) / head.scale, way[1] * u + way[2] * v


@entry
def bend_all(model: Model, starts: Any, moments: Any, out: Any) -> None:
    """Add a growing moment to each starting load, until the design surface. Newton's method may fail: then NaN.

    Fills rows of: the multiple of the moment, the failure plane (3), φ, the outermost steel's elongation.
    """
    head, turned, depth = model[0][0], 0.0, 0.4
    rates, stale = (0.0, 0.0, 0.0, 0.0), True
    for i in range(len(starts)):
        start, way = read(starts, i), whiten(head, read(moments, i))
        size, aim = math.hypot(way[1], way[2]), math.atan2(way[2], way[1])
        way, angle = times(1 / size, way), aim + turned  # neighbouring rows usually fail alike
        a, b, along = _off_line(model, start, way, angle, depth)
        for _ in range(40):
            error, fresh = a * a + b * b, stale
            if not error > 1e-26:
                break
            if stale:
                a1, b1, _ = _off_line(model, start, way, angle + 1e-7, depth)
                a2, b2, _ = _off_line(model, start, way, angle, depth - 1e-8)
                rates = (a1 - a) * 1e7, (b1 - b) * 1e7, (a - a2) * 1e8, (b - b2) * 1e8
            a1, b1, a2, b2 = rates
            determinant = a1 * b2 - a2 * b1
            turn, sink = (a2 * b - a * b2) / determinant, (a * b1 - a1 * b) / determinant
            room = COMPRESSION - depth if sink > 0 else depth if depth > 0.01 else depth - TENSION
            share = 1 / max(1.0, abs(turn) / 0.5, abs(sink) / min(0.5, 0.8 * room + 1e-300))
            stale = True
            for _ in range(0 if not math.isfinite(turn + sink) else 6 if fresh else 1):
                c, d, reached = _off_line(model, start, way, angle + share * turn, depth + share * sink)
                if c * c + d * d < error:
                    # While steps gain tenfold, the rates are updated and not measured again.
                    stale = c * c + d * d > 0.01 * error
                    rates = secant(rates, share * turn, share * sink, c - a, d - b)
                    a, b, along, angle, depth = c, d, reached, angle + share * turn, depth + share * sink
                    break
                share *= 0.35
            if fresh and not a * a + b * b < error:
                break
        plane = failure_plane(model, gradient(model, angle), depth)
        solved = a * a + b * b < 1e-22 and along > 1e-4 * head.scale
        out[i, 0] = along / size if solved else math.nan
        out[i, 1], out[i, 2], out[i, 3] = plane
        out[i, 4] = strength_factor(model, plane, integrate(model, plane, False)[0][0] if head.phi_axial > 0 else 0.0)
        out[i, 5] = outermost_steel(model, plane)[1]
        turned, depth = (angle - aim, depth) if solved else (0.0, 0.4)
