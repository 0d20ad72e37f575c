"""Properties of concrete from its characteristic strength, MPa (EN 1992-1-1:2004, Table 3.1 and 3.1.7)."""

import math


def fcm(fck: float) -> float:
    """Mean compressive strength."""
    return fck + 8


def ecm(fck: float) -> float:
    """Secant modulus."""
    return 22_000 * (fcm(fck) / 10) ** 0.3


def fctm(fck: float) -> float:
    """Mean tensile strength."""
    return 0.30 * fck ** (2 / 3) if fck <= 50 else 2.12 * math.log(1 + fcm(fck) / 10)


def eps_c1(fck: float) -> float:
    """Strain at the peak of Sargin's law."""
    return min(0.7 * fcm(fck) ** 0.31, 2.8) / 1000


def eps_cu1(fck: float) -> float:
    """Ultimate strain of Sargin's law."""
    return 0.0035 if fck < 50 else (2.8 + 27 * ((98 - fcm(fck)) / 100) ** 4) / 1000


def eps_cu2(fck: float) -> float:
    """Ultimate strain of the parabola-rectangle, bilinear and block laws."""
    return 0.0035 if fck <= 50 else (2.6 + 35 * ((90 - fck) / 100) ** 4) / 1000


def eps_c2(fck: float) -> float:
    """Strain at the top of the parabola. At C90 the formula passes eps_cu2 by a hair; the table does not."""
    return 0.002 if fck <= 50 else min((2.0 + 0.085 * (fck - 50) ** 0.53) / 1000, eps_cu2(fck))


def exponent(fck: float) -> float:
    """The exponent n of the parabola."""
    return 2.0 if fck <= 50 else 1.4 + 23.4 * ((90 - fck) / 100) ** 4


def eps_c3(fck: float) -> float:
    """Strain at the kink of the bilinear law."""
    return (1.75 + 0.55 * max(fck - 50, 0) / 40) / 1000


def block_depth(fck: float) -> float:
    """λ, expressions (3.19) and (3.20)."""
    return 0.8 - max(fck - 50, 0) / 400


def block_strength(fck: float) -> float:
    """η, expressions (3.21) and (3.22)."""
    return 1.0 - max(fck - 50, 0) / 200
