"""[loads]."""

from typing import Annotated

from ...codes.service import KINDS
from .fields import Force, Moment, Table, Text, key, one_of


class LoadCase(Table):
    """One combination of design forces, about the centroid of the gross concrete."""

    name: Text | None = key("Default: L1, L2, …")
    N: Force = key("Axial force; compression is positive.", 0.0)
    Mx: Moment = key("Positive compresses the top.", 0.0)
    My: Moment = key("Positive compresses the right.", 0.0)
    V: Force = key("Shear along y, which goes with Mx.", 0.0)
    kind: Annotated[str, one_of("ultimate", *KINDS)] = key(
        "A service load is of one of the last three kinds.", "ultimate"
    )


class LoadsTable(Table):
    """The loads."""

    cases: list[LoadCase] = key("The combinations.", [])
