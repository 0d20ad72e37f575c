"""Forces and tangent stiffness of a strain plane, exact for piecewise polynomial laws.

With u along the strain gradient and v across it, stress depends on u alone, and Green's theorem gives
∫σ(u)·uⁱ·vʲ dA = −∮σ(u)·uⁱ·vʲ⁺¹/(j + 1) du. Each edge is cut where the law changes piece, and each cut is
summed with enough Gauss points to be exact.
"""

import math
from typing import Any

import numpy as np

from .jit import entry, inlined, inner
from .model import Model, Vector
from .vectors import read, write

Stiffness = tuple[float, float, float, float, float, float]
"""Upper triangle of ∂(N, Mx, My)/∂(eps0, kx, ky), by rows."""

_ONE = np.uint64(1)
_NODES, _WEIGHTS = np.zeros((5, 4)), np.zeros((5, 4))
for _count in (2, 3, 4):
    _x, _w = np.polynomial.legendre.leggauss(_count)
    _NODES[_count, :_count], _WEIGHTS[_count, :_count] = (_x + 1) / 2, _w / 2


@inlined
def _on_piece(piece: Any, strain: float) -> tuple[float, float]:
    e = strain - piece.origin
    if piece.gauss <= 2:
        return piece.c0 + e * piece.c1, piece.c1
    stress = piece.c0 + e * (piece.c1 + e * (piece.c2 + e * (piece.c3 + e * piece.c4)))
    return stress, piece.c1 + e * (2 * piece.c2 + e * (3 * piece.c3 + e * 4 * piece.c4))


@inlined
def stress_and_slope(pieces: Any, law: int, strain: float) -> tuple[float, float]:
    """Stress and tangent modulus of the law that starts at piece `law`."""
    j = np.uint64(law)  # an unsigned index spares the test for a negative one
    while strain >= pieces[j].end and pieces[j].end < math.inf:
        j += _ONE
    return _on_piece(pieces[j], strain)


@inner
def strain_range(edges: Any, first: int, last: int, plane: Vector) -> tuple[float, float]:
    """Least and greatest strain over the corners of edges[first:last]."""
    low, high = math.inf, -math.inf
    for i in range(first, last):
        strain = plane[1] * edges[i].y0 + plane[2] * edges[i].x0
        low, high = min(low, strain), max(high, strain)
    return plane[0] + low, plane[0] + high


@inner
def _block(region: Any, low: float, high: float) -> tuple[float, float]:
    """The strain at which a stress block starts, and its stress."""
    if high <= 0:
        return math.inf, 0.0
    if region.block_full_stress > 0 and low > 0:
        share = 1 - low / high  # h/x
        start = low + (1 - region.block_ratio) * share * (high - low) if share > 0 else 0.0
        return start, region.block_full_stress + share * (region.block_stress - region.block_full_stress)
    return (1 - region.block_ratio) * high, region.block_stress


@inlined
def _concrete(model: Model, plane: Vector, low: float, high: float, tangent: bool) -> tuple[Vector, Stiffness]:
    _, regions, edges, _, pieces = model
    curvature = math.sqrt(plane[1] * plane[1] + plane[2] * plane[2])
    c, s = (plane[2] / curvature, plane[1] / curvature) if curvature > 0 else (1.0, 0.0)
    n = nu = nv = k = ku = kv = kuu = kuv = kvv = 0.0
    for r in range(len(regions)):
        region = regions[r]
        start, level = _block(region, low, high) if region.block_ratio > 0 else (region.idle_below, 0.0)
        for i in range(region.first, region.last):
            edge = edges[i]
            ua, ub = c * edge.x0 + s * edge.y0, c * edge.x1 + s * edge.y1
            va, vb = c * edge.y0 - s * edge.x0, c * edge.y1 - s * edge.x1
            length = ua - ub
            if ua > ub:
                ua, ub, va, vb = ub, ua, vb, va
            ea, eb = plane[0] + curvature * ua, plane[0] + curvature * ub
            if eb < start or length == 0:
                continue
            du, dv, de = ub - ua, vb - va, eb - ea
            if region.block_ratio > 0:
                t0 = (start - ea) / de if ea < start else 0.0
                for g in range(2):
                    t = t0 + (1 - t0) * _NODES[2, g]
                    v = va + t * dv
                    force = level * length * (1 - t0) * 0.5 * v
                    n, nu, nv = n + force, nu + force * (ua + t * du), nv + force * v
                continue
            j, t0 = np.uint64(region.law), 0.0
            while ea >= pieces[j].end and pieces[j].end < math.inf:
                j += _ONE
            while t0 < 1:
                piece = pieces[j]
                t1 = (piece.end - ea) / de if piece.end < eb else 1.0
                for g in range(piece.gauss):
                    t = t0 + (t1 - t0) * _NODES[piece.gauss, g]
                    u, v = ua + t * du, va + t * dv
                    strip = length * (t1 - t0) * _WEIGHTS[piece.gauss, g] * v
                    stress, slope = _on_piece(piece, ea + t * de)
                    force = stress * strip
                    n, nu, nv = n + force, nu + force * u, nv + force * v
                    if tangent:
                        e = slope * strip
                        k, ku, kv = k + e, ku + e * u, kv + e * v
                        kuu, kuv, kvv = kuu + e * u * u, kuv + e * u * v, kvv + e * v * v
                j, t0 = j + _ONE, t1
    nv, kv, kuv, kvv = nv * 0.5, kv * 0.5, kuv * 0.5, kvv * (1 / 3)
    return (n, s * nu + c * nv, c * nu - s * nv), (
        k,
        s * ku + c * kv,
        c * ku - s * kv,
        s * s * kuu + 2 * s * c * kuv + c * c * kvv,
        s * c * (kuu - kvv) + (c * c - s * s) * kuv,
        c * c * kuu - 2 * s * c * kuv + s * s * kvv,
    )


