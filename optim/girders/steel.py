"""The bars and links that a tendon leaves to be provided, and their quantities."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...analysis import InputError, Section, Tendon
from ...analysis.piecewise import Array
from ...codes.checks import Provision
from ...codes.detailing import Setting
from ...codes.shear import ShearDesign, Web
from ..layers import Layers, lumps
from ..prices import Quantities, formed_length, steel_mass
from .losses import Prestress, neutral_stress
from .problem import Girder

FACES = ("bottom", "top")
LINK_SPACINGS = np.array([75.0, 100, 125, 150, 175, 200, 250, 300, 350, 400, 500, 600])
_THROUGH = 2  # bars that run the whole length of each face


@dataclass(frozen=True)
class BarRun:
    """Bars in the bottom or the top face. One that reaches an end of the girder is hooked there."""

    face: str
    count: int
    start: float
    end: float


@dataclass(frozen=True)
class LinkZone:
    """A length with links at one spacing."""

    start: float
    end: float
    spacing: float


class Steel:
    """Works out the steel of one girder for one tendon after another."""

    def __init__(self, girder: Girder) -> None:
        self.girder, self.size = girder, girder.reinforcement.bar
        self.x = girder.beam.x[girder.at]
        section, cover = girder.section, girder.reinforcement.cover
        self.depth = section.depth - cover
        self.layers = Layers(self.stressed(1.0, section.depth / 2, 1000.0), self.depth, cover)
        self.anchorages = [girder.rules.anchorage(self.size, top) for top in (False, True)]
        self.moduli = section.gross.Ix / np.array([section.depth - girder.centroid, girder.centroid])

    def stressed(self, area: float, depth: float, prestress: float) -> Section:
        """The section with the tendons, and no bars."""
        section = self.girder.section
        return replace(section, tendons=[Tendon(p.x, p.y, p.area, prestress) for p in lumps(section, depth, area)])

    @cached_property
    def least(self) -> list[Provision | None]:
        """Minimum steel of each face where it is stretched."""
        if self.girder.rules.cracking_factor:
            return [None, None]
        rules = [
            self.girder.beam_basis.area_rules(self.layers.template, np.array([[0.0, sense, 0.0]])) for sense in (1, -1)
        ]
        return [next((Provision(r.limit, r.clause) for r in found if not r.at_most), None) for found in rules]

    @cached_property
    def room(self) -> Array:
        """How many bars fit in each face."""
        girder, bars = self.girder, self.girder.reinforcement
        clear = girder.basis.code.detailing(
            Setting("beam", aggregate=20.0, least_side=girder.web_width, depth=girder.section.depth)
        ).clear(self.size.diameter)
        widths = girder.width_at(np.array([self.depth, bars.cover])) - 2 * bars.cover
        return bars.rows * (np.floor(widths / (clear + self.size.diameter)) + 1)

    def moments(self, found: Prestress) -> Array:
        """The sizes of the sagging and the hogging design moments at each station, with the secondary one."""
        at = self.girder.at
        return ((self.girder.effects.ultimate[::-1, at] + found.secondary[at]) * [[1], [-1]]).clip(min=0).round(0)

    def decompression(self, found: Prestress) -> Array:
        """The moments that bring each face to zero stress."""
        girder, at = self.girder, self.girder.at
        e = found.depth[at] - girder.centroid
        return found.final[at] * (self.moduli[:, None] / girder.section.gross.area + [e, -e])

    def cracking_demand(self, found: Prestress) -> Array:
        """Where the code asks for it, a multiple of the cracking moment at each span's worst section and each
        support.
        """
        girder, moments = self.girder, self.moments(found)
        demand = 0 * moments
        factor = girder.rules.cracking_factor
        spans = girder.beam.span[girder.at]
        if factor and girder.basis.limits:
            tension = girder.basis.code.tensile_strength(girder.basis.concrete)
            cracking = factor.value * (tension * self.moduli[:, None] + self.decompression(found))
            worst = [np.argmax(np.where(spans == span, moments[0], -1)) for span in np.unique(spans)]
            inner = np.isin(self.x.round(), girder.beam.supports[1:-1].round()) & (moments[1] > 0)
            demand[0, worst], demand[1, inner] = cracking[0, worst], cracking[1, inner]
        return demand

    def needed(self, found: Prestress, floor: Array | None = None) -> Array:
        """The least area of each face at each station, by RSD; infinite where none is enough."""
        girder, layers, moments = self.girder, self.layers, self.moments(found)
        least = np.array([[limit.value if limit else 0.0] for limit in self.least]) * (moments > 0)
        areas = np.maximum(np.maximum(least, _THROUGH * self.size.area), 0 if floor is None else floor)
        moments = np.maximum(moments, self.cracking_demand(found)) * (1 + 1e-7)
        stresses = neutral_stress(girder, found)[girder.at].tolist()
        depths = found.depth[girder.at].tolist()
        nothing = layers.sizing.inequalities([], np.zeros((1, 3)))
        for s, loads in enumerate(moments.T[:, :, None] * np.array([[0, 1.0, 0], [0, -1.0, 0]])):
            layers.place_tendons(found.area, depths[s], stresses[s])
            loads = loads[loads[:, 1] != 0]
            for _ in range(3):
                ratios = layers.sizing.utilisation(areas[:, s], loads)
                if not (ratios > 1 + 1e-9).any():
                    break
                rows = nothing.adding("", (1, 0), areas[0, s]).adding("", (0, 1), areas[1, s])
                rows = rows.adding("", (-1, 0), -self.room[0] * self.size.area).adding(
                    "", (0, -1), -self.room[1] * self.size.area
                )
                if (choice := layers.least(loads[np.argmax(ratios)], rows)) is None:
                    areas[int(loads[np.argmax(ratios), 1] < 0), s] = np.inf
                    break
                areas[:, s] = choice.areas
        return areas

    def _extension(self, face: int) -> float:
        return self.girder.rules.shift * self.depth + self.anchorages[face]

    def _above(self, face: int, x: Array, counts: Array, level: int) -> list[list[float]]:
        """Where more than `level` bars are needed, run on by the shift and the anchorage to a whole 100 mm."""
        above = counts > level + 1e-6
        spans = list[list[float]]()
        lead = self._extension(face)
        changes = np.flatnonzero(above[1:] != above[:-1])
        crossings = x[changes] + (level - counts[changes]) / np.diff(counts)[changes] * np.diff(x)[changes]
        for start, end in np.concatenate([x[:1][above[:1]], crossings, x[-1:][above[-1:]]]).reshape(-1, 2).tolist():
            start = max(math.floor((start - lead) / 100) * 100.0, 0.0)
            end = min(math.ceil((end + lead) / 100) * 100.0, x[-1])
            spans[-1:] = [[spans[-1][0], end]] if spans and start <= spans[-1][1] else [*spans[-1:], [start, end]]
        return spans

    def bars(self, areas: Array) -> list[BarRun]:
        """Whole bars that cover these areas, cut off as the minimum steel and up to four groups to a face."""
        runs: dict[tuple[str, float, float], int] = {}
        length = self.girder.beam.length
        x = np.concatenate([[0.0], self.x, [self.girder.beam.length]])
        for face, name in enumerate(FACES):
            counts = np.minimum(np.pad(areas[face], 1, "edge") / self.size.area, self.room[face] + 1)
            runs[name, 0.0, length], most = _THROUGH, math.ceil(counts.max() - 1e-6)
            least = self.least[face]
            first = min(max(math.ceil(least.value / self.size.area - 1e-6) if least else 0, _THROUGH), most)
            levels = [_THROUGH, *range(first, most, max(math.ceil((most - first) / 4), 1)), most]
            for level, top in pairwise(sorted(set(levels))):
                for start, end in self._above(face, x, counts, level):
                    peak = math.ceil(counts[(x >= start) & (x <= end)].max() - 1e-6)
                    runs[name, start, float(end)] = runs.get((name, start, end), 0) + min(top, peak) - level
        return [BarRun(name, count, start, end) for (name, start, end), count in runs.items()]

    def counts(self, bars: Sequence[BarRun], effective: bool = True) -> Array:
        """How many bars of each face work at each station, or merely pass it."""
        counts, length = np.zeros((2, len(self.x))), self.girder.beam.length
        for run in bars:
            if run.face not in FACES or not 0 <= run.start < run.end <= length + 1 or run.count < 1:
                raise InputError(
                    "bars are in the bottom or the top face, and run from start to a greater end on the girder"
                )
            lead = effective * self._extension(face := FACES.index(run.face)) - 1e-3
            counts[face] += run.count * (
                (self.x >= run.start + lead * (run.start > 0)) & (self.x <= run.end - lead * (run.end < length - 1))
            )
        return counts

    def shear(self, found: Prestress, areas: Array) -> list[list[ShearDesign]]:
        """For each station, the designs under its least and its greatest shear.

        The larger moment says which face is stretched.
        """
        girder = self.girder
        at = self.girder.at
        moments = self.moments(found)
        height = self.girder.section.depth
        side, every = (moments[1] > moments[0]).astype(int), np.arange(len(at))
        tendon = np.where(side, height - found.depth[at], found.depth[at])
        helps = found.area * (tendon > np.where(side, height - girder.centroid, girder.centroid))
        steel = areas[side, every] + helps
        depths = (areas[side, every] * self.depth + helps * tendon + 1e-9 * self.depth) / (steel + 1e-9)
        shared = {"width": girder.web_width, "height": height, "area": girder.section.gross.area, "axial": 0.0}
        shared |= {
            "link_strength": girder.basis.bar_steel.fy,
            "ducts": girder.tendons.duct * min(girder.tendons.across, girder.tendons.count(found.strands)),
        }
        shears = girder.effects.shear[:, at] + found.secondary_shear[at]
        lifts = (found.final * np.sin(np.arctan(found.slope)))[at]
        figures = np.column_stack(
            [
                depths,
                steel,
                moments[side, every],
                found.final[at],
                self.decompression(found)[side, every],
                self.moduli[side],
            ]
        )
        names = ("depth", "tension_steel", "moment", "prestress", "decompression_moment", "modulus")
        code, concrete = girder.basis.code, girder.basis.concrete
        return [
            [
                code.shear(
                    Web(
                        shear=abs(v),
                        tendon_lift=math.copysign(1, v) * lift,
                        **shared,
                        **dict(zip(names, row, strict=True)),
                    ),
                    concrete,
                )
                for v in pair
            ]
            for row, pair, lift in zip(figures.tolist(), shears.T.tolist(), lifts.tolist(), strict=True)
        ]

    def links(self, designs: Sequence[Sequence[ShearDesign]]) -> list[LinkZone]:
        """For each twelfth of a span, the usual spacing that suits the straight line between the stations' needs."""
        beam, bars = self.girder.beam, self.girder.reinforcement
        density = [
            max(max(d.links.value / (bars.legs * bars.link.area), 1 / d.spacing.value) for d in pair)
            for pair in designs
        ]
        nudge = 1e-4 * (1 - 2 * beam.share).round()
        along = np.interp(beam.x + nudge, self.x + nudge[self.girder.at], density)
        cells = np.zeros(12 * len(beam.spans))
        for side in (-1e-6, 1e-6):
            np.maximum.at(cells, 12 * beam.span + np.clip(12 * beam.share + side, 0, 11).astype(int), along)
        spacings = LINK_SPACINGS[(np.searchsorted(LINK_SPACINGS, (1 + 1e-12) / cells, "right") - 1).clip(min=0)]
        firsts = np.flatnonzero(np.diff(spacings, prepend=0))
        edges = np.interp(np.append(firsts, len(cells)) / 12, np.arange(len(beam.supports)), beam.supports).tolist()
        return [LinkZone(*zone) for zone in zip(edges[:-1], edges[1:], spacings[firsts].tolist(), strict=True)]

    def cut_length(self, run: BarRun) -> float:
        """Of one bar, with its hooks at the girder's ends and its laps."""
        anchorage = self.anchorages[FACES.index(run.face)]
        bars = self.girder.reinforcement
        length = run.end - run.start + anchorage * ((run.start <= 0) + (run.end >= self.girder.beam.length - 1))
        lap = self.girder.rules.lap * anchorage
        return length + lap * max(math.ceil((length - bars.stock) / max(bars.stock - lap, 1.0)), 0)

    @cached_property
    def link_length(self) -> float:
        """Of one set: its legs, their closures across the web, and two hooks for each pair."""
        girder, bars = self.girder, self.girder.reinforcement
        edge = 2 * bars.cover - self.size.diameter - bars.link.diameter
        return bars.legs * (girder.section.depth - edge + max(10 * bars.link.diameter, 75)) + 2 * max(
            girder.web_width - edge, 0
        )

    def quantities(self, found: Prestress, bars: Sequence[BarRun], links: Sequence[LinkZone]) -> Quantities:
        """Of the whole girder."""
        girder, metres = self.girder, self.girder.beam.length / 1000
        path = float(girder.beam.weights @ np.hypot(1, found.slope)) / 1000
        tendons = girder.tendons.count(found.strands)
        placed = sum(run.count * self.cut_length(run) for run in bars) / 1000
        sets = sum((zone.end - zone.start) / zone.spacing for zone in links)
        return Quantities(
            concrete=girder.section.gross.area * 1e-6 * metres,
            formwork=self._formed * metres,
            rebar=steel_mass(self.size.area) * placed,
            per_bar=placed,
            links=steel_mass(girder.reinforcement.link.area) * sets * self.link_length / 1000,
            strand=steel_mass(found.area) * path,
            duct=tendons * path,
            anchorage=2 * tendons,
        )

    @cached_property
    def _formed(self) -> float:
        return formed_length(self.girder.section, False)

    def cost(self, quantities: Quantities) -> float:
        """The total; without prices, the mass of steel."""
        prices = self.girder.prices
        return (
            sum(prices.items(quantities).values())
            if prices
            else quantities.rebar + quantities.links + quantities.strand
        )
