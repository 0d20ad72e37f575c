"""Unit prices, the quantities that they apply to, and the cost of each item."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..analysis import InputError, Section

STEEL_DENSITY = 7850.0
"""kg/m³."""


def steel_mass(area: float) -> float:
    """kg per metre of steel of this area in mm²."""
    return area * STEEL_DENSITY * 1e-6


@dataclass(frozen=True)
class Quantities:
    """What a member takes, in the units that its prices are for. The fields are those of `Prices`."""

    concrete: float = 0.0
    formwork: float = 0.0
    rebar: float = 0.0
    per_bar: float = 0.0
    links: float = 0.0
    strand: float = 0.0
    duct: float = 0.0
    anchorage: float = 0.0


@dataclass(frozen=True)
class Prices:
    """Prices in any one currency; or factors of embodied carbon. Steel is priced per kg."""

    rebar: float
    strand: float | None = None
    links: float | None = None
    """Links and cross-ties; by default as `rebar`."""
    per_bar: float = 0.0
    """For placing one longitudinal bar, per metre of its length."""
    concrete: float = 0.0
    """Per m³."""
    formwork: float = 0.0
    """Per m²."""
    duct: float = 0.0
    """Per metre, grouted."""
    anchorage: float = 0.0
    """Each; a tendon has two."""

    def __post_init__(self) -> None:
        for name, price in vars(self).items():
            if price is not None and not 0 <= price < float("inf"):
                raise InputError(f"the price of {name} must be a finite number, zero or more, not {price:g}")

    def items(self, quantities: Quantities) -> dict[str, float]:
        """The cost of each quantity."""
        if quantities.strand and self.strand is None:
            raise InputError("the price of strand is missing: the cost of tendons needs it")
        prices = vars(self) | {"links": self.rebar if self.links is None else self.links}
        return {name: amount * (prices[name] or 0.0) for name, amount in vars(quantities).items()}

    def per_metre(self, bars: float, strands: float = 0.0) -> float:
        """Cost of a metre of these areas of bar and strand."""
        return sum(self.items(Quantities(rebar=steel_mass(bars), strand=steel_mass(strands))).values())

    def of_links(self, area: float) -> float:
        """Cost per metre of member of links whose steel, spread along it, has this area."""
        return self.items(Quantities(links=steel_mass(area)))["links"]


def formed_length(section: Section, upright: bool) -> float:
    """The perimeter that needs formwork, in m: all of a column's, and all but the top face of a beam's."""
    edges = shapely.get_coordinates(section.solid.boundary, return_index=True)
    points, same = edges[0], np.diff(edges[1]) == 0
    on_top = (points[1:, 1] >= section.bounds[3] - 1e-6) & (points[:-1, 1] >= section.bounds[3] - 1e-6)
    return float(np.hypot(*np.diff(points, axis=0).T) @ (same & (upright | ~on_top))) / 1000
