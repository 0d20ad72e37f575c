"""What the engineer and the code allow in a layout, and the check of a finished one against it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ...analysis import Bar, InputError, Section
from ...analysis.errors import require_positive
from ...codes import BarSize, Basis, Check, bar_size
from ...codes.catalogue import METRIC_DIAMETERS
from ...codes.checks import Provision
from ...codes.detailing import Setting
from .cage import FACES, Circle, circle_of, least_side

PATTERNS = ("uniform", "symmetric", "free", "beam")
STATED = "as stated"


@dataclass(frozen=True, kw_only=True)
class LayoutRules:
    """The family of layouts to search. Lengths are in mm."""

    cover: float
    """To the link."""
    pattern: str = "symmetric"
    diameters: Sequence[float | str | BarSize] = (12, 16, 20, 25, 32)
    link: float | str | BarSize | None = None
    """By default the thinnest that the code allows round the thickest bar, and 8 mm or more."""
    aggregate: float = 20.0
    max_spacing: float = 300.0
    """Between centres, along a face."""
    min_gap: float = 0.0
    """Clear distance, where more than the code's is wanted."""
    link_spacing: float | None = None
    """Where closer links than the code's are wanted. It changes only the cost."""
    faces: Sequence[str | tuple[float, float]] | None = None
    """Those with bars between the corners: by a name in FACES, or by a point near each."""
    max_diameters: int | None = None
    rows: int = 2
    """The most, at the top and at the bottom of a beam."""

    def __post_init__(self) -> None:
        require_positive(cover=self.cover, aggregate=self.aggregate, max_spacing=self.max_spacing)
        if self.pattern not in PATTERNS:
            raise InputError(f"pattern must be one of {', '.join(PATTERNS)}, not {self.pattern!r}")
        if not 1 <= len(self.diameters) <= 16:
            raise InputError("diameters must list from 1 to 16 bar sizes")
        if self.rows not in (1, 2) or (self.max_diameters is not None and self.max_diameters < 1):
            raise InputError("rows must be 1 or 2, and max_diameters at least 1")
        for face in self.faces or ():
            if isinstance(face, str) and face not in FACES:
                raise InputError(f"a face is one of {', '.join(FACES)}, or a point [x, y] near it, not {face!r}")
        if self.faces is not None and self.pattern == "beam":
            raise InputError("faces has no meaning for a beam, whose bars lie at the top and the bottom")


