"""Moment–curvature curves at a fixed axial force, and what MDMC reads from them."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .batch import as_rows
from .errors import InputError, require_finite
from .kernel.curvature import CRACKING, FAILURE, YIELD, trace_path
from .kernel.mdmc import mdmc_all
from .kernel.model import Model
from .laws import Law
from .piecewise import Array
from .section import Part, Section
from .solve import Mdmc, equilibrium
from .state import State, require_strain_law

if TYPE_CHECKING:
    import pandas as pd

_NO_CURVATURES, _NO_ROWS = np.empty(0), np.empty((0, 6))


@dataclass(frozen=True)
class MomentCurvature:
    """A curve up to failure. Forces are those of the section's laws, without φ."""

    direction: float
    """Towards which compression grows, anticlockwise from the x axis."""
    curvatures: Array
    """The component in that direction."""
    planes: Array
    forces: Array
    marks: dict[str, int]
    """The row of "cracking", of "yield" (in tension) and of "failure", for those that happen."""

    @property
    def moments(self) -> Array:
        """The component in the curve's direction."""
        return self.forces[:, 1:] @ (math.sin(self.direction), math.cos(self.direction))

    def frame(self) -> "pd.DataFrame":
        """The curve as a table, in N and mm."""
        import pandas as pd

        names = {row: name for name, row in self.marks.items()}
        columns = dict(zip(("N", "Mx", "My", "eps0", "kx", "ky"), np.hstack([self.forces, self.planes]).T, strict=True))
        events = [names.get(row, "") for row in range(len(self.curvatures))]
        return pd.DataFrame({"curvature": self.curvatures, "moment": self.moments, **columns, "event": events})


def _uncracked(law: Law) -> Law:
    """The same law, elastic in tension."""
    if law.breaks[0] < 0:
        return law
    return replace(
        law, breaks=(-0.01, *law.breaks), coefficients=((-0.01 * law.modulus, law.modulus), *law.coefficients)
    )


def _rows(model: Model, path: tuple, curvatures: Array) -> Array:
    out = np.empty((len(curvatures), 6))
    trace_path(model, path, -1, 0.0, curvatures, out)
    return out


def moment_curvature(
    section: Section,
    axial: float = 0.0,
    direction: float = math.pi / 2,
    *,
    hold: str = "neutral-axis",
    across: float = 0.0,
    tensile_strength: float = 0.0,
    points: int = 50,
) -> MomentCurvature:
    """Bend the section towards `direction` (by default the top) until it fails.

    `hold` is "neutral-axis", to keep that square to the direction, or "moment", to keep the moment across the
    direction at `across` and let the neutral axis turn. With a `tensile_strength`, concrete is elastic in tension until
    it cracks and takes none afterwards.
    """
    require_strain_law(section)
    require_finite(axial=axial, direction=direction, across=across, tensile_strength=tensile_strength)
    if hold not in ("neutral-axis", "moment") or points < 5:
        raise InputError('hold must be "neutral-axis" or "moment", and points at least 5')
    c = math.cos(direction)
    s = math.sin(direction)
    law = section.concrete
    model = section.model
    cracking = (law.tensile_peak or tensile_strength) / law.modulus
    path = (float(axial), (0.0, s, c), (0.0, c, -s), float(across) if hold == "moment" else math.nan, cracking)
    whole = section
    if tensile_strength and not law.tensile_peak:
        whole = replace(
            section, concrete=_uncracked(law), parts=[Part(p.shape, _uncracked(p.law)) for p in section.parts]
        )

    start = 0.0
    if hold == "moment":  # the curve starts where the moment is zero, which under prestress is a camber
        start = float(equilibrium(whole, (axial, c * across, -s * across)).planes[0] @ path[1])
    last = trace_path(model, path, FAILURE, start, _NO_CURVATURES, _NO_ROWS) if math.isfinite(start) else math.nan
    if not last > start:
        raise InputError("the section does not carry this axial force, so it has no moment–curvature curve")
    events = {"failure": last, "yield": trace_path(model, path, YIELD, start, _NO_CURVATURES, _NO_ROWS)}
    if cracking:
        events["cracking"] = trace_path(whole.model, path, CRACKING, start, _NO_CURVATURES, _NO_ROWS)
    events = {name: at for name, at in events.items() if at < last * (1 - 1e-9) or name == "failure"}

    knee = events.get("yield", last)  # half the points go before yield, where most of the moment is gained
    after = (points - len(events)) // 2 * (knee < last)
    extra = [at + share * (knee - start) for name, at in events.items() if name == "cracking" for share in (0, 1e-6)]
    before = start + (knee - start) * np.linspace(0, 1, points - after - len(extra))
    curvatures = np.sort(
        np.concatenate(
            [before[:-1], [knee], extra, knee + (last - knee) * (np.arange(1, after + 1) / max(after, 1)) ** 1.6]
        )
    )
    curvatures[-1] = last
    split = int(np.searchsorted(curvatures, events["cracking"], "right")) if "cracking" in events else 0
    if (
        whole is not section
        and not split
        and (_rows(whole.model, path, curvatures[-1:])[0, :3] @ _corners(section)).min() > -cracking
    ):
        split = len(curvatures) - 1  # it never cracks
    rows = np.vstack([_rows(whole.model, path, curvatures[:split]), _rows(model, path, curvatures[split:])])
    marks = {name: int(np.abs(curvatures - at).argmin()) for name, at in sorted(events.items(), key=lambda e: e[1])}
    return MomentCurvature(direction, curvatures, rows[:, :3], rows[:, 3:], marks)


def _corners(section: Section) -> Array:
    return np.array([np.ones(len(section.edges)), section.edges[:, 1], section.edges[:, 0]])


@dataclass(frozen=True)
class MdmcTrace:
    """How MDMC solved one load."""

    state: State
    angles: Array
    """Each trial direction of growing compression, anticlockwise from the x axis."""
    differences: Array
    """Between the two curvatures read at each; NaN where one is not reached."""
    curve: MomentCurvature | None
    """At the angle found: its forces hold Mx and My against curvature."""


def mdmc_trace(section: Section, load: ArrayLike, settings: Mdmc | None = None) -> MdmcTrace:
    """Solve one load by MDMC, and keep its working. By default it scans as finely as the thesis, and then refines."""
    require_strain_law(section)
    settings, rows = settings or Mdmc(math.radians(1), 20), as_rows(load)[:1]
    scan = np.full((2 * math.ceil(math.pi / 2 / settings.angle_step) - 1, 4), np.nan)
    planes, converged = np.empty((1, 3)), np.empty(1, dtype=bool)
    mdmc_all(section.model, settings.packed, scan, rows, planes, converged)
    scan = scan[np.isfinite(scan[:, 0])]
    curve = moment_curvature(section, rows[0, 0], math.atan2(*planes[0, 1:])) if converged[0] and len(scan) else None
    differences = np.abs(scan[:, 2] - scan[:, 3]) * np.hypot(scan[:, 0], scan[:, 1])
    return MdmcTrace(
        State(section, planes, converged), np.unwrap(np.arctan2(scan[:, 0], scan[:, 1])), differences, curve
    )
