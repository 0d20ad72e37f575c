"""A section packed into record arrays, with coordinates taken from the gross centroid."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ..bars import LUMPED_DIAMETER
from ..errors import InputError
from ..laws import Law

if TYPE_CHECKING:
    from ..section import Section

Model = tuple[Any, Any, Any, Any, Any]
"""(head, regions, edges, points, pieces)."""
Vector = tuple[float, float, float]
HEAD, REGIONS, EDGES, POINTS, PIECES = range(5)


def _record(floats: str, integers: str = "") -> np.dtype:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype((np.record, np.dtype(fields, align=True)))


# w** is the inverse square root of (second moments / area). It turns a moment into a force, and makes every
# outline as round as a circle to the solvers. `scale` is the force that crushes the concrete.
_HEAD = _record("wxx wxy wyy scale reach phi_compression phi_tension phi_axial cap squash", "has_block descends")
_REGION = _record("max_strain pivot_strain idle_below block_ratio block_stress block_full_stress", "first last law")
_EDGE = _record("x0 y0 x1 y1")
# A point limits strain, and sets φ, only if it `counts`. `host` is the region it displaces, or −1.
_POINT = _record(
    "x y area prestrain radius max_elongation max_shortening yield_strain ductile_strain squash", "law host counts"
)
_PIECE = _record("origin end c0 c1 c2 c3 c4", "gauss")


def _pieces(law: Law) -> list[tuple[float, ...]]:
    origins, ends = (law.breaks[0], *law.breaks), (*law.breaks, math.inf)
    # n Gauss points are exact to degree 2n − 1, and the integrands are two degrees above the law.
    gauss = [0 if not c.any() else 2 if not c[2:].any() else 3 if not c[4] else 4 for c in law.table]
    return [(o, e, *c, n) for o, e, c, n in zip(origins, ends, law.table.tolist(), gauss, strict=True)]


def _points(section: "Section", first_piece: dict[Law, int]) -> np.ndarray:
    factors, rows = section.factors, []
    items = (*section.bars, *section.tendons)
    for index, (item, law, host) in enumerate(zip(items, section.steel_laws, section.hosts, strict=True)):
        concrete = section.regions[host].law
        if index < len(section.bars):
            prestrain, squash = 0.0, min(law.peak, factors.squash_steel_limit)
        else:
            prestrain = law.prestrain(section.tendons[index - len(section.bars)].prestress)
            squash = float(law.stress(concrete.max_strain - prestrain))
        elongation = min(-law.min_strain - prestrain, law.max_elongation)
        if elongation <= 0:
            raise InputError(f"tendon {index - len(section.bars) + 1} is prestressed beyond its strain limit")
        ductile = max(factors.tension_strain or law.yield_strain + factors.transition, law.yield_strain + 1e-6)
        rows.append(
            (
                *(item.x - section.gross.x, item.y - section.gross.y, item.area, prestrain),
                (getattr(item, "diameter", None) or LUMPED_DIAMETER) / 2,
                *(elongation, law.max_strain + prestrain, law.yield_strain, ductile, squash - concrete.peak),
                *(first_piece[law], host if section.displaced_concrete else -1, item.area > 0),
            )
        )
    return np.array(rows, dtype=_POINT)


def pack(section: "Section") -> Model:
    """Everything that the kernel needs to know of a section."""
    pieces: list[tuple[float, ...]] = []
    first_piece: dict[Law, int] = {}
    for law in dict.fromkeys([part.law for part in section.regions] + list(section.steel_laws)):
        first_piece[law] = len(pieces)
        pieces += _pieces(law)

    regions, first = [], 0
    for part in section.regions:
        law, last = part.law, first + len(part.shape.edges)
        idle_below = -math.inf if law.table[0].any() else law.breaks[0]
        block = (law.block_ratio, law.table[-1, 0], law.block_full_stress)
        regions.append(
            (law.max_strain, law.pivot_strain or law.max_strain, idle_below, *block, first, last, first_piece[law])
        )
        first = last

    gross, factors = section.gross, section.factors
    spread, axes = np.linalg.eigh(np.array([[gross.Iy, gross.Ixy], [gross.Ixy, gross.Ix]]) / gross.area)
    w = axes / np.sqrt(spread) @ axes.T
    crush = sum(part.law.peak * part.shape.properties.area for part in section.regions)
    head = (
        *(w[0, 0], w[0, 1], w[1, 1], crush, np.hypot(*(section.edges[:, :2] @ w).T).max()),
        *(factors.compression, factors.tension, factors.axial_transition or 0.0, factors.axial_cap or 0.0, crush),
        *(section.has_block, any(law.descends for law in first_piece)),
    )
    return (
        np.array([head], dtype=_HEAD),
        np.array(regions, dtype=_REGION),
        np.ascontiguousarray(section.edges).view(_EDGE).ravel(),
        _points(section, first_piece),
        np.array(pieces, dtype=_PIECE),
    )


def with_points(model: Model, points: np.ndarray) -> Model:
    """The same concrete and laws with other steel. An optimiser passes a copy that it may then change in place."""
    return (model[HEAD], model[REGIONS], model[EDGES], points, model[PIECES])
