"""Where the batches of a run go: chosen by the caller, and read by the task."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from ...analysis import InputError


@dataclass(frozen=True)
class Execution:
    """Where a batch runs."""

    workers: int | None = None
    """Local processes; by default one for each core."""
    scheduler: str | None = None
    store: Path | bool = True
    """The file of finished items. True keeps it beside a study file; False keeps none."""


_execution: ContextVar[Execution | None] = ContextVar("execution", default=None)


@contextmanager
def executing(execution: Execution) -> Iterator[None]:
    """Run batches this way meanwhile."""
    if execution.workers is not None and execution.workers < 1:
        raise InputError("workers must be at least 1")
    token = _execution.set(execution)
    try:
        yield
    finally:
        _execution.reset(token)


def current_execution() -> Execution:
    """The one that the caller chose, or the default."""
    return _execution.get() or Execution()
