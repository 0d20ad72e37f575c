"""The pictures of the optimisers: what else was possible, and why this design won."""

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from ...optim import AreasDesign, PrestressDesign, RsdDesign
from ..result import Result
from ..units import Units
from .canvas import BLUE, GREY, INK, ORANGE, RED, SERIES, labelled, legend


def rsd_figure(figure: Figure, units: Units, design: RsdDesign) -> None:
    """Both areas against the depth of the neutral axis."""
    axes, (x, bottom, top) = figure.add_subplot(), design.diagram.T
    allowed = (bottom >= 0) & (top >= 0)
    least = design.total_area if design.verification else (bottom + top)[allowed].min(initial=np.inf)
    most = 2.5 * (least if 0 < least < np.inf else np.nanmedian(np.abs(bottom)))
    depth = units.out(x, "length")
    for areas, colour, label in ((bottom, BLUE, "As"), (top, ORANGE, "As′")):
        axes.plot(
            depth, units.out(np.where(np.abs(areas) < 2 * most, areas, np.nan), "area"), color=colour, label=label
        )
    axes.plot(
        depth,
        units.out(np.where(allowed, bottom + top, np.nan), "area"),
        color=INK,
        lw=2,
        label="total, where both ≥ 0",
    )
    if design.verification:
        axes.axhline(units.out(design.total_area, "area"), color=RED, ls="--", lw=1, label="the design's total")
    axes.axhline(0, color=INK, lw=0.6)
    axes.set(
        ylim=units.out(np.array([-0.3, 1]) * most, "area"), xlim=(0, depth[-1] * (1 if allowed[500:].any() else 0.5))
    )
    labelled(axes, units, ("Depth of the neutral axis", "length"), ("Steel", "area"))
    legend(figure, 4)


def chart_figure(figure: Figure, result: Result) -> None:
    """Cassis and Scherer's design chart, with the load on it."""
    axes = figure.add_subplot()
    columns = result.sheets["chart"].columns
    point = result["closed_form"]
    rows = len(np.unique(columns["nu"].values))
    nu, mu, region, bottom, top = (np.reshape(column.values, (rows, -1)) for column in columns.values())
    shades = ListedColormap(["white", "#eef1f5", "#fbf4e8", "#eef1f5", "#fbf4e8", "#eef1f5"])
    axes.pcolormesh(mu, nu, region, cmap=shades, vmin=-0.5, vmax=5.5, rasterized=True)
    for values, colour, label in ((bottom, BLUE, "ω"), (top, ORANGE, "ω′")):
        lines = axes.contour(mu, nu, values, np.arange(0.1, 1.01, 0.1), colors=colour, linewidths=0.8)
        axes.clabel(lines, fontsize=7, fmt="%.1f")
        axes.plot([], [], color=colour, label=label)
    for number in range(1, 6):
        if (inside := region == number).any():
            axes.text(
                mu[inside].mean(),
                nu[inside].mean(),
                str(number),
                ha="center",
                va="center",
                bbox={"boxstyle": "circle", "fc": "white"},
            )
    axes.plot(point["mu"], point["nu"], "*", color=RED, ms=12, label="the load")
    axes.set(xlabel="μ = Mu/(b·h²·fc)", ylabel="ν = Pu/(b·h·fc)")
    axes.grid(False)
    legend(figure)


def magnel_figure(figure: Figure, result: Result) -> None:
    """The stress limits in the plane of eccentricity and 1/P0, with the cost of each candidate between them."""
    design: PrestressDesign = result.design
    axes = figure.add_subplot()
    units = result.study.units
    magnel = design.magnel
    strand = result.study.basis.tendon_steel
    section = magnel.section
    jack = strand.require("area") * strand.require("stress")
    centroid = section.bounds[3] - section.gross.y
    found = [c for c in design.candidates if np.isfinite(c.cost)]
    reach = section.depth - centroid
    first = min((c.dp - centroid for c in design.candidates), default=0.0)
    e = np.linspace(first - 0.15 * reach, reach, 200)
    typical = (
        1 / (jack * min(c.strands for c in found))
        if found
        else section.depth * 0.55 / max(magnel.moments.frequent, 1.0)
    )
    scale = 1e6 * units.size("force") / 1e3
    for number, limit in enumerate(
        limit for limit in magnel.limits if limit.fibre != "increase" and not limit.advisory
    ):
        a, b = magnel.line(limit, e)
        inverse = a / np.where(limit.limit == b, np.nan, limit.limit - b)
        if ((inverse > 0) & (inverse < 1.5 * typical)).any():
            axes.plot(
                units.out(e, "length"),
                np.where(np.abs(inverse) < 5 * typical, inverse, np.nan) * scale,
                color=SERIES[number % 8],
                lw=1.2,
                label=limit.name,
            )
    if found:
        x, y = np.array([(units.out(c.dp - centroid, "length"), scale / (jack * c.strands)) for c in found]).T
        costs = [c.cost if result.study.prices else units.out(c.cost, "area") for c in found]
        dots = axes.scatter(x, y, c=costs, s=12, cmap="viridis_r", rasterized=len(found) > 2000, zorder=3)
        figure.colorbar(dots, label="Cost per metre" if result.study.prices else f"Steel ({units.label('area')})")
    if design.best:
        best = units.out(design.best.dp - centroid, "length"), scale / (jack * design.best.strands)
        axes.plot(*best, "*", color=RED, ms=13, mec="white", label="the design", zorder=4)
    axes.set_ylim(0, 1.5 * typical * scale)
    labelled(axes, units, ("Eccentricity", "length"), (f"1000/P0 (1/{units.label('force')})", ""))
    legend(figure, 2)


def cost_map_figure(figure: Figure, units: Units, design: AreasDesign) -> None:
    """The least steel on each failure plane."""
    assert design.cost_map is not None
    axes, found = figure.add_subplot(), design.cost_map
    totals = np.ma.masked_invalid(units.out(found.totals, "area")).T
    ceiling = min(totals.max(), 4 * totals.min() + 1e-9)
    cells = axes.pcolormesh(
        np.degrees(found.angles),
        found.depths,
        totals,
        cmap="viridis_r",
        vmax=ceiling,
        shading="nearest",
        rasterized=True,
    )
    figure.colorbar(cells, label=f"Least steel ({units.label('area')})", extend="max")
    row, column = np.unravel_index(totals.argmin(), totals.shape)
    axes.plot(
        np.degrees(found.angles[column]),
        found.depths[row],
        "*",
        color=RED,
        ms=12,
        mec="white",
        label="least on this grid",
    )
    axes.fill([], [], facecolor="white", edgecolor=GREY, label="blank: no equilibrium")
    labelled(axes, units, ("Compression towards", "angle"), ("Depth of the failure plane, x/h from 0 to 1", ""))
    legend(figure)
