"""What every picture shares: its look, its units and its file formats."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..units import Units

INK = "#1d2733"
CONCRETE = "#e4e1da"
BLUE = "#0b63a5"
ORANGE = "#d9730d"
GREEN = "#1b7f5c"
RED = "#c0262d"
GREY = "#8a9099"
SERIES = (BLUE, ORANGE, GREEN, "#8250b4", "#a8762c", "#d1609c", "#3aa6c9", GREY)
_STYLE: dict[Any, Any] = {
    "font.size": 9.5,
    "axes.titlesize": 10,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": f"cycler(color={list(SERIES)})",
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e8eb",
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "text.parse_math": False,  # a load may be named $1$
    "svg.hashsalt": "armadura",
}


@dataclass(frozen=True)
class Picture:
    """A picture that is drawn only when it is asked for."""

    title: str
    draw: Callable[[Figure], object]
    size: tuple[float, float] = (6.8, 4.4)
    """In inches."""

    def figure(self) -> Figure:
        """A new matplotlib figure."""
        with matplotlib.rc_context(_STYLE):
            figure = Figure(self.size, layout="constrained")
            self.draw(figure)
        return figure

    def render(self, kind: str = "png") -> bytes:
        """The content of a "png" or "svg" file."""
        with matplotlib.rc_context(_STYLE):
            stream = io.BytesIO()
            self.figure().savefig(stream, format=kind, dpi=130, metadata={"Date": None} if kind == "svg" else None)
        return stream.getvalue()

    def _repr_png_(self) -> bytes:
        return self.render()


def short(name: str, most: int = 28) -> str:
    """A user's name, fit for a label."""
    name = "".join(letter if letter.isprintable() else " " for letter in name)
    return name if len(name) <= most else name[: most - 1] + "…"


def labelled(axes: Axes, units: Units, x: tuple[str, str], y: tuple[str, str]) -> Axes:
    """Name both axes. Each is a (label, quantity) pair."""
    for (label, quantity), setter in ((x, axes.set_xlabel), (y, axes.set_ylabel)):
        setter(f"{label} ({units.label(quantity)})" if units.label(quantity) else label)
    return axes


def legend(figure: Figure, columns: int = 3) -> None:
    """One legend under the picture, where it hides nothing."""
    entries = {
        label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)
