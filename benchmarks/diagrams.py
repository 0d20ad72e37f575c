"""Diagrams and MDMC beside structuralcodes."""

import math
from collections.abc import Iterator

import numpy as np
from peers import COLUMN, Figure, column_loads, peer_contour, peer_solve, seconds, structuralcodes

from armadura import analysis


def measure() -> Iterator[Figure]:
    ours = seconds(lambda: analysis.contour(COLUMN, 1.5e6, 48), 50)
    theirs = peer_contour("fiber")
    yield Figure(
        "48-point contour, times faster", theirs / ours, 200, True, f"{ours * 1e3:.3f} ms, {theirs * 1e3:.0f} ms"
    )

    def curve() -> object:
        return structuralcodes("fiber").calculate_moment_curvature(n=-1.5e6, num_pre_yield=25, num_post_yield=25)

    theirs = seconds(curve, 3)
    ours = seconds(lambda: analysis.moment_curvature(COLUMN, 1.5e6, math.pi / 2, points=50), 50)
    yield Figure(
        "50-point moment-curvature, times faster",
        theirs / ours,
        200,
        True,
        f"{ours * 1e3:.3f} ms, {theirs * 1e3:.0f} ms",
    )
    times = [
        seconds(lambda load=load: analysis.equilibrium(COLUMN, load, method="mdmc"), 3) for load in column_loads(40)
    ]
    ours, theirs = float(np.median(times)), peer_solve("marin")
    yield Figure(
        "one MDMC solve / one exact solve", ours / theirs, 1, False, f"{ours * 1e3:.2f} ms, {theirs * 1e3:.1f} ms"
    )
