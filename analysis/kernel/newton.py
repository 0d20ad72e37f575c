"""Newton–Raphson equilibrium.

For laws that never descend, the plane that carries a load minimises a convex energy. A step with a positive
definite matrix therefore always goes downhill, and the slope of the energy along it, the residual dotted with
the step, is monotone. So a regularised tangent and a search on that slope converge where plain Newton stalls:
under net tension and near capacity, where the tangent is singular.
"""

import math
from typing import Any

from .integrate import Stiffness, integrate
from .jit import entry, inlined, inner
from .limits import strain_ratio
from .model import Model, Vector
from .roots import bracket, narrow, settled, trial
from .vectors import UNKNOWN, dot, norm, read, step, times, whiten, write

TOLERANCE = 1e-10
"""Residual allowed, as a fraction of the load (prestress included) or of the crushing force, whichever is less."""

Unloaded = tuple[Vector, Stiffness, float]
"""The forces and the stiffness at zero strain, and the round-off in forces."""


@inner
def _solve(k: Stiffness, elastic: Stiffness, blend: float, rhs: Vector) -> tuple[Vector, bool]:
    """Solve (k + blend·elastic)·x = rhs, and say whether that matrix is positive definite."""
    a, b, c = k[0] + blend * elastic[0], k[1] + blend * elastic[1], k[2] + blend * elastic[2]
    d, e, f = k[3] + blend * elastic[3], k[4] + blend * elastic[4], k[5] + blend * elastic[5]
    if not a > 0:
        return rhs, False
    l1, l2 = b / a, c / a
    d, e = d - l1 * b, e - l1 * c
    if not d > 0:
        return rhs, False
    l3 = e / d
    f -= l2 * c + l3 * e
    if not f > 0:
        return rhs, False
    y1 = rhs[1] - l1 * rhs[0]
    x2 = (rhs[2] - l2 * rhs[0] - l3 * y1) / f
    x1 = y1 / d - l3 * x2
    return (rhs[0] / a - l1 * x1 - l2 * x2, x1, x2), True


@inner
def _strain_size(elastic: Stiffness, p: Vector) -> float:
    """Root mean square of a plane's strain over the section."""
    square = elastic[0] * p[0] * p[0] + elastic[3] * p[1] * p[1] + elastic[5] * p[2] * p[2]
    square += 2 * (elastic[1] * p[0] * p[1] + elastic[2] * p[0] * p[2] + elastic[4] * p[1] * p[2])
    return math.sqrt(abs(square / elastic[0]))


@inner
def _descend(
    model: Model, elastic: Stiffness, load: Vector, plane: Vector, tolerance: float, careful: bool
) -> tuple[Vector, bool]:
    head = model[0][0]
    force, tangent = integrate(model, plane, True)
    for _ in range(400 if careful else 25):
        residual = step(load, -1.0, force)
        if norm(whiten(head, residual)) <= tolerance:
            # Past the peak of a descending law there is a second, unstable plane, which loading never reaches.
            return plane, not head.descends or _solve(tangent, elastic, 1e-9, residual)[1]
        # Plain concrete loaded at its very edge keeps so little stiffness that a fixed blend would swamp it.
        blend = 1e-13 * min(max(tangent[0] / elastic[0], 1e-9), 1.0) if careful else 1e-13
        move, definite = _solve(tangent, elastic, blend, residual)
        while not definite and blend < 1e3:
            blend *= 10
            move, definite = _solve(tangent, elastic, 2 * blend, residual)
        size, length = _strain_size(elastic, plane), _strain_size(elastic, move)
        limit = 1e-4 + 0.3 * size if careful and head.descends else 1e-3 + 2 * size
        if not (definite and size < 1e3):
            break
        if length > limit:
            move = times(limit / length, move)
        fall = dot(residual, move)
        # Stopping short of the lowest point guarantees descent; allowing some overshoot is usually faster.
        short, over = (0.2 * fall, 0.0) if careful else (0.5 * fall, 0.5 * fall)
        state, share = bracket(0.0, -fall, 1.0, fall), 1.0
        while True:
            force, tangent = integrate(model, step(plane, share, move), True)
            residual = step(load, -1.0, force)
            rise = -dot(residual, move)
            if (rise <= over and (share == 1 or rise >= -short)) or norm(whiten(head, residual)) <= tolerance:
                break
            aim = rise + (short - over) / 2
            state = bracket(0.0, (short - over) / 2 - fall, 1.0, aim) if share == 1 else narrow(state, share, aim)
            if settled(state, 1e-14, 0.0):
                break
            share = trial(state)
        plane = step(plane, share, move)
    return plane, False


@inner
def unloaded(model: Model) -> Unloaded:
    """What every solve of a section starts from."""
    head, zero = model[0][0], (0.0, 0.0, 0.0)
    rest, elastic = integrate(model, zero, True)
    if not _solve(elastic, elastic, 0.0, zero)[1]:  # a law that starts flat
        stiff = head.scale / model[1][0].max_strain
        elastic = (stiff, 0.0, 0.0, stiff / head.wyy**2, 0.0, stiff / head.wxx**2)
    # A law that starts below zero strain, as steel's does, leaves round-off in the forces however small the load.
    return rest, elastic, 1e-14 * head.scale if len(model[3]) or model[1][0].idle_below < 0 else 0.0


@inlined
def solve(model: Model, start: Unloaded, load: Vector, guess: Vector) -> tuple[Vector, bool]:
    """The plane of a load, and whether there is one within the strain limits. `guess` may be NaN."""
    head, (rest, elastic, noise) = model[0][0], start
    tolerance = TOLERANCE * min(norm(whiten(head, load)) + norm(whiten(head, rest)), head.scale)
    plane, found = guess, False
    for attempt in range(1 if math.isnan(guess[0]) else 0, 3):  # from the guess, from rest, and with care
        careful = attempt == 2
        stages = 16 if careful and head.descends else 1
        if attempt > 0:
            plane = _solve(elastic, elastic, 0.0, step(times(1 / stages, load), -1.0, rest))[0]
        tolerance = max(tolerance, noise) if careful else tolerance
        for stage in range(1, stages + 1):
            plane, found = _descend(model, elastic, times(stage / stages, load), plane, tolerance, careful)
        if found and strain_ratio(model, plane) <= 1 + 1e-7:
            return plane, True
        if found and attempt > 0 and not head.descends:
            break
    return UNKNOWN, False


@entry
def equilibrium_all(model: Model, loads: Any, planes: Any, converged: Any) -> None:
    """Fill the plane of each load; NaN where there is none within the strain limits."""
    start = unloaded(model)
    for i in range(len(loads)):
        plane, converged[i] = solve(model, start, read(loads, i), UNKNOWN)
        write(planes, i, plane)
