"""Utilisation of loads on the design failure surface."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .batch import as_rows, run_rows
from .errors import SolverError
from .kernel.model import HEAD, POINTS, Model
from .kernel.newton import equilibrium_all
from .kernel.surface import utilisation_all
from .piecewise import Array
from .section import Section

_PATHS_AT_ONCE = 10_000  # bounds the memory of their steps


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
    if not model[HEAD]["has_block"][0]:
        _stop_early(model, loads, out, threads)
    return out


def _have_planes(model: Model, loads: Array, threads: int | None) -> np.ndarray:
    converged = np.empty(len(loads), dtype=bool)
    run_rows(equilibrium_all, (model,), (loads, np.empty_like(loads), converged), threads)
    return converged


def _share_reached(model: Model, loads: Array, shares: Array, threads: int | None) -> Array:
    """The share of each load at which it first has no plane; 1 if it has one at each of `shares` but the first."""
    trials = (loads[:, None] * shares[1:, None]).reshape(-1, 3)
    lost = ~_have_planes(model, trials, threads).reshape(len(loads), len(shares) - 1)
    reached, short = np.ones(len(loads)), lost.any(axis=1)
    low, gap = shares[lost[short].argmax(axis=1)], shares[1] - shares[0]
    while short.any() and gap > 1e-9:
        gap /= 2
        low += gap * _have_planes(model, loads[short] * (low + gap)[:, None], threads)
    reached[short] = low
    return reached


def _stop_early(model: Model, loads: Array, out: Array, threads: int | None) -> None:
    """Raise the utilisation of each load that, as it grows, loses its plane before it reaches the surface."""

    def nominal(rows: np.ndarray) -> Array:
        return loads[rows] / (out[rows, 0] * out[rows, 4])[:, None]

    def follow(rows: np.ndarray, shares: Array) -> None:
        for part in np.split(rows, range(_PATHS_AT_ONCE, len(rows), _PATHS_AT_ONCE)):
            with np.errstate(divide="ignore"):
                out[part, 0] /= _share_reached(model, nominal(part), shares, threads)

    if model[HEAD]["descends"][0]:  # equilibrium may end short of the strain limit
        follow(np.flatnonzero(np.isfinite(out[:, 1])), np.array([0, 1 - 1e-6]))
    # A growing pull can take a prestressed section past a strain limit and back within it.
    if model[POINTS]["prestrain"].any() and (loads[:, 0] < 0).any():
        pulled = np.flatnonzero((loads[:, 0] < 0) & np.isfinite(out[:, 1]))
        # Where the prestress alone breaks the section, small loads fail already.
        follow(pulled[_have_planes(model, nominal(pulled) / 2, threads)], np.linspace(0.5, 1 - 1e-6, 101))


def capacity(section: Section, loads: ArrayLike, *, threads: int | None = None) -> Capacity:
    """Utilisation of one load (N, Mx, My) or an (n, 3) array, with the way the section fails under each."""
    out = solve_rays(section.model, as_rows(loads), threads)
    return Capacity(out[:, 0].copy(), out[:, 1:4], out[:, 4], out[:, 5])


def utilisation(section: Section, loads: ArrayLike, *, threads: int | None = None) -> Array:
    """1/λ for each load, where λ·load lies on the design failure surface. At most 1 passes.

    It is infinite where no multiple of the load is carried, as for plain concrete in tension.
    """
    return solve_rays(section.model, as_rows(loads), threads)[:, 0].copy()
