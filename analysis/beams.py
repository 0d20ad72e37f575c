"""Statics of a continuous beam of constant stiffness on simple supports.

Loads and deflections are positive downwards, moments in sagging, and shear is dM/dx.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .errors import InputError, require_positive
from .piecewise import Array


class Beam:
    """A beam seen at a grid of points. An inner support is there twice, once for each side."""

    def __init__(self, spans: Sequence[float], divisions: int = 200, extra: ArrayLike = ()) -> None:
        if not 1 <= len(spans) <= 30:
            raise InputError("a beam has from 1 to 30 spans")
        require_positive(**{f"span {number}": span for number, span in enumerate(spans, 1)})
        self.spans = np.array(spans, dtype=float)
        self.supports = np.append(0.0, np.cumsum(self.spans))
        more, grids = np.asarray(extra, dtype=float), []
        for start, end in zip(self.supports[:-1], self.supports[1:], strict=True):
            grids.append(
                np.unique(
                    np.append(np.linspace(start, end, divisions + 1), more[(more > start) & (more < end)]).round(6)
                )
            )
        self.x = np.concatenate(grids)
        self.span = np.repeat(np.arange(len(spans)), [len(grid) for grid in grids])
        """Of each point."""
        self.share = np.clip((self.x - self.supports[self.span]) / self.spans[self.span], 0, 1)
        """How far along its span each point is."""

    @property
    def length(self) -> float:
        """Overall."""
        return float(self.supports[-1])

    @cached_property
    def weights(self) -> Array:
        """The length that each point stands for."""
        gaps = np.diff(self.x) / 2
        return np.append(gaps, 0) + np.append(0, gaps)

    @cached_property
    def _stiffness(self) -> Array:
        """Inverse of the three-moment equations, over the inner supports."""
        inner = self.spans[1:-1] / 6
        matrix = np.diag((self.spans[:-1] + self.spans[1:]) / 3)
        return np.linalg.inv(matrix + np.diag(inner, 1) + np.diag(inner, -1)).astype(float) if len(matrix) else matrix

    def _continuity(self, left: Array, right: Array) -> tuple[Array, Array]:
        """The moments and shears that close each span's free end rotations, given times EI."""
        ends = np.concatenate([[0.0], -self._stiffness @ (right[:-1] + left[1:]), [0.0]])
        rises = np.diff(ends)
        return ends[self.span] + rises[self.span] * self.share, (rises / self.spans)[self.span]

    def uniform(self, span: int, load: float) -> tuple[Array, Array]:
        """Moments and shears under a uniform load on one span, counted from 0."""
        length, here = self.spans[span], self.span == span
        turns = (np.arange(len(self.spans)) == span) * load * length**3 / 24
        moments, shears = self._continuity(turns, turns)
        return moments + here * load * length**2 * self.share * (1 - self.share) / 2, shears + here * load * length * (
            0.5 - self.share
        )

    def point(self, x: float, force: float) -> tuple[Array, Array]:
        """Moments and shears under a force at x from the left end."""
        if not 0 <= x <= self.length * (1 + 1e-12):
            raise InputError("a point load lies beyond the ends of the beam")
        span = min(int(np.searchsorted(self.supports, x, "right")), len(self.spans)) - 1
        length = self.spans[span]
        here = self.span == span
        own = np.arange(len(self.spans)) == span
        a = min((x - self.supports[span]) / length, 1.0)
        turn = force * length**2 * a * (1 - a) / 6
        moments, shears = self._continuity(own * turn * (2 - a), own * turn * (1 + a))
        free = force * length * np.minimum(self.share * (1 - a), a * (1 - self.share))
        return moments + here * free, shears + here * force * np.where(self.share < a, 1 - a, -a) * (0 < a < 1)

    def secondary(self, primary: Array) -> tuple[Array, Array]:
        """The moments and shears that the supports add to a primary moment, such as −P·e of a tendon."""
        right = np.bincount(self.span, primary * self.share * self.weights).astype(float)
        return self._continuity(np.bincount(self.span, primary * self.weights).astype(float) - right, right)

    def deflection(self, curvature: Array) -> Array:
        """From the sagging curvature at each point."""
        gaps = np.diff(self.x)
        slope = np.append(0, np.cumsum(gaps * (curvature[1:] + curvature[:-1]) / 2))
        drop = -np.append(0, np.cumsum(gaps * (slope[:-1] + gaps * (2 * curvature[:-1] + curvature[1:]) / 6)))
        return drop - np.interp(self.x, self.supports, np.interp(self.supports, self.x, drop))
