"""Tables as CSV. Users' text stays text: no cell becomes a formula."""

import csv
import io
from collections.abc import Iterator
from typing import Any

from ..sheets import Sheet, plain
from ..units import Units


def rows_of(sheet: Sheet, units: Units) -> Iterator[tuple[Any, ...]]:
    """The rows in the study's units, as plain values; None where a number is not finite."""
    columns = list(sheet.converted(units).values())
    for start in range(0, len(sheet), 20_000):
        yield from zip(*(plain(column[start : start + 20_000]) for column in columns), strict=True)


def csv_bytes(sheet: Sheet, units: Units) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs. Text that Excel would run gets an apostrophe in front."""
    writer = csv.writer(stream := io.StringIO())
    writer.writerow(sheet.headers(units))
    for row in rows_of(sheet, units):
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell for cell in row
        )
    return stream.getvalue().encode("utf-8-sig", "replace")
