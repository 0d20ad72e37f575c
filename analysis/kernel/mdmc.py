"""The minimum curvature difference method (Lanti Vivas 2019, section 3.1). It shares only the integrator with Newton.

At each trial angle of the neutral axis, the moment–curvature curve gives one curvature for each of two components
of the applied moment; at the true angle they coincide. Moments count from that at zero curvature, and the
components lie 45° either side of the applied one, so neither is ever zero.

The refinement reads the curvature from the component along the trial direction. The other component is then
missed by an amount that vanishes with the curvature difference, and changes sign within a quarter turn either way.
"""

import math
from typing import Any

from .curvature import FAILURE, balance, curvature_at
from .integrate import integrate, strain_range
from .jit import entry, inner
from .limits import gradient, strain_ratio
from .model import Model, Vector
from .roots import best, bracket, golden, narrow, probe, settled, shrink, trial
from .vectors import UNKNOWN, norm, read, step, times, whiten, write

Aim = tuple[float, Vector, float, float]
"""N; the forces at zero curvature; the direction and the size of the applied moment beyond them, whitened."""


@inner
def _moment(model: Model, aim: Aim, angle: float, curvature: float, axis: float) -> tuple[float, float]:
    """The moment on the curve of `angle`: its components along `axis` and across it. NaN past the curve's end."""
    plane = balance(model, aim[0], times(curvature, gradient(model, angle)))
    if math.isnan(plane[0]):
        return math.nan, math.nan
    _, u, v = whiten(model[0][0], step(integrate(model, plane, False)[0], -1.0, aim[1]))
    c, s = math.cos(axis), math.sin(axis)
    return c * u + s * v, c * v - s * u


@inner
def _ultimate(model: Model, aim: Aim, angle: float) -> float:
    slope = gradient(model, angle)
    return curvature_at(model, (aim[0], slope, slope, math.nan, 1.0), FAILURE, 0.0, 1e-4)


@inner
def _readings(model: Model, aim: Aim, angle: float, count: int) -> tuple[float, float]:
    """The two curvatures, by straight lines between `count` points of the curve; NaN for one that is not reached."""
    last, target = _ultimate(model, aim, angle), aim[3] / math.sqrt(2)
    first, second, a0, b0 = math.nan, math.nan, 0.0, 0.0
    for i in range(count if last > 0 else 0):
        a, b = _moment(model, aim, angle, last * (i + 1) / count, aim[2] - math.pi / 4)
        if math.isnan(first) and a >= target:
            first = last * (i + (target - a0) / (a - a0)) / count
        if math.isnan(second) and b >= target:
            second = last * (i + (target - b0) / (b - b0)) / count
        if not math.isnan(first + second):
            break
        a0, b0 = a, b
    return first, second


@inner
def _summit(model: Model, aim: Aim, angle: float, low: float, high: float, target: float) -> float:
    """The curvature at the top of a curve that falls again, or any at which it reaches `target`."""
    span = golden(low, high)
    most = _moment(model, aim, angle, span[1], angle)[0]
    while not most >= target and span[2] - span[0] > 1e-6 * span[2]:
        curvature = probe(span, math.isnan(most))
        value = _moment(model, aim, angle, curvature, angle)[0]
        # On a level stretch, move on.
        better = value > most + (-1e-9 if curvature > span[1] else 1e-9) * target or math.isnan(most)
        span, most = shrink(span, curvature, better), value if better else most
    return span[1]


