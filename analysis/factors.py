"""Strength reduction as plain data, for codes that factor the section's strength instead of its materials."""

import math
from dataclasses import dataclass

from .errors import InputError


@dataclass(frozen=True)
class StrengthFactors:
    """The factor φ on nominal strength, and a cap on axial force. The default changes nothing.

    φ runs from `compression`, while the outermost tension steel has not yielded, to `tension`, once its strain
    is `transition` beyond yield or has reached `tension_strain`. If `axial_transition` is given φ follows the
    design axial force instead: `tension` at zero, `compression` from that force or the balanced one if lower.
    """

    compression: float = 1.0
    tension: float = 1.0
    transition: float = 0.003
    tension_strain: float | None = None
    axial_transition: float | None = None
    axial_cap: float | None = None
    """Design axial force stays below this fraction of `compression` times the squash load on net concrete."""
    squash_steel_limit: float = math.inf
    """Largest bar stress that counts in the squash load."""

    def __post_init__(self) -> None:
        if not 0 < self.compression <= self.tension <= 1:
            raise InputError("strength factors must obey 0 < compression ≤ tension ≤ 1")

    @property
    def varies(self) -> bool:
        """Whether φ depends on how the section fails."""
        return self.compression != self.tension
