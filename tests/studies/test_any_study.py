"""Whatever a study file holds, it gives a result or a clear error."""

import copy
import math
import tomllib

from hypothesis import given, settings
from hypothesis import strategies as st

from armadura import studies
from armadura.analysis import InputError

QUICK = (
    "check-column",
    "check-beam",
    "check-mdmc",
    "rsd-beam",
    "rsd-closed-form",
    "base-plate",
    "beam-ductility",
    "beam-lever-arm",
)
TEXTS = {name: studies.example_path(name).read_text("utf-8") for name in studies.examples()}
ODD = [0, -1, 1, 2, 0.5, 1e-300, 1e300, 10**30, math.nan, math.inf, True, "", "x", "40 cm", "C30/37", "1e999 mm", "\0"]
VALUES = st.recursive(
    st.sampled_from(ODD),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["x", "N", "name", "file", "h"]), inner, max_size=2)
    ),
    max_leaves=4,
)
SETTINGS = {"deadline": None, "derandomize": True, "database": None}


def places(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


@settings(max_examples=1500, **SETTINGS)
@given(st.sampled_from(sorted(TEXTS)), st.integers(0, 10**6), st.none() | VALUES)
def test_any_value_at_any_key(name, place, value):
    data = tomllib.loads(TEXTS[name])
    spots = list(places(data))
    holder, key = spots[place % len(spots)]
    if value is None:
        del holder[key]
    else:
        holder[key] = copy.deepcopy(value)
    try:
        study = studies.load(data)
        assert study.task == data["task"]
        assert name not in QUICK or studies.run(study).to_dict()["task"] == study.task
    except InputError as error:
        assert str(error).startswith("study: ")


@settings(max_examples=400, **SETTINGS)
@given(st.sampled_from(sorted(TEXTS)), st.integers(0, 2000), st.integers(0, 40), st.binary(max_size=12))
def test_any_bytes(tmp_path_factory, name, start, length, noise):
    path, text = tmp_path_factory.getbasetemp() / "any.toml", TEXTS[name].encode()
    path.write_bytes(text[: start % len(text)] + noise + text[start % len(text) + length :])
    try:
        assert studies.load(path).task
    except InputError as error:
        assert "any.toml" in str(error)
