"""Small studies, and the command line run in this process."""

import copy
import json

from typer.testing import CliRunner

from armadura.studies.cli import app

COLUMN = {
    "task": "check",
    "code": "EC2",
    "code_limits": False,
    "concrete": {"fc": 30},
    "steel": {"fy": 500},
    "section": {
        "shape": "rectangle",
        "b": 400,
        "h": 600,
        "bars": [{"perimeter": [300, 500], "counts": [4, 4], "diameter": 20}],
    },
    "loads": {"cases": [{"name": "L1", "N": 1500, "Mx": 200, "My": 80}]},
}


def changed(study, **changes):
    """A copy of a study. `section__b=300` sets a key of a table; None removes it."""
    study = copy.deepcopy(study)
    for path, value in changes.items():
        *tables, name = path.split("__")
        place = study
        for table in tables:
            place = place.setdefault(table, {})
        if value is None:
            place.pop(name, None)
        else:
            place[name] = value
    return study


def cases(*loads):
    return {"cases": [dict(zip(("N", "Mx", "My"), map(float, load), strict=False)) for load in loads]}


def inline(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(name)} = {inline(item)}" for name, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(inline, value)) + "]"
    return repr(value) if isinstance(value, float) else json.dumps(value)


def write(folder, study, name="study.toml"):
    path = folder / name
    path.write_text("".join(f"{name} = {inline(value)}\n" for name, value in study.items()), "utf-8")
    return path


def armadura(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
