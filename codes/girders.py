"""What a code says of a whole post-tensioned girder."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..analysis import InputError
from ..analysis.piecewise import Array
from .catalogue import BarSize
from .checks import Provision


@dataclass(frozen=True)
class Climate:
    """What the losses of prestress depend on."""

    humidity: float = 70.0
    """Relative, per cent."""
    age: float = 14.0
    """Of the concrete at stressing, in days."""
    creep: float | None = None
    """In place of the code's final coefficient."""
    shrinkage: float | None = None
    """In place of the code's strain after stressing."""

    def __post_init__(self) -> None:
        if not (20 <= self.humidity <= 100 and 3 <= self.age <= 10_000):
            raise InputError(
                "humidity must lie from 20 to 100 per cent, and the age at stressing from 3 to 10,000 days"
            )


class TendonState(NamedTuple):
    """Along the girder, just after transfer."""

    stress: Array
    concrete_stress: Array
    """Beside the tendon, under it and the quasi-permanent load."""
    stiffness: Array
    """Ap·(1/A + e²/I)."""
    shortening: float
    """The loss that elastic shortening has caused."""


class LongTermLosses(NamedTuple):
    """Of stress."""

    creep: Array
    shrinkage: Array
    relaxation: Array


@dataclass(frozen=True, kw_only=True)
class GirderRules:
    """For one concrete, steel, strand, climate and section."""

    combinations: Sequence[tuple[float, float]]
    """Factors on the permanent and the variable loads."""
    transfer_strength: float
    transfer_modulus: float
    creep: float
    losses: Callable[[TendonState], LongTermLosses]
    losses_clause: str
    anchorage: Callable[[BarSize, bool], float]
    """The length that develops a bar, and whether it is at the top."""
    anchorage_clause: str
    lap: float
    """Over that length."""
    shift: float
    """How far bars run on past where bending needs them, over the effective depth."""
    sag: Provision
    """Span over the long-term deflection, up or down."""
    live_sag: Provision | None = None
    cracking_factor: Provision | None = None
    """Strength over cracking moment at the critical sections, where this stands in for minimum steel."""
    limit_at_anchorages: bool = False
    """Whether the limit on tendon stress after transfer applies there only."""
