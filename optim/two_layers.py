"""Reinforcement sizing diagrams: the least steel in a bottom and a top layer."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..analysis import InputError, Section
from ..analysis.piecewise import Array
from ..codes import Basis
from .layers import NO_STEEL, Choice, Layers
from .nlp import least_areas
from .sizing import Inequalities, settle
from .verification import Status, Verification, load_rows, verify


@dataclass(frozen=True)
class RsdDesign:
    """Two layers of steel. If `status` is "infeasible" only `reason` and `diagram` mean anything."""

    status: Status
    As: float
    As_top: float
    state: str
    """What fixes the optimum."""
    lower_bound: float
    verification: Verification | None
    diagram: Array
    """Rows of x, As and As_top for the load that needs most steel; admissible where both are zero or more."""
    reason: str = ""

    @property
    def total_area(self) -> float:
        """Of both layers."""
        return self.As + self.As_top


def _balanced(layers: Layers, choice: Choice, loads: Array, rows: Inequalities) -> Choice:
    """Where only the total is fixed, by minimum steel or the axial cap, the split that is least utilised."""
    splits = [
        choice.areas.sum() * np.array([share, 1 - share])
        for share in sorted(np.linspace(0, 1, 101), key=lambda s: abs(s - 0.5))
    ]
    allowed = [areas for areas in splits if rows.hold(areas)]
    areas = min([*allowed, choice.areas], key=lambda a: round(layers.sizing.utilisation(a, loads).max(), 11))
    return replace(choice, areas=areas, state=choice.state.split(" and As")[0])


def _search(layers: Layers, loads: Array, rows: Inequalities) -> tuple[Choice | None, float, int]:
    """The best choice, a lower bound, and the load that gives the bound."""
    choice, index, starts = None, 0, []
    # Each load alone is a relaxation: its optimum bounds the answer, and is the answer if it carries the rest.
    for _ in range(len(loads)):
        ratios = layers.sizing.utilisation(starts[-1] if starts else np.ones(2), loads)
        worst = int(np.argmax(ratios))
        if choice and ratios[worst] <= 1 + 1e-10 and starts[-1] is choice.areas:
            break
        single = layers.least(loads[worst], rows)
        if single is None:
            return None, np.inf, worst
        if any(np.array_equal(single.areas, start) for start in starts):
            break
        starts.append(single.areas)
        if choice is None or single.areas.sum() >= choice.areas.sum():
            choice, index = single, worst
    assert choice is not None
    bound = float(choice.areas.sum())
    if (np.ptp(rows.matrix, axis=1) < 1e-12)[np.abs(rows.slack(choice.areas)) < 1e-4].any():
        choice = _balanced(layers, choice, loads, rows)
    if len(loads) == 1 or layers.sizing.utilisation(choice.areas, loads).max() <= 1 + 1e-10:
        return choice, bound, index
    bounds = np.array([[0.0, layers.section.gross.area]] * 2)
    areas = least_areas(layers.sizing, loads, rows, bounds, [*starts, np.max(starts, axis=0)])
    return (None if areas is None else Choice(areas, "several loads together")), bound, index


def rsd(section: Section, loads: ArrayLike, d: float, d_top: float, basis: Basis | None = None) -> RsdDesign:
    """The least steel in layers `d` and `d_top` below the top fibre, beside any that the section already has.

    One load is solved exactly. Several go through the non-linear program, unless one of them decides alone.
    """
    given = load_rows(loads)
    if given[:, 2].any():
        raise InputError(
            f"load {np.argmax(given[:, 2] != 0) + 1} has an My, but two layers resist Mx only: use task areas"
        )
    basis = basis and replace(basis, uniaxial=True)
    layers = Layers(section, d, d_top)
    design = basis.design_loads(layers.template, given)[0] if basis else given
    rules = basis.area_rules(layers.template, given) if basis else []
    found = []

    def search(margin: float) -> Array | None:
        rows = layers.sizing.inequalities(rules, design * margin)
        found[:] = _search(
            layers, design * margin, rows.adding("as much steel as concrete", (-1, -1), -section.gross.area)
        )
        return found[0] and found[0].areas

    settled = settle(search, lambda areas: verify(layers.built(areas), given, basis))
    choice, bound, index = found
    diagram = layers.diagram(design[index], 1.0 if design[index, 1] >= 0 else -1.0)
    if settled is None:
        limited = "within the code's limits on steel" if rules else "with any steel that the section can hold"
        reason = f"no two layers carry the loads {limited}: enlarge the section or use stronger concrete"
        return RsdDesign("infeasible", np.nan, np.nan, "", bound, None, diagram, reason)
    (bottom, top), verification = settled
    proven = choice.areas.sum() <= bound * (1 + 1e-6) + 1e-6
    state = choice.state if bottom + top else NO_STEEL
    return RsdDesign(
        "optimal" if proven else "feasible",
        float(bottom),
        float(top),
        state,
        min(bound, bottom + top),
        verification,
        diagram,
    )
