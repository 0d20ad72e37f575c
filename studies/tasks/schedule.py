"""Task schedule: a layout for every column of a building, in a few types."""

from typing import Annotated, Any

import numpy as np

from ...analysis import InputError
from ...optim.prices import steel_mass
from ..batches.building import Group, Member, reduce_to_types
from ..batches.columns import ColumnLoads, Workshop, optimum, prepare
from ..batches.parcels import pack
from ..batches.runner import Runner
from ..result import Result
from ..schema.fields import Span, Table, Text, key, required, whole
from ..schema.loads import Names
from ..study import Study
from ..tables.labels import Labels, matcher
from .common import bar_sheet
from .schedule_sheets import ColumnType, schedule_sheets

USES = ("loads", "prices", "layout", "service", "slenderness")
MOST_COLUMNS = 50_000
_LARGE_TABLE = 1_000_000  # bytes: workers start while it is being read
_OWN_TABLES = ("section", "concrete", "layout", "slenderness")


class GroupEntry(Table):
    """Columns that share a section. Each column goes to the first entry that matches it."""

    name: Text = required("Its types are called NAME-1, NAME-2, …")
    members: Names | None = key("Default: all. * stands for any text.")
    storeys: Names | None = key("Default: all.")
    section: dict[str, Any] = required("With the keys of [section].")
    concrete: dict[str, Any] | None = key("In place of [concrete].")
    layout: dict[str, Any] | None = key("Changes to [layout].")
    slenderness: dict[str, Any] | None = key("In place of [slenderness].")
    height: Span | None = key("Of these columns.")


class Options(Table):
    """The force table needs a member for each row. A column is one member in one storey; [layout] gives the family."""

    types: Annotated[int, whole(1, 50)] = key("The most layouts for each section.", 3)
    height: Span = key("Of a column, for its steel and its cost. Default: 3 m.", 3000.0)
    sections: list[GroupEntry] = key("Columns that match none take the study's own [section].", [])


def _groups(study: Study, options: Options) -> list[tuple[GroupEntry | None, Group]]:
    base: dict[str, Any] = {k: v for k, v in study.data.items() if k not in ("schedule", "loads", "title")}
    base["task"] = "layout"
    found, read = [], {}
    for entry in options.sections:
        data = base | entry.given(*_OWN_TABLES) | {"layout": base.get("layout", {}) | (entry.layout or {})}
        found.append((entry, Group(entry.name, pack(data, study.folder, read), entry.height or options.height)))
    if "section" in base:
        found.append((None, Group("C", pack(base, study.folder, read), options.height)))
    if not found or len({group.name for _, group in found}) < len(found):
        raise InputError("give [section], or sections that each have their own name")
    return found


def _share_out(study: Study, groups: list[tuple[GroupEntry | None, Group]]) -> list[Member]:
    """Every column, in the table's order."""
    loads = study.all_loads
    if not loads.members or not all(loads.members):
        raise InputError("every load needs a member: give [loads] a file with such a column, or name it in columns")
    columns = Labels.of(list(zip(loads.storeys or [""] * len(loads.members), loads.members, strict=True)))
    if len(columns.values) > MOST_COLUMNS:
        raise InputError(f"there are {len(columns.values):,} columns, and the limit is {MOST_COLUMNS:,}")
    order = np.argsort(columns.codes, kind="stable")
    ultimate = loads.ultimate
    members = []
    for (storey, name), rows in zip(
        columns.values, np.split(order, np.cumsum(np.bincount(columns.codes))[:-1]), strict=True
    ):
        main, service = rows[ultimate[rows]], rows[~ultimate[rows]]
        own = ColumnLoads(loads.values[main], loads.values[service], [str(loads.kinds[int(row)]) for row in service])
        for entry, group in groups:
            if entry is None or all(
                any(matcher(p)(text) for p in patterns or "*")
                for text, patterns in ((name, entry.members), (storey, entry.storeys))
            ):
                group.members.append(Member(storey, name, own, main))
                members.append(group.members[-1])
                break
        else:
            raise InputError(
                f"no entry of sections takes column {name} {storey}".rstrip() + ": add one, or filter [loads]"
            )
    return members


def _cost(study: Study, objective: float, height: float) -> float:
    return (objective if study.prices else steel_mass(objective)) * height / 1000


