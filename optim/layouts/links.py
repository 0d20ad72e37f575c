"""Where the links of a layout run, for drawings."""

import math

import numpy as np
import shapely

from ...analysis import Section
from ...analysis.piecewise import Array
from .cage import web
from .family import Layout


def link_lines(section: Section, layout: Layout) -> list[Array]:
    """The centre lines of a layout's links and cross-ties."""
    shape, inset = section.shape, layout.cover + layout.link.diameter / 2
    strip = web(shape) if layout.in_web else None
    cage = (shapely.box(*strip) if strip else shape.polygon).buffer(-inset, join_style="mitre")
    spots = shapely.multipoints(section.positions)
    rings = [r for r in shapely.get_rings(shapely.get_parts(cage)) if r.distance(spots) < layout.link.diameter + 35]
    lines = [shapely.get_coordinates(ring) for ring in rings]
    for ends in np.array(layout.ties).reshape(-1, 2, 2):
        way = (ends[1] - ends[0]) / math.dist(*ends)
        lines.append(ends + np.array([way, -way]) * inset)
    return lines
