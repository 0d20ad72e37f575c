"""Real bars from a catalogue: the cheapest layout of a family, with proof."""

from .design import LayoutDesign, layout
from .rules import LayoutRules
from .search import Progress

__all__ = ["LayoutDesign", "LayoutRules", "Progress", "layout"]
