"""Scale drawings of a section: its bars, and its strains and stresses."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from shapely.geometry.base import BaseGeometry

from ...analysis import Section, Shape
from ...analysis.kernel.model import POINTS
from ...analysis.piecewise import Array
from ...codes.catalogue import size_name
from ...optim import BasePlateResult
from ...optim.layouts.family import Layout
from ...optim.layouts.links import link_lines
from ..units import Units
from .canvas import BLUE, CONCRETE, GREY, INK, ORANGE, RED, SERIES, labelled, legend


def fill(axes: Axes, units: Units, geometry: BaseGeometry, **style: Any) -> None:
    """Draw polygons with their holes."""
    for polygon in shapely.get_parts(geometry):
        if isinstance(polygon, shapely.Polygon) and not polygon.is_empty:
            polygon = shapely.geometry.polygon.orient(polygon)
            rings = [
                Path(units.out(np.array(r.coords), "length"), closed=True)
                for r in (polygon.exterior, *polygon.interiors)
            ]
            axes.add_patch(PathPatch(Path.make_compound_path(*rings), **style))


def frame(axes: Axes, units: Units, bounds: Sequence[float]) -> None:
    """True scale, with the overall sizes."""
    left, bottom, right, top = units.out(np.array(bounds), "length")
    pad, unit = 0.07 * max(right - left, top - bottom), units.size("length")
    axes.set(xlim=(left - pad, right + 1.5 * pad), ylim=(bottom - pad, top + 1.5 * pad), aspect="equal")
    axes.grid(False)
    arrow = {"arrowstyle": "<->", "color": GREY, "shrinkA": 0, "shrinkB": 0, "lw": 0.8}
    axes.annotate("", (left, top + pad / 2), (right, top + pad / 2), arrowprops=arrow)
    axes.annotate("", (right + pad / 2, bottom), (right + pad / 2, top), arrowprops=arrow)
    axes.text(
        (left + right) / 2, top + 0.6 * pad, units.number((right - left) * unit, "length"), ha="center", va="bottom"
    )
    axes.text(
        right + 0.65 * pad, (bottom + top) / 2, units.number((top - bottom) * unit, "length"), va="center", rotation=90
    )
    labelled(axes, units, ("x", "length"), ("y", "length"))


def _disc(axes: Axes, units: Units, x: float, y: float, radius: float, **style: Any) -> None:
    axes.add_patch(
        Circle((units.out(x, "length"), units.out(y, "length")), units.out(radius, "length"), zorder=4, **style)
    )


def _steel(axes: Axes, units: Units, section: Section, keyed: bool = True) -> None:
    groups: dict[str, list] = {}
    for bar in sorted(section.bars, key=lambda bar: -bar.area):
        groups.setdefault(
            size_name(bar) or (f"of {units.text(bar.area, 'steel')}" if bar.area else "left empty"), []
        ).append(bar)
    for number, (name, bars) in enumerate(groups.items()):
        colour = (INK, *SERIES)[number % 9] if keyed and len(groups) < 10 else INK
        for bar in bars:
            radius = bar.diameter / 2 if bar.diameter else math.sqrt(bar.area / math.pi) or section.depth / 120
            _disc(axes, units, bar.x, bar.y, radius, facecolor=colour if bar.area else "none", edgecolor=colour, lw=0.6)
        if keyed and len(groups) < 10:
            axes.plot([], [], "o", color=colour, mfc=colour if bars[0].area else "none", label=f"{len(bars)} {name}")
    for tendon in section.tendons:
        _disc(axes, units, tendon.x, tendon.y, math.sqrt(tendon.area / math.pi), color=RED)
    if keyed and section.tendons:
        axes.plot([], [], "o", color=RED, label=f"tendons, {units.text(sum(t.area for t in section.tendons), 'area')}")


def draw_section(axes: Axes, units: Units, section: Section, layout: Layout | None = None) -> None:
    """The concrete and its steel."""
    for number, part in enumerate(section.regions):
        fill(axes, units, part.shape.polygon, facecolor=CONCRETE if number == 0 else "#cfd6dc", edgecolor=INK, lw=1.1)
    _steel(axes, units, section)
    if layout:
        for line in link_lines(section, layout):
            axes.plot(*units.out(line, "length").T, color=GREY, lw=1.6, solid_joinstyle="round")
        axes.plot(
            [], [], color=GREY, lw=1.6, label=f"{layout.link.name} links at {units.text(layout.link_spacing, 'length')}"
        )
    axes.plot(*units.out(np.array([section.gross.x, section.gross.y]), "length"), "+", color=INK, label="centroid")
    frame(axes, units, section.bounds)


def section_figure(figure: Figure, units: Units, section: Section, layout: Layout | None = None) -> None:
    """A section with its key."""
    draw_section(figure.add_subplot(), units, section, layout)
    legend(figure, 4)


def _compressed(shape: BaseGeometry, centre: Array, plane: Array) -> BaseGeometry:
    reach = 2 * shapely.minimum_bounding_radius(shape) + 1
    curvature = math.hypot(*plane[1:])
    if curvature * reach < abs(plane[0]) or curvature == 0:
        return shape if plane[0] > 0 else shapely.Polygon()
    way = plane[:0:-1] / curvature
    foot, side = centre - way * plane[0] / curvature, way[::-1] * (-reach, reach)
    return shape.intersection(
        shapely.Polygon([foot - side, foot + side, foot + side + 3 * reach * way, foot - side + 3 * reach * way])
    )


def strains_figure(figure: Figure, units: Units, section: Section, plane: Array) -> None:
    """The compressed zone and the neutral axis; then strain and stress across it."""
    drawing, strain, stress = figure.subplots(1, 3, width_ratios=(1.5, 1, 1))
    centre = np.array([section.gross.x, section.gross.y])
    curvature = math.hypot(*plane[1:])
    fill(drawing, units, section.solid, facecolor=CONCRETE, edgecolor=INK)
    fill(
        drawing,
        units,
        _compressed(section.solid, centre, plane),
        facecolor="#a9c8e4",
        edgecolor=INK,
        label="compressed",
    )
    _steel(drawing, units, section, keyed=False)
    frame(drawing, units, section.bounds)
    way = plane[:0:-1] / curvature if curvature else np.array([0.0, 1.0])
    corners = section.edges[:, :2] @ way
    if curvature * corners.min() < -plane[0] < curvature * corners.max():
        foot = centre - way * plane[0] / curvature
        ends = units.out(np.array([foot, foot + way[::-1] * (-1, 1)]), "length")
        drawing.axline(*ends, color=RED, ls="--", lw=1.2, label="neutral axis")
    levels = np.linspace(corners.min(), corners.max(), 400)
    steel = (section.positions - centre) @ way
    strains = plane[0] + curvature * levels
    law = section.concrete
    placed = section.areas > 0
    concrete = law.peak * (strains > (1 - law.block_ratio) * strains.max()) if law.block_ratio else law.stress(strains)
    depths = units.out(corners.max() - levels, "length")
    marks = units.out(corners.max() - steel, "length")
    strain.fill_betweenx(depths, 1000 * strains, color=BLUE, alpha=0.25)
    strain.plot(1000 * (plane[0] + curvature * steel[placed]), marks[placed], "o", color=INK, ms=3.5, label="steel")
    stress.fill_betweenx(depths, units.out(concrete, "stress"), color=BLUE, alpha=0.45)
    own = plane[0] + curvature * steel - section.model[POINTS]["prestrain"]
    stresses = np.array([law.stress(e) for law, e in zip(section.steel_laws, own, strict=True)])[placed]
    if len(stresses):
        stress.set_title(
            f"steel: {units.number(stresses.min(), 'stress')} to {units.text(stresses.max(), 'stress')}", fontsize=8.5
        )
    labelled(strain, units, ("Strain (‰)", ""), ("Depth", "length")).invert_yaxis()
    labelled(stress, units, ("Concrete", "stress"), ("", "")).sharey(strain)
    stress.tick_params(labelleft=False)
    legend(figure)


def plate_figure(figure: Figure, units: Units, found: BasePlateResult) -> None:
    """The plate in plan, under its governing load."""
    axes, worst = figure.add_subplot(), int(np.argmax(found.utilisation))
    fill(axes, units, found.plate.polygon, facecolor="#f3f4f6", edgecolor=INK)
    fill(axes, units, found.bearing_area.polygon, facecolor=CONCRETE, edgecolor=GREY, label="effective area")
    if np.isfinite(found.planes[worst]).all():
        centre = np.array(found.plate.polygon.centroid.coords[0])
        fill(
            axes,
            units,
            _compressed(found.bearing_area.polygon, centre, found.planes[worst]),
            facecolor="#a9c8e4",
            lw=0,
            label="in contact",
        )
    fill(axes, units, found.column.polygon, color=INK, label="column")
    for (x, y), tension in zip(units.out(np.array(found.anchors), "length"), found.tensions[worst], strict=True):
        axes.plot(x, y, "o", color=ORANGE if tension else GREY, ms=8)
        axes.annotate(
            units.text(tension, "force"), (x, y), (0, 7), textcoords="offset points", ha="center", fontsize=8.5
        )
    frame(axes, units, found.plate.polygon.bounds)
    legend(figure)


def drawing_size(shape: Shape | Section) -> tuple[float, float]:
    """A figure that suits the outline."""
    left, bottom, right, top = shape.bounds if isinstance(shape, Section) else shape.polygon.bounds
    return 6.8, float(np.clip(1.3 + 5.2 * (top - bottom) / (right - left), 2.6, 4.9))
