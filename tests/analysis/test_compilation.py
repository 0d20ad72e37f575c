"""The kernel gives the same answer uncompiled, and never runs stale machine code."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from armadura import analysis

PROGRAM = """
from armadura.analysis import *
section = Section(rectangle(300, 600), laws.parabola_rectangle(20), laws.elastic_plastic(400), [Bar(0, -250, 1500)])
"""


def run(program, folder, **environment):
    command = [sys.executable, "-c", program]
    return subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, check=True).stdout


def test_the_uncompiled_kernel_matches_the_closed_form(tmp_path):
    moment = 600_000 * (550 - 99 / 238 * 600_000 / (17 / 21 * 20 * 300))
    program = (
        PROGRAM + f"print(utilisation(section, (0, {moment}, 0))[0], equilibrium(section, (0, 1e8, 0)).converged[0])"
    )
    ratio, converged = run(program, tmp_path, NUMBA_DISABLE_JIT="1").split()
    assert (float(ratio), converged) == (pytest.approx(1, rel=1e-9), b"True")


def test_a_change_in_a_called_file_is_compiled_afresh(tmp_path):
    shutil.copytree(
        Path(analysis.__file__).parent, tmp_path / "copy_of_analysis", ignore=shutil.ignore_patterns("__py*")
    )
    program = PROGRAM.replace("armadura.analysis", "copy_of_analysis") + "print(forces(section, (-0.001, 0, 0))[0, 0])"
    assert float(run(program, tmp_path)) == pytest.approx(-300_000)
    assert list(tmp_path.rglob("*.nbc")) or "NUMBA_CACHE_DIR" in os.environ
    vectors = tmp_path / "copy_of_analysis/kernel/vectors.py"
    vectors.write_text(
        vectors.read_text("utf-8").replace("return (table[row, 0],", "return (table[row, 0] / 2,"), "utf-8"
    )
    assert float(run(program, tmp_path)) == pytest.approx(-150_000)
