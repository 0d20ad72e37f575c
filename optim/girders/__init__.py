"""A whole post-tensioned girder: its tendon, bars and links, checked at every station."""

from .actions import Envelopes, Load
from .checking import GirderCheck, check_girder
from .curtailment import BarRun
from .links import LinkZone
from .problem import Girder, Reinforcement, Tendons
from .search import GirderDesign, design_girder

__all__ = [
    "BarRun", "Envelopes", "Girder", "GirderCheck", "GirderDesign", "LinkZone", "Load", "Reinforcement", "Tendons",
    "check_girder", "design_girder",
]  # fmt: skip
