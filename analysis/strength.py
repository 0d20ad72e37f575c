"""Utilisation of loads on the design failure surface."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .batch import as_rows, run_rows
from .errors import SolverError
from .kernel.model import HEAD, Model
from .kernel.path import stop_early_all
from .kernel.surface import utilisation_all
from .piecewise import Array
from .section import Section


@dataclass(frozen=True)
class Capacity:
    """How the section fails when each load grows in proportion. All but `utilisation` are NaN where it cannot."""

    utilisation: Array
    planes: Array
    """The failure plane (eps0, kx, ky)."""
    phi: Array
    """The strength factor on that plane."""
    steel_strain: Array
    """Elongation of the outermost steel on that plane, without prestrain."""


def solve_rays(model: Model, loads: Array, threads: int | None = None) -> Array:
    """The rows of `utilisation_all` for a packed section. It raises rather than leave a load unsolved."""
    out = np.empty((len(loads), 8))
    run_rows(utilisation_all, (model, 0), (loads, out), threads)
    if np.isnan(out[:, 0]).any():
        raise SolverError(f"the failure surface was not found for load {np.argmax(np.isnan(out[:, 0])) + 1}")
    if not model[HEAD]["has_block"][0] and (model[HEAD]["descends"][0] or (loads[:, 0] < 0).any()):
        run_rows(stop_early_all, (model,), (loads, out), threads)
    return out


def capacity(section: Section, loads: ArrayLike, *, threads: int | None = None) -> Capacity:
    """Utilisation of one load (N, Mx, My) or an (n, 3) array, with the way the section fails under each."""
    out = solve_rays(section.model, as_rows(loads), threads)
    return Capacity(out[:, 0].copy(), out[:, 1:4], out[:, 4], out[:, 5])


def utilisation(section: Section, loads: ArrayLike, *, threads: int | None = None) -> Array:
    """1/λ for each load, where λ·load lies on the design failure surface. At most 1 passes.

    It is infinite where no multiple of the load is carried, as for plain concrete in tension.
    """
    return solve_rays(section.model, as_rows(loads), threads)[:, 0].copy()
