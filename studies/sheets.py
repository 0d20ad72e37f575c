"""Tables of results, and plain data for JSON."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .units import Units


class Column(NamedTuple):
    """Values in the library's units. `quantity` says how to convert and round them."""

    label: str
    quantity: str
    values: Any


@dataclass(frozen=True)
class Sheet:
    """A table of results."""

    title: str
    columns: Mapping[str, Column]
    rank: Any = None
    """Where only some rows fit, those that are highest here are shown."""
    brief: bool = True
    """Whether it belongs in the terminal's summary."""
    reported: bool = False
    """Whether it belongs in the report even so."""

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())).values)

    def headers(self, units: Units) -> list[str]:
        """Labels with their units."""
        return [
            f"{c.label} ({units.label(c.quantity)})" if units.label(c.quantity) else c.label
            for c in self.columns.values()
        ]

    def shown(self, units: Units, most: int) -> tuple[str, list[list[str]]]:
        """A title, and at most this many rows as text."""
        rows, title = np.arange(len(self)), self.title
        if len(self) > most:
            title += f": the {'first' if self.rank is None else 'governing'} {most} of {len(self):,}"
            rows = rows[:most] if self.rank is None else np.argsort(-np.asarray(self.rank), kind="stable")[:most]
        return title, [[units.number(c.values[row], c.quantity) for c in self.columns.values()] for row in rows]

    def converted(self, units: Units) -> dict[str, Any]:
        """Each column in the study's units."""
        return {
            name: units.out(np.asarray(c.values, dtype=float), c.quantity) if units.label(c.quantity) else c.values
            for name, c in self.columns.items()
        }

    def records(self, units: Units) -> list[dict[str, Any]]:
        """The rows, for JSON."""
        return [dict(zip(self.columns, row, strict=True)) for row in zip(*self.converted(units).values(), strict=True)]


@dataclass(frozen=True)
class Rows:
    """A JSON list too long to hold in memory: `make(start, stop)` gives those of its items."""

    count: int
    make: Callable[[int, int], list[Any]]

    def chunks(self) -> Iterator[list[Any]]:
        """The items, some thousands at a time."""
        for start in range(0, self.count, 5000):
            yield self.make(start, min(start + 5000, self.count))


def plain(value: Any) -> Any:
    """Data that JSON can hold. What is not finite becomes null."""
    if isinstance(value, Rows):
        return [item for chunk in value.chunks() for item in chunk]
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        return np.where(np.isfinite(value), value, np.array(None)).tolist()
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {name: plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
