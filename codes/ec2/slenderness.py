"""Second-order moments by nominal curvature (EN 1992-1-1:2004, 5.2, 5.8.3.1 and 5.8.8)."""

import numpy as np

from ...analysis.piecewise import Array
from ..slenderness import Slenderness, Strut


def nominal_curvature(
    column: Strut, loads: Array, slenderness: Slenderness, fck: float, fcd: float, fyd: float, modulus: float
) -> tuple[Array, Array, Array]:
    """Design moments with the imperfection l0/400 and without it, and the limit of slenderness."""
    axial = np.maximum(loads[:, :1], 1e-9)
    first = np.abs(loads[:, 1:])
    lengths = slenderness.lengths
    n = axial / (column.area * fcd)
    omega = column.steel_area * fyd / (column.area * fcd)
    imperfection, lam = axial * lengths / 400, lengths / column.radii
    rm = np.where(first > imperfection, slenderness.moment_ratio, 1.0)  # 1 where imperfections dominate
    limits = 20 / (1 + 0.2 * slenderness.creep) * np.sqrt(1 + 2 * omega) * (1.7 - rm) / np.sqrt(n)

    kr = np.clip((1 + omega - n) / (1 + omega - 0.4), 0, 1)
    k_phi = np.maximum(1 + (0.35 + fck / 200 - lam / 150) * slenderness.creep, 1)
    d = column.depths / 2 + np.sqrt(column.steel_inertias / np.maximum(column.steel_area, 1e-9))
    m2 = np.where(lam > limits, axial * kr * k_phi * fyd / modulus / (0.45 * d) * lengths**2 / 10, 0.0)
    without = np.maximum(first, np.maximum(0.6 + 0.4 * rm, 0.4) * first + m2)
    return without + imperfection, without, limits
