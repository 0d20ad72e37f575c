"""Named shapes. Each has the middle of its bounding box on the origin."""

import math

import numpy as np

from .errors import InputError, require_positive
from .geometry import Shape
from .piecewise import Array

CIRCLE_SIDES = 128
"""A circle is a regular polygon of the same area with this many sides."""


def _require_less(small: str, value: float, large: str, limit: float) -> None:
    if value >= limit:
        raise InputError(f"{small} must be less than {large}")


def _mirrored(right_side: list[tuple[float, float]]) -> list[tuple[float, float]]:
    return right_side + [(-x, y) for x, y in reversed(right_side)]


def _round(diameter: float) -> Array:
    step = 2 * math.pi / CIRCLE_SIDES
    angles = step * np.arange(CIRCLE_SIDES)
    return diameter / 2 * math.sqrt(step / math.sin(step)) * np.column_stack([np.cos(angles), np.sin(angles)])


def rectangle(b: float, h: float) -> Shape:
    """Width b, depth h."""
    require_positive(b=b, h=h)
    return Shape(_mirrored([(b / 2, -h / 2), (b / 2, h / 2)]))


def circle(diameter: float) -> Shape:
    """A solid circle."""
    require_positive(diameter=diameter)
    return Shape(_round(diameter))


def hollow_circle(diameter: float, inner_diameter: float) -> Shape:
    """A tube."""
    require_positive(diameter=diameter, inner_diameter=inner_diameter)
    _require_less("inner_diameter", inner_diameter, "diameter", diameter)
    return Shape(_round(diameter), [_round(inner_diameter)])


def tee(b: float, h: float, bw: float, hf: float) -> Shape:
    """A flange b by hf on top of a web bw wide; h overall."""
    require_positive(b=b, h=h, bw=bw, hf=hf)
    _require_less("bw", bw, "b", b)
    _require_less("hf", hf, "h", h)
    return Shape(_mirrored([(bw / 2, -h / 2), (bw / 2, h / 2 - hf), (b / 2, h / 2 - hf), (b / 2, h / 2)]))


def i_shape(
    b: float, h: float, bw: float, hf: float, b_bottom: float | None = None, hf_bottom: float | None = None
) -> Shape:
    """A web bw wide between flanges b by hf; the bottom flange may differ."""
    b_bottom = b if b_bottom is None else b_bottom
    hf_bottom = hf if hf_bottom is None else hf_bottom
    require_positive(b=b, h=h, bw=bw, hf=hf, b_bottom=b_bottom, hf_bottom=hf_bottom)
    _require_less("bw", bw, "the width of each flange", min(b, b_bottom))
    _require_less("the two flanges together", hf + hf_bottom, "h", h)
    low, high = hf_bottom - h / 2, h / 2 - hf
    bottom = [(b_bottom / 2, -h / 2), (b_bottom / 2, low), (bw / 2, low)]
    return Shape(_mirrored([*bottom, (bw / 2, high), (b / 2, high), (b / 2, h / 2)]))


def l_shape(b: float, h: float, bw: float, hf: float) -> Shape:
    """An upright leg bw wide on the left, and a leg hf thick along the bottom; b by h overall."""
    require_positive(b=b, h=h, bw=bw, hf=hf)
    _require_less("bw", bw, "b", b)
    _require_less("hf", hf, "h", h)
    return Shape(np.array([(0, 0), (b, 0), (b, hf), (bw, hf), (bw, h), (0, h)]) - (b / 2, h / 2))


def box(b: float, h: float, bw: float, hf: float, hf_bottom: float | None = None) -> Shape:
    """A hollow rectangle with two webs, each bw thick, and slabs hf thick; the bottom slab may differ."""
    hf_bottom = hf if hf_bottom is None else hf_bottom
    require_positive(b=b, h=h, bw=bw, hf=hf, hf_bottom=hf_bottom)
    _require_less("the two webs together", 2 * bw, "b", b)
    _require_less("the two slabs together", hf + hf_bottom, "h", h)
    return Shape(rectangle(b, h).outline, [_mirrored([(b / 2 - bw, hf_bottom - h / 2), (b / 2 - bw, h / 2 - hf)])])
