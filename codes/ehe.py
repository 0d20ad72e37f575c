"""EHE-08, the Spanish code for structural concrete."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..analysis import InputError, Law, Section, laws
from ..analysis.piecewise import Array
from .base import Code
from .checks import AreaRule, Check, Member, Provision, StressLimit
from .concrete_laws import LawFigures
from .detailing import Detailing, Setting
from .faces import decompression_moment, tendon_moment, tension_faces
from .materials import Concrete, Steel, Strand
from .prestress_limits import HIGH, LOW, Clauses, exposure_class, magnel_limits
from .service import KINDS, ServiceLimit, ServiceRules, TensionZone

CRACK_WIDTHS = (
    {"I": 0.4} | dict.fromkeys(("IIa", "IIb", "H"), 0.3) | dict.fromkeys(("IIIa", "IIIb", "IV", "F", "Qa"), 0.2)
)
CRACK_WIDTHS |= dict.fromkeys(("IIIc", "Qb", "Qc"), 0.1)
"""Of reinforced concrete, by exposure class (Tabla 5.1.1.2)."""


def fctm(fck: float) -> float:
    """Mean tensile strength, 39.1."""
    return 0.30 * fck ** (2 / 3) if fck <= 50 else 0.58 * math.sqrt(fck)


def flexural_strength(fck: float, depth: float) -> float:
    """fct,m,fl, 39.1."""
    return max(1.6 - depth / 1000, 1.0) * fctm(fck)


def crack_width(zone: TensionZone) -> float:
    """wk under direct actions, 49.2.4. Only the steel nearest to the face controls it: bars, or else tendons."""
    first = zone.outermost
    strip = zone.strip(min(zone.depths[first] + 7.5 * zone.diameter(first), zone.height / 2))
    bond = 0.4 * zone.strain_shape / 4 * strip.diameter * strip.concrete / (strip.bars or strip.tendons)
    spacing = 2 * zone.cover + 0.2 * min(strip.spacing, 15 * strip.diameter) + bond
    strain = zone.stresses[first] / zone.section.steel_laws[first].modulus
    return float(1.7 * spacing * strain * max(1 - 0.5 * zone.cracking_ratio**2, 0.4))


@dataclass(frozen=True, kw_only=True)
class EHE08(Code):
    """EHE-08."""

    name = title = "EHE-08"
    strength_clause = "42.1"
    strand_laws = ("flat", "inclined", "ehe")

    gamma_c: float = 1.5
    gamma_s: float = 1.15

    def concrete_modulus(self, concrete: Concrete) -> float:
        return concrete.Ec or 8500 * (concrete.fc + 8) ** (1 / 3)

    def strand_modulus(self, strand: Strand) -> float:
        return strand.Ep or 190_000.0

    def tensile_strength(self, concrete: Concrete) -> float:
        return fctm(concrete.fc)

    def law_figures(self, concrete: Concrete) -> LawFigures:
        fck = concrete.fc
        if not 20 <= round(fck, 6) <= 100:
            raise InputError(f"fc is {fck:.4g} MPa, but EHE-08 covers 20 to 100 MPa")
        over, u = max(fck - 50, 0), ((100 - fck) / 100) ** 4
        eps_cu = (2.6 + 14.4 * u) / 1000 if over else 0.0035
        eps_c0 = min((2 + 0.085 * math.sqrt(over)) / 1000, eps_cu)
        return LawFigures(
            strength=self.alpha_cc * fck / self.gamma_c,
            eps_cu=eps_cu,
            modulus=self.concrete_modulus(concrete),
            eps_c2=eps_c0,
            n=1.4 + 9.6 * u if over else 2.0,
            block_depth=0.8 - over / 400,
            block_share=1 - over / 200,
            block_pivot=eps_c0,
            block_fills=True,
            sargin_k=1 + 2 * math.exp(-(fck + 8) / 40),
        )

    def steel_law(self, steel: Steel) -> Law:
        return super().steel_law(replace(steel, eps_su=steel.eps_su or 0.01))

    def strand_law(self, strand: Strand) -> Law:
        return replace(super().strand_law(strand), max_elongation=0.01)

    def strand_curve(self, strand: Strand, name: str) -> Law:
        """38.7, which gives strain from stress."""
        fpd, modulus = strand.proof / self.gamma_s, self.strand_modulus(strand)
        stresses = np.linspace(0, 1.25 * fpd, 20_001)
        strains = stresses / modulus + 0.823 * np.maximum(stresses / fpd - 0.7, 0) ** 5
        end = min(strand.eps_pu or 0.02, float(np.interp((strand.fpu or math.inf) / self.gamma_s, stresses, strains)))
        return laws.steel_curve(name, lambda e: np.interp(e, strains, stresses), (0.0, 0.7 * fpd / modulus, end))

    def minimum_eccentricity(self, depth: float) -> Provision:
        return Provision(max(depth / 20, 20.0), self.cite("42.2.1"))

    def area_rules(
        self, section: Section, loads: Array, member: Member, concrete: Concrete, steel: Steel
    ) -> list[AreaRule]:
        area = section.gross.area
        every = np.ones(len(section.bars))
        fyd = steel.fy / self.gamma_s
        fpd = min((law.tensile_peak for law in section.steel_laws[len(section.bars) :]), default=0.0)
        table, rules = self.cite("Tabla 42.3.5"), []
        if (np.abs(loads[:, 1:]) @ (6 / section.depth, 6 / section.width) < -loads[:, 0]).any():
            spare = sum(tendon.area * (fpd - tendon.prestress) for tendon in section.tendons)
            least = max(area * fctm(concrete.fc) - spare, 0.0) / fyd
            rules.append(AreaRule("minimum steel in tension", self.cite("42.3.4"), every, least, False))
        if member == "column":
            fycd, fcd = min(fyd, 400.0), self.law_figures(concrete).strength
            return [
                *rules,
                AreaRule("minimum steel", self.cite("42.3.3"), every, max(0.1 * loads[:, 0].max() / fycd, 0), False),
                AreaRule("minimum steel ratio", table, every, 0.004 * area, False),
                AreaRule("maximum steel", self.cite("42.3.3"), every, fcd * area / fycd, True),
            ]
        for face in tension_faces(section, loads):
            cracking = face.modulus * flexural_strength(concrete.fc, face.height) + decompression_moment(section, face)
            least = max(cracking / (0.8 * face.height) - tendon_moment(section, face, fpd) / face.depth, 0.0) / fyd
            ratio = 0.0028 if steel.fy >= 499.99 else 0.0033
            rules += [
                AreaRule(
                    f"minimum steel, {face.name}", self.cite("42.3.2"), face.bars, least, False, bool(section.tendons)
                ),
                AreaRule(f"minimum steel ratio, {face.name}", table, face.bars, ratio * area, False),
            ]
        return rules

    def detailing(self, setting: Setting) -> Detailing:
        gap = Provision(max(1.25 * setting.aggregate, 20.0), self.cite("69.4.1.1"))
        clause = self.cite("42.3.1")
        column = setting.member == "column"
        return Detailing(
            gap,
            lambda thinnest, _: min(15 * thinnest, setting.least_side, 300.0),
            clause,
            least_link=lambda thickest: thickest / 4,
            least_diameter=Provision(12.0, self.cite("54")) if column else None,
            least_count=Provision(6 if setting.circular else 4, self.cite("54")) if column else None,
            largest_spacing=Provision(min(300.0, 3 * setting.least_side), clause),
            unsupported=lambda spacing, _: int(spacing <= 150),
        )

    def _stage(self, exposure: str | None) -> str | None:
        width = CRACK_WIDTHS[exposure_class(exposure, list(CRACK_WIDTHS), self.name)]
        return None if width == 0.4 else "quasi_permanent" if width == 0.3 else "frequent"

    def service_rules(
        self, section: Section, concrete: Concrete, steel: Steel | None, strand: Strand | None, exposure: str | None
    ) -> ServiceRules:
        table, stage = self.cite("49.2.4 and Tabla 5.1.1.2"), self._stage(exposure)
        cracks = partial(ServiceLimit, "crack width", table, "crack_width")
        limits = [
            ServiceLimit("concrete compression", self.cite("49.2.1"), "concrete_stress", KINDS, 0.6 * concrete.fc)
        ]
        if not section.tendons:
            limits.append(
                cracks(("quasi-permanent",), CRACK_WIDTHS[exposure_class(exposure, list(CRACK_WIDTHS), self.name)])
            )
        elif stage == "frequent":
            limits.append(ServiceLimit("decompression", table, "concrete_tension", ("frequent",), 0.0))
        else:
            limits.append(cracks(("frequent",), 0.2))
            if stage:
                limits.append(ServiceLimit("decompression", table, "tension_at_tendon", ("quasi-permanent",), 0.0))
        return ServiceRules(flexural_strength(concrete.fc, section.depth), limits, crack_width, None, (1.0, LOW, HIGH))

    def tendon_checks(self, strand: Strand, after_transfer: float) -> list[Check]:
        """The basic limits; strand of certified quality may go 0.05 higher."""
        fpk, proof, clause = strand.require("fpu"), strand.proof, self.cite("20.2.1")
        return [
            Check("stress at the jack", clause, strand.require("stress"), min(0.80 * fpk, 0.90 * proof), "stress"),
            Check("tendon stress after transfer", clause, after_transfer, min(0.70 * fpk, 0.85 * proof), "stress"),
        ]

    def stress_limits(self, concrete: Concrete, exposure: str | None) -> list[StressLimit]:
        stage = self._stage(exposure)
        clauses = Clauses(*map(self.cite, ("49.2.1", "Tabla 5.1.1.2", "49.2.1")))
        limits = magnel_limits(concrete, fctm(concrete.fc), clauses, stage, True)
        most = StressLimit(
            "top compression, frequent", clauses.compression, "frequent", "top", 0.6 * concrete.fc, True, LOW
        )
        # Here decompression means no tension anywhere in the section.
        return [*(replace(s, fibre="bottom") if s.name == "decompression, frequent" else s for s in limits), most]