@inner
def _displaced_by_block(region: Any, point: Any, plane: Vector, low: float, high: float) -> Vector:
    """Per unit area, the force of the bar's segment that lies inside the block, and its moment about the centre."""
    start, level = _block(region, low, high)
    inside = plane[0] + plane[1] * point.y + plane[2] * point.x - start
    curvature = math.sqrt(plane[1] * plane[1] + plane[2] * plane[2])
    if abs(inside) >= curvature * point.radius:
        return (level if inside > 0 else 0.0, 0.0, 0.0)
    t = inside / (curvature * point.radius)
    chord = math.sqrt(1 - t * t)
    lever = level * point.radius * 2 * chord**3 / (3 * math.pi * curvature)
    return (level * (0.5 + (math.asin(t) + t * chord) / math.pi), lever * plane[1], lever * plane[2])


@inlined
def point_forces(regions: Any, pieces: Any, point: Any, plane: Vector, low: float, high: float) -> tuple[Vector, float]:
    """Forces and tangent modulus of one unit of a bar's or tendon's area, net of the concrete that it displaces."""
    strain = plane[0] + plane[1] * point.y + plane[2] * point.x
    stress, slope = stress_and_slope(pieces, point.law, strain - point.prestrain)
    mx = my = 0.0
    if point.host >= 0:
        region = regions[np.uint64(point.host)]
        if region.block_ratio > 0:
            lost, mx, my = _displaced_by_block(region, point, plane, low, high)
            stress -= lost
        elif strain >= region.idle_below:
            lost, softer = stress_and_slope(pieces, region.law, strain)
            stress, slope = stress - lost, slope - softer
    return (stress, stress * point.y - mx, stress * point.x - my), slope


@inlined
def block_range(model: Model, plane: Vector) -> tuple[float, float]:
    """The extreme strains, which only a stress block needs."""
    return strain_range(model[2], 0, len(model[2]), plane) if model[0][0].has_block else (0.0, 0.0)


@inner
def integrate(model: Model, plane: Vector, tangent: bool) -> tuple[Vector, Stiffness]:
    """(N, Mx, My) of a plane, and its tangent stiffness if asked for."""
    _, regions, _, points, pieces = model
    low, high = block_range(model, plane)
    (n, mx, my), (k, ky, kx, kyy, kxy, kxx) = _concrete(model, plane, low, high, tangent)
    for i in range(len(points)):
        point = points[i]
        unit, slope = point_forces(regions, pieces, point, plane, low, high)
        n, mx, my = n + point.area * unit[0], mx + point.area * unit[1], my + point.area * unit[2]
        if tangent:
            e = point.area * slope
            ey, ex = e * point.y, e * point.x
            k = k + e
            ky = ky + ey
            kx = kx + ex
            kyy = kyy + ey * point.y
            kxy = kxy + ey * point.x
            kxx = kxx + ex * point.x
    return (n, mx, my), (k, ky, kx, kyy, kxy, kxx)


@entry
def integrate_all(model: Model, planes: Any, forces: Any, tangents: Any) -> None:
    """Fill forces (n, 3) and tangents (n, 6)."""
    for i in range(len(planes)):
        force, stiffness = integrate(model, read(planes, i), True)
        write(forces, i, force)
        for j in range(6):
            tangents[i, j] = stiffness[j]
