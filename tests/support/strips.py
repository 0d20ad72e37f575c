"""A slow integrator that shares no method with the kernel.

It cuts the concrete into strips along the neutral axis, measures each chord with shapely, and sums them by
Gauss's rule across each strip. It reads nothing of a section but its outlines, steel and laws.
"""

import numpy as np
import shapely

NODES, WEIGHTS = np.polynomial.legendre.leggauss(5)


def corners(section):
    return np.vstack([np.array(part.shape.outline) for part in section.regions]) - centroid(section)


def centroid(section):
    return shapely.get_coordinates(shapely.union_all([part.shape.polygon for part in section.regions]).centroid)[0]


def _strain(plane, xy):
    return plane[0] + plane[1] * xy[..., 1] + plane[2] * xy[..., 0]


def _block(law, section, plane):
    """The strain at the edge of a stress block, and its stress, from the depth of the neutral axis."""
    strains = _strain(plane, corners(section))
    top, bottom = strains.max(), strains.min()
    stress = law.stress(law.max_strain)
    if top <= 0:
        return np.inf, 0.0
    if law.block_full_stress and bottom > 0:
        h_over_x = (top - bottom) / top
        depth = 1 - (1 - law.block_ratio) * h_over_x
        edge = top - depth * (top - bottom) if h_over_x else 0.0
        return edge, law.block_full_stress * (1 - (1 - stress / law.block_full_stress) * h_over_x)
    return top * (1 - law.block_ratio), stress


def _concrete(polygon, law, section, plane):
    slope = np.array([plane[2], plane[1]])
    curvature = np.hypot(*slope)
    along = slope / curvature if curvature else np.array([1.0, 0.0])
    across = np.array([-along[1], along[0]])
    turned = shapely.transform(polygon, lambda xy: xy @ np.array([along, across]).T)
    u0, v0, u1, v1 = turned.bounds
    edge, level = _block(law, section, plane) if law.block_ratio else (None, None)
    kinks = np.array([edge] if law.block_ratio else law.breaks)
    cuts = np.append(shapely.get_coordinates(turned)[:, 0], (kinks - plane[0]) / curvature if curvature else [])
    cuts = np.unique(np.clip(cuts, u0, u1))
    half = np.diff(cuts)[:, None] / 2
    u, weight = (cuts[:-1, None] + half * (1 + NODES)).ravel(), (half * WEIGHTS).ravel()
    strain = plane[0] + curvature * u
    stress = level * (strain > edge) if law.block_ratio else law.stress(strain)
    u, weight = u[stress != 0], (weight * stress)[stress != 0]
    lines = shapely.linestrings(np.stack([np.column_stack([u, 0 * u + v]) for v in (v0 - 1, v1 + 1)], axis=1))
    chords = shapely.intersection(turned, lines)
    force = weight * shapely.length(chords)
    middles = shapely.get_coordinates(shapely.centroid(chords[force != 0]))
    my, mx = force[force != 0] @ (middles[:, :1] * along + middles[:, 1:] * across)
    return np.array([force.sum(), mx, my])


def forces(section, plane):
    """(N, Mx, My) of a strain plane."""
    centre = centroid(section)
    polygons = [shapely.transform(part.shape.polygon, lambda xy: xy - centre) for part in section.regions]
    total = sum(_concrete(p, part.law, section, plane) for p, part in zip(polygons, section.regions, strict=True))
    for item, law in zip((*section.bars, *section.tendons), section.steel_laws, strict=True):
        xy = np.array([item.x, item.y]) - centre
        strain = _strain(plane, xy)
        stress = law.stress(strain - law.prestrain(getattr(item, "prestress", 0.0)))
        host = section.regions[np.argmin(shapely.distance(polygons, shapely.Point(xy)))].law
        if section.displaced_concrete and host.block_ratio:
            radius = (getattr(item, "diameter", None) or 20) / 2
            edge, level = _block(host, section, plane)
            if abs(strain - edge) < radius * np.hypot(plane[1], plane[2]):
                disc = shapely.Point(xy).buffer(radius, quad_segs=256)
                total = total - _concrete(disc, host, section, plane) * item.area / disc.area
            else:
                stress = stress - level * (strain > edge)
        elif section.displaced_concrete:
            stress = stress - host.stress(strain)
        total = total + item.area * stress * np.array([1, xy[1], xy[0]])
    return total


def strain_ratio(section, plane):
    """Largest ratio of a strain to its limit, by pivots A, B and C."""
    centre, everywhere = centroid(section), _strain(plane, corners(section))
    ratios = [0.0]
    for part in section.regions:
        law = part.law
        ratios.append(_strain(plane, np.array(part.shape.outline) - centre).max() / law.max_strain)
        if law.pivot_strain and everywhere.min() > 0:
            top = ratios[-1] * law.max_strain
            pivot = top - (top - everywhere.min()) * (1 - law.pivot_strain / law.max_strain)
            ratios.append(pivot / law.pivot_strain)
    for item, law in zip((*section.bars, *section.tendons), section.steel_laws, strict=True):
        strain, prestrain = (
            _strain(plane, np.array([item.x, item.y]) - centre),
            law.prestrain(getattr(item, "prestress", 0)),
        )
        ratios += [
            -strain / law.max_elongation,
            strain / (law.min_strain + prestrain),
            strain / (law.max_strain + prestrain),
        ]
    return max(ratios)
