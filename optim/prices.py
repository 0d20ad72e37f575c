"""Unit prices, and what a metre of steel costs."""

from dataclasses import dataclass

from ..analysis import InputError

STEEL_DENSITY = 7850.0
"""kg/m³."""


def steel_mass(area: float) -> float:
    """kg per metre of steel of this area in mm²."""
    return area * STEEL_DENSITY * 1e-6


@dataclass(frozen=True)
class Prices:
    """Prices in any one currency. Steel is priced per kg."""

    rebar: float
    strand: float | None = None
    links: float | None = None
    """Links and cross-ties; by default as `rebar`."""
    per_bar: float = 0.0
    """For placing one longitudinal bar, per metre of its length."""

    def __post_init__(self) -> None:
        for name, price in vars(self).items():
            if price is not None and not 0 <= price < float("inf"):
                raise InputError(f"the price of {name} must be a finite number, zero or more, not {price:g}")

    def per_metre(self, bars: float, strands: float = 0.0) -> float:
        """Cost of a metre of these areas of bar and strand."""
        if strands and self.strand is None:
            raise InputError("prices.strand is missing: the cost of tendons needs it")
        return steel_mass(bars) * self.rebar + steel_mass(strands) * (self.strand or 0.0)

    def of_links(self, area: float) -> float:
        """Cost per metre of member of links whose steel, spread along it, has this area."""
        return steel_mass(area) * (self.rebar if self.links is None else self.links)
