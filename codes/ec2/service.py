"""Stress limits and crack width (EN 1992-1-1:2004, 7.2 and 7.3)."""

import math
from collections.abc import Callable

import numpy as np

from ..materials import Concrete, Steel, Strand
from ..prestress_limits import exposure_class
from ..service import ServiceLimit, TensionZone
from .materials import fctm

MILD, CARBONATING = ("X0", "XC1"), ("XC2", "XC3", "XC4")
CHLORIDES = ("XD1", "XD2", "XD3", "XS1", "XS2", "XS3")


def decompression_stage(exposure: str | None, code: str) -> str | None:
    """The load under which bonded tendons must lie in compressed concrete (Table 7.1N)."""
    exposure = exposure_class(exposure, MILD + CARBONATING + CHLORIDES, code)
    return None if exposure in MILD else "quasi_permanent" if exposure in CARBONATING else "frequent"


def limits(
    concrete: Concrete, steel: Steel | None, strand: Strand | None, exposure: str | None, cite: Callable[[str], str]
) -> list[ServiceLimit]:
    """Those of a member with bonded tendons if there is a strand, else of a reinforced one."""
    stage = decompression_stage(exposure, "EC2")
    rare = ("characteristic",)
    lasting = ("quasi-permanent",)
    found = [
        ServiceLimit(
            "concrete compression", cite("7.2(2)"), "concrete_stress", rare, 0.6 * concrete.fc, stage != "frequent"
        ),
        ServiceLimit(
            "compression for linear creep", cite("7.2(3)"), "concrete_stress", lasting, 0.45 * concrete.fc, True
        ),
    ]
    if steel:
        found.append(ServiceLimit("bar tension", cite("7.2(5)"), "bar_tension", rare, 0.8 * steel.fy))
    table = cite("7.3.4 and Table 7.1N")
    if strand is None:
        return [*found, ServiceLimit("crack width", table, "crack_width", lasting, 0.3 if stage else 0.4)]
    found.append(ServiceLimit("tendon stress", cite("7.2(5)"), "tendon_tension", rare, 0.75 * strand.require("fpu")))
    if stage != "frequent":
        found.append(ServiceLimit("crack width", table, "crack_width", ("frequent",), 0.2))
    if stage:
        kinds = ("frequent",) if stage == "frequent" else lasting
        found.append(ServiceLimit("decompression", cite("Table 7.1N"), "tension_at_tendon", kinds, 0.0))
    return found


def crack_width(zone: TensionZone, fck: float, ecm: float) -> float:
    """wk, expressions (7.8) to (7.14), for ribbed bars and post-tensioned strand."""
    areas = zone.section.areas[zone.steel]
    axis_distance = float(areas @ zone.depths[zone.steel] / areas.sum())
    strip = zone.strip(min(2.5 * axis_distance, zone.stretched_depth / 3, zone.height / 2))
    bond = float(np.interp(fck, (50, 70), (0.5, 0.25)))  # ξ, Table 6.2
    if strip.bars and strip.tendons:
        bond *= min(strip.diameter / (1.6 * math.sqrt(strip.tendons)), 1.0)
    rho = (strip.bars + bond * strip.tendons) / strip.concrete
    stress = float(zone.stresses[zone.outermost])
    modulus = zone.section.steel_laws[zone.outermost].modulus
    stiffening = (0.4 if zone.lasting else 0.6) * fctm(fck) / rho * (1 + modulus / ecm * rho)
    spacing = 3.4 * zone.cover + 0.425 * (0.8 if strip.bars else 1.6) * zone.strain_shape * strip.diameter / rho
    if strip.spacing > 5 * (zone.cover + strip.diameter / 2):
        # Between such bars (7.14) applies, and beside them still (7.11).
        spacing = max(spacing, 1.3 * min(zone.stretched_depth, zone.height))
    return spacing * max(stress - stiffening, 0.6 * stress) / modulus
