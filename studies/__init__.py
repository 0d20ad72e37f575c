"""Study files, and their results in the engineer's own units."""

from .loading import load
from .result import Result
from .running import run
from .starters import example_path, examples
from .study import Study

__all__ = ["Result", "Study", "example_path", "examples", "load", "run"]
