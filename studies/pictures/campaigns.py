"""The pictures that end the campaigns."""

import numpy as np
from matplotlib.figure import Figure

from ...optim.campaigns import Columns
from ..units import Units
from .canvas import BLUE, ORANGE, RED, SERIES, labelled, legend
from .capacity import errors_figure


def _mdmc(figure: Figure, units: Units, found: Columns) -> None:
    agreement, turns = figure.subplots(1, 2)
    for name, colour, label in (("refined", BLUE, "refined"), ("coarse", ORANGE, "1° steps, 20 curvatures")):
        powers = np.sort(np.log10(np.maximum(found[name], 1e-16)))
        agreement.plot(powers, 100 * np.arange(1, len(powers) + 1) / len(powers), color=colour, label=label)
    agreement.set(xlabel="log10 of the difference from Newton", ylabel="Points within it (%)")
    turns.plot(found["ratio"] + found["nu"] * 0.4 - 0.2, np.degrees(found["turn"]), ".", color=BLUE, alpha=0.5)
    labelled(turns, units, ("h/b, spread by ν", ""), ("Neutral axis from the perpendicular", "angle"))
    legend(figure)


def _perpendicular(figure: Figure, units: Units, found: Columns) -> None:
    for axes, part in zip(figure.subplots(1, 2), ("steel", "concrete"), strict=True):
        for ratio in np.unique(found["ratio"]):
            rows = found["ratio"] == ratio
            axes.plot(
                np.degrees(found["turn"][rows]), units.out(found[part][rows], "stress"), ".", label=f"h/b = {ratio:g}"
            )
        labelled(axes, units, ("Neutral axis from the perpendicular", "angle"), (f"Error in {part} stress", "stress"))
    legend(figure, 4)


def _concavity(figure: Figure, _: Units, found: Columns) -> None:
    ratios, omegas, nus = (np.unique(found[name]).tolist() for name in ("ratio", "omega", "nu"))
    for axes, ratio in zip(figure.subplots(1, len(ratios), squeeze=False)[0], ratios, strict=True):
        for row in np.flatnonzero(found["ratio"] == ratio):
            omega, nu, curve = found["omega"][row], found["nu"][row], found["contour"][row]
            style = {"color": SERIES[omegas.index(omega) % 8], "ls": ("-", "--", ":", "-.")[nus.index(nu) % 4]}
            axes.plot(*curve.T[::-1], label=f"ω = {omega:g}, ν = {nu:g}", **style)
            axes.plot(
                *curve[np.argmax(np.nan_to_num(np.hypot(*curve.T)).round(9))][::-1],
                "o",
                color=RED,
                ms=4,
                label="strongest",
            )
        axes.set(xlabel="μy", ylabel="μx", title=f"h/b = {ratio:g}", aspect="equal", xlim=(0, None), ylim=(0, None))
    legend(figure, 4)


def campaign_figure(figure: Figure, units: Units, name: str, found: Columns) -> None:
    """The picture of the campaign of that name."""
    if name == "approximations":
        errors_figure(figure, found["method"].tolist(), found["error"])
    else:
        {"mdmc": _mdmc, "perpendicular": _perpendicular, "concavity": _concavity}[name](figure, units, found)
