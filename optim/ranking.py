"""Choosing among finished designs: the cost–carbon front, and how far prices can move."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..analysis.piecewise import Array


def front(costs: Array, carbon: Array) -> np.ndarray:
    """Which designs no other beats on both counts."""
    kept, least = np.zeros(len(costs), dtype=bool), (np.inf, np.inf)
    for row in np.lexsort((carbon, costs)).tolist():
        if carbon[row] < least[1] or (costs[row], carbon[row]) == least:
            kept[row], least = True, (costs[row], carbon[row])
    return kept


class Switch(NamedTuple):
    """A change in one price, as a share of it, at which another design becomes the cheapest."""

    item: int
    change: float
    winner: int


def switches(items: Array) -> Sequence[Switch]:
    """The nearest such fall, and rise up to tenfold, of each price. `items` is designs by the cost of each item."""
    totals = items.sum(axis=1)
    best, found = int(np.argmin(totals)), []
    for item in range(items.shape[1]):
        saved = items[best, item] - items[:, item]
        real = np.abs(saved) > 1e-9 * totals[best]
        for sense in (-1, 1):
            needed = np.where(
                real & (saved * sense > 0), (totals - totals[best]) / np.where(real, np.abs(saved), 1), np.inf
            )
            if needed.min() < (1 if sense < 0 else 10):
                found.append(Switch(item, sense * float(needed.min()), int(np.argmin(needed))))
    return found
