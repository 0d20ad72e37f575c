"""The pictures of a comparison and of a column schedule."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..result import Result
from ..tasks.girder_sheets import ITEMS
from ..tasks.schedule_sheets import ColumnType
from ..units import Units
from .canvas import BLUE, GREY, INK, RED, SERIES, legend, short
from .sections import draw_section

Rows = Sequence[dict[str, Any]]
MOST_BARS = 20


def stacked_figure(figure: Figure, designs: Rows) -> None:
    """The cheapest designs, by item."""
    axes, shown = figure.add_subplot(), designs[:MOST_BARS]
    left, rows = np.zeros(len(shown)), np.arange(len(shown))
    for colour, (name, (label, _)) in zip(SERIES, ITEMS.items(), strict=True):
        if (costs := np.array([row["costs"][name] for row in shown])).any():
            axes.barh(rows, costs, left=left, color=colour, label=label)
            left += costs
    axes.set_yticks(rows, [short(row["name"], 36) for row in shown])
    axes.set(xlabel="Cost", ylim=(len(shown) - 0.4, -0.6))
    axes.grid(axis="y", visible=False)
    legend(figure, 4)


def sweep_figure(figure: Figure, rows: Rows, axis: str) -> None:
    """Cost along one key, with a line for each combination of the others; the cheapest eight, if there are more."""
    axes, lines = figure.add_subplot(), {}
    ticks = list(dict.fromkeys(str(row["values"][axis]) for row in sorted(rows, key=lambda row: row["number"])))
    numeric = all(isinstance(row["values"][axis], int | float) for row in rows)
    for row in rows:
        others = ", ".join(
            v if isinstance(v, str) else f"{k.rpartition('.')[2]} = {v}" for k, v in row["values"].items() if k != axis
        )
        x = row["values"][axis] if numeric else ticks.index(str(row["values"][axis]))
        lines.setdefault(others or "cost", []).append((x, np.nan if row["cost"] is None else row["cost"]))
    for name, points in list(lines.items())[:8]:
        axes.plot(*np.array(sorted(points)).T, "o-" if numeric else "o:", ms=4, label=short(name))
    if not numeric:
        axes.set_xticks(range(len(ticks)), [short(tick, 16) for tick in ticks], rotation=30 * (len(ticks) > 6))
    axes.set(xlabel=short(axis), ylabel="Cost")
    legend(figure)


def front_figure(figure: Figure, designs: Rows) -> None:
    """Cost against embodied carbon."""
    axes, kept = figure.add_subplot(), [row for row in designs if row["on_front"]]
    axes.plot(
        [row["carbon"] for row in designs], [row["cost"] for row in designs], "o", color=GREY, ms=4, label="designs"
    )
    axes.plot([row["carbon"] for row in kept], [row["cost"] for row in kept], "o-", color=BLUE, label="the front")
    for row in (kept[0], kept[-1])[: len(kept)]:
        axes.annotate(
            short(row["name"]), (row["carbon"], row["cost"]), (6, -11), textcoords="offset points", fontsize=8.5
        )
    axes.set(xlabel="Embodied carbon (kg CO₂e)", ylabel="Cost")
    axes.margins(0.12)
    legend(figure)


def types_figure(figure: Figure, units: Units, types: Sequence[ColumnType]) -> None:
    """Up to six types, side by side."""
    for number, kind in enumerate(types, 1):
        axes = figure.add_subplot((len(types) + 2) // 3, 3, number)
        draw_section(axes, units, kind.section, kind.layout)
        labels = [label for label in axes.get_legend_handles_labels()[1] if label != "centroid"]
        axes.set(
            title=f"{short(kind.name, 14)}: {kind.columns:,} column{'s' * (kind.columns > 1)}",
            xticks=[],
            yticks=[],
            ylabel="",
        )
        axes.set_xlabel(" + ".join(labels[:-1]) + "\n" + labels[-1], fontsize=8.5)
        axes.spines[:].set_visible(False)


def types_cost_figure(figure: Figure, result: Result, chosen: int) -> None:
    """Cost against the number of types."""
    axes, columns = figure.add_subplot(), result.sheets["cost_by_types"].columns
    counts, costs = columns["types"].values, columns["cost"].values
    axes.plot(counts, costs, "o-", color=BLUE, label="the cheapest choice")
    axes.plot(chosen, costs[chosen - 1], "*", color=RED, ms=13, label="this schedule")
    axes.axhline(
        sum(row["own_cost"] or 0 for row in result.values["columns"]),
        color=INK,
        ls="--",
        lw=1,
        label="each column its own layout",
    )
    axes.set(xlabel="Most types for each section", ylabel=columns["cost"].label)
    axes.locator_params("x", integer=True)
    legend(figure)
