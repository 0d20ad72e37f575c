"""Design codes and catalogues. A code turns materials into laws, strain limits and strength factors."""

from .as_given import AsGiven
from .base import Code, NotCoveredError
from .basis import Basis
from .catalogue import BarSize, bar_size
from .checks import Check
from .ec2.code import EC2
from .materials import Concrete, Steel, Strand

CODES: dict[str, type[Code]] = {code.name: code for code in (EC2,)}
"""Every code, by its name in a study file."""

__all__ = [
    "CODES", "EC2", "AsGiven", "BarSize", "Basis", "Check", "Code", "Concrete", "NotCoveredError", "Steel", "Strand",
    "bar_size",
]  # fmt: skip
