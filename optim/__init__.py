"""Optimisers. Each takes a section, its loads and a design basis, and returns a design that was checked apart."""

from .bar_areas import AreasDesign, areas
from .base_plate import BasePlateResult, base_plate
from .cassis import ClosedFormDesign, closed_form
from .ductility_method import DuctileBeam, ductile_beam
from .girders import (
    BarRun,
    Envelopes,
    Girder,
    GirderCheck,
    GirderDesign,
    LinkZone,
    Load,
    Reinforcement,
    Tendons,
    check_girder,
    design_girder,
)
from .layouts import LayoutDesign, LayoutRules, layout
from .lever_arm import LeverArmBeam, lever_arm_beam
from .magnel import Moments
from .post_tensioning import PrestressDesign, prestress
from .prices import Prices
from .service import Service, check_service
from .shear import Links, check_shear
from .two_layers import RsdDesign, rsd
from .verification import Verification, verify

__all__ = [
    "AreasDesign", "BarRun", "BasePlateResult", "ClosedFormDesign", "DuctileBeam", "Envelopes", "Girder",
    "GirderCheck", "GirderDesign", "LayoutDesign", "LayoutRules", "LeverArmBeam", "LinkZone", "Links", "Load",
    "Moments", "PrestressDesign", "Prices", "Reinforcement", "RsdDesign", "Service", "Tendons", "Verification",
    "areas", "base_plate", "check_girder", "check_service", "check_shear", "closed_form", "design_girder",
    "ductile_beam", "layout", "lever_arm_beam", "prestress", "rsd", "verify",
]  # fmt: skip
