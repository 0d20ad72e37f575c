"""Where a ray of loads meets the failure surface.

Newton's method on the two coordinates of the failure plane settles most rays. The rest go to two nested
bracketed searches that cannot lose the root. For a fixed neutral-axis direction, the planes that compress
either side draw a closed curve of N against the moment along that direction, which the ray's shadow meets
once. The moment left over across the direction changes sign in half a turn, so it has a zero.

Forces in this file are whitened (see vectors.py).
"""

import math
from typing import Any

from .integrate import integrate
from .jit import entry, inner
from .limits import COMPRESSION, TENSION, axial_cap, failure_plane, gradient, outermost_steel, strength_factor
from .model import Model, Vector
from .roots import best, bracket, golden, narrow, probe, settled, shrink, trial
from .vectors import UNKNOWN, cross, dot, norm, read, step, times, whiten

Hit = tuple[float, float, float]
"""The multiple of the ray that reaches the surface (NaN if none was found), and the plane's angle and depth."""

_ORIGIN = (0.0, 0.0, 0.0)
_NOTHING = 1e-10  # of the crushing force: a capacity this small is none


@inner
def surface_point(model: Model, slope: Vector, depth: float) -> Vector:
    """Whitened nominal forces on a failure plane."""
    return whiten(model[0][0], integrate(model, failure_plane(model, slope, depth), False)[0])


@inner
def _miss(force: Vector, ray: Vector, across: Vector, other: Vector) -> tuple[float, float]:
    """Stereographic image of a force's direction: zero on the ray, and growing all the way to its opposite."""
    size = norm(force) + dot(force, ray) + 1e-300
    return dot(force, across) / size, dot(force, other) / size


@inner
def _newton(model: Model, load: Vector, angle: float, depth: float) -> Hit:
    ray = times(1 / norm(load), load)
    across = cross(ray, (1.0, 0.0, 0.0) if abs(ray[0]) < 0.9 else (0.0, 1.0, 0.0))
    across = times(1 / norm(across), across)
    other = cross(ray, across)
    slope = gradient(model, angle)
    force = surface_point(model, slope, depth)
    a, b = _miss(force, ray, across, other)
    for _ in range(20):
        error = a * a + b * b
        if error < 1e-24:
            found = dot(force, ray) > _NOTHING * model[0][0].scale
            return (dot(force, ray) / norm(load) if found else math.nan, angle, depth)
        a1, b1 = _miss(surface_point(model, gradient(model, angle + 1e-7), depth), ray, across, other)
        a2, b2 = _miss(surface_point(model, slope, depth - 1e-8), ray, across, other)
        a1, b1, a2, b2 = (a1 - a) * 1e7, (b1 - b) * 1e7, (a - a2) * 1e8, (b - b2) * 1e8
        determinant = a1 * b2 - a2 * b1
        if not abs(determinant) > 1e-12:
            break
        turn, sink = (a2 * b - a * b2) / determinant, (a * b1 - a1 * b) / determinant
        room = COMPRESSION - depth if sink > 0 else depth if depth > 0.01 else depth - TENSION
        share = 1 / max(1.0, abs(turn) / 0.6, abs(sink) / min(0.5, 0.8 * room + 1e-300))
        for _ in range(5):
            slope = gradient(model, angle + share * turn)
            force = surface_point(model, slope, depth + share * sink)
            a, b = _miss(force, ray, across, other)
            if a * a + b * b < error:
                break
            share *= 0.35
        else:
            break
        angle, depth = angle + share * turn, depth + share * sink
    return (math.nan, angle, depth)


@inner
def _sweep(start: Vector, force: Vector, c: float, s: float) -> float:
    """Clockwise angle from one force to another, seen in the plane of N and the moment along (c, s)."""
    m0, m1 = c * start[1] + s * start[2], c * force[1] + s * force[2]
    turn = math.atan2(m0 * force[0] - start[0] * m1, start[0] * force[0] + m0 * m1)
    return turn + 2 * math.pi if turn < 0 else turn


@inner
def meridian(
    model: Model, centre: Vector, poles: tuple[Vector, Vector], ray: Vector, angle: float
) -> tuple[Vector, float, float]:
    """With the neutral axis held, the force (from `centre`) that matches the ray's shadow, and its angle and depth."""
    c, s = math.cos(angle), math.sin(angle)
    if _sweep(poles[0], ray, c, s) > _sweep(poles[0], poles[1], c, s):
        angle, c, s = angle + math.pi, -c, -s
    span = _sweep(poles[0], poles[1], c, s)
    target = _sweep(poles[0], ray, c, s)
    target = min(target, span) if target < math.pi + span / 2 else 0.0
    slope = gradient(model, angle)
    state = bracket(TENSION, -target, COMPRESSION, span - target)
    while not settled(state, 1e-15, 1e-14):
        depth = trial(state)
        force = step(surface_point(model, slope, depth), -1.0, centre)
        turn = _sweep(poles[0], force, c, s) if norm(force) > 1e-3 * _NOTHING * model[0][0].scale else 0.0
        state = narrow(state, depth, (turn - 2 * math.pi if turn > math.pi + span / 2 else turn) - target)
    return step(surface_point(model, slope, best(state)), -1.0, centre), angle, best(state)


