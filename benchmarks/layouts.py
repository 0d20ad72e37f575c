"""The layout search of the reference column's free family, 1.3 million members."""

from collections.abc import Iterator

import numpy as np
from peers import BASIS, Figure, megabytes, peer_contour, seconds

from armadura import analysis, codes, optim

LOADS = np.array(
    [(3200, 260, 110), (1500, 520, 120), (600, 430, 60), (2100, -240, 190), (-250, 120, 40), (2600, 380, -130)]
) * (1e3, 1e6, 1e6)


def search(loads: np.ndarray = LOADS, basis: codes.Basis = BASIS, link: float = 8) -> None:
    rules = optim.LayoutRules(cover=30, link=link, pattern="free")
    if optim.layout(basis.section(analysis.rectangle(400, 600)), loads, basis, rules).status != "optimal":
        raise RuntimeError("the search did not finish")


def measure() -> Iterator[Figure]:
    ours, theirs = seconds(search), 2 * peer_contour("marin")
    yield Figure("free layout search / two exact contours", ours / theirs, 1, False, f"{ours:.2f} s, {theirs:.2f} s")
    near = np.tile(LOADS, (9, 1)) * np.random.default_rng(0).uniform(0.85, 1.0, (54, 3))
    many = seconds(lambda: search(np.vstack([near, LOADS])))
    yield Figure("the same with ten times the loads / with six", many / ours, 3, False, f"{many:.2f} s")
    aci = codes.Basis(codes.Concrete(30), codes.Steel(500), code=codes.ACI318_19())
    ours = seconds(lambda: search(basis=aci, link=10), 3)
    yield Figure("the same under ACI 318-19 / two exact contours", ours / theirs, 2, False, f"{ours:.2f} s")
    yield Figure("peak memory of the first search, MB", megabytes("import layouts; layouts.search()"), 500, False, "")
