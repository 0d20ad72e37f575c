"""Interaction diagrams with their loads, moment–curvature curves, and the working of MDMC."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...analysis import Diagram, MdmcTrace, MomentCurvature, contour, interaction
from ...analysis.piecewise import Array
from ...optim import Verification
from ..units import Units
from .canvas import BLUE, GREY, INK, ORANGE, RED, SERIES, labelled, legend, short

MOST_DOTS = 1500
_DASHES = {"design": "-", "nominal": "--"}
_MARKS = {"cracking": "s", "yield": "o", "failure": "X"}


def _dots(axes: Axes, x: Array, y: Array, checked: Verification, names: Sequence[str], on_plane: Any) -> None:
    """Loads in the picture's plane are solid. The others are projected, so only colour tells if they pass."""
    shown = np.zeros(len(x), dtype=bool)
    shown[np.argsort(-checked.utilisation)[:MOST_DOTS]] = True
    for fails, colour in ((False, INK), (True, RED)):
        for solid in (True, False):
            if (rows := shown & ((checked.utilisation > 1 + 1e-9) == fails) & (on_plane == solid)).any():
                label = ("load that fails" if fails else "load") + ", projected" * (not solid)
                axes.plot(
                    x[rows], y[rows], "o", color=colour, mfc=colour if solid else "none", ms=4.5, mew=0.8, label=label
                )
    worst = checked.governing
    axes.annotate(
        short(names[worst]), (x[worst], y[worst]), (-5, 5), textcoords="offset points", fontsize=8.5, ha="right"
    )


def _closed(diagram: Diagram) -> Array:
    return np.vstack([diagram.loads, diagram.loads[:1]])


def draw_interaction(
    axes: Axes,
    units: Units,
    curves: Mapping[str, Diagram],
    direction: float,
    checked: Verification | None,
    names: Sequence[str],
) -> None:
    """N against M."""
    way = np.array([0, math.sin(direction), math.cos(direction)])
    for name, diagram in curves.items():
        loads = _closed(diagram)
        axes.plot(
            units.out(loads @ way, "moment"),
            units.out(loads[:, 0], "force"),
            _DASHES[name],
            color=BLUE,
            label=f"{name} strength",
        )
    if checked:
        loads = checked.design_loads
        on_plane = np.abs(loads[:, 1:] @ (way[2], -way[1])) <= 1e-6 * np.hypot(*loads.T[1:])
        _dots(axes, units.out(loads @ way, "moment"), units.out(loads[:, 0], "force"), checked, names, on_plane)
    moment = {90: "Mx", 0: "My"}.get(round(math.degrees(direction)), f"M towards {math.degrees(direction):.0f}°")
    labelled(axes, units, (moment, "moment"), ("N", "force"))


def draw_contours(
    axes: Axes,
    units: Units,
    curves: Mapping[tuple[str, float], Diagram],
    checked: Verification | None,
    names: Sequence[str],
) -> None:
    """Mx against My."""
    axials = list(dict.fromkeys(axial for _, axial in curves))
    for (name, axial), diagram in curves.items():
        loads = units.out(_closed(diagram), "moment")
        label = f"{name} at N = {units.text(axial, 'force')}"
        if len(loads):
            axes.plot(loads[:, 2], loads[:, 1], _DASHES[name], color=SERIES[axials.index(axial) % 8], label=label)
    if checked:
        moments = units.out(checked.design_loads, "moment")
        on_plane = np.isclose(checked.design_loads[:, :1], axials).any(axis=1)
        _dots(axes, moments[:, 2], moments[:, 1], checked, names, on_plane)
    labelled(axes, units, ("My", "moment"), ("Mx", "moment"))


def governing_figure(figure: Figure, units: Units, checked: Verification, names: Sequence[str]) -> None:
    """The two cuts of the surface through the governing load; one, if no load has an My."""
    worst = checked.design_loads[checked.governing]
    biaxial = checked.design_loads[:, 2].any()
    direction = math.atan2(worst[1], worst[2]) if worst[2] else math.pi / 2
    axes = figure.add_subplot(1, 1 + int(biaxial), 1)
    draw_interaction(axes, units, {"design": interaction(checked.section, direction)}, direction, checked, names)
    if biaxial:
        ring = {("design", float(worst[0])): contour(checked.section, worst[0], 72)}
        draw_contours(figure.add_subplot(1, 2, 2), units, ring, checked, names)
    legend(figure)


