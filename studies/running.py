"""From a study to its result."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from .result import Result
from .study import Study, load
from .tasks import task_module

_ALWAYS_USED = ("concrete", "steel", "strand", "section")


def run(study: Study | str | os.PathLike[str] | Mapping[str, Any]) -> Result:
    """Run a study, a study file, or a dictionary with a study's keys."""
    study = study if isinstance(study, Study) else load(study)
    task = task_module(study.task)
    with study.at():
        result: Result = task.run(study)
    used = {*_ALWAYS_USED, study.task, *task.USES}
    spare = [f"[{name}]" for name, value in study.data.items() if isinstance(value, dict) and name not in used]
    if spare and "*" not in used:
        result = replace(result, warnings=[*result.warnings, f"Task {study.task} does not use {', '.join(spare)}."])
    return result
