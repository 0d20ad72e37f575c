"""The strain plane that carries a load."""

import numpy as np
from numpy.typing import ArrayLike

from .batch import as_rows, run_rows
from .kernel.newton import equilibrium_all
from .section import Section
from .state import State, require_strain_law


def equilibrium(section: Section, loads: ArrayLike, *, threads: int | None = None) -> State:
    """Solve one load (N, Mx, My) or an (n, 3) array by Newton–Raphson.

    A load that no plane within the strain limits carries is an overload: it is marked as not converged.
    """
    require_strain_law(section)
    rows = as_rows(loads)
    planes, converged = np.empty_like(rows), np.empty(len(rows), dtype=bool)
    run_rows(equilibrium_all, (section.model,), (rows, planes, converged), threads)
    return State(section, planes, converged)
