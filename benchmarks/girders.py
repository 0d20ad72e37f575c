"""The three-span example."""

import tomllib
from collections.abc import Iterator

from peers import Figure, peer_contour, seconds

from armadura import studies


def design(stations: int) -> None:
    study = tomllib.loads(studies.example_path("girder-continuous").read_text("utf-8"))
    study["girder"]["stations"] = stations
    if not studies.run(study).ok:
        raise RuntimeError("no design was found")


def measure() -> Iterator[Figure]:
    ours, theirs = seconds(lambda: design(20), 2), 10 * peer_contour("marin")
    yield Figure("three-span girder / ten exact contours", ours / theirs, 1, False, f"{ours:.1f} s, {theirs:.1f} s")
    finer = seconds(lambda: design(200), 1)
    yield Figure("the same with 200 stations a span / with 20", finer / ours, 20, False, f"{finer:.1f} s")
