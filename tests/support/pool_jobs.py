"""Jobs for a pool of workers, which must be able to import them."""

import os
import time
from importlib import import_module
from pathlib import Path


def square(number, main_process):
    """A negative number ends the worker at once, as running out of memory would."""
    if number < 0 and os.getpid() != main_process:
        os._exit(1)
    return {"square": number**2}


def wait(folder, seconds, item):
    """Load the solver, as real jobs do, name this process in a file, and wait."""
    import_module("pyomo.environ")
    draft = Path(folder, f"draft{os.getpid()}")
    draft.write_text(str(os.getpid()))
    draft.replace(Path(folder, str(item)))
    time.sleep(seconds)
    return {}
