"""Stress-strain curves of low-relaxation seven-wire strand, published in ksi."""

from dataclasses import replace

import numpy as np

from ...analysis import InputError, Law, laws
from ..catalogue import KSI


def strand_curve(name: str, fpu: float, limit: float) -> Law:
    """The curve of the PCI Design Handbook ("pci"), or the power formula of the PCI Bridge Manual ("power")."""
    grade = next((g for g in ((270, 250) if name == "pci" else (270,)) if abs(fpu / (g * KSI) - 1) < 0.015), None)
    if grade is None:
        raise InputError(f"the curve {name!r} is for Grade 270 strand (fpu = 1860 MPa): use the law flat or inclined")
    if name == "power":
        end = min(limit, 0.02747)  # it reaches fpu just beyond, and stays there
        law = laws.steel_curve(
            name, lambda e: KSI * e * (887 + 27_613 / (1 + (112.4 * e) ** 7.36) ** (1 / 7.36)), (0, end)
        )
        return replace(law, min_strain=-limit)
    pole = 0.007 if grade == 270 else 0.0064
    # Where the two branches meet; the Handbook rounds this strain.
    knee = max(np.roots([28_500, -(28_500 * pole + grade), grade * pole + 0.04]).real)
    return laws.steel_curve(
        name,
        lambda e: KSI * np.where(e <= knee, 28_500 * e, grade - 0.04 / np.maximum(e - pole, 1e-9)),
        (0, knee, limit),
    )
