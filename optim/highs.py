"""Pyomo models on HiGHS. Both are imported on first use, as they are slow to load."""

import importlib
from typing import Any

from ..analysis import SolverError


def pyomo() -> Any:
    """The module pyomo.environ."""
    return importlib.import_module("pyomo.environ")


class Solver:
    """Solves one model again and again as it gains rows."""

    def __init__(self, gap: float = 0.0) -> None:
        pyomo()
        self.highs = importlib.import_module("pyomo.contrib.appsi.solvers").Highs()
        self.highs.config.load_solution = False
        self.highs.config.mip_gap = gap
        self.highs.highs_options = {"output_flag": False}  # else its warnings reach standard output

    def solve(self, model: Any) -> bool:
        """Load the optimum into the model's variables; False if it is infeasible."""
        outcome = self.highs.solve(model).termination_condition.name
        if outcome == "optimal":
            self.highs.load_vars()
        elif not outcome.startswith("infeasible"):
            raise SolverError(f"HiGHS stopped without an answer: {outcome}")
        return outcome == "optimal"
