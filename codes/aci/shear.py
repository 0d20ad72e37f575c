"""One-way shear of normal-weight concrete with upright stirrups (ACI 318, 22.5, 9.6.3 and 9.7.6.2)."""

from collections.abc import Callable

from ..checks import Provision
from ..shear import ShearDesign, Web
from .constants import Constants


def _prestressed(web: Web, fc: float, c: Constants) -> float:
    """The lesser of Vci and Vcw. Vci takes the form for a member that is not composite (R22.5.6.3.1)."""
    area, axial = web.width * web.depth, min(web.axial, 0.0) / web.area
    cracking = web.decompression_moment + web.modulus * (c.root(6, 0.5, fc) + axial)
    flexure = c.root(0.6, 0.05, fc) * area + web.shear * cracking / max(web.moment, 1e-9)
    diagonal = (c.root(3.5, 0.29, fc) + 0.3 * (web.prestress / web.area + axial)) * area + web.tendon_lift
    return max(min(max(flexure, c.root(1.7, 0.14, fc) * area), diagonal), 0.0)


def concrete_share(web: Web, fc: float, c: Constants, year: int) -> float:
    """Vc, with at least the minimum stirrups."""
    if web.prestress:
        return _prestressed(web, fc, c)
    axial, plain = web.axial / web.area, c.root(2, 0.17, fc)
    if year < 2019:
        stress = plain * (1 + axial / (c.stress(2000, 14) if axial > 0 else c.stress(500, 3.5)))
    else:
        by_steel = c.root(8, 0.66, fc) * (web.tension_steel / (web.width * web.depth)) ** (1 / 3)
        stress = min(max(plain, by_steel) + min(axial / 6, 0.05 * fc), c.root(5, 0.42, fc))
    return max(stress, 0.0) * web.width * web.depth


def design(web: Web, fc: float, c: Constants, year: int, cite: Callable[[str], str]) -> ShearDesign:
    """The minimum stirrups are always given, so the size effect never applies."""
    phi = 0.75 if year > 1999 else 0.85
    fyt = min(web.link_strength, c.stress(60_000, 420))
    capped = min(fc, c.stress(10_000, 69))
    vc, area = concrete_share(web, capped, c, year), web.width * web.depth
    vs = max(web.shear / phi - vc, 0.0)
    least = max(c.root(0.75, 0.062, fc) * (year > 1999), c.stress(50, 0.35)) * web.width / fyt
    spacing = min(0.75 * web.height if web.prestress else web.depth / 2, c.length(24, 600))
    names = ("22.5.6" if web.prestress else "22.5.5.1", "22.5.1.2", "22.5.8.5", "9.6.3", "9.7.6.2.2")
    if year < 2019:
        names = (
            ("22.5.5 to 22.5.8", "22.5.1.2", "22.5.10.5", *names[3:])
            if year > 1999
            else ("11.3 and 11.4", *["11.5"] * 4)
        )
    needed = vs / (fyt * web.depth)
    return ShearDesign(
        web.shear,
        Provision(phi * vc, cite(names[0])),
        Provision(phi * (vc + c.root(8, 0.66, capped) * area), cite(names[1])),
        Provision(needed, cite(names[2])) if needed > least else Provision(least, cite(names[3])),
        Provision(spacing / (2 if vs > c.root(4, 0.33, capped) * area else 1), cite(names[4])),
    )
