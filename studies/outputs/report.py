"""The calculation report: one page that needs no network, runs no script, and prints well."""

import base64
import hashlib
from collections.abc import Iterator, Mapping
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import jinja2

from ..files import toml_text
from ..pictures.canvas import Picture
from ..result import Result
from ..sheets import Sheet

MOST_ROWS = 60
_MOST_INPUT = 60_000  # characters of the study that are quoted


@cache
def _templates() -> jinja2.Environment:
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    return jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)


def _table(result: Result, sheet: Sheet, most: int = MOST_ROWS) -> dict[str, Any]:
    title, rows = sheet.shown(result.study.units, most)
    wordy = [column.quantity == "text" for column in sheet.columns.values()]
    return {"title": title, "headers": sheet.headers(result.study.units), "wordy": wordy, "rows": rows}


def _image(picture: Picture) -> dict[str, str]:
    return {
        "title": picture.title,
        "source": "data:image/svg+xml;base64," + base64.b64encode(picture.render("svg")).decode(),
    }


def _brief(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{name} = {_brief(item)}" for name, item in value.items())
    if isinstance(value, list | tuple):
        items = [f"{{{_brief(item)}}}" if isinstance(item, Mapping) else _brief(item) for item in value[:12]]
        return f"[{', '.join(items)}{f', … {len(value):,} in all' * (len(value) > 12)}]"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _inputs(result: Result) -> Iterator[tuple[str, str]]:
    study = result.study
    yield "Code", study.code_title
    yield "Units", ", ".join(dict.fromkeys(study.units.labels().values()))
    for name, value in study.data.items():
        if name == "loads" and isinstance(value, Mapping) and "loads" in result.sheets:
            value = {key: f"{len(item)}, listed below" if key == "cases" else item for key, item in value.items()}
        if name not in ("task", "title", "code", "units"):
            yield name, _brief(value)
    if section := result.section:
        gross, text = section.gross, study.units.text
        yield (
            "Gross concrete",
            f"{text(gross.area, 'area')}, centroid at x = {text(gross.x, 'length')}, y = {text(gross.y, 'length')}",
        )
        laws = [("Concrete", section.concrete), ("Bars", section.steel), ("Tendons", section.strand)]
        yield "Design strengths", "; ".join(f"{name.lower()} {text(law.peak, 'stress')}" for name, law in laws if law)


def _digests(result: Result) -> Iterator[tuple[str, str]]:
    for path in result.study.inputs:
        if path.is_file():
            with path.open("rb") as file:
                yield path.name, hashlib.file_digest(file, "sha256").hexdigest()


def page(result: Result) -> str:
    """The whole report."""
    study = result.study
    images = [_image(picture) for picture in result.pictures.values()]
    shown = [sheet for sheet in result.sheets.values() if len(sheet) and (sheet.brief or sheet.reported)]
    source = study.text or toml_text(study.data)
    return (
        _templates()
        .get_template("report.html")
        .render(
            result=result,
            title=study.root.title or Path(study.source).stem,
            version=metadata.version("armadura"),
            lead=images[:1],
            images=images[1:],
            inputs=list(_inputs(result)),
            checks=_table(result, result.check_sheet(), 200),
            tables=[
                _table(result, sheet, 5000 if sheet is result.sheets.get("columns") else MOST_ROWS) for sheet in shown
            ],
            source=source[:_MOST_INPUT]
            + "\n# … cut here; the digest identifies the whole file" * (len(source) > _MOST_INPUT),
            digests=list(_digests(result)),
        )
    )


def fragment(result: Result) -> str:
    """The answer, the first picture and the checks, for a notebook."""
    lead = [_image(picture) for picture in list(result.pictures.values())[:1]]
    return (
        _templates()
        .get_template("notebook.html")
        .render(result=result, lead=lead, checks=_table(result, result.check_sheet()))
    )
