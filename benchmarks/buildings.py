"""Task schedule on made-up buildings: 200 load rows a column, the symmetric pattern."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
from peers import Figure, peer_contour

STUDY = """task = "schedule"
code = "EC2"
concrete = { fc = 30 }
steel = { fy = 500 }
section = { shape = "rectangle", b = 400, h = 600 }
layout = { cover = 30, link = 8 }
loads = { file = "loads.csv" }
"""


def schedule(columns: int, *flags: str) -> tuple[float, float]:
    """Seconds, and the peak megabytes of all the processes together."""
    rng = np.random.default_rng(0)
    sizes = rng.uniform((800, 80, 30), (3800, 420, 200), (columns, 1, 3))
    loads = (sizes * rng.uniform((0.3, -1, -1), 1, (columns, 200, 3))).reshape(-1, 3)
    with tempfile.TemporaryDirectory() as folder:
        table = np.column_stack([*np.divmod(np.arange(len(loads)), 200), loads])
        np.savetxt(
            Path(folder, "loads.csv"), table, "C%d,U%d,%.1f,%.1f,%.1f", header="member,name,N,Mx,My", comments=""
        )
        Path(folder, "study.toml").write_text(STUDY)
        command = [sys.executable, "-c", "from armadura.studies.cli import main; main()", "run", "study.toml", *flags]
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True))))
            time.sleep(0.1)
        if process.returncode:
            raise RuntimeError("the schedule failed")
        return time.perf_counter() - start, peak / 2**20


def measure() -> Iterator[Figure]:
    ours, theirs = schedule(500, "--workers", "2")[0], 25 * peer_contour("marin")
    yield Figure("500 columns / 25 exact contours", ours / theirs, 1, False, f"{ours:.1f} s, {theirs:.1f} s")
    alone = schedule(500, "--workers", "1")[0]
    yield Figure("500 columns on two cores, times faster than on one", alone / ours, 1.6, True, f"{alone:.1f} s on one")
    longer, memory = schedule(5000, "--workers", "2")
    yield Figure("5,000 columns / 500", longer / ours, 12, False, f"{longer:.0f} s")
    yield Figure("its peak memory, MB", memory, 2000, False, "")
    alone = schedule(5000, "--workers", "1")[0]
    yield Figure(
        "5,000 columns on two cores, times faster than on one", alone / longer, 1.6, True, f"{alone:.0f} s on one"
    )
