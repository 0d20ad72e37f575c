"""Moment–curvature curves at a fixed axial force, by bracketed searches that cannot lose the root."""

import math
from typing import Any

from .integrate import integrate, strain_range
from .jit import entry, inner
from .limits import strain_ratio
from .model import Model, Vector
from .roots import best, bracket, golden, narrow, probe, settled, shrink, trial
from .vectors import UNKNOWN, dot, step, times

Path = tuple[float, Vector, Vector, float, float]
"""N; the unit slopes along and across the bending; the moment held across, or NaN to hold the neutral axis;
the strain that cracks the concrete."""

FAILURE, YIELD, CRACKING = range(3)


@inner
def _surplus(model: Model, axial: float, slope: Vector, eps0: float) -> float:
    return integrate(model, (eps0, slope[1], slope[2]), False)[0][0] - axial


@inner
def _past_rise(model: Model, axial: float, slope: Vector, low: float, high: float) -> float:
    """A strain between these at which the force is enough, looking for the peak of a descending law; else NaN."""
    span = golden(low, high)
    most = _surplus(model, axial, slope, span[1])
    while most < 0 and span[2] - span[0] > 1e-10:
        strain = probe(span, False)
        value = _surplus(model, axial, slope, strain)
        span, most = shrink(span, strain, value > most), max(most, value)
    return span[1] if most >= 0 else math.nan


@inner
def balance(model: Model, axial: float, slope: Vector) -> Vector:
    """The plane of this curvature that carries the axial force, the first as strain grows; NaN if there is none."""
    head, crush = model[0][0], model[1][0].max_strain
    bottom, top = strain_range(model[2], 0, len(model[2]), (0.0, slope[1], slope[2]))
    low = -top  # the concrete just untouched
    at_low = _surplus(model, axial, slope, low)
    high, at_high, stride = low, at_low, 0.125 * min(crush, 0.004) if head.descends else 0.4 * (top - bottom) + 2e-4
    while at_low > 0 and stride < 1e4:
        high, at_high, low = low, at_low, low - stride
        at_low, stride = _surplus(model, axial, slope, low), 3 * stride
    start = low
    while at_high < 0 and stride < 1e4:
        if head.descends and high + top > 1.2 * crush:
            low, high = start, _past_rise(model, axial, slope, start, high)
            at_low, at_high = _surplus(model, axial, slope, low), _surplus(model, axial, slope, high)
            break
        low, at_low, high = high, at_high, high + stride
        at_high, stride = _surplus(model, axial, slope, high), stride * (1 if head.descends else 2)
    if not at_low <= 0 <= at_high:
        return UNKNOWN
    state = bracket(low, at_low, high, at_high)
    while not settled(state, 1e-15 * (abs(low) + abs(high)), 1e-15 * abs(axial)):
        eps0 = trial(state)
        state = narrow(state, eps0, _surplus(model, axial, slope, eps0))
    return (best(state), slope[1], slope[2])


@inner
def _unbalanced(model: Model, path: Path, curvature: float, sideways: float) -> tuple[float, Vector]:
    plane = balance(model, path[0], step(times(curvature, path[1]), sideways, path[2]))
    return dot(integrate(model, plane, False)[0], path[2]) - path[3] if plane[0] == plane[0] else math.nan, plane


@inner
def on_path(model: Model, path: Path, curvature: float) -> Vector:
    """The plane at a curvature along a path."""
    if math.isnan(path[3]):
        return balance(model, path[0], times(curvature, path[1]))
    bottom, top = strain_range(model[2], 0, len(model[2]), path[2])
    near = 0.0
    at_near, plane = _unbalanced(model, path, curvature, 0.0)
    stride = 0.05 * abs(curvature) + 2e-5 / (top - bottom)
    if not abs(at_near) > 1e-13 * model[0][0].scale * (top - bottom):
        return plane
    for _ in range(60):
        far = near - math.copysign(stride, at_near)
        at_far = _unbalanced(model, path, curvature, far)[0]
        if math.isnan(at_far):
            stride *= 0.4
        elif (at_far > 0) == (at_near > 0):
            near, at_near, stride = far, at_far, 1.7 * stride
        else:
            state = bracket(near, at_near, far, at_far)
            while not settled(state, 1e-12 * stride, 0.0):
                sideways = trial(state)
                state = narrow(state, sideways, _unbalanced(model, path, curvature, sideways)[0])
            return _unbalanced(model, path, curvature, best(state))[1]
    return UNKNOWN


