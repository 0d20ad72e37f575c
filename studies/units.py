"""The three unit systems, and values that carry their own unit. The library works in N, mm, MPa and radians."""

import math
import re
from dataclasses import dataclass
from typing import Any

from ..analysis import InputError

_KGF, _LBF, _INCH, _FOOT = 9.80665, 4.4482216152605, 25.4, 304.8

_LENGTHS = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1000.0, "in": _INCH, "inch": _INCH, '"': _INCH, "ft": _FOOT}
_FORCES = {"n": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6, "lb": _LBF, "lbf": _LBF, "lbs": _LBF}
_FORCES |= dict.fromkeys(("kip", "kips", "k"), 1e3 * _LBF) | dict.fromkeys(("kgf", "kg", "kp"), _KGF)
_FORCES |= dict.fromkeys(("tf", "tonf", "t", "tn", "mp", "mton"), 1e3 * _KGF)


def _per(power: int) -> dict[str, float]:
    suffix = str(power) if power > 1 else ""
    return {f"{f}/{s}{suffix}": force / size**power for f, force in _FORCES.items() for s, size in _LENGTHS.items()}


_PRODUCTS = [(f, s, force * size) for f, force in _FORCES.items() for s, size in _LENGTHS.items()]
_PSI = _LBF / _INCH**2
_KNOWN: dict[str, dict[str, float]] = {
    "length": _LENGTHS,
    "area": {f"{name}2": size**2 for name, size in _LENGTHS.items()},
    "force": _FORCES,
    "moment": {s + f: value for f, s, value in _PRODUCTS} | {f + s: value for f, s, value in _PRODUCTS},
    "stress": _per(2) | {"pa": 1e-6, "kpa": 1e-3, "mpa": 1.0, "gpa": 1e3, "psi": _PSI, "ksi": 1e3 * _PSI},
    "line_load": _per(1) | {"plf": _LBF / _FOOT, "klf": 1e3 * _LBF / _FOOT},
    "unit_weight": _per(3) | {"pcf": _LBF / _FOOT**3},
    "angle": {"deg": math.pi / 180, "°": math.pi / 180, "rad": 1.0},
    "strain": {"%": 0.01, "‰": 0.001},
}
_KNOWN |= {"span": _LENGTHS, "fine": _LENGTHS, "steel": _KNOWN["area"]}

# For each quantity, its label in SI, US and MKS.
_LABELS = {
    "length": ("mm", "in", "cm"),
    "span": ("m", "ft", "m"),
    "fine": ("mm", "in", "mm"),
    "area": ("mm²", "in²", "cm²"),
    "steel": ("mm²", "in²", "cm²"),
    "force": ("kN", "kip", "tf"),
    "moment": ("kN·m", "kip·ft", "tf·m"),
    "stress": ("MPa", "ksi", "kgf/cm²"),
    "line_load": ("kN/m", "kip/ft", "tf/m"),
    "unit_weight": ("kN/m³", "pcf", "kgf/m³"),
    "angle": ("°", "°", "°"),
    "curvature": ("1/mm", "1/in", "1/cm"),
    "link_area": ("mm²/m", "in²/ft", "cm²/m"),
}
_DERIVED = {"1/mm": 1.0, "1/in": 1 / _INCH, "1/cm": 0.1, "mm²/m": 1e-3, "in²/ft": _INCH**2 / _FOOT, "cm²/m": 0.1}
SYSTEMS = ("SI", "US", "MKS")

_VALUE = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d,.\s].*?)?\s*")


def unit_size(unit: str, quantity: str) -> float | None:
    """The size of a unit, however it is spelt (kN·m, KN-m, kNm); None if it is not a unit of this quantity."""
    plain = re.sub(r"[\s·⋅•×*.^_-]", "", unit.lower()).replace("²", "2").replace("³", "3")
    if quantity == "moment" and unit.strip().startswith("mN"):  # metre-newton, as Spanish texts write it
        plain = plain.replace("mn", "nm", 1)
    return _KNOWN.get(quantity, {}).get(plain)


@dataclass(frozen=True)
class Units:
    """One unit system. A quantity that it does not know, such as "ratio", has no unit."""

    name: str = "SI"

    def label(self, quantity: str) -> str:
        """The unit of a quantity, as printed."""
        return _LABELS[quantity][SYSTEMS.index(self.name)] if quantity in _LABELS else ""

    def size(self, quantity: str) -> float:
        """That unit in N, mm and MPa."""
        label = self.label(quantity)
        return _DERIVED.get(label) or unit_size(label, quantity) or 1.0

    def labels(self) -> dict[str, str]:
        """The main units, by quantity."""
        return {quantity: self.label(quantity) for quantity in ("length", "span", "area", "force", "moment", "stress")}

    def read(self, value: object, quantity: str) -> float:
        """A number in this system, or a text such as "40 cm", in the library's units."""
        unit = ""
        if isinstance(value, str) and (match := _VALUE.fullmatch(value.replace("−", "-"))):
            value, unit = float(match[1]), match[2] or ""
        if isinstance(value, bool) or not isinstance(value, int | float):
            example = f' or a text such as "12.5 {self.label(quantity)}"' if quantity in _LABELS else ""
            raise InputError(f"must be a number{example}")
        size = unit_size(unit, quantity) if unit else self.size(quantity)
        if size is None:
            wanted = (
                f"use one such as {', '.join(dict.fromkeys(_LABELS[quantity]))}" if quantity in _LABELS else "drop it"
            )
            raise InputError(f"{unit!r} is not a unit for this key: {wanted}")
        if not abs(value) < 1e18:
            raise InputError("must be a finite number of a sensible size")
        return value * size

    def out(self, value: Any, quantity: str) -> Any:
        """A number or an array of the library's, in this system."""
        return value if value is None or quantity not in _LABELS else value / self.size(quantity)

    def number(self, value: Any, quantity: str = "") -> str:
        """A value as people read it. Steel to be placed and utilisations are rounded up."""
        if isinstance(value, str):
            return value
        if isinstance(value, bool):
            return "yes" if value else "no"
        if value is None or math.isnan(value):
            return "–"
        if math.isinf(value):
            return "∞" if value > 0 else "−∞"
        shown = self.out(value, quantity)
        if quantity == "count":
            return f"{shown:,.0f}"
        if quantity == "percent":
            return f"{100 * shown:.1f} %".replace("-0.0 ", "0.0 ")
        if quantity in ("steel", "ratio"):
            decimals = 3 if quantity == "ratio" else 0 if self.name == "SI" else 2
            return f"{math.ceil(shown * 10**decimals - 1e-6) / 10**decimals + 0.0:.{decimals}f}"
        if quantity == "tiny":
            return f"{shown:.1e}"
        if quantity == "money":
            return f"{shown:,.2f}"
        if abs(shown) < (1e-14 if quantity == "curvature" else 1e-7):
            return "0"
        return f"{shown:.0f}" if abs(shown) >= 1000 else f"{shown:.4g}"

    def text(self, value: Any, quantity: str = "") -> str:
        """A value with its unit."""
        return f"{self.number(value, quantity)} {self.label(quantity)}".strip().replace(" °", "°")
