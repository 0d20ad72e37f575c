"""Bending strength at a fixed axial force."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .batch import as_rows
from .kernel.model import HEAD, Model
from .kernel.planes import bend_all
from .piecewise import Array
from .section import Section
from .strength import solve_rays


@dataclass(frozen=True)
class Bending:
    """How a section fails when its moment grows and its axial force stays. NaN where it fails with no moment."""

    loads: Array
    """(N, Mx, My) on the design surface."""
    planes: Array
    phi: Array
    steel_strain: Array
    """Elongation of the outermost steel, without prestrain."""


def _bisect(model: Model, starts: Array, moments: Array) -> Array:
    """The rows of `bend_all` by utilisation alone, which also knows the axial cap and a descending law's peak."""
    head = model[HEAD][0]
    low = np.zeros(len(starts))
    high = 1e-3 * head.scale / np.hypot(*(moments[:, :0:-1] @ [[head.wxx, head.wxy], [head.wxy, head.wyy]]).T)

    def inside(multiples: Array) -> np.ndarray:
        return solve_rays(model, starts + multiples[:, None] * moments, 1)[:, 0] <= 1 + 1e-12

    for _ in range(12):
        if not (further := inside(high)).any():
            break
        low, high = np.where(further, high, low), np.where(further, 8 * high, high)
    for _ in range(44):
        kept = inside(middle := (low + high) / 2)
        low, high = np.where(kept, middle, low), np.where(kept, high, middle)
    return np.column_stack([low, solve_rays(model, starts + low[:, None] * moments, 1)[:, 1:6]])


def bend(model: Model, starts: Array, moments: Array) -> Bending:
    """Add multiples of `moments`, rows of (0, Mx, My), to loads inside the surface until they reach it."""
    out = np.full((len(starts), 6), np.nan)
    fresh = np.append(True, (starts[1:] != starts[:-1]).any(axis=1))[: len(starts)]
    stands = (solve_rays(model, starts[fresh], 1)[:, 0] <= 1 + 1e-12)[np.cumsum(fresh) - 1] & moments.any(axis=1)
    found = np.empty((stands.sum(), 6))
    bend_all(model, starts[stands], moments[stands], found)
    out[stands] = found
    doubt = stands & np.isnan(out[:, 0])
    # With a descending law, a stress block or net tension, the surface can fold. Utilisation then decides.
    sure = stands & ~doubt & ((starts[:, 0] < 0) | bool(model[HEAD]["descends"][0] or model[HEAD]["has_block"][0]))
    if sure.any():
        doubt[sure] = np.abs(solve_rays(model, starts[sure] + out[sure, :1] * moments[sure], 1)[:, 0] - 1) > 1e-8
    if doubt.any():
        out[doubt] = _bisect(model, starts[doubt], moments[doubt])
    return Bending(starts + out[:, :1] * moments, out[:, 1:4], out[:, 4], out[:, 5])


def bending_capacity(section: Section, loads: ArrayLike) -> Bending:
    """Keep each load's N and the direction of its moment, and find the moment at which the section fails."""
    rows = as_rows(loads)
    return bend(section.model, rows * (1, 0, 0), rows * (0, 1, 1))


def strain_at_strength(model: Model, loads: Array) -> Array:
    """Elongation of the outermost steel at each load's bending capacity; NaN for a load with no moment.

    Where the axial force alone is not carried, as under heavy prestress, the load grows in proportion instead.
    """
    strains = bend(model, loads * (1, 0, 0), loads * (0, 1, 1)).steel_strain.copy()
    lost = np.isnan(strains) & loads[:, 1:].any(axis=1)
    strains[lost] = solve_rays(model, loads[lost], 1)[:, 5]
    return strains
