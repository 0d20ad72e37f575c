"""Finished items, kept by their input and the program's version, so that a run resumes."""

import hashlib
import json
import sqlite3
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from ... import analysis, codes, optim


@cache
def program_version() -> str:
    """The release, with a digest of the source: an edited copy never takes another's results."""
    digest = hashlib.sha256()
    for package in (analysis.__file__, codes.__file__, optim.__file__, Path(__file__).parent):
        folder = Path(package).parent
        for path in sorted(folder.rglob("*.py"), key=lambda path: path.relative_to(folder).parts):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{metadata.version('armadura')}+{digest.hexdigest()[:12]}"


def _digestible(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return [value.dtype.str, value.shape, hashlib.sha256(value.tobytes()).hexdigest()]
    return hashlib.sha256(value).hexdigest() if isinstance(value, bytes) else repr(value)


def key_of(item: Any) -> str:
    """A digest of plain data, arrays and bytes."""
    return hashlib.sha256(
        json.dumps([program_version(), item], sort_keys=True, default=_digestible).encode()
    ).hexdigest()


class Store:
    """An SQLite file of JSON results.

    It is only a cache: if it cannot be used, `fault` says why and the run goes on.
    """

    def __init__(self, path: Path | None) -> None:
        self.path, self.fault, self.connection = path, "", None
        if path is not None:
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                self.connection = sqlite3.connect(path, timeout=30, isolation_level=None)
                self.connection.executescript(
                    "pragma journal_mode = wal; pragma synchronous = normal;"
                    "create table if not exists items (key text primary key, value text) without rowid"
                )
            except (OSError, sqlite3.Error) as error:
                self._give_up(error)

    def _give_up(self, error: Exception) -> None:
        self.close()
        self.fault = (
            f"Finished items could not be kept in {self.path} ({error}), so an interrupted run will not resume."
        )

    def get(self, key: str) -> Any:
        """The stored result, or None."""
        try:
            row = (
                self.connection and self.connection.execute("select value from items where key = ?", (key,)).fetchone()
            )
            return json.loads(row[0]) if row else None
        except (sqlite3.Error, ValueError) as error:
            return self._give_up(error)

    def put(self, key: str, text: str) -> None:
        """Keep a result, given as JSON."""
        try:
            if self.connection:
                self.connection.execute("insert or replace into items values (?, ?)", (key, text))
        except sqlite3.Error as error:
            self._give_up(error)

    def close(self) -> None:
        """Let go of the file."""
        if self.connection:
            self.connection.close()
        self.connection = None
