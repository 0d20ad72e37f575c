"""Arithmetic on three-vectors held as tuples."""

import math
from typing import Any

from .jit import inner
from .model import Vector

UNKNOWN = (math.nan, math.nan, math.nan)
"""In place of a plane or a force that was not found, or of a guess."""


@inner
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inner
def norm(a: Vector) -> float:
    return math.sqrt(dot(a, a))


@inner
def cross(a: Vector, b: Vector) -> Vector:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


@inner
def times(factor: float, a: Vector) -> Vector:
    return (factor * a[0], factor * a[1], factor * a[2])


@inner
def step(a: Vector, factor: float, b: Vector) -> Vector:
    """a + factor·b."""
    return (a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2])


@inner
def read(table: Any, row: int) -> Vector:
    return (table[row, 0], table[row, 1], table[row, 2])


@inner
def write(table: Any, row: int, a: Vector) -> None:
    table[row, 0], table[row, 1], table[row, 2] = a


@inner
def whiten(head: Any, load: Vector) -> Vector:
    """A load as three forces of like size: N, and its moment along x and along y over the radii of gyration."""
    return (load[0], head.wxx * load[2] + head.wxy * load[1], head.wxy * load[2] + head.wyy * load[1])
