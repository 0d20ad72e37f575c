"""Shear with upright links (EN 1992-1-1:2004, 6.2 and 9.2.2)."""

import math
from collections.abc import Callable

from ..checks import Provision
from ..shear import ShearDesign, Web


def concrete_resistance(web: Web, fck: float, fcd: float, gamma_c: float) -> float:
    """VRd,c of a section cracked in bending, expression (6.2)."""
    k = min(1 + math.sqrt(200 / web.depth), 2)
    rho = min(web.tension_steel / (web.width * web.depth), 0.02)
    sigma = min((web.axial + web.prestress) / web.area, 0.2 * fcd)
    stress = max(0.18 / gamma_c * k * (100 * rho * fck) ** (1 / 3), 0.035 * k**1.5 * math.sqrt(fck))
    return max(stress + 0.15 * sigma, 0.0) * web.width * web.depth


def alpha_cw(ratio: float) -> float:
    """The strut's factor for a mean compression of `ratio` times fcd, expression (6.11N)."""
    return max(min(1 + max(ratio, 0.0), 1.25, 2.5 * (1 - ratio)), 0.0)


def design(web: Web, fck: float, fcd: float, gamma_c: float, gamma_s: float, cite: Callable[[str], str]) -> ShearDesign:
    """With the flattest strut that is strong enough, which needs the fewest links."""
    demand, z = abs(web.shear - web.tendon_lift), 0.9 * web.depth
    width = web.width - (0.5 * web.ducts if web.ducts > web.width / 8 else 0.0)
    factor = alpha_cw((web.axial + web.prestress) / (web.area * fcd))
    crushing = (factor if web.prestress else min(factor, 1.0)) * width * z * 0.6 * (1 - fck / 250) * fcd
    room = max(crushing / max(demand, 1e-9), 2.0)  # cot θ + tan θ
    cot_theta = min((room + math.sqrt(room * room - 4)) / 2, 2.5)
    concrete = concrete_resistance(web, fck, fcd, gamma_c)
    links = Provision(0.08 * math.sqrt(fck) / web.link_strength * web.width, cite("9.2.2(5)"))
    needed = demand / (z * web.link_strength / gamma_s * cot_theta)
    return ShearDesign(
        demand,
        Provision(concrete, cite("6.2.2(1)")),
        Provision(crushing / 2, cite("6.2.3(3)")),
        Provision(needed, cite("6.2.3(3)")) if demand > concrete and needed > links.value else links,
        Provision(0.75 * web.depth, cite("9.2.2(6)")),
        cot_theta,
    )
