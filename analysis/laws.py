"""Stress-strain laws. Compression is positive; stresses are in MPa."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from .errors import InputError, require_positive
from .piecewise import Array, fit_cubics


@dataclass(frozen=True)
class Law:
    """A continuous piecewise polynomial, flat beyond its first and last break, with its strain limits.

    Build one with the functions of this module.
    """

    name: str
    breaks: tuple[float, ...]
    coefficients: tuple[tuple[float, ...], ...]
    """For each piece, in rising powers of (strain − the break where it starts); at most quartic."""
    max_strain: float = math.inf
    """Limit in compression: pivot B for concrete."""
    min_strain: float = -math.inf
    """Limit in tension, prestrain included: pivot A."""
    max_elongation: float = math.inf
    """Limit in tension that counts from the prestrain."""
    pivot_strain: float | None = None
    """Limit under uniform compression: pivot C."""
    yield_strain: float = math.inf
    block_ratio: float = 0.0
    """Above zero, this is a stress block of that fraction of the neutral-axis depth."""
    block_full_stress: float = 0.0
    """Above zero, a block whose neutral axis is outside the section tends to this stress over the full depth."""

    @cached_property
    def table(self) -> Array:
        """Coefficients of every piece, the two flat ends included, padded to a quartic."""
        table = np.zeros((len(self.breaks) + 1, 5))
        for row, piece in zip(table[1:], self.coefficients, strict=False):
            row[: len(piece)] = piece
        table[0, 0] = table[1, 0]
        table[-1, 0] = polynomial.polyval(self.breaks[-1] - self.breaks[-2], table[-2])
        table[np.abs(table[:, 0]) < 1e-12, 0] = 0.0
        return table

    def stress(self, strain: ArrayLike) -> Array:
        """Stress at each strain."""
        strain = np.asarray(strain, dtype=float)
        piece = np.searchsorted(self.breaks, strain, side="right")
        offset = strain - np.array((self.breaks[0], *self.breaks))[piece]
        stress = np.zeros_like(offset)
        for power in range(4, -1, -1):
            stress = stress * offset + self.table[piece, power]
        return stress

    @cached_property
    def turning_points(self) -> Array:
        """Every strain at which the stress can have an extreme, in order."""
        strains = list(self.breaks)
        for (start, end), piece in zip(pairwise(self.breaks), self.coefficients, strict=True):
            if len(piece) > 2:
                scaled = np.array(piece) * (end - start) ** np.arange(len(piece))
                roots = polynomial.polyroots(polynomial.polyder(scaled))
                strains += [start + r.real * (end - start) for r in roots if r.imag == 0 and 0 < r.real < 1]
        return np.sort(strains)

    @cached_property
    def peak(self) -> float:
        """Largest compressive stress."""
        return max(float(self.stress(self.turning_points).max()), self.block_full_stress)

    @cached_property
    def tensile_peak(self) -> float:
        """Largest tensile stress, as a positive number."""
        return max(-float(self.stress(self.turning_points).min()), 0.0)

    @cached_property
    def descends(self) -> bool:
        """Whether stress falls anywhere as strain grows."""
        stress = self.stress(self.turning_points)
        return bool((np.maximum.accumulate(stress) - stress).max() > 1e-5 * np.abs(stress).max())

    @cached_property
    def modulus(self) -> float:
        """Slope at the origin, on the stiffer side."""
        return float(np.abs(self.stress([-1e-9, 1e-9])).max() / 1e-9)

    def prestrain(self, prestress: float) -> float:
        """Elongation at which the tensile stress is `prestress`; elastic where the law never gets there."""
        low, high = 0.0, prestress / self.modulus
        if prestress >= self.tensile_peak or -self.stress(-high) >= prestress * (1 - 1e-9):
            return high
        high = -self.breaks[0]
        for _ in range(3):
            strains = np.linspace(low, high, 257)
            above = int(np.argmax(-self.stress(-strains) >= prestress))
            low, high = strains[above - 1], strains[above]
        return float(np.interp(prestress, -self.stress([-low, -high]), [low, high]))

    def scaled(self, stress: float = 1.0, strain: float = 1.0) -> "Law":
        """The same shape with every stress and every strain multiplied: a partial factor, or creep."""
        require_positive(stress=stress, strain=strain)
        return replace(
            self,
            breaks=tuple(b * strain for b in self.breaks),
            coefficients=tuple(tuple(c * stress / strain**i for i, c in enumerate(p)) for p in self.coefficients),
            max_strain=self.max_strain * strain,
            min_strain=self.min_strain * strain,
            max_elongation=self.max_elongation * strain,
            pivot_strain=self.pivot_strain and self.pivot_strain * strain,
            yield_strain=self.yield_strain * strain,
            block_full_stress=self.block_full_stress * stress,
        )


def _require_peak_before_failure(peak: float, ultimate: float) -> None:
    require_positive(eps_c2=peak, eps_cu=ultimate)
    if peak > ultimate:
        raise InputError(f"the strain at peak stress ({peak:g}) must not exceed eps_cu ({ultimate:g})")


def _polyline(name: str, points: Sequence[tuple[float, float]]) -> Law:
    pieces = tuple((s0, (s1 - s0) / (e1 - e0)) for (e0, s0), (e1, s1) in pairwise(points))
    return Law(name, tuple(strain for strain, _ in points), pieces)


def parabola_rectangle(fc: float, eps_c2: float = 0.002, eps_cu: float = 0.0035, n: float = 2.0) -> Law:
    """σ = fc·[1 − (1 − ε/eps_c2)ⁿ], then flat up to eps_cu, with the full-compression pivot."""
    require_positive(fc=fc)
    _require_peak_before_failure(eps_c2, eps_cu)
    if not 1 <= n <= 10:
        raise InputError(f"the exponent n must be between 1 and 10, not {n:g}")
    if n == 2:
        shape = (0.0, eps_c2), ((0.0, 2 * fc / eps_c2, -fc / eps_c2**2),)
    else:
        shape = fit_cubics(lambda e: fc * (1 - np.maximum(1 - e / eps_c2, 0) ** n), (0.0, eps_c2), fc)
    return Law("parabola-rectangle", *shape, max_strain=eps_cu, pivot_strain=eps_c2)


def bilinear(fc: float, eps_c3: float = 0.00175, eps_cu: float = 0.0035) -> Law:
    """Straight to fc at eps_c3, then flat up to eps_cu, with the full-compression pivot."""
    require_positive(fc=fc)
    _require_peak_before_failure(eps_c3, eps_cu)
    return replace(_polyline("bilinear", [(0.0, 0.0), (eps_c3, fc)]), max_strain=eps_cu, pivot_strain=eps_c3)


def block(stress: float, depth_ratio: float = 0.8, eps_cu: float = 0.0035, pivot_strain: float | None = None) -> Law:
    """Uniform stress over `depth_ratio` of the neutral-axis depth. It describes failure only."""
    require_positive(stress=stress)
    _require_peak_before_failure(pivot_strain or eps_cu, eps_cu)
    if not 0 < depth_ratio <= 1:
        raise InputError(f"the depth of a stress block must be above 0 and at most 1, not {depth_ratio:g}")
    outline = _polyline("block", [(0.0, 0.0), (eps_cu / 2, stress)])  # gives the peak and a nominal stiffness
    return replace(outline, max_strain=eps_cu, pivot_strain=pivot_strain, block_ratio=depth_ratio)


def sargin(fc: float, eps_c1: float, eps_cu: float, k: float) -> Law:
    """σ = fc·(kη − η²)/(1 + (k − 2)η) with η = ε/eps_c1. It descends past eps_c1."""
    require_positive(fc=fc, k=k)
    _require_peak_before_failure(eps_c1, eps_cu)
    if k <= eps_cu / eps_c1:
        raise InputError(
            f"Sargin's law with k = {k:.3g} falls to zero stress before eps_cu = {eps_cu:g}: "
            f"k must exceed {eps_cu / eps_c1:.3g} (raise Ec or lower eps_cu)"
        )

    def stress(strain: Array) -> Array:
        eta = strain / eps_c1
        return fc * (k * eta - eta**2) / (1 + (k - 2) * eta)

    return Law("sargin", *fit_cubics(stress, sorted({0.0, eps_c1, eps_cu}), fc), max_strain=eps_cu)


def farah_huggins(fc: float, eps_cu: float = 0.004) -> Law:
    """The quartic of Farah and Huggins, as given by Lanti Vivas (2019). It descends past its peak."""
    require_positive(fc=fc, eps_cu=eps_cu)
    if eps_cu > 0.004:
        raise InputError(f"the Farah-Huggins law ends at a strain of 0.004, so eps_cu cannot be {eps_cu:g}")
    quartic = tuple(fc * c for c in (0.0, 985.0, -0.312e6, 0.306e8, -0.257e9))
    return Law("farah-huggins", (0.0, eps_cu), (quartic,), max_strain=eps_cu)


def linear(fc: float, modulus: float) -> Law:
    """Elastic with no tension; it fails at fc."""
    require_positive(fc=fc, modulus=modulus)
    return replace(_polyline("linear", [(0.0, 0.0), (fc / modulus, fc)]), max_strain=fc / modulus)


def elastic_plastic(fy: float, modulus: float = 200_000.0, eps_su: float | None = None, fu: float | None = None) -> Law:
    """Steel, alike in tension and compression: flat past yield, or rising to `fu` at `eps_su`."""
    require_positive(fy=fy, modulus=modulus)
    half = [(fy / modulus, fy)]
    if eps_su is not None and not eps_su > fy / modulus:
        raise InputError(f"eps_su ({eps_su:g}) must exceed the yield strain ({fy / modulus:.5f})")
    if fu is not None:
        if eps_su is None or not fu >= fy:
            raise InputError("hardening steel needs a strain limit eps_su, and a strength no less than its yield")
        half.append((eps_su, fu))
    law = _polyline("elastic-plastic", [(-e, -s) for e, s in reversed(half)] + half)
    return replace(law, min_strain=-(eps_su or math.inf), yield_strain=fy / modulus)


def steel_curve(name: str, stress: Callable[[Array], Array], kinks: Sequence[float]) -> Law:
    """Steel that follows a formula from kinks[0] = 0 to kinks[-1], its limit; alike in tension and compression."""
    peak = float(stress(np.array([kinks[-1]]))[0])
    both_sides = [-k for k in reversed(kinks[1:])] + list(kinks)
    shape = fit_cubics(lambda e: np.sign(e) * stress(np.abs(e)), both_sides, peak)
    return Law(name, *shape, min_strain=-kinks[-1], yield_strain=0.002)


def _checked_points(points: Sequence[Sequence[float]]) -> list[tuple[float, float]]:
    if len(points) == 0 or any(len(p) != 2 or not np.isfinite(p).all() for p in points):
        raise InputError("a law needs points, each a finite [strain, stress]")
    pairs = [(float(strain), float(stress)) for strain, stress in points]
    for number, (strain, stress) in enumerate(pairs, 1):
        if number > 1 and strain <= pairs[number - 2][0]:
            raise InputError(f"point {number}: strains must increase, but {strain:g} follows {pairs[number - 2][0]:g}")
        if strain * stress < 0 or (strain == 0 and stress != 0):
            raise InputError(f"point {number}: stress must have the sign of strain (compression is positive)")
    if not any(strain > 0 and stress > 0 for strain, stress in pairs):
        raise InputError("a law needs a point with positive strain and stress (compression is positive)")
    return sorted({*pairs, (0.0, 0.0)})


def concrete_points(points: Sequence[Sequence[float]], pivot_strain: float | None = None) -> Law:
    """Concrete through (strain, stress) points. It fails at the last; a tension branch must end at zero stress."""
    pairs = _checked_points(points)
    if pairs[0][1] != 0:
        raise InputError("point 1: a tension branch of concrete must return to zero stress, where it has cracked")
    _require_peak_before_failure(pivot_strain or pairs[-1][0], pairs[-1][0])
    return replace(_polyline("points", pairs), max_strain=pairs[-1][0], pivot_strain=pivot_strain)


def steel_points(points: Sequence[Sequence[float]]) -> Law:
    """Steel through (strain, stress) points, mirrored if none is negative. It fails at the outermost ones."""
    pairs = _checked_points(points)
    if pairs[0][0] == 0:
        pairs = [(-strain, -stress) for strain, stress in pairs[:0:-1]] + pairs
    first_kink = min(-strain for strain, _ in pairs if strain < 0)
    return replace(_polyline("points", pairs), max_strain=pairs[-1][0], min_strain=pairs[0][0], yield_strain=first_kink)