def surface_figure(figure: Figure, units: Units, surfaces: Mapping[str, Diagram], checked: Verification | None) -> None:
    """The failure surface as a cage of contours."""
    axes: Any = figure.add_subplot(projection="3d")
    scale = 1 / np.array([units.size("moment"), units.size("moment"), units.size("force")])
    for number, (name, diagram) in enumerate(surfaces.items()):
        rings = np.split(diagram.loads[:, ::-1] * scale, np.flatnonzero(np.diff(diagram.loads[:, 0])) + 1)
        for ring in rings[:: 1 + 2 * number]:
            axes.plot(
                *np.vstack([ring, ring[:1]]).T,
                _DASHES[name],
                color=GREY if number else BLUE,
                lw=0.7,
                label=f"{name} strength",
            )
        if number == 0 and len({len(ring) for ring in rings}) == 1:
            axes.plot_surface(
                *np.array([np.vstack([ring, ring[:1]]) for ring in rings]).T, color=BLUE, alpha=0.12, lw=0
            )
    if checked:
        rows = np.argsort(-checked.utilisation)[:MOST_DOTS]
        colours = np.where(checked.utilisation[rows] > 1 + 1e-9, RED, INK)
        axes.scatter(*(checked.design_loads[rows, ::-1] * scale).T, c=colours, s=14, depthshade=False, label="loads")
    labelled(axes, units, ("My", "moment"), ("Mx", "moment"))
    axes.set_box_aspect(None, zoom=0.9)
    axes.set_zlabel(f"N ({units.label('force')})", labelpad=8)
    axes.locator_params(nbins=4)
    axes.view_init(16, -55)
    legend(figure)


def _curvature_axes(axes: Axes, units: Units) -> None:
    labelled(axes, units, ("Curvature", "curvature"), ("Moment", "moment")).ticklabel_format(axis="x", scilimits=(0, 0))


def curvature_figure(figure: Figure, units: Units, curves: Mapping[tuple[str, float], MomentCurvature]) -> None:
    """Moment against curvature, with its events."""
    axes = figure.add_subplot()
    axials = list(dict.fromkeys(axial for _, axial in curves))
    for (name, axial), curve in curves.items():
        x = units.out(curve.curvatures, "curvature")
        y = units.out(curve.moments, "moment")
        colour = SERIES[axials.index(axial) % 8]
        axes.plot(x, y, _DASHES[name], color=colour, label=f"{name} at N = {units.text(axial, 'force')}")
        for event, row in curve.marks.items():
            axes.plot(x[row], y[row], _MARKS[event], color=colour, ms=5.5)
    for event, mark in _MARKS.items():
        axes.plot([], [], mark, color=INK, label=event)
    _curvature_axes(axes, units)
    legend(figure)


def mdmc_figure(figure: Figure, units: Units, trace: MdmcTrace, load: Array) -> None:
    """The curvature difference against angle, and the two curves at the angle found."""
    scan, curves = figure.subplots(1, 2)
    _, kx, ky = trace.state.planes[0]
    angle = trace.angles.mean() + (math.atan2(kx, ky) - trace.angles.mean() + math.pi) % (2 * math.pi) - math.pi
    scan.plot(np.degrees(trace.angles), units.out(trace.differences, "curvature"), ".-", color=INK, ms=3, lw=0.8)
    scan.axvline(math.degrees(angle), color=RED, ls="--", lw=1, label="the plane found")
    labelled(scan, units, ("Bending towards", "angle"), ("Curvature difference", "curvature")).ticklabel_format(
        axis="y", scilimits=(0, 0)
    )
    if trace.curve:
        for axis, name, colour in ((1, "Mx", BLUE), (2, "My", ORANGE)):
            curves.plot(
                units.out(trace.curve.curvatures, "curvature"),
                units.out(trace.curve.forces[:, axis], "moment"),
                color=colour,
                label=name,
            )
            curves.axhline(units.out(load[axis], "moment"), color=colour, ls=":", lw=1, label=f"applied {name}")
        curves.axvline(units.out(math.hypot(kx, ky), "curvature"), color=RED, ls="--", lw=1)
    _curvature_axes(curves, units)
    legend(figure, 5)


def errors_figure(figure: Figure, methods: Sequence[str], errors: Sequence[float]) -> None:
    """Each method's errors against the exact capacity."""
    axes = figure.add_subplot()
    names = list(dict.fromkeys(methods))
    percent = 100 * np.asarray(errors)
    rows = np.array([names.index(method) for method in methods])
    for unsafe, colour, label in ((False, BLUE, "safe"), (True, RED, "unsafe")):
        axes.plot(
            percent[(percent > 1e-4) == unsafe],
            rows[(percent > 1e-4) == unsafe],
            "o",
            color=colour,
            alpha=0.7,
            label=label,
        )
    axes.axvline(0, color=INK, lw=1)
    axes.set_yticks(range(len(names)), names)
    axes.invert_yaxis()
    axes.set_xlabel("Error in moment capacity (%)")
    legend(figure)
