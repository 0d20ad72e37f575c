"""Where a growing load first has no plane, which can be short of where its ray meets the failure surface.

A descending law can lose equilibrium before any strain limit. Under net tension the neutral axis swings as the steel
yields, so a corner can pass its strain limit and come back within it.
"""

import math
from typing import Any

from .jit import entry, inner
from .limits import strain_ratio
from .model import Model, Vector
from .newton import Unloaded, solve, unloaded
from .vectors import UNKNOWN, read, times

_LAST = 1 - 1e-6  # of the load on the surface
_STEEPEST = 8.0
"""To pass a limit between two steps, the strain ratio must climb this many times as fast as the load's share."""
_SHORTEST_STEP = 0.001


@inner
def _solve(model: Model, start: Unloaded, load: Vector, guess: Vector) -> tuple[Vector, bool]:
    """One compiled copy of `solve` for all the calls here."""
    return solve(model, start, load, guess)


@inner
def _bisect(model: Model, start: Unloaded, load: Vector, carried: float, lost: float) -> float:
    while lost - carried > 1e-9:
        middle = (carried + lost) / 2
        carried, lost = (middle, lost) if _solve(model, start, times(middle, load), UNKNOWN)[1] else (carried, middle)
    return carried


@inner
def _share_reached(model: Model, start: Unloaded, load: Vector, failure: Vector) -> float:
    """The share of a load on the surface at which it first has no plane; 1 if it never lacks one."""
    descends, share = model[0][0].descends, 0.5
    plane, found = _solve(model, start, times(share, load), UNKNOWN) if load[0] < 0 else (UNKNOWN, False)
    if not found:  # no pull; or the prestress alone breaks the section, so that small loads fail already
        short = descends and not _solve(model, start, times(_LAST, load), UNKNOWN)[1]
        return _bisect(model, start, load, 0.0, _LAST) if short else 1.0
    while share < _LAST:
        ahead = min(share + max((1 - strain_ratio(model, plane)) / _STEEPEST, _SHORTEST_STEP), _LAST)
        guess = UNKNOWN if descends else plane if ahead < _LAST else failure
        plane, found = _solve(model, start, times(ahead, load), guess)
        if not found:
            return _bisect(model, start, load, share, ahead)
        share = ahead
    return 1.0


@entry
def stop_early_all(model: Model, loads: Any, out: Any) -> None:
    """In the rows of `utilisation_all`, raise the utilisation of each load that loses its plane on the way."""
    start = unloaded(model)
    for i in range(len(loads)):
        if not math.isnan(out[i, 1]):
            nominal = times(1 / (out[i, 0] * out[i, 4]), read(loads, i))
            out[i, 0] /= _share_reached(model, start, nominal, (out[i, 1], out[i, 2], out[i, 3]))
