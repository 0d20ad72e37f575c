"""What a code demands, as plain data."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..analysis.piecewise import Array

Member = Literal["beam", "column"]
Stage = Literal["transfer", "quasi_permanent", "frequent", "characteristic"]


@dataclass(frozen=True)
class Provision:
    """A figure, and the code and clause that give it."""

    value: float
    clause: str


@dataclass(frozen=True)
class Check:
    """A value against its limit, in N and mm. `quantity` names its kind, such as "area" or "ratio"."""

    name: str
    clause: str
    value: float
    limit: float
    quantity: str
    at_most: bool = True

    @property
    def ok(self) -> bool:
        """Whether the limit is kept, to within round-off."""
        return bool(self.margin >= -1e-9 * abs(self.limit) - 1e-12)

    @property
    def margin(self) -> float:
        """How far the value is on the safe side of the limit."""
        return self.limit - self.value if self.at_most else self.value - self.limit


@dataclass(frozen=True)
class AreaRule:
    """A limit on a weighted sum of the areas of a section's bars."""

    name: str
    clause: str
    weights: Array
    limit: float
    at_most: bool
    by_depth: bool = False
    """Whether it changes with the depth of the outermost bars."""

    def check(self, areas: ArrayLike) -> Check:
        """The rule applied to these bar areas."""
        return Check(self.name, self.clause, float(self.weights @ np.asarray(areas)), self.limit, "area", self.at_most)


@dataclass(frozen=True)
class StressLimit:
    """A limit on elastic stress at one stage of a prestressed section: one line of the Magnel diagram.

    The fibre "tendon" is the concrete `offset` beyond the tendon on the side that the load stretches.
    "increase" limits the rise in tendon stress since transfer instead of a concrete stress.
    """

    name: str
    clause: str
    stage: Stage
    fibre: Literal["top", "bottom", "tendon", "increase"]
    limit: float
    at_most: bool
    force_factor: float = 1.0
    offset: float = 0.0
    advisory: bool = False
    """Exceeding it is allowed, but calls for more analysis."""
