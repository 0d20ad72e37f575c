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
        if model[HEAD]["descends"][0]:
            # A growing load can lose its equilibrium short of the strain limit.
            _stop_early(model, loads, out, np.isfinite(out[:, 1]), np.array([0, 1 - 1e-6]), threads)
        # A growing pull on a prestressed section can take it past a strain limit and back within it.
        if model[POINTS]["prestrain"].any():
            _stop_early(
                model, loads, out, (loads[:, 0] < 0) & np.isfinite(out[:, 1]), np.linspace(0.5, 1 - 1e-6, 101), threads
            )
    return out


def _stop_early(
    model: Model, loads: Array, out: Array, suspect: np.ndarray, shares: Array, threads: int | None
) -> None:
    """Try these shares of each suspect's capacity, past the first. It fails where it first has no plane."""

    def reached(trials: Array) -> np.ndarray:
        converged = np.empty(len(trials), dtype=bool)
        run_rows(equilibrium_all, (model,), (trials, np.empty_like(trials), converged), threads)
        return converged

    rows = np.flatnonzero(suspect)
    nominal = loads[rows] / (out[rows, 0] * out[rows, 4])[:, None]
    if shares[0]:  # where the prestress alone breaks the section, small loads fail already
        rows = rows[standing := reached(nominal * shares[0])]
        nominal = nominal[standing]
    first = np.empty(len(rows), dtype=int)
    for start in range(0, len(rows), 10_000):
        lost = ~reached((nominal[start : start + 10_000, None] * shares[1:, None]).reshape(-1, 3)).reshape(
            -1, len(shares) - 1
        )
        first[start : start + 10_000] = (lost.argmax(axis=1) + 1) * lost.any(axis=1)
    rows, nominal, first = rows[first > 0], nominal[first > 0], first[first > 0]
    low, gap = shares[first - 1], shares[1] - shares[0]
    while len(rows) and gap > 1e-9:
        gap /= 2
        low += gap * reached(nominal * (low + gap)[:, None])
    with np.errstate(divide="ignore"):
        out[rows, 0] /= low


def capacity(section: Section, loads: ArrayLike, *, threads: int | None = None) -> Capacity:
    """Utilisation of one load (N, Mx, My) or an (n, 3) array, with the way the section fails under each."""
    out = solve_rays(section.model, as_rows(loads), threads)
    return Capacity(out[:, 0].copy(), out[:, 1:4], out[:, 4], out[:, 5])


def utilisation(section: Section, loads: ArrayLike, *, threads: int | None = None) -> Array:
    """1/λ for each load, where λ·load lies on the design failure surface. At most 1 passes.

    It is infinite where no multiple of the load is carried, as for plain concrete in tension.
    """
    return solve_rays(section.model, as_rows(loads), threads)[:, 0].copy()
