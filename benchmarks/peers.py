"""The reference column, in Armadura and in the libraries that it is measured beside."""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from armadura import analysis, codes

BASIS = codes.Basis(codes.Concrete(30), codes.Steel(500), code=codes.EC2())
POSITIONS = analysis.perimeter(300, 500, 4, 4)
COLUMN = BASIS.section(analysis.rectangle(400, 600), [analysis.Bar(x, y, diameter=20) for x, y in POSITIONS])


class Figure(NamedTuple):
    """A measured ratio and its target; `at_least` says which side passes."""

    name: str
    value: float
    target: float | None
    at_least: bool
    detail: str


def seconds(job: Callable[[], object], repeats: int = 5) -> float:
    """The best of several timings."""
    best = np.inf
    for _ in range(repeats):
        start = time.perf_counter()
        job()
        best = min(best, time.perf_counter() - start)
    return best


def column_loads(count: int) -> np.ndarray:
    """Seeded loads in every direction, from 5 to 95 % of the column's capacity."""
    rng = np.random.default_rng(0)
    loads = rng.normal((1.2e6, 0, 0), (1.5e6, 3e8, 2e8), (count, 3))
    return loads * (rng.uniform(0.05, 0.95, count) / analysis.utilisation(COLUMN, loads))[:, None]


@cache
def structuralcodes(integrator: str) -> Any:
    """The calculator of the same column: "fiber" is its fastest setting, "marin" its exact one."""
    import structuralcodes as peer
    from structuralcodes.geometry import RectangularGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004

    steel = ReinforcementEC2_2004(fyk=500, Es=200_000, ftk=500, epsuk=0.075)
    geometry = RectangularGeometry(400, 600, ConcreteEC2_2004(30))
    for position in POSITIONS:
        geometry = add_reinforcement(geometry, position, 20, steel)
    return peer.sections.BeamSection(geometry, integrator=integrator).section_calculator


@cache
def peer_solve(integrator: str) -> float:
    """Seconds for one equilibrium solve, over the loads that the peer solves."""
    calculator, times = structuralcodes(integrator), []
    for n, mx, my in column_loads(40):
        try:
            times.append(seconds(lambda n=n, mx=mx, my=my: calculator.calculate_strain_profile(-n, mx, my), 3))
        except (StopIteration, ValueError, np.linalg.LinAlgError):
            continue
    return float(np.median(times))


@cache
def peer_contour(integrator: str) -> float:
    """Seconds for one 48-point Mx-My contour."""
    return seconds(lambda: structuralcodes(integrator).calculate_mm_interaction_domain(n=-1.5e6, num_theta=48), 3)


def concreteproperties_capacity() -> float:
    """Seconds for one ultimate moment of the same column, at a given N and angle of the neutral axis."""
    import concreteproperties as peer
    from concreteproperties import stress_strain_profile as laws
    from concreteproperties.pre import add_bar
    from sectionproperties.pre.library import rectangular_section

    ultimate = laws.EurocodeParabolicUltimate(20, 0.002, 0.0035, 2)
    concrete = peer.Concrete("C30", 2.4e-6, laws.ConcreteLinear(33_000), "grey", ultimate, 2.9)
    steel = peer.SteelBar("B500", 7.85e-6, laws.SteelElasticPlastic(500 / 1.15, 200_000, 1.0), "black")
    geometry = rectangular_section(600, 400, concrete).shift_section(-200, -300)
    for bar in COLUMN.bars:
        geometry = add_bar(geometry, bar.area, steel, bar.x, bar.y)
    section = peer.ConcreteSection(geometry)
    theirs = section.ultimate_bending_capacity(n=1.5e6).m_x
    if abs(analysis.utilisation(COLUMN, (1.5e6, theirs, 0))[0] - 1) > 0.005:
        raise RuntimeError("concreteproperties was given another column")
    return seconds(lambda: section.ultimate_bending_capacity(n=1.5e6), 3)


def megabytes(statement: str) -> float:
    """Peak memory of a fresh process that runs a statement. It needs Linux."""
    report = "print([line.split()[1] for line in open('/proc/self/status') if line.startswith('VmHWM')][0])"
    ran = subprocess.run(
        [sys.executable, "-c", f"{statement}\n{report}"], cwd=Path(__file__).parent, capture_output=True, check=True
    )
    return int(ran.stdout.split()[-1]) / 1024
