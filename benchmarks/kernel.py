"""Equilibrium, utilisation and start-up."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from peers import COLUMN, Figure, column_loads, concreteproperties_capacity, peer_solve, seconds

from armadura import analysis, studies


def measure() -> Iterator[Figure]:
    loads, peer = column_loads(200_000), peer_solve("fiber")
    assert analysis.equilibrium(COLUMN, loads).converged.all()
    batch = seconds(lambda: analysis.equilibrium(COLUMN, loads, threads=1)) / len(loads)
    ray = seconds(lambda: analysis.utilisation(COLUMN, loads, threads=1), 3) / len(loads)
    single = seconds(lambda: [analysis.equilibrium(COLUMN, load) for load in loads[:5000]]) / 5000
    for name, ours, target in (
        ("batch equilibrium", batch, 1000),
        ("batch utilisation", ray, 50),
        ("one call", single, 20),
    ):
        yield Figure(
            f"{name}, times faster", peer / ours, target, True, f"{ours * 1e6:.2f} µs against {peer * 1e3:.2f} ms"
        )

    both = seconds(lambda: analysis.equilibrium(COLUMN, loads, threads=2)) / len(loads)
    yield Figure(
        "batch equilibrium on two cores, times faster than on one", batch / both, 1.8, True, f"{both * 1e6:.2f} µs"
    )
    ours = seconds(lambda: analysis.bending_capacity(COLUMN, (1.5e6, 1e8, 0)), 200)
    theirs = concreteproperties_capacity()
    detail = f"{ours * 1e6:.0f} µs against {theirs * 1e3:.0f} ms"
    yield Figure("one moment capacity, times faster than concreteproperties", theirs / ours, None, True, detail)

    def python(*arguments: str, **environment: str) -> None:
        subprocess.run([sys.executable, *arguments], env=os.environ | environment, check=True, capture_output=True)

    check = ("-m", "armadura.studies", "run", str(studies.example_path("check-column")), "--json")
    with tempfile.TemporaryDirectory() as empty:
        yield Figure(
            "first check, seconds", seconds(lambda: python(*check, NUMBA_CACHE_DIR=empty), 1), 30, False, "compiles"
        )
    ours, numba = seconds(lambda: python(*check)), seconds(lambda: python("-c", "import numba"))
    yield Figure("small check, times `import numba`", ours / numba, 5, False, f"{ours:.2f} s against {numba:.2f} s")
