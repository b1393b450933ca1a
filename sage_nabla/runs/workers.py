"""Running batches here, on local processes (loky) or on a Dask cluster."""

from __future__ import annotations

import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import replace
from multiprocessing import resource_tracker
from typing import Any

import loky

from ..core import settings
from ..core.shapes import Shape
from .batches import batches
from .rows import Row

Task = Callable[[Sequence[Shape], int], Iterator[Row]]

#: A cluster may still be starting, so the work is cut for at least this many workers.
_FEWEST_CLUSTER_WORKERS = 4


def run_batch(task: Task, batch: Sequence[Shape], power: int, own: settings.Settings) -> list[Row]:
    token = settings.for_this_task.set(own)
    try:
        return list(task(batch, power))
    finally:
        settings.for_this_task.reset(token)


def _serve(parent: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it even if it is killed outright."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.3)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _on_processes(task: Task, shapes: Sequence[Shape], power: int, jobs: int) -> Iterator[Row]:
    shared = settings.current()
    own = replace(shared, threads=max(1, shared.threads // jobs))
    pool = loky.ProcessPoolExecutor(
        jobs, initializer=_serve, initargs=(os.getpid(),), env={"OPENBLAS_NUM_THREADS": "1"}
    )
    work = list(batches(shapes, power, jobs))

    def start() -> set[Future[list[Row]]]:
        """Workers inherit this thread's mask, which shields them until ``_serve`` has run."""
        resource_tracker.ensure_running()  # now, because starting it unblocks the signal
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        return {pool.submit(run_batch, task, batch, power, own) for batch in work}

    try:
        with ThreadPoolExecutor(1) as starter:  # Ctrl-C cannot cut a thread short mid-launch
            running = starter.submit(start).result()
        while running:
            finished, running = wait(running, 0.2, FIRST_COMPLETED)
            for future in finished:
                yield from future.result()
    finally:
        pool.shutdown(kill_workers=True)


def _on_cluster(
    task: Task, shapes: Sequence[Shape], power: int, jobs: int | None, client: Any
) -> Iterator[Row]:
    from distributed import as_completed

    workers = jobs or max(sum(client.nthreads().values()), _FEWEST_CLUSTER_WORKERS)
    own = replace(settings.current(), threads=1)  # Dask gives each task one thread
    running = {
        client.submit(run_batch, task, batch, power, own, pure=False, priority=-sum(batch[0]))
        for batch in batches(shapes, power, workers)
    }
    try:
        for future in as_completed(list(running), loop=client.loop):
            yield from future.result()
            running.remove(future)
            future.release()
    finally:
        if running and client.status == "running":
            client.cancel(list(running))


def computed_rows(
    task: Task, shapes: Sequence[Shape], power: int, jobs: int | None, client: Any
) -> Generator[Row, None, None]:
    """The row of each shape, as it is finished. Closing the generator stops the work."""
    if not shapes:
        return
    if client is not None:
        yield from _on_cluster(task, shapes, power, jobs, client)
    elif (processes := min(jobs or 1, settings.available_cores())) > 1:
        yield from _on_processes(task, shapes, power, processes)
    else:
        for batch in batches(shapes, power, 1):
            yield from task(batch, power)
