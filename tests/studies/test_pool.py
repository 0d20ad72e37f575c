import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from pool_jobs import square

from armadura.studies.batches.execution import Execution, executing
from armadura.studies.batches.runner import Runner

SCRIPT = """
import sys
from pool_jobs import wait
from armadura.studies.batches.execution import Execution, executing
from armadura.studies.batches.runner import Runner

try:
    with executing(Execution(workers=2, store=False)), Runner(None) as runner:
        runner.warm(wait, [(sys.argv[1], 0, 0)])
        runner.starting[0].result()
        runner.map(wait, [(sys.argv[1], float(sys.argv[2]), item) for item in (1, 2)], "items")
except KeyboardInterrupt:
    sys.exit(130)
"""


def started(folder, seconds):
    """A run whose two items each take so many seconds on a worker, once both have begun."""
    support = str(Path(__file__).parents[1] / "support")
    process = subprocess.Popen(
        [sys.executable, "-c", SCRIPT, folder, str(seconds)],
        stderr=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": support},
        start_new_session=True,
    )
    while not ((folder / "1").exists() and (folder / "2").exists()) and process.poll() is None:
        time.sleep(0.01)
    return process


def test_an_item_that_kills_its_worker_loses_no_other():
    with executing(Execution(workers=2, store=False)), Runner(None) as runner:
        runner.warm(square, [(0, os.getpid())])
        runner.starting[0].result()
        results = runner.map(square, [(number, os.getpid()) for number in (1, 2, -1, 3, 4)], "items")
    assert results == [{"square": 1}, {"square": 4}, {"error": "it stopped its worker"}, {"square": 9}, {"square": 16}]


def test_a_pool_ends_without_a_word(tmp_path):
    process = started(tmp_path, 0)
    assert (process.communicate()[1], process.returncode) == (b"", 0)


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
def test_ctrl_c_stops_every_worker_without_a_word(tmp_path):
    process = started(tmp_path, 600)
    workers = [int((tmp_path / name).read_text()) for name in "12"]
    os.killpg(process.pid, signal.SIGINT)  # as a terminal does
    assert (process.communicate(timeout=60)[1], process.returncode) == (b"", 130)
    assert not any(map(psutil.pid_exists, workers))
