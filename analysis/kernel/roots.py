"""Chandrupatla's (1997) bracketing root finder, and golden-section search, each driven by its caller.

numba cannot cache a function that takes another as an argument, so the caller owns the loop:

    state = bracket(a, f(a), b, f(b))
    while not settled(state, x_tolerance, f_tolerance):
        x = trial(state)
        state = narrow(state, x, f(x))
"""

import math

from .jit import inner

Bracket = tuple[float, float, float, float, float, float, float]
"""The newest point and its value, the other end and its value, the point last dropped and its value, a count."""

Triple = tuple[float, float, float]
"""The low end, the best point so far, and the high end."""

Jacobian = tuple[float, float, float, float]
"""The rates of two functions with the first variable, then with the second."""

_GOLDEN = (3 - math.sqrt(5)) / 2


@inner
def bracket(a: float, fa: float, b: float, fb: float) -> Bracket:
    return (a, fa, b, fb, a, fa, 0.0)


@inner
def settled(state: Bracket, x_tolerance: float, f_tolerance: float) -> bool:
    a, fa, b, fb, _, _, count = state
    return abs(a - b) <= x_tolerance or not min(abs(fa), abs(fb)) > f_tolerance or count > 200


@inner
def trial(state: Bracket) -> float:
    """Inverse quadratic interpolation where the three points allow it, else the middle."""
    a, fa, b, fb, c, fc, count = state
    share = 0.5
    if count > 0 and fc != fb:
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        if phi * phi < xi and (1 - phi) ** 2 < 1 - xi:
            share = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            least = min(4e-16 * max(abs(a), abs(b)) / abs(b - a), 0.5)
            share = min(max(share, least), 1 - least)
    return a + share * (b - a)


@inner
def narrow(state: Bracket, x: float, fx: float) -> Bracket:
    a, fa, b, fb, _, _, count = state
    if (fx > 0) == (fa > 0):
        return (x, fx, b, fb, a, fa, count + 1)
    return (x, fx, a, fa, b, fb, count + 1)


@inner
def best(state: Bracket) -> float:
    """The end of the bracket that is nearer to a root."""
    return state[0] if abs(state[1]) <= abs(state[3]) else state[2]


@inner
def golden(low: float, high: float) -> Triple:
    """The start of a search for an extreme between two points."""
    return (low, low + _GOLDEN * (high - low), high)


@inner
def probe(span: Triple, downwards: bool) -> float:
    """The next point to try: in the wider part, or if `downwards` in the lower one."""
    low, middle, high = span
    return middle + _GOLDEN * ((high if high - middle > middle - low and not downwards else low) - middle)


@inner
def shrink(span: Triple, x: float, better: bool) -> Triple:
    """The span once x has been tried."""
    low, middle, high = span
    if x > middle:
        return (middle, x, high) if better else (low, middle, x)
    return (low, x, middle) if better else (x, middle, high)


@inner
def secant(jacobian: Jacobian, x: float, y: float, da: float, db: float) -> Jacobian:
    """Broyden's (1965) update, after a step (x, y) that changed the two functions by (da, db)."""
    ax, bx, ay, by = jacobian
    square = x * x + y * y
    a, b = (da - ax * x - ay * y) / square, (db - bx * x - by * y) / square
    return ax + a * x, bx + b * x, ay + a * y, by + b * y