@inner
def surface_poles(model: Model, centre: Vector) -> tuple[Vector, Vector]:
    """Uniform tension and uniform compression, from `centre`."""
    slope = gradient(model, 0.0)
    tension = step(surface_point(model, slope, TENSION), -1.0, centre)
    compression = step(surface_point(model, slope, COMPRESSION), -1.0, centre)
    return (tension if norm(tension) > 0 else (-1.0, 0.0, 0.0)), compression


@inner
def _nested(model: Model, centre: Vector, load: Vector) -> Hit:
    ray, poles, scale = times(1 / norm(load), load), surface_poles(model, centre), model[0][0].scale
    start = math.atan2(ray[2], ray[1])
    state, angle, first = bracket(0.0, 1.0, 1.0, -1.0), start, 0.0
    closest, hit = math.inf, (math.nan, start, 0.5)
    for attempt in range(200):
        force, side, depth = meridian(model, centre, poles, ray, angle)
        if norm(force) < _NOTHING * scale:
            return (0.0, side, depth)
        along = dot(force, ray)
        miss = norm(step(force, -along, ray)) / (norm(force) + 1e-4 * scale)
        if along > 0 and miss < closest:
            closest, hit = miss, (along / norm(load), side, depth)
        if closest < 1e-12:
            break
        c, s = math.cos(angle), math.sin(angle)
        shadow = math.hypot(ray[0], c * ray[1] + s * ray[2]) / math.hypot(force[0], c * force[1] + s * force[2])
        left = (c * force[2] - s * force[1]) * shadow - (c * ray[2] - s * ray[1])
        if attempt == 0:
            first, angle = left, start + math.pi / 2
            continue
        if attempt > 1:
            state = narrow(state, angle, left)
        elif (left > 0) != (first > 0):
            state = bracket(start, first, angle, left)
        else:
            state = bracket(start, first, angle - math.pi, -left)
        if settled(state, 2e-15, 0.0):
            break
        angle = trial(state)
    return hit if closest < 1e-8 else (math.nan, hit[1], hit[2])


@inner
def _first_depth(load: Vector) -> float:
    """A rough depth of the failure plane, from the load's eccentricity."""
    latitude = math.atan2(math.hypot(load[1], load[2]), load[0])
    if latitude < 0.5:
        return 1.5 - 1.2 * latitude
    return 0.9 - 0.56 * (latitude - 0.5) if latitude < 1.57 else 0.3 - 0.17 * (latitude - 1.57)


