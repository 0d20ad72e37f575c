"""The method of `strips` for many planes at once, fast enough to judge a million solves.

Chords are measured from the points where they cross the outline. Like `strips`, it shares no code with the kernel.
"""

import numba
import numpy as np
import shapely
import strips


@numba.njit
def _chords(u, start, end):
    """Length and first moment of the chord at each u, for each plane. Edges are (plane, edge, (u, v))."""
    length, moment = np.zeros_like(u), np.zeros_like(u)
    for p in range(len(u)):
        for e in range(start.shape[1]):
            u0, v0, u1, v1 = start[p, e, 0], start[p, e, 1], end[p, e, 0], end[p, e, 1]
            for i in range(np.searchsorted(u[p], min(u0, u1)), np.searchsorted(u[p], max(u0, u1))):
                v = v0 + (v1 - v0) * (u[p, i] - u0) / (u1 - u0)
                length[p, i] += v * np.sign(u0 - u1)
                moment[p, i] += v * v / 2 * np.sign(u0 - u1)
    return length, moment


def _strains(planes, xy):
    return planes[:, :1] + planes[:, 1:2] * xy[:, 1] + planes[:, 2:] * xy[:, 0]


def _block(law, corners):
    """For each plane, the strain at the edge of the block and its stress."""
    top, bottom, stress = corners.max(axis=1), corners.min(axis=1), law.stress(law.max_strain)
    edge, level = top * (1 - law.block_ratio), np.where(top > 0, stress, 0.0)
    if law.block_full_stress:
        full = bottom > 0
        h_over_x = (top - bottom) / np.where(full, top, 1)
        deep = np.where(h_over_x > 0, top - (1 - (1 - law.block_ratio) * h_over_x) * (top - bottom), 0)
        edge = np.where(full, deep, edge)
        level = np.where(full, law.block_full_stress - (law.block_full_stress - stress) * h_over_x, level)
    return edge[:, None], level[:, None]


def _concrete(polygon, law, planes, corners, along, curvature):
    polygon = shapely.geometry.polygon.orient(polygon)
    rings = [shapely.get_coordinates(ring) for ring in (polygon.exterior, *polygon.interiors)]
    across = along[:, ::-1] * (-1, 1)
    start, end = (
        np.stack([along @ xy.T, across @ xy.T], axis=2)
        for xy in (np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings]))
    )
    edge, level = _block(law, corners) if law.block_ratio else (np.array(law.breaks)[None], None)
    kinks = (edge - planes[:, :1]) / np.where(curvature > 0, curvature, 1)
    low, high = start[..., 0].min(axis=1, keepdims=True), start[..., 0].max(axis=1, keepdims=True)
    cuts = np.sort(np.hstack([start[..., 0], kinks.clip(low, high)]), axis=1)
    half = np.diff(cuts)[..., None] / 2
    u, weight = (
        a.reshape(len(planes), -1) for a in (cuts[:, :-1, None] + half * (1 + strips.NODES), half * strips.WEIGHTS)
    )
    strain = planes[:, :1] + curvature * u
    weight = weight * (level * (strain > edge) if law.block_ratio else law.stress(strain.ravel()).reshape(u.shape))
    length, moment = _chords(np.maximum.accumulate(u, axis=1), start, end)
    xy = (weight * length * u).sum(axis=1)[:, None] * along + (weight * moment).sum(axis=1)[:, None] * across
    return np.column_stack([(weight * length).sum(axis=1), xy[:, ::-1]])


def forces(section, planes):
    """(N, Mx, My) of each strain plane."""
    centre, curvature = strips.centroid(section), np.hypot(planes[:, 1:2], planes[:, 2:])
    along = np.where(curvature > 0, planes[:, :0:-1] / np.where(curvature > 0, curvature, 1), (1.0, 0.0))
    corners = _strains(planes, strips.corners(section))
    polygons = [shapely.transform(part.shape.polygon, lambda xy: xy - centre) for part in section.regions]
    pairs = zip(polygons, section.regions, strict=True)
    total = sum(_concrete(polygon, part.law, planes, corners, along, curvature) for polygon, part in pairs)
    for item, law in zip((*section.bars, *section.tendons), section.steel_laws, strict=True):
        xy = np.array([[item.x, item.y]]) - centre
        strain = _strains(planes, xy)
        stress = law.stress(strain[:, 0] - law.prestrain(getattr(item, "prestress", 0.0)))[:, None]
        host = section.regions[np.argmin(shapely.distance(polygons, shapely.Point(xy[0])))].law
        if section.displaced_concrete and host.block_ratio:  # the block's edge cuts a segment off the bar's circle
            radius, (edge, level) = (getattr(item, "diameter", None) or 20) / 2, _block(host, corners)
            cut = ((edge - strain) / np.maximum(curvature * radius, 1e-200)).clip(-1, 1)
            stress = stress - level * (np.arccos(cut) - cut * np.sqrt(1 - cut**2)) / np.pi
            total[:, 1:] -= item.area * level * 2 * radius * (1 - cut**2) ** 1.5 / (3 * np.pi) * along[:, ::-1]
        elif section.displaced_concrete:
            stress = stress - host.stress(strain[:, 0])[:, None]
        total += item.area * stress * (1, xy[0, 1], xy[0, 0])
    return total


def strain_ratios(section, planes):
    """Each plane's largest ratio of a strain to its limit, by pivots A, B and C."""
    centre, lowest = strips.centroid(section), _strains(planes, strips.corners(section)).min(axis=1)
    ratios = [np.zeros(len(planes))]
    for part in section.regions:
        law, top = part.law, _strains(planes, np.array(part.shape.outline) - centre).max(axis=1)
        ratios.append(top / law.max_strain)
        if law.pivot_strain:
            pivot = top - (top - lowest) * (1 - law.pivot_strain / law.max_strain)
            ratios.append(np.where(lowest > 0, pivot / law.pivot_strain, 0))
    for item, law in zip((*section.bars, *section.tendons), section.steel_laws, strict=True):
        strain = _strains(planes, np.array([[item.x, item.y]]) - centre)[:, 0]
        prestrain = law.prestrain(getattr(item, "prestress", 0))
        ratios += (item.area > 0) * [
            strain / limit for limit in (-law.max_elongation, law.min_strain + prestrain, law.max_strain + prestrain)
        ]
    return np.max(ratios, axis=0)
