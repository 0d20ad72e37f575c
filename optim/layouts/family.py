"""A family of layouts, described without listing it: blocks in which each slot takes one of its options."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ...analysis import Bar
from ...codes import BarSize

Spot = tuple[float, float, BarSize]
Tie = tuple[tuple[float, float], tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Option:
    """The bars of the corners, of one face, of faces that match, or of one ring."""

    label: str
    spots: tuple[Spot, ...]
    spacing: float = 0.0
    """Between centres along the face."""
    ties: Mapping[Tie, float] = field(default_factory=dict)
    """The length of each cross-tie that it needs, by where the tie runs. An opposite face may need the same one."""


@dataclass(frozen=True)
class Block:
    """Every choice of one option for each slot."""

    slots: Sequence[Sequence[Option]]
    link_length: float
    """Of one set of links, without cross-ties."""

    @property
    def size(self) -> int:
        """How many layouts it holds."""
        return math.prod(map(len, self.slots))


@dataclass(frozen=True)
class Layout:
    """One member of a family. Costs are per metre, and None without prices."""

    description: str
    bars: tuple[Bar, ...]
    """Those added to the section's own."""
    total_area: float
    """With the section's own bars."""
    spacing: float
    """The widest between centres along a face."""
    link: BarSize
    link_spacing: float
    link_length: float
    """Of one set of links with its cross-ties."""
    ties: tuple[Tie, ...]
    """The two ends, on the faces of the concrete, of each cross-tie in a set."""
    bar_cost: float | None
    link_cost: float | None
    cover: float
    in_web: bool
    """Whether the links go round a beam's web, and not round the whole outline."""
    place: tuple[int, ...] = field(default=(), repr=False)
    """In its catalogue: the number of its branch, then its options."""

    @property
    def link_area(self) -> float:
        """The steel of links and cross-ties, spread along the member."""
        return self.link.area * self.link_length / self.link_spacing

    @property
    def cost(self) -> float | None:
        """Of bars, placing, links and cross-ties."""
        return None if self.bar_cost is None else self.bar_cost + (self.link_cost or 0.0)

    @property
    def objective(self) -> float:
        """What the search makes least: the cost, or without prices the area."""
        return self.total_area if self.cost is None else self.cost