class Placing:
    """The engineer's rules and the code's, joined for one section."""

    def __init__(self, section: Section, basis: Basis, rules: LayoutRules) -> None:
        self.section, self.rules = section, rules
        self.circle: Circle | None = circle_of(section.shape.outline)
        side = least_side(section.shape)
        strengths = basis.concrete.fc / basis.bar_steel.fy
        member = basis.member or "column"
        code = basis.code.detailing(
            Setting(
                member,
                aggregate=rules.aggregate,
                least_side=side,
                depth=section.depth,
                circular=bool(self.circle),
                spiral=basis.spiral,
                cover=rules.cover,
                strength_ratio=strengths,
            )
        )
        self.code = replace(code, gap=Provision(rules.min_gap, STATED)) if rules.min_gap > code.gap.value else code
        own = Provision(rules.max_spacing, STATED)
        self.max_spacing = min(own, code.largest_spacing or own, key=lambda limit: limit.value)

        offered = sorted(set(map(bar_size, rules.diameters)), key=lambda size: size.diameter)
        needed = max(code.least_link(offered[-1].diameter), 8.0)
        self.link = bar_size(rules.link or next((d for d in METRIC_DIAMETERS if d >= needed - 1e-9), needed))
        self.left_out: list[str] = []
        self.sizes = [size for size in offered if self._allowed(size)]
        if not self.sizes:
            raise InputError(f"no size among diameters may be used: {' '.join(self.left_out)}")

    def _allowed(self, size: BarSize) -> bool:
        least = self.code.least_diameter
        if least and size.diameter < least.value - 1e-9:
            self.left_out.append(f"{size.name} is left out: it is thinner than {least.clause} allows.")
        elif self.code.least_link(size.diameter) > self.link.diameter + 1e-9:
            self.left_out.append(
                f"{size.name} is left out: it needs a link thicker than {self.link.name} ({self.code.link_clause})."
            )
        else:
            return True
        return False

    def inset(self, size: BarSize) -> float:
        """From a face to the centre of a bar that touches the link."""
        return self.rules.cover + self.link.diameter + size.diameter / 2

    def fits(self, spacing: float, one: BarSize, other: BarSize) -> bool:
        """Whether two bars may have their centres this far apart."""
        gap = spacing - (one.diameter + other.diameter) / 2
        return gap >= self.code.clear(max(one.diameter, other.diameter)) - 1e-9

    def link_spacing(self, thinnest: float) -> float:
        """For a layout whose thinnest bar has this diameter."""
        return min(self.code.link_spacing(thinnest, self.link.diameter), self.rules.link_spacing or math.inf)

    @property
    def hooks(self) -> float:
        """Length allowed for the two hooks of a link or a cross-tie."""
        return 2 * max(10 * self.link.diameter, 75.0)

    @cached_property
    def kept(self) -> np.ndarray:
        """Rows of x, y and diameter of the steel that stays."""
        items = (*self.section.bars, *self.section.tendons)
        rows = [(s.x, s.y, getattr(s, "diameter", None) or 2 * math.sqrt(s.area / math.pi)) for s in items]
        return np.reshape(rows, (-1, 3))

    def _covers(self, rows: np.ndarray) -> np.ndarray:
        shape, spots = self.section.shape, shapely.points(rows[:, :2])
        distances = [
            np.abs(np.hypot(*(rows[:, :2] - circle.centre).T) - circle.radius)
            if (circle := circle_of(ring))
            else shapely.distance(shapely.LinearRing(ring), spots)
            for ring in (shape.outline, *shape.holes)
        ]
        inside = np.where(shapely.contains_xy(shape.polygon, rows[:, 0], rows[:, 1]), 1, -1)
        return inside * np.min(distances, axis=0) - rows[:, 2] / 2 - self.link.diameter

    def clearances(self, bars: Sequence[Bar]) -> list[Check]:
        """Cover and clear distance of new bars, from their coordinates alone."""
        new = np.reshape([(bar.x, bar.y, bar.diameter or 0.0) for bar in bars], (-1, 3))
        if len(new) == 0:
            return []
        every, code = np.vstack([new, self.kept]), self.code
        gaps = np.hypot(*(new[:, None, :2] - every[:, :2]).T).T - (new[:, 2:] + every[:, 2]) / 2
        gaps[np.diag_indices(len(new))] = np.inf
        least = np.maximum(code.gap.value, code.gap_diameters * np.maximum(new[:, 2:], every[:, 2]))
        tightest = np.unravel_index(np.argmin(gaps - least), gaps.shape)
        return [
            Check("cover to the link", STATED, float(self._covers(new).min()), self.rules.cover, "length", False),
            Check("clear distance", code.gap.clause, float(gaps[tightest]), float(least[tightest]), "length", False),
        ]

    def checks(self, bars: Sequence[Bar], spacing: float) -> list[Check]:
        """Every rule on placing, for new bars whose widest spacing along a face is given."""
        code, every = self.code, (*self.section.bars, *bars)
        checks = self.clearances(bars)
        checks.append(Check("spacing along a face", self.max_spacing.clause, spacing, self.max_spacing.value, "length"))
        if code.least_count:
            checks.append(
                Check("number of bars", code.least_count.clause, len(every), code.least_count.value, "count", False)
            )
        if most := self.rules.max_diameters:
            checks.append(
                Check("different diameters", STATED, len({bar.diameter for bar in every} - {None}), most, "count")
            )
        return checks
