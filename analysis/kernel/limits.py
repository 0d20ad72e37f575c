"""Strain limits (pivots A, B and C), the planes that reach them, and the strength factor on each.

A failure plane has two coordinates. `angle` is the direction of growing compression, measured on the outline
made round (see model.py). `depth` runs from −1, uniform tension, through 0 and 1, where the neutral axis
touches the compressed and the opposite face and between which it equals x/h, to 2, uniform compression.
"""

import math

from .integrate import integrate, strain_range
from .jit import inner
from .model import Model, Vector
from .vectors import times

TENSION, COMPRESSION = -1.0, 2.0
ENDLESS_STRAIN = 100.0
"""Closes the surface where steel has no limit. The compressed depth is then 0.004 % of the section's."""


@inner
def strain_ratio(model: Model, plane: Vector) -> float:
    """Greatest ratio of a strain to its limit: above 1 the plane is past failure."""
    _, regions, edges, points, _ = model
    low, high, ratio = math.inf, -math.inf, 0.0
    for r in range(len(regions)):
        least, most = strain_range(edges, regions[r].first, regions[r].last, plane)
        low, high, ratio = min(low, least), max(high, most), max(ratio, most / regions[r].max_strain)
    if low > 0:
        for r in range(len(regions)):
            # Pivot C lies at the depth (1 − pivot_strain/max_strain)·h, with h from the part's own top.
            most = strain_range(edges, regions[r].first, regions[r].last, plane)[1] if len(regions) > 1 else high
            ratio = max(ratio, (most - low) / regions[r].max_strain + low / regions[r].pivot_strain)
    ratio = max(ratio, -low / ENDLESS_STRAIN)
    for i in range(len(points)):
        point = points[i]
        strain = plane[0] + plane[1] * point.y + plane[2] * point.x
        if point.counts and (strain > ratio * point.max_shortening or -strain > ratio * point.max_elongation):
            ratio = max(strain / point.max_shortening, -strain / point.max_elongation)
    return ratio


@inner
def gradient(model: Model, angle: float) -> Vector:
    """A plane through the centroid whose compression grows towards `angle`."""
    head = model[0][0]
    c, s = math.cos(angle), math.sin(angle)
    return (0.0, head.wxy * c + head.wyy * s, head.wxx * c + head.wxy * s)


@inner
def failure_plane(model: Model, slope: Vector, depth: float) -> Vector:
    """The plane along `slope` (see `gradient`) that just reaches a strain limit."""
    low, high = strain_range(model[2], 0, len(model[2]), slope)
    top, bottom = min(depth, 1.0), max(depth - 1, -1.0)
    rate = (top - bottom) / (high - low)
    plane = (top - rate * high, rate * slope[1], rate * slope[2])
    return times(1 / strain_ratio(model, plane), plane)


@inner
def outermost_steel(model: Model, plane: Vector) -> tuple[int, float]:
    """Index and elongation, without prestrain, of the most stretched steel; −1 if there is none."""
    points, index, elongation = model[3], -1, -math.inf
    for i in range(len(points)):
        stretch = -(plane[0] + plane[1] * points[i].y + plane[2] * points[i].x)
        if points[i].counts and stretch > elongation:
            index, elongation = i, stretch
    return index, elongation


@inner
def axial_transition(model: Model, plane: Vector) -> float:
    """Where φ follows axial force: the design force from which it is that of compression."""
    head, edges = model[0][0], model[2]
    index, elongation = outermost_steel(model, plane)
    high = strain_range(edges, 0, len(edges), plane)[1]
    if index < 0 or high + elongation <= 1e-9 * abs(high):
        return head.phi_axial
    crush = model[1][0].max_strain
    rate = (crush + model[3][index].yield_strain) / (high + elongation)
    balanced = (crush + rate * (plane[0] - high), rate * plane[1], rate * plane[2])
    return min(head.phi_axial, head.phi_compression * integrate(model, balanced, False)[0][0])


@inner
def strength_factor(model: Model, plane: Vector, axial: float) -> float:
    """φ on a failure plane whose nominal axial force is `axial`."""
    head = model[0][0]
    low, high = head.phi_compression, head.phi_tension
    if low == high:
        return low
    if head.phi_axial > 0:
        if axial <= 1e-9 * head.scale:
            return high
        limit = axial_transition(model, plane)
        return max(high / (1 + (high - low) * axial / limit), low) if limit > 0 else low
    index, elongation = outermost_steel(model, plane)
    if index < 0:
        return low
    point = model[3][index]
    share = (elongation - point.yield_strain) / (point.ductile_strain - point.yield_strain)
    return low + (high - low) * min(share, 1.0) if share > 0 else low


@inner
def axial_cap(model: Model) -> float:
    """Largest design axial force that the strength factors allow."""
    head, points = model[0][0], model[3]
    if head.cap == 0:
        return math.inf
    squash = head.squash
    for i in range(len(points)):
        squash += points[i].area * points[i].squash
    return head.cap * head.phi_compression * squash
