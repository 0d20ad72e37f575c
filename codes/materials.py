"""Materials as an engineer states them. A code turns them into laws. Stresses are in MPa, areas in mm²."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..analysis import InputError
from ..analysis.errors import require_positive

Points = Sequence[Sequence[float]]


def _require_positive_fields(material: object) -> None:
    require_positive(**{name: value for name, value in vars(material).items() if isinstance(value, int | float)})


@dataclass(frozen=True)
class Concrete:
    """Concrete of strength `fc` (characteristic, under a code). Whatever is left out comes from the code."""

    fc: float
    law: str | None = None
    fc_transfer: float | None = None
    Ec: float | None = None
    eps_c2: float | None = None
    """Strain at peak stress, for whichever law."""
    eps_cu: float | None = None
    n: float | None = None
    """Exponent of the parabola."""
    k: float | None = None
    """Shape of Sargin's law."""
    block_depth: float | None = None
    points: Points | None = None

    def __post_init__(self) -> None:
        _require_positive_fields(self)

    @property
    def transfer_strength(self) -> float:
        """`fc_transfer`, where it is needed."""
        if self.fc_transfer is None:
            raise InputError("concrete.fc_transfer is missing: the stress limits at transfer need it")
        return self.fc_transfer


@dataclass(frozen=True)
class Steel:
    """Reinforcing steel. With `fu` it hardens in a straight line from yield to the strain `eps_su`."""

    fy: float
    Es: float | None = None
    eps_su: float | None = None
    fu: float | None = None
    points: Points | None = None

    def __post_init__(self) -> None:
        _require_positive_fields(self)


@dataclass(frozen=True)
class Strand:
    """Prestressing steel: `fp01` is the 0.1 % proof stress (0.9·fpu if left out), `stress` that at the jack."""

    fpu: float | None = None
    fp01: float | None = None
    Ep: float | None = None
    area: float | None = None
    stress: float | None = None
    eps_pu: float | None = None
    law: str | None = None
    points: Points | None = None

    def __post_init__(self) -> None:
        _require_positive_fields(self)
        if self.fpu is None and self.fp01 is None and self.points is None:
            raise InputError("a strand needs fpu or fp01")
        if self.fpu and self.fp01 and self.fp01 > self.fpu:
            raise InputError("fp01 cannot exceed fpu")

    @property
    def proof(self) -> float:
        """The proof stress, given or usual (EN 1992-1-1:2004, 3.3.6(7); ASTM A416 low-relaxation strand)."""
        return self.fp01 or 0.9 * (self.fpu or max(stress for _, stress in self.points or ()))

    def require(self, name: str) -> float:
        """A value that is optional for a check but needed to size tendons."""
        value = getattr(self, name)
        if value is None:
            raise InputError(f"strand.{name} is missing: sizing tendons needs it")
        return value
