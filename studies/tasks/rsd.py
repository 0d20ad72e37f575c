"""Task rsd: the least steel in a bottom and a top layer."""

from ...optim import rsd
from ..result import Column, Result, Sheet
from ..schema.fields import Length, Table, required
from ..study import Study
from .common import assumptions, bar_sheet, cautions, cost_fact, load_sheet

USES = ("loads", "prices")


class Options(Table):
    """The two layers of task rsd."""

    d: Length = required("Depth of the bottom layer below the top fibre.")
    d_top: Length = required("Depth of the top layer below the top fibre.")


def run(study: Study) -> Result:
    """Size the two layers."""
    options, section, loads, units = study.options(Options), study.sized_section, study.loads, study.units
    with study.at("rsd"):
        design = rsd(section, loads.values, options.d, options.d_top, study.basis)
    verification = design.verification
    cost = study.prices.per_metre(design.total_area) if study.prices and verification else None
    values = {name: units.out(getattr(design, name), "area") for name in ("As", "As_top", "total_area", "lower_bound")}
    values |= {
        "x": verification and units.out(verification.neutral_axis_depth, "length"),
        "max_utilisation": verification and verification.max_utilisation,
        "status": design.status,
        "state": design.state,
        "cost": cost,
        "reason": design.reason or None,
    }
    x, bottom, top = design.diagram.T
    curve = {"x": Column("x", "length", x), "As": Column("As", "area", bottom), "As_top": Column("As′", "area", top)}
    sheets = {"diagram": Sheet("Reinforcement sizing diagram", curve, brief=False)}
    if verification is None:
        return Result(
            study, False, f"No design: {design.reason}.", values, (), sheets, (), assumptions(study), design=design
        )
    proof = "the least possible in these two layers"
    if design.status != "optimal":
        proof = f"the least found; no design has less than {units.text(design.lower_bound, 'area')}"
    facts = [
        ("Bottom layer", f"{units.text(design.As, 'steel')} at d = {units.text(options.d, 'length')}"),
        ("Top layer", f"{units.text(design.As_top, 'steel')} at d = {units.text(options.d_top, 'length')}"),
        *cost_fact(cost),
        ("What governs", f"{design.state}, under {loads.names[verification.governing]}"),
        ("Neutral axis", f"x = {units.text(verification.neutral_axis_depth, 'length')} at failure"),
        ("Status", f"{design.status}: {proof}"),
    ]
    headline = (
        f"Place {units.text(design.As, 'steel')} at the bottom and {units.text(design.As_top, 'steel')} at the top."
    )
    return Result(
        study,
        True,
        headline if design.total_area else "No steel needs to be added.",
        values,
        facts,
        {"loads": load_sheet(loads.names, verification), "bars": bar_sheet(verification.section, False), **sheets},
        verification.checks,
        assumptions(study, verification),
        cautions(study, verification),
        verification.section,
        design,
    )
