"""Optimisers. Each takes a section, its loads and a design basis, and returns a design that was checked apart."""

from .magnel import Moments
from .post_tensioning import PrestressDesign, prestress
from .prices import Prices
from .two_layers import RsdDesign, rsd
from .verification import Verification, verify

__all__ = ["Moments", "PrestressDesign", "Prices", "RsdDesign", "Verification", "prestress", "rsd", "verify"]