@inner
def _event(model: Model, path: Path, curvature: float, event: int) -> float:
    """Zero as the event happens, negative before it."""
    plane = on_path(model, path, curvature)
    if math.isnan(plane[0]):
        return 1.0
    if event == FAILURE:
        return strain_ratio(model, plane) - 1
    if event == CRACKING:
        return -strain_range(model[2], 0, len(model[2]), plane)[0] / path[4] - 1
    most, points = -1.0, model[3]
    for i in range(len(points)):
        strain = points[i].prestrain - (plane[0] + plane[1] * points[i].y + plane[2] * points[i].x)
        most = max(most, strain / points[i].yield_strain - 1) if points[i].counts else most
    return most


@inner
def curvature_at(model: Model, path: Path, event: int, start: float, tolerance: float) -> float:
    """The curvature, from `start` on, just before an event. NaN if it has happened by then, or never does."""
    bottom, top = strain_range(model[2], 0, len(model[2]), path[1])
    low, at_low, stride = start, _event(model, path, start, event), 2e-3 / (top - bottom)
    while at_low < 0 and stride * (top - bottom) < 1e3:
        high = low + stride
        at_high = _event(model, path, high, event)
        if at_high >= 0:
            state = bracket(low, at_low, high, at_high)
            while not settled(state, tolerance * stride, tolerance):
                curvature = trial(state)
                state = narrow(state, curvature, _event(model, path, curvature, event))
            return best(state) if min(abs(state[1]), abs(state[3])) <= tolerance else min(state[0], state[2])
        low, at_low, stride = high, at_high, 2 * stride
    return math.nan


@inner
def _next_point(model: Model, axial: float, plane: Vector) -> tuple[Vector, Vector]:
    """A shortcut to `balance` from a good guess, by Newton's method: the plane and its forces, or NaN."""
    for _ in range(6):
        force, tangent = integrate(model, plane, True)
        if not tangent[0] > 0:
            break
        if abs(force[0] - axial) <= 1e-14 * model[0][0].scale:
            return plane, force
        plane = (plane[0] + (axial - force[0]) / tangent[0], plane[1], plane[2])
    return UNKNOWN, UNKNOWN


@entry
def trace_path(model: Model, path: Any, event: int, start: float, curvatures: Any, out: Any) -> float:
    """Fill rows of the plane and its forces at each curvature. If `event` is not −1, return its `curvature_at`."""
    for i in range(len(curvatures)):
        plane, force = UNKNOWN, UNKNOWN
        if i > 1 and math.isnan(path[3]) and not model[0][0].descends:  # then only one plane carries the force
            onward = (curvatures[i] - curvatures[i - 1]) / (curvatures[i - 1] - curvatures[i - 2])
            eps0 = out[i - 1, 0] + onward * (out[i - 1, 0] - out[i - 2, 0])
            plane, force = _next_point(model, path[0], step((eps0, 0.0, 0.0), curvatures[i], path[1]))
        if math.isnan(plane[0]):
            plane = on_path(model, path, curvatures[i])
            force = integrate(model, plane, False)[0] if plane[0] == plane[0] else UNKNOWN
        for j in range(3):
            out[i, j], out[i, 3 + j] = plane[j], force[j]
    return curvature_at(model, path, event, start, 1e-11) if event >= 0 else math.nan
