import ast
import importlib
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
LAYERS = ("analysis", "codes", "optim", "studies")


def imported(path):
    """Every module and name that a source file imports, in full."""
    package = ["armadura", *path.relative_to(ROOT).parts[:-1]]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) + 1 - node.level] if node.level else []
            yield from ([*start, *filter(None, (node.module or "").split(".")), alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    own = [name for path in (ROOT / layer).rglob("*.py") for name in imported(path) if name[0] == "armadura"]
    assert {name[1] for name in own} == set(LAYERS[: LAYERS.index(layer) + 1])


def test_the_optimisers_know_no_named_code():
    classes = importlib.import_module("armadura.codes").CODES.values()
    named = {"ec2", "aci", "ehe", "CODES", *(code.__name__ for code in classes)}
    found = [name for path in (ROOT / "optim").rglob("*.py") for name in imported(path) if named & set(name)]
    assert found == []


@pytest.mark.parametrize("layer", LAYERS)
def test_every_public_name_is_documented(layer):
    package, page = importlib.import_module(f"armadura.{layer}"), (ROOT / "docs" / "library.md").read_text("utf-8")
    assert [name for name in package.__all__ if f"`{name}`" not in page or not getattr(package, name).__doc__] == []
