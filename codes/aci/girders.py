"""Losses, development and deflection for ACI 318.

The code gives no formula for long-term losses. Its commentary points to Zia, Preston, Scott and Workman (1979),
whose estimates for bonded low-relaxation strand these are.
"""

from collections.abc import Callable

import numpy as np

from ..catalogue import INCH, PSI, BarSize
from ..checks import Provision
from ..girders import Climate, GirderRules, LongTermLosses, TendonState
from ..materials import Concrete
from .constants import Constants

_KSH = ((1, 3, 5, 7, 10, 20, 30, 60), (0.92, 0.85, 0.80, 0.77, 0.73, 0.64, 0.58, 0.45))
"""By the days from the end of moist curing, taken as day 7, to stressing."""


def rules(
    concrete: Concrete,
    ec: float,
    fy: float,
    strand: tuple[float, float],
    climate: Climate,
    h0: float,
    c: Constants,
    cite: Callable[[str], str],
) -> GirderRules:
    """`strand` is fpu and Ep; h0 is twice the volume over the surface."""
    (fpu, ep), young = strand, concrete.transfer_strength
    drying = (
        8.2e-6
        * float(np.interp(climate.age - 7, *_KSH))
        * max(1 - 0.06 * h0 / 2 / INCH, 0.0)
        * (100 - climate.humidity)
    )

    def losses(state: TendonState) -> LongTermLosses:
        creep = (1.6 if climate.creep is None else climate.creep) * ep / ec * state.concrete_stress.clip(min=0)
        shrinkage = np.full_like(creep, ep * (drying if climate.shrinkage is None else climate.shrinkage))
        ratio = state.stress / fpu
        factor = np.where(ratio > 0.54, ratio / 0.21 * (ratio / 0.9 - 0.55), ratio / 4.25)
        return LongTermLosses(
            creep, shrinkage, factor * (5000 * PSI - 0.04 * (creep + shrinkage + state.shortening)).clip(min=0)
        )

    def anchorage(size: BarSize, top: bool) -> float:
        fc, thick = min(concrete.fc, c.stress(10_000, 69)), size.diameter > 19.1
        grade = 1.0 if fy <= c.stress(60_001, 420) else 1.15 if fy <= c.stress(80_001, 550) else 1.3
        bond = c.root(20, 1.7, fc) if thick else c.root(25, 2.1, fc)
        return max(fy * (1.3 if top else 1.0) * grade / bond * size.diameter, c.length(12, 300))

    return GirderRules(
        combinations=((1.2, 1.6), (1.4, 0.0), (0.9, 1.6)),
        transfer_strength=young,
        transfer_modulus=ec * min(young / concrete.fc, 1.0) ** 0.5,
        creep=2.0 if climate.creep is None else climate.creep,
        losses=losses,
        losses_clause=cite("20.3.2.6") + ", by Zia and others (1979)",
        anchorage=anchorage,
        anchorage_clause=cite("25.4.2.3 and 9.7.3.3"),
        lap=1.3,
        shift=1.0,
        sag=Provision(240, cite("Table 24.2.2")),
        live_sag=Provision(360, cite("Table 24.2.2")),
        cracking_factor=Provision(1.2, cite("9.6.2.1")),
        limit_at_anchorages=True,
    )
