"""Runs items in this process, on a pool of local processes, or on a Dask cluster. The results are the same."""

import json
import multiprocessing
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent import futures
from pathlib import Path
from typing import Any, Self

from ...analysis import ArmaduraError, InputError
from ...analysis.batch import core_count
from ..progress import listening, tell
from ..sheets import plain
from .execution import current_execution
from .store import Store, key_of, program_version

Job = Callable[..., dict[str, Any]]
_WORTH_A_POOL = 2.5  # seconds of work


def steady(utilisation: float | None) -> float | None:
    """Nine decimals. The last few bits depend on the processor, and on whether the kernel was just compiled."""
    return utilisation and round(utilisation, 9)


def attempt(job: Job, arguments: Iterable[Any], version: str) -> tuple[str, bool]:
    """A job's result as JSON, and whether it is worth keeping. A failure is a result too, so it loses no other item."""
    try:
        if version != program_version():
            return json.dumps({"error": f"a worker has Armadura {program_version()}, not {version}"}), False
        with listening(None):
            return json.dumps(plain(job(*arguments))), True
    except Exception as error:
        text = str(error) if isinstance(error, ArmaduraError) else f"internal error, {type(error).__name__}: {error}"
        return json.dumps({"error": text, "bad_input": isinstance(error, InputError)}), False


def _start_worker() -> None:
    """Leave Ctrl-C to the main process, which kills its workers, and leave nothing behind when killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Importing Pyomo makes a lock. Only in this mode is it nameless, and so not reported as leaked. Nothing forks.
    if "fork" in multiprocessing.get_all_start_methods():
        multiprocessing.set_start_method("fork", force=True)


def _imported(_: Job) -> dict[str, Any]:
    """A worker that is handed a job has imported it."""
    return {}


class Runner:
    """One run's store and workers. Leaving its context, by Ctrl-C too, stops them."""

    def __init__(self, study_file: Path | None) -> None:
        self.execution = execution = current_execution()
        beside = study_file and study_file.parent / ".armadura" / f"{study_file.stem}.sqlite"
        self.store = Store(
            execution.store if isinstance(execution.store, Path) else beside if execution.store else None
        )
        self.workers, self.reused = execution.workers or core_count(), 0
        self.pool: Any = None
        self.starting: list[futures.Future] = []
        self.client: Any = None

    def __enter__(self) -> Self:
        if address := self.execution.scheduler:
            try:
                from distributed import Client

                self.client = Client(address, timeout=15, set_as_default=False)
                self.client.wait_for_workers(1, timeout=60)
            except ImportError:
                raise InputError('a scheduler needs Dask: pip install "armadura[cluster]"') from None
            except (OSError, ValueError) as error:
                self.__exit__()
                raise InputError(f"no Dask scheduler with a worker answers at {address}: {error}") from None
        return self

    def __exit__(self, *_: object) -> None:
        if self.pool:
            self.pool.shutdown(wait=True, kill_workers=True)
            # loky does not wait for the thread that frees its locks. An exit that cuts it short is reported as a leak.
            for thread in threading.enumerate():
                if thread.name == "QueueFeederThread":
                    thread.join(0.5)
        if self.client:
            self.client.close(timeout=5)
        self.store.close()

    def start_pool(self) -> Any:
        """The pool of local processes."""
        from loky import ProcessPoolExecutor

        self.pool = self.pool or ProcessPoolExecutor(
            self.workers, timeout=60, initializer=_start_worker, env={"OPENBLAS_NUM_THREADS": "1"}
        )
        return self.pool

    def warm(self, job: Job, items: Sequence[tuple]) -> None:
        """Start the pool now, on a job whose result is not wanted, so that it is ready when the work comes."""
        for item in list(items) * self.workers if self.workers > 1 and not self.client else ():
            self.starting.append(self.start_pool().submit(attempt, job, item, program_version()))

    def _on_cluster(self, job: Job, items: Sequence[tuple], todo: deque[int]) -> Iterator[tuple[int, str, bool]]:
        from distributed import KilledWorker, as_completed

        running, ended = {}, as_completed(loop=self.client.loop)
        window = 50 + 4 * sum(self.client.nthreads().values())
        while todo or running:
            while todo and len(running) < window:
                index = todo.popleft()
                future = self.client.submit(attempt, job, _Whole(items[index]), program_version(), pure=False)
                running[future] = index
                ended.add(future)
            future = next(ended)
            index = running.pop(future)
            try:
                yield index, *future.result()
            except KilledWorker:
                yield index, json.dumps({"error": "it stopped every worker that tried it"}), False
            except (futures.CancelledError, OSError, ImportError) as error:
                raise ArmaduraError(f"the cluster failed ({error!r}); run again to resume") from None

    def _on_pool(self, job: Job, items: Sequence[tuple], todo: deque[int]) -> Iterator[tuple[int, str, bool]]:
        from loky import BrokenProcessPool

        running: dict[Any, int] = {}
        suspects: deque[int] = deque()
        while todo or running or suspects:
            alone = bool(suspects)  # after a crash, those that were running go one at a time
            try:
                while (queue := suspects if alone else todo) and len(running) < (1 if alone else 4 * self.workers):
                    running[self.start_pool().submit(attempt, job, items[queue[0]], program_version())] = queue[0]
                    queue.popleft()
                while not (done := futures.wait(running, 0.5, futures.FIRST_COMPLETED).done):
                    pass  # short waits let Ctrl-C through on Windows
                for future in done:
                    outcome = future.result()
                    yield running.pop(future), *outcome
            except BrokenProcessPool:
                if alone:
                    yield from (
                        (index, json.dumps({"error": "it stopped its worker"}), False) for index in running.values()
                    )
                suspects.extend(() if alone else running.values())
                running, self.pool = {}, None

    def _computed(self, job: Job, items: Sequence[tuple], todo: deque[int]) -> Iterator[tuple[int, str, bool]]:
        if self.client:
            yield from self._on_cluster(job, items, todo)
        # Items run here until the pool is ready. The first compiles the kernel once, and shows if a pool would pay.
        took, before = 0.0, 0.0
        while todo and not (self.starting and (took > _WORTH_A_POOL or any(f.done() for f in self.starting))):
            start, index = time.monotonic(), todo.popleft()
            yield index, *attempt(job, items[index], program_version())
            took, before = time.monotonic() - start, took
            if not self.starting and len(todo) > 1 and max(took, min(took, before) * len(todo)) > _WORTH_A_POOL:
                self.warm(_imported, [(job,)])
        yield from self._on_pool(job, items, todo) if todo else ()

    def map(self, job: Job, items: Sequence[tuple], label: str) -> list[dict[str, Any]]:
        """job(*item) for each item, in their order. One that failed has the key "error"."""
        keys = [key_of([job.__qualname__, item]) for item in items]
        results = {key: found for key in dict.fromkeys(keys) if (found := self.store.get(key)) is not None}
        self.reused += len(results)
        todo = deque({key: index for index, key in reversed(list(enumerate(keys))) if key not in results}.values())
        todo, total = deque(sorted(todo)), len(set(keys))
        for index, text, keep in self._computed(job, items, todo):
            results[keys[index]] = json.loads(text)
            if keep:
                self.store.put(keys[index], text)
            tell(f"{label}: {len(results):,} of {total:,}")
        return [results[key] for key in keys]


class _Whole:
    """Arguments that Dask must pass on as they are, and not search for tasks."""

    def __init__(self, arguments: tuple) -> None:
        self.arguments = arguments

    def __iter__(self) -> Iterator[Any]:
        return iter(self.arguments)
