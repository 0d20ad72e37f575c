"""The named loads of a study."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..analysis import InputError
from ..analysis.piecewise import Array
from .schema.loads import LoadsTable


@dataclass(frozen=True)
class Loads:
    """Load combinations in N and mm."""

    names: Sequence[str]
    values: Array
    """Rows of (N, Mx, My)."""


def build_loads(table: LoadsTable) -> Loads:
    """The loads that a [loads] table describes."""
    if not table.cases:
        raise InputError("there are no loads: give cases")
    names = [case.name or f"L{number}" for number, case in enumerate(table.cases, 1)]
    return Loads(names, np.array([(case.N, case.Mx, case.My) for case in table.cases]))
