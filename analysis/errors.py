"""The exceptions that Armadura raises on purpose, and the guards that raise them."""

import math


class ArmaduraError(Exception):
    """Base of every error that Armadura raises on purpose."""


class InputError(ArmaduraError, ValueError):
    """The input is impossible or incomplete. The message says where and why."""


class SolverError(ArmaduraError):
    """A solver did not converge, so there is no number to give."""


def require_positive(**values: float) -> None:
    """Refuse any value that is not a finite number above zero."""
    for name, value in values.items():
        if not (math.isfinite(value) and value > 0):
            raise InputError(f"{name} must be a finite number above zero, not {value:g}")


def require_finite(**values: float) -> None:
    """Refuse any value that is infinite or not a number."""
    for name, value in values.items():
        if not math.isfinite(value):
            raise InputError(f"{name} must be a finite number, not {value:g}")
