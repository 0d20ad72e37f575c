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
    shears: Array
    kinds: Sequence[str]
    notes: Sequence[str] = ()
    """What was recognised, converted and skipped in a file."""
    warnings: Sequence[str] = ()

    def only(self, kept: np.ndarray) -> "Loads":
        """Those for which `kept` is true."""
        if kept.all():
            return self
        names, kinds = ([items[row] for row in np.flatnonzero(kept).tolist()] for items in (self.names, self.kinds))
        return Loads(names, self.values[kept], self.shears[kept], kinds, self.notes, self.warnings)

    @property
    def ultimate(self) -> np.ndarray:
        """Which are not service loads."""
        return np.array(self.kinds, dtype=object) == "ultimate"


def build_loads(table: LoadsTable) -> Loads:
    """The loads that a [loads] table describes."""
    if not table.cases:
        raise InputError("there are no loads: give cases")
    names = [case.name or f"L{number}" for number, case in enumerate(table.cases, 1)]
    values = np.array([(case.N, case.Mx, case.My, case.V) for case in table.cases])
    return Loads(names, values[:, :3].copy(), values[:, 3], [case.kind for case in table.cases])
