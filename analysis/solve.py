"""The strain plane that carries a load, by either of two independent solvers."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .batch import as_rows, run_rows
from .errors import InputError
from .kernel.mdmc import mdmc_all
from .kernel.newton import equilibrium_all
from .section import Section
from .state import State, require_strain_law


@dataclass(frozen=True)
class Mdmc:
    """Settings of the minimum curvature difference method. Lanti Vivas (2019) uses 1°, 20 curvatures, no refinement."""

    angle_step: float = math.radians(15)
    """Between trial neutral axes, on the outline made round."""
    curvatures: int = 12
    """Points of each moment–curvature curve."""
    refine: bool = True
    """Close in on the exact plane. Without it the plane is approximate, and a load near capacity may get none."""

    def __post_init__(self) -> None:
        if not (math.radians(0.01) <= self.angle_step <= math.pi / 4 and 2 <= self.curvatures <= 10_000):
            raise InputError("angle_step must lie from 0.01° to 45°, and curvatures from 2 to 10,000")

    @property
    def packed(self) -> tuple[float, int, int]:
        """For the kernel."""
        return float(self.angle_step), int(self.curvatures), int(self.refine)


Method = Literal["newton", "mdmc"] | Mdmc


def equilibrium(section: Section, loads: ArrayLike, *, method: Method = "newton", threads: int | None = None) -> State:
    """Solve one load (N, Mx, My) or an (n, 3) array, by Newton–Raphson or by MDMC.

    A load that no plane within the strain limits carries is an overload: it is marked as not converged.
    """
    require_strain_law(section)
    rows = as_rows(loads)
    planes, converged = np.empty_like(rows), np.empty(len(rows), dtype=bool)
    if method == "newton":
        run_rows(equilibrium_all, (section.model,), (rows, planes, converged), threads)
    elif method == "mdmc" or isinstance(method, Mdmc):
        shared = (section.model, (method if isinstance(method, Mdmc) else Mdmc()).packed, np.empty((0, 4)))
        run_rows(mdmc_all, shared, (rows, planes, converged), threads, chunk=64)
    else:
        raise InputError(f'method must be "newton" or "mdmc", not {method!r}')
    return State(section, planes, converged)