def _assign(study: Study, group: Group, shop: Workshop, most: int, rows: dict[int, dict[str, Any]]) -> list[ColumnType]:
    """Enter the group's columns in the schedule, and give its types, the heaviest first."""
    places, names = group.types.get(most), study.all_loads.names
    layouts = {place: shop.catalogue.at(place) for place in dict.fromkeys(places or ())}
    ranked = sorted(layouts, key=lambda place: (-layouts[place].objective, place))
    for member in group.members:
        own, row = member.own, rows[id(member)]
        reason = (
            own.get("error") or own.get("reason") or f"no {most} layouts cover all of section {group.name}: raise types"
        )
        row |= {
            "section": group.name,
            "type": None,
            "bars": reason,
            "utilisation": own.get("utilisation"),
            "cost": None,
        }
        row["governing_load"] = None if own.get("governing") is None else names[int(member.rows[own["governing"]])]
        row["own_cost"] = own.get("cost") and _cost(study, own["cost"], group.height)
    for member, place in zip(group.designed, places or (), strict=False):
        check, layout = member.checks[place], layouts[place]
        rows[id(member)] |= {
            "type": f"{group.name}-{ranked.index(place) + 1}",
            "bars": layout.description,
            "utilisation": check["utilisation"],
            "governing_load": names[int(member.rows[check["governing"]])],
            "cost": _cost(study, layout.objective, group.height),
        }
    return [
        ColumnType(f"{group.name}-{n}", layouts[p], shop.reinforced(layouts[p]), (places or []).count(p), group.height)
        for n, p in enumerate(ranked, 1)
    ]


def _workshop(group: Group) -> Workshop:
    try:
        return Workshop(group.parcel)
    except InputError as error:
        raise InputError(f"schedule, section {group.name}: {error}") from None


def run(study: Study) -> Result:
    """Design each column, then choose the types."""
    options = study.options(Options)
    with study.at("schedule"):
        entries = _groups(study, options)
    with Runner(study.file) as runner:
        if sum(path.stat().st_size for path in study.inputs if path.is_file()) > _LARGE_TABLE:
            runner.warm(prepare, [(entries[0][1].parcel,)])
        with study.at("schedule"):
            members = _share_out(study, entries)
        groups = [group for _, group in entries if group.members]
        counts = range(1, options.types + 3)
        shops = {group.name: _workshop(group) for group in groups}
        items = [(group.parcel, member.loads) for group in groups for member in group.members]
        for member, own in zip(
            (m for g in groups for m in g.members), runner.map(optimum, items, "columns"), strict=True
        ):
            member.own = own
        if all(member.own.get("bad_input") for member in members):
            raise InputError(members[0].own["error"])
        for group in groups:
            if group.designed:
                reduce_to_types(runner, group, shops[group.name], counts)

    rows: dict[int, dict[str, Any]] = {
        id(member): {"storey": member.storey, "member": member.name} for member in members
    }
    types = [kind for group in groups for kind in _assign(study, group, shops[group.name], options.types, rows)]
    curve = dict.fromkeys(counts, 0.0)
    for group in groups:
        for count, places in group.types.items():
            each = {place: shops[group.name].catalogue.at(place).objective for place in set(places or ())}
            curve[count] += _cost(study, sum(each[place] for place in places), group.height) if places else np.nan
    table = list(rows.values())
    sheets = schedule_sheets(study, table, types, curve)
    failed = sum(row["type"] is None for row in table)
    total = sum(row["cost"] or 0.0 for row in table)
    proven = all(group.proven for group in groups)
    amount = f"a cost of {total:,.0f}" if study.prices else f"{total:,.0f} kg of bars"
    headline = f"{len(table):,} columns in {len(types)} types, for {amount}."
    headline = (
        f"{failed:,} of {len(table):,} columns have NO layout. The rest are in {len(types)} types."
        if failed
        else headline
    )
    status = "infeasible" if failed else "optimal" if proven else "feasible"
    proof = (
        "the cheapest choice among all layouts of the families"
        if proven
        else f"the cheapest among {sum(g.candidates for g in groups):,} likely layouts"
    )
    highest = max((row["utilisation"] for row in table if row["type"]), default=None)
    facts = [
        ("Status", f"{status}: {proof}" if not failed else status),
        ("Greatest utilisation", study.units.number(highest, "ratio")),
    ]
    notes = [
        "Each column is checked under its own loads with the type that it "
        "gets. Laps, shear and joints are not designed."
    ]
    notes += ["Second-order effects were not added: [slenderness] length adds them."] * any(
        not s.designer.basis.slenderness for s in shops.values()
    )
    warnings = [text for shop in shops.values() for text in shop.designer.placing.left_out] + [
        runner.store.fault
    ] * bool(runner.store.fault)
    warnings += [f"No column matches section {group.name}." for entry, group in entries if entry and not group.members]
    warnings += ["The shears of the table were not checked."] * bool(study.all_loads.shears.any())
    values = {"status": status, "cost": total if study.prices else None, "max_utilisation": highest, "columns": table}
    values["types"] = [
        r | {"layout": bar_sheet(t.section).records(study.units)}
        for r, t in zip(sheets["types"].records(study.units), types, strict=True)
    ]
    values["cost_by_types"] = sheets["cost_by_types"].records(study.units)
    return Result(
        study,
        not failed,
        headline,
        values,
        facts=facts,
        sheets=sheets,
        notes=notes,
        warnings=list(dict.fromkeys(warnings)),
        design=types,
    )
