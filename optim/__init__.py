"""Optimisers. Each takes a section, its loads and a design basis, and returns a design that was checked apart."""

from .bar_areas import AreasDesign, areas
from .layouts import LayoutDesign, LayoutRules, layout
from .magnel import Moments
from .post_tensioning import PrestressDesign, prestress
from .prices import Prices
from .two_layers import RsdDesign, rsd
from .verification import Verification, verify

__all__ = [
    "AreasDesign", "LayoutDesign", "LayoutRules", "Moments", "PrestressDesign", "Prices", "RsdDesign", "Verification",
    "areas", "layout", "prestress", "rsd", "verify",
]  # fmt: skip