@inner
def _miss(model: Model, aim: Aim, angle: float) -> tuple[float, float]:
    """By how much the moment across `angle` is missed where that along it is met, and the curvature there."""
    target, across = aim[3] * math.cos(aim[2] - angle), aim[3] * math.sin(aim[2] - angle)
    if target <= 1e-14 * aim[3]:
        return -across, 0.0
    bottom, top = strain_range(model[2], 0, len(model[2]), gradient(model, angle))
    descends, before, low, at_low = model[0][0].descends, 0.0, 0.0, -target
    high = min(1e-2 * target / model[0][0].scale, 1e-3) / (top - bottom)
    at_high = _moment(model, aim, angle, high, angle)[0] - target
    while not at_high >= 0:
        # Under net tension on one bar the curve is level until the concrete bears: rounding is no descent.
        if math.isnan(at_high) or (descends and at_high < at_low - 1e-7 * target) or high * (top - bottom) > 1e3:
            high = _summit(model, aim, angle, before, high, target) if descends else high
            low, at_low = before, _moment(model, aim, angle, before, angle)[0] - target
            at_high = _moment(model, aim, angle, high, angle)[0] - target
            break
        before, low, at_low, high = low, high, at_high, high * (1.4 if descends else 3.0)
        at_high = _moment(model, aim, angle, high, angle)[0] - target
    if at_high >= 0:
        state = bracket(low, at_low, high, at_high)
        while not settled(state, 1e-14 * high, 1e-14 * target):
            curvature = trial(state)
            state = narrow(state, curvature, _moment(model, aim, angle, curvature, angle)[0] - target)
        high = best(state)
    return _moment(model, aim, angle, high, angle)[1] - across, high


@inner
def _refine(model: Model, aim: Aim, angle: float, stride: float) -> Vector:
    """Step from `angle` until the miss changes sign, then close in."""
    near, at_near = angle, _miss(model, aim, angle)[0]
    for _ in range(200):
        far = min(max(near - math.copysign(stride, at_near), aim[2] - math.pi / 2), aim[2] + math.pi / 2)
        at_far = _miss(model, aim, far)[0]
        if (at_far > 0) != (at_near > 0) or far == near:
            state = bracket(near, at_near, far, at_far)
            while not settled(state, 1e-14, 1e-13 * aim[3]):
                angle = trial(state)
                state = narrow(state, angle, _miss(model, aim, angle)[0])
            angle = best(state)
            break
        near, at_near, stride = far, at_far, 1.3 * stride
    return balance(model, aim[0], times(_miss(model, aim, angle)[1], gradient(model, angle)))


@inner
def _carries(model: Model, plane: Vector, load: Vector, rest: float) -> bool:
    if math.isnan(plane[0]):
        return False
    head = model[0][0]
    residual = norm(whiten(head, step(integrate(model, plane, False)[0], -1.0, load)))
    allowed = max(1e-8 * (norm(whiten(head, load)) + rest), 1e-13 * head.scale)
    return residual <= allowed and strain_ratio(model, plane) <= 1 + 1e-7


@entry
def mdmc_all(model: Model, settings: Any, scan: Any, loads: Any, planes: Any, converged: Any) -> None:
    """Fill the plane of each load. `settings` is the step of angle, the number of curvatures, and whether to refine.

    `scan`, if it has rows, takes each trial slope's kx and ky and its two curvatures, for the last load.
    """
    head, (stride, count, refine) = model[0][0], settings
    rest, half = norm(whiten(head, integrate(model, (0.0, 0.0, 0.0), False)[0])), math.ceil(math.pi / 2 / stride) - 1
    for i in range(len(loads)):
        load = read(loads, i)
        plane = balance(model, load[0], (0.0, 0.0, 0.0))
        found = _carries(model, plane, load, rest)
        if not (found or math.isnan(plane[0])):
            straight = integrate(model, plane, False)[0]
            _, u, v = whiten(head, step(load, -1.0, straight))
            aim = (load[0], straight, math.atan2(v, u), math.hypot(u, v))
            least, chosen, curvature = math.inf, aim[2], math.nan
            for k in range(2 * half + 1):
                angle = aim[2] + (k - half) * stride
                first, second = _readings(model, aim, angle, count)
                if abs(first - second) < least:
                    least, chosen, curvature = abs(first - second), angle, (first + second) / 2
                if len(scan):
                    scan[k, 0], scan[k, 1] = gradient(model, angle)[1:]
                    scan[k, 2], scan[k, 3] = first, second
            if not refine and least < math.inf:
                plane = balance(model, load[0], times(curvature, gradient(model, chosen)))
                found = plane[0] == plane[0]
            for attempt in range((13 if head.descends else 1) * refine):
                start = aim[2] + (attempt - 6.5) * math.pi / 12 if attempt else chosen
                plane = _refine(model, aim, start, 0.02 if attempt else 0.5 * stride)
                found = _carries(model, plane, load, rest)
                if found:
                    break
        converged[i] = found
        write(planes, i, plane if found else UNKNOWN)
