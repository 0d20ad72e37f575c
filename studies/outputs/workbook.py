"""A result as an XLSX workbook, with its full tables and a bar schedule."""

import io
import re
from collections.abc import Iterable, Sequence
from importlib import metadata
from itertools import islice
from typing import Any

import xlsxwriter

from ...codes.catalogue import size_name
from ...optim.prices import steel_mass
from ..result import Result
from ..sheets import Column, Sheet, plain
from .tables import rows_of

_SHEET_ROWS = 1_048_575


def bar_schedule(result: Result) -> Sheet | None:
    """The steel of a section by size, with its mass per metre of member."""
    if result.section is None:
        return None
    groups: dict[tuple[str, float], int] = {}
    for bar in sorted(result.section.bars, key=lambda bar: -bar.area):
        if bar.area:
            groups[size_name(bar), bar.area] = groups.get((size_name(bar), bar.area), 0) + 1
    rows = [("bars", name, count, area, None, None, steel_mass(count * area)) for (name, area), count in groups.items()]
    rows += [("tendon", "", 1, tendon.area, None, None, steel_mass(tendon.area)) for tendon in result.section.tendons]
    if layout := getattr(result.design, "layout", None):
        mass = steel_mass(layout.link_area)
        what = "set of links" + f" with {len(layout.ties)} cross-ties" * bool(layout.ties)
        rows.append((what, layout.link.name, 1, layout.link.area, layout.link_length, layout.link_spacing, mass))
    labels = [("Item", "text"), ("Size", "text"), ("Number", "count"), ("Area of each", "area")]
    labels += [("Length", "length"), ("Spacing", "length"), ("Mass (kg/m)", "number")]
    return Sheet(
        "Bar schedule", {label: Column(label, q, [row[i] for row in rows]) for i, (label, q) in enumerate(labels)}
    )


class _Book:
    def __init__(self, stream: io.BytesIO) -> None:
        self.book: Any = xlsxwriter.Workbook(stream, {"constant_memory": True, "use_zip64": True})
        self.bold = self.book.add_format({"bold": True, "bottom": 1})

    def add(
        self, name: str, headers: Sequence[str], rows: Iterable[Sequence[Any]], widths: Sequence[float] = ()
    ) -> None:
        sheet = self.book.add_worksheet(re.sub(r"[\[\]:*?/\\]", " ", name)[:31])
        sheet.freeze_panes(1, 0)
        for column, header in enumerate(headers):
            sheet.set_column(column, column, widths[column] if widths else max(len(header) + 3, 12))
            sheet.write_string(0, column, header, self.bold)
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                if isinstance(cell, str):  # never a formula or a link
                    sheet.write_string(number, column, cell[:32_000])
                elif cell is not None:
                    sheet.write(number, column, cell)


def workbook_bytes(result: Result) -> bytes:
    """Summary, checks, bar schedule, then each table. One too long for a sheet goes on in the next."""
    book, units = _Book(stream := io.BytesIO()), result.study.units
    summary = [("Answer", result.headline), *result.facts, *(("Warning", text) for text in result.warnings)]
    summary += [
        *(("Note", text) for text in result.notes),
        ("Code", result.study.code_title),
        ("Armadura", metadata.version("armadura")),
    ]
    book.add("Summary", ("Study", result.study.root.title or result.study.source), summary, (20, 130))
    keys = ("name", "clause", "value", "limit", "margin", "unit", "ok")
    checks = ([check[key] for key in keys] for check in plain(result["checks"]))
    book.add("Checks", [key.capitalize() for key in keys], checks, (46, 36, 14, 14, 14, 10, 8))
    schedule = bar_schedule(result)
    for name, sheet in ({"bar_schedule": schedule} | dict(result.sheets)).items():
        if sheet is None:
            continue
        rows, title = rows_of(sheet, units), name.replace("_", " ").capitalize()
        widths = [
            34 if c.quantity == "text" and i == 0 else max(len(h) + 3, 13)
            for i, (h, c) in enumerate(zip(sheet.headers(units), sheet.columns.values(), strict=True))
        ]
        for part in range((len(sheet) - 1) // _SHEET_ROWS + 1):
            book.add(title + f" {part + 1}" * bool(part), sheet.headers(units), islice(rows, _SHEET_ROWS), widths)
    book.book.close()
    return stream.getvalue()