@inner
def cast_ray(model: Model, centre: Vector, load: Vector, angle: float, depth: float) -> Hit:
    """Follow a load from a point inside the surface. `angle` and `depth` are a guess, or NaN."""
    if norm(centre) > 0:
        return _nested(model, centre, load)
    if math.isnan(depth):
        angle, depth = math.atan2(load[2], load[1]), _first_depth(load)
    hit = _newton(model, load, angle, depth)
    if math.isnan(hit[0]):
        hit = _nested(model, centre, load)
    if math.isnan(hit[0]) or (model[0][0].descends and hit[2] > 0.8):
        # A descending law folds the surface near uniform compression. The first of its crossings counts.
        for start in range(96 if math.isnan(hit[0]) else 48):
            other = _newton(model, load, angle + start * math.pi / 6, 1.95 - 0.25 * (start // 12))
            if other[0] < hit[0] or math.isnan(hit[0]):
                hit = other
    if model[0][0].descends:  # and where the neutral axis is nearly parallel to a face
        _, angle, depth = hit
        for turn in (-0.3, -0.1, -0.03, 0.03, 0.1, 0.3):
            other = _newton(model, load, angle + turn, depth)
            if other[0] < hit[0]:
                hit = other
    return hit


@inner
def _middle(model: Model) -> Vector:
    tension, compression = surface_poles(model, _ORIGIN)
    return times(0.5, step(tension, 1.0, compression))


@inner
def _half_crushed(model: Model) -> Vector:
    """A point that is surely inside. The middle of the poles need not be, where the surface is bent."""
    plane = failure_plane(model, gradient(model, 0.0), COMPRESSION)
    return whiten(model[0][0], integrate(model, times(0.5, plane), False)[0])


@inner
def _excess(model: Model, middle: Vector, load: Vector, multiple: float) -> tuple[float, Hit]:
    """How far a multiple of the load lies beyond the surface, seen from its middle; negative inside."""
    ray = step(times(multiple, load), -1.0, middle)
    if norm(ray) == 0:
        return -1.0, (math.inf, 0.0, 0.5)
    hit = cast_ray(model, middle, ray, math.nan, math.nan)
    return 1 / hit[0] - 1, hit


@inner
def carries_itself(model: Model) -> bool:
    """Whether the section stands with no load, which heavy prestress can prevent."""
    points, stressed = model[3], False
    for i in range(len(points)):
        stressed = stressed or points[i].prestrain * points[i].area > 0
    return not stressed or _excess(model, _middle(model), _ORIGIN, 0.0)[0] < -1e-6


@inner
def _crossing(model: Model, middle: Vector, load: Vector, inside: float, outside: float) -> Hit:
    state = bracket(inside, _excess(model, middle, load, inside)[0], outside, _excess(model, middle, load, outside)[0])
    if state[3] <= 0:
        return (outside, 0.0, 0.5)
    while not settled(state, 1e-13 * max(inside, outside), 1e-13):
        multiple = trial(state)
        state = narrow(state, multiple, _excess(model, middle, load, multiple)[0])
    excess, hit = _excess(model, middle, load, best(state))
    if abs(excess) < 1e-7:
        return (best(state), hit[1], hit[2])
    # The excess jumps where a fold hides part of the surface from the middle. The crossing is in that fold.
    hit = _newton(model, load, hit[1], hit[2])
    return hit if (hit[0] > inside) == (outside > inside) else (math.nan, hit[1], hit[2])


@inner
def _chord(model: Model, middle: Vector, load: Vector) -> tuple[Hit, Hit]:
    """Where a ray from an origin that may be outside enters the surface and leaves it; zeros if it misses."""
    far = 2 * model[0][0].reach * (norm(surface_poles(model, middle)[1]) + norm(middle)) / norm(load)
    span = golden(0.0, far)
    least = _excess(model, middle, load, span[1])[0]
    while least >= 0 and span[2] - span[0] > 1e-10 * far:
        multiple = probe(span, False)
        excess = _excess(model, middle, load, multiple)[0]
        span, least = shrink(span, multiple, excess < least), excess if excess < least else least
    if not least < 0:
        miss = (0.0 if least >= 0 else math.nan, 0.0, 0.5)
        return miss, miss
    return _crossing(model, middle, load, span[1], 0.0), _crossing(model, middle, load, span[1], far)


@inner
def _design_multiple(model: Model, axial: float, hit: Hit) -> float:
    head = model[0][0]
    if head.phi_compression == head.phi_tension:
        return hit[0] * head.phi_tension
    return hit[0] * strength_factor(model, failure_plane(model, gradient(model, hit[1]), hit[2]), hit[0] * axial)


@inner
def utilisation(model: Model, load: Vector, stands: bool, angle: float, depth: float) -> tuple[float, Hit]:
    """Utilisation of a load, NaN if unsolved, and its nominal hit. `stands` is `carries_itself(model)`."""
    ray = whiten(model[0][0], load)
    size = max(abs(ray[0]), abs(ray[1]), abs(ray[2]))
    if size == 0:
        return (0.0 if stands else math.inf), (math.inf, 0.0, math.nan)
    ray = (ray[0] / size, ray[1] / size, ray[2] / size)
    hit, entering = (math.nan, 0.0, 0.5), 0.0
    if stands:
        hit = cast_ray(model, _ORIGIN, ray, angle, depth)
    for attempt in range(2):
        if math.isnan(hit[0] + entering):
            near, hit = _chord(model, _half_crushed(model) if attempt else _middle(model), ray)
            entering = _design_multiple(model, ray[0], near) / size
    if math.isnan(hit[0] + entering):
        return math.nan, hit
    ratio = size / _design_multiple(model, ray[0], hit) if hit[0] > 0 else math.inf
    if load[0] > 0:
        cap = axial_cap(model)
        ratio = max(ratio, load[0] / cap if cap > 0 else math.inf)
    # A load too small to hold the prestress down falls short of the surface, and fails by that ratio.
    return max(ratio, entering if entering > 1 else 0.0), (hit[0] / size, hit[1], hit[2])


@entry
def utilisation_all(model: Model, warm: int, loads: Any, out: Any) -> None:
    """Fill rows of: utilisation, the failure plane (3), φ, the outermost steel's elongation, angle, depth.

    If `warm`, each search starts from the angle and depth already in its row, unless that depth is NaN.
    """
    stands = carries_itself(model)
    for i in range(len(loads)):
        depth = out[i, 7] if warm and 0.02 < out[i, 7] < 1.5 else math.nan
        ratio, (multiple, angle, depth) = utilisation(model, read(loads, i), stands, out[i, 6], depth)
        plane, phi, elongation = UNKNOWN, math.nan, math.nan
        if 0 < multiple < math.inf:
            plane = failure_plane(model, gradient(model, angle), depth)
            phi, elongation = strength_factor(model, plane, multiple * loads[i, 0]), outermost_steel(model, plane)[1]
        for j, value in enumerate((ratio, plane[0], plane[1], plane[2], phi, elongation, angle, depth)):
            out[i, j] = value
