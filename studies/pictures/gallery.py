"""Which pictures suit a result."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from ...analysis import Mdmc, mdmc_trace
from ...optim import AreasDesign, BasePlateResult, GirderDesign, LayoutDesign, PrestressDesign, RsdDesign
from ..result import Result
from ..tasks.diagram import Diagrams
from ..tasks.schedule import Options as ScheduleOptions
from . import batches, campaigns, capacity, designs, girders, sections
from .canvas import Picture, legend, short

Named = Iterator[tuple[str, Picture]]
_GIRDER = {
    "elevation": (
        "The tendon in its admissible zone, with the depth stretched; and the bars",
        girders.elevation_figure,
        4.0,
    ),
    "force": ("The force after each loss", girders.force_figure, 3.6),
    "stresses": ("Stress envelopes against their limits; compression is positive", girders.stresses_figure, 5.2),
    "strength": ("Moment against strength, sagging downwards; links; deflection", girders.strength_figure, 5.8),
}


def _drawing(result: Result) -> Named:
    design, units = result.design, result.study.units
    section = result.section
    layout = getattr(design, "layout", None)
    title = "The section, to scale"
    if isinstance(design, LayoutDesign) and design.strongest:
        section = design.strongest.verification.section
        layout = design.strongest.layout
        title = "The nearest layout, which fails"
    if isinstance(design, GirderDesign):
        title = "The most utilised section, with each face's bars and the tendons lumped"
    if section:
        draw = partial(sections.section_figure, units=units, section=section, layout=layout)
        yield "section", Picture(title, draw, sections.drawing_size(section))
    if isinstance(design, BasePlateResult):
        draw = partial(sections.plate_figure, units=units, found=design)
        yield "plate", Picture("The plate under its governing load, with anchor tensions", draw)


def _governing(result: Result) -> Named:
    checked, study = result.verification, result.study
    if checked is None or not checked.loads.any():
        return
    units, worst = study.units, checked.governing
    names = study.loads.names if "loads" in result.sheets else ["the design moment"]
    solved = checked.state is not None and checked.state.converged[worst]
    plane = checked.state.planes[worst] if checked.state and solved else checked.capacity.planes[worst]
    if np.isfinite(plane).all():
        title = (
            f"Strains and stresses {'under' if solved else 'at failure, in the direction of'} {short(names[worst], 60)}"
        )
        draw = partial(sections.strains_figure, units=units, section=checked.section, plane=plane)
        yield "strains", Picture(title, draw, (6.8, 3.6))
    if not isinstance(result.design, Diagrams):
        title = "The loads on the design interaction diagram"
        draw = partial(capacity.governing_figure, units=units, checked=checked, names=names)
        yield "interaction", Picture(title, draw)
    if isinstance(method := study.basis.method, Mdmc) and solved:
        trace = mdmc_trace(checked.section, checked.loads[worst], None if method.refine else method)
        if len(trace.angles):
            draw = partial(capacity.mdmc_figure, units=units, trace=trace, load=checked.loads[worst])
            yield "mdmc", Picture(f"MDMC under {short(names[worst], 60)}", draw, (6.8, 3.6))


def _diagrams(result: Result, found: Diagrams) -> Named:
    units, checked = result.study.units, found.verification
    names = result.study.loads.names if checked else ()

    def interaction(figure: Figure) -> None:
        capacity.draw_interaction(figure.add_subplot(), units, found.interaction, found.direction, checked, names)
        legend(figure)

    def contours(figure: Figure) -> None:
        capacity.draw_contours(figure.add_subplot(), units, found.contours, checked, names)
        legend(figure)

    if found.interaction:
        yield "interaction", Picture("N against M, at a fixed direction of the moment", interaction)
    if any(len(diagram.loads) for diagram in found.contours.values()):
        yield "contours", Picture("Mx against My", contours, (6.8, 5.0))
    if found.surface:
        draw = partial(capacity.surface_figure, units=units, surfaces=found.surface, checked=checked)
        yield "surface", Picture("The failure surface", draw, (6.8, 5.4))
    if found.curvature:
        title = f"Moment against curvature, towards {math.degrees(found.direction):.0f}°"
        draw = partial(capacity.curvature_figure, units=units, curves=found.curvature)
        yield "moment_curvature", Picture(title, draw)
    if sheet := result.sheets.get("approximations"):
        draw = partial(
            capacity.errors_figure, methods=sheet.columns["method"].values, errors=sheet.columns["error"].values
        )
        yield "approximations", Picture("The classical approximations against the exact capacity", draw)


def _own(result: Result) -> Named:
    design, units = result.design, result.study.units
    if isinstance(design, Diagrams):
        yield from _diagrams(result, design)
    if isinstance(design, RsdDesign):
        draw = partial(designs.rsd_figure, units=units, design=design)
        yield "rsd", Picture("Reinforcement sizing diagram, for the load that needs most steel", draw)
    if "chart" in result.sheets:
        title = "Design chart of Cassis and Scherer (1989), with its five regions"
        draw = partial(designs.chart_figure, result=result)
        yield "chart", Picture(title, draw, (6.8, 5.6))
    if isinstance(design, PrestressDesign):
        draw = partial(designs.magnel_figure, result=result)
        yield "magnel", Picture("Magnel diagram, with each candidate's cost", draw, (6.8, 5.0))
    if isinstance(design, AreasDesign) and design.cost_map and np.isfinite(design.cost_map.totals).any():
        title = "Morán's least steel on each failure plane, for the load that looks worst"
        yield "cost_map", Picture(title, partial(designs.cost_map_figure, units=units, design=design))
    if result.study.task == "campaign":
        draw = partial(campaigns.campaign_figure, units=units, name=result["campaign"], found=result.design)
        yield "campaign", Picture("The campaign", draw)


def _girder(result: Result) -> Named:
    if isinstance(design := result.design, GirderDesign) and (found := design.best or design.nearest):
        for name, (title, figure, height) in _GIRDER.items():
            yield name, Picture(title, partial(figure, units=result.study.units, found=found), (6.8, height))


def _batch(result: Result) -> Named:
    if result.study.task == "schedule":
        for start in range(0, len(result.design), 6):
            types = result.design[start : start + 6]
            draw = partial(batches.types_figure, units=result.study.units, types=types)
            yield (
                f"types_{start // 6 + 1}",
                Picture("The types, each to its own scale", draw, (6.8, 2.9 * ((len(types) + 2) // 3))),
            )
        draw = partial(batches.types_cost_figure, result=result, chosen=result.study.options(ScheduleOptions).types)
        yield "cost_by_types", Picture("Cost against the number of types", draw, (6.8, 3.6))
    rows = result.values["alternatives"] if result.study.task == "compare" else []
    if found := [row for row in rows if row["ok"]]:
        height = 1.5 + 0.22 * min(len(found), batches.MOST_BARS)
        draw = partial(batches.stacked_figure, designs=found)
        yield "costs", Picture("The cheapest alternatives, by item", draw, (6.8, height))
        for number, axis in enumerate(rows[0]["values"], 1):
            draw = partial(batches.sweep_figure, rows=rows, axis=axis)
            yield f"sweep_{number}", Picture(f"Cost against {short(axis)}", draw, (6.8, 3.6))
    if counted := [row for row in rows if row["carbon"] is not None]:
        draw = partial(batches.front_figure, designs=counted)
        yield "front", Picture("Cost against embodied carbon", draw, (6.8, 3.8))


def pictures_of(result: Result) -> dict[str, Picture]:
    """By name, the main one first."""
    return dict([*_batch(result), *_girder(result), *_drawing(result), *_governing(result), *_own(result)])
