"""Task check on long load tables, as a whole process."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from peers import Figure, column_loads, megabytes

STUDY = """task = "check"
code = "EC2"
concrete = { fc = 30 }
steel = { fy = 500 }
section = { shape = "rectangle", b = 400, h = 600, bars = [{ perimeter = [300, 500], counts = [4, 4], diameter = 20 }] }
loads = { file = "loads.csv" }
"""


def check(rows: int) -> tuple[float, float]:
    """Seconds and peak megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        table = np.column_stack([np.arange(rows), column_loads(rows) / (1e3, 1e6, 1e6)])
        np.savetxt(Path(folder, "loads.csv"), table, "ULS %d,%.2f,%.2f,%.2f", header="name,N,Mx,My", comments="")
        Path(folder, "study.toml").write_text(STUDY)
        start = time.perf_counter()
        memory = megabytes(f"from armadura import studies; studies.run({str(Path(folder, 'study.toml'))!r}).summary()")
        return time.perf_counter() - start, memory


def measure() -> Iterator[Figure]:
    (short, _), (long, memory) = check(100_000), check(1_000_000)
    yield Figure("checking 1,000,000 rows / 100,000", long / short, 12, False, f"{long:.1f} s, {short:.1f} s")
    yield Figure("its peak memory, MB", memory, 1500, False, "")
