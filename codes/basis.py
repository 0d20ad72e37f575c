"""The basis of a design: materials under a code, with the choices that decide which of its rules apply."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..analysis import Bar, InputError, Part, Section, Shape, Tendon
from ..analysis.piecewise import Array
from ..analysis.solve import Method
from .as_given import AsGiven
from .base import Code
from .checks import AreaRule, Member, Provision
from .materials import Concrete, Steel, Strand
from .slenderness import SecondOrder, Slenderness, Strut, added_loads, strut


@dataclass(frozen=True)
class Basis:
    """Materials and a code. Checks and optimisers take one to apply the code's rules."""

    concrete: Concrete
    steel: Steel | None = None
    strand: Strand | None = None
    code: Code = field(default_factory=AsGiven)
    limits: bool = True
    """False drops minimum and maximum steel, minimum eccentricity and ductility limits, and leaves strength."""
    member: Member | None = None
    """Whose steel limits apply. By default a column's, if any load exceeds 0.1·fc·Ac in compression."""
    spiral: bool = False
    uniaxial: bool = False
    """The member is held sideways, so minimum eccentricity applies to Mx alone."""
    slenderness: Slenderness | None = None
    """Without it, no second-order moments are added."""
    method: Method = "newton"
    """The solver of a finished design's strain planes."""

    def section(
        self,
        shape: Shape,
        bars: Sequence[Bar] = (),
        tendons: Sequence[Tendon] = (),
        parts: Sequence[Part] = (),
        displaced_concrete: bool = True,
    ) -> Section:
        """A section with the code's design laws and strength factors."""
        code = self.code
        area = shape.properties.area + sum(part.shape.properties.area for part in parts)
        return Section(
            shape,
            code.concrete_law(self.concrete),
            self.steel and code.steel_law(self.steel),
            bars,
            self.strand and code.strand_law(self.strand),
            tendons,
            parts,
            displaced_concrete,
            code.strength_factors(self.concrete, area, self.spiral),
        )

    @property
    def bar_steel(self) -> Steel:
        """The steel, where it is needed."""
        if self.steel is None:
            raise InputError("steel is missing: give its fy")
        return self.steel

    @property
    def tendon_steel(self) -> Strand:
        """The strand, where it is needed."""
        if self.strand is None:
            raise InputError("strand is missing: give its area, fpu and stress")
        return self.strand

    def member_for(self, section: Section, loads: Array) -> Member:
        """The stated kind of member, or the one that the loads suggest."""
        return self.member or ("column" if loads[:, 0].max() > 0.1 * self.concrete.fc * section.gross.area else "beam")

    def area_rules(self, section: Section, loads: Array) -> list[AreaRule]:
        """Minimum and maximum steel, as limits on the areas of the section's bars."""
        if not self.limits or isinstance(self.code, AsGiven):
            return []
        return self.code.area_rules(section, loads, self.member_for(section, loads), self.concrete, self.bar_steel)

    def is_uniaxial(self, section: Section, loads: Array) -> bool:
        """Whether this is a plane model: stated so, or with all its bars on the vertical axis and no My."""
        on_axis = len(section.bars) > 0 and np.abs(section.positions[:, 0] - section.gross.x).max() < 1e-6
        return self.uniaxial or bool(on_axis and not loads[:, 2].any())

    def design_loads(self, section: Section, loads: Array) -> tuple[Array, np.ndarray]:
        """The loads, then those that minimum eccentricity and slenderness add; and the load that each comes from.

        A moment below the minimum is raised to it in both senses, about one axis at a time.
        """
        rows, origins = [loads], [np.arange(len(loads))]
        depths = (section.depth,) if self.is_uniaxial(section, loads) else (section.depth, section.width)
        for axis, depth in enumerate(depths, 1):
            least = self.code.minimum_eccentricity(depth) if self.limits else None
            if least is None:
                continue
            short = np.flatnonzero(np.abs(loads[:, axis]) < loads[:, 0] * least.value)
            for sense in (1, -1):
                raised = loads[short]
                raised[:, axis] = sense * raised[:, 0] * least.value
                rows.append(raised)
                origins.append(short)
        if self.slenderness:
            column = strut(section)
            added, sources = added_loads(self.second_order(column, loads), loads, column.depths, len(depths))
            rows.append(added[0])
            origins.append(sources)
        return np.vstack(rows), np.concatenate(origins)

    def second_order(self, column: Strut, loads: Array) -> SecondOrder:
        """The code's design moments for this basis's slenderness."""
        assert self.slenderness is not None
        return self.code.second_order(column, loads, self.slenderness, self.concrete, self.bar_steel)

    def _limits_beam(self, section: Section, loads: Array) -> bool:
        return self.limits and self.member_for(section, loads) == "beam"

    def least_moments(self, section: Section, loads: Array) -> tuple[Array, str]:
        """Loads that a beam must carry whatever its own, and the clause."""
        return (
            self.code.least_moments(section, loads, self.concrete)
            if self._limits_beam(section, loads)
            else (loads[:0], "")
        )

    def sizing_loads(self, section: Section, loads: Array) -> Array:
        """Every load that a design must carry, for a search whose loads cannot depend on its bars."""
        if self.slenderness:
            raise InputError("second-order moments depend on the bars, so slenderness is for tasks check and layout")
        return np.vstack([self.design_loads(section, loads)[0], self.least_moments(section, loads)[0]])

    def ductility(self, section: Section, loads: Array) -> tuple[Provision, Array] | None:
        """The least steel strain at a beam's bending strength, and the loads under which it is asked."""
        least = self.steel and self._limits_beam(section, loads) and self.code.least_steel_strain(section, self.steel)
        bent = loads[(loads[:, 0] < 0.1 * self.concrete.fc * section.gross.area) & loads[:, 1:].any(axis=1)]
        return (least, bent) if least and len(bent) else None
