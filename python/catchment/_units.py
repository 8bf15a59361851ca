"""Runs a job's units through an executor, and keeps the finished ones."""

from __future__ import annotations

import os
import sys
from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from queue import Empty, SimpleQueue
from typing import Any

from . import _native
from ._arguments import path_bytes
from ._resources import Progress, Resources
from .errors import warn

Folder = str | os.PathLike[str] | None


@lru_cache(maxsize=2)
def _job_of(description: str) -> _native.Job:
    return _native.parse_job(description)


@lru_cache(maxsize=64)
def _memory_at_rest(worker_id: str) -> int:
    """What a Dask worker held before its first unit. A later reading would count other units."""
    return int(_dask_worker().monitor.get_process_memory())


def _dask_worker() -> Any:
    """The worker that runs this thread, if any."""
    try:
        return sys.modules["distributed"].get_worker()
    except (KeyError, ValueError):
        return None


def _memory_share() -> int | None:
    """In a Dask worker, 80% of what its limit leaves, divided among the units that it runs at once."""
    worker = _dask_worker()
    limit = worker and worker.memory_manager.memory_limit
    if not limit:
        return None
    left = max(limit - _memory_at_rest(worker.id), limit // 5)
    return max(1, int(0.8 * left / worker.state.nthreads))


def solve_unit(description: str, resources: Resources, unit: int) -> tuple[int, str, bool]:
    """What a worker does. It needs none of the caller's files."""
    if resources.memory is None:
        resources = replace(resources, memory=_memory_share())
    return unit, *resources.call(_native.solve_unit, _job_of(description), unit)


def _solve_through(
    executor: Executor,
    job: _native.Job,
    resources: Resources,
    folder: bytes | None,
    progress: Progress | None,
) -> list[str]:
    checkpoint = None if folder is None else _native.checkpoint(job, folder)
    units = range(job.units)
    records = {unit: record for unit in units if checkpoint and (record := checkpoint.load(unit)) is not None}
    if records:
        warn(f"resuming: the checkpoint has {len(records):,} of {len(units):,} {job.unit_name}")
    # The executor decides how many units run at once, so each gets one thread unless told otherwise.
    for_worker = replace(resources, threads=resources.threads or 1, progress=False)
    description = job.description
    futures: list[Future[tuple[int, str, bool]]] = []
    finished: SimpleQueue[Future[tuple[int, str, bool]]] = SimpleQueue()
    try:
        for unit in units:
            if unit not in records:
                futures.append(executor.submit(solve_unit, description, for_worker, unit))
                futures[-1].add_done_callback(finished.put)
        while len(records) < len(units):
            with suppress(Empty):
                unit, record, lasting = finished.get(timeout=0.2).result()
                records[unit] = record
                if checkpoint and lasting:
                    checkpoint.store(unit, record)
            if progress:
                progress(len(records), len(units), job.unit_name)
    finally:
        for future in futures:
            future.cancel()
    return [records[unit] for unit in units]


def run_job(
    question: str, request: _native.Request, resources: Resources, executor: Executor, checkpoint: Folder
) -> _native.Answer:
    if hasattr(executor, "get_executor"):
        raise TypeError("`executor` takes a Dask client's get_executor(), not the client")
    job, messages = replace(resources, timeout=None).call(_native.job, question, request)
    for message in messages:
        warn(message)
    folder = None if checkpoint is None else path_bytes(checkpoint)
    records = resources.watch(partial(_solve_through, executor, job, resources, folder))
    return replace(resources, timeout=None).call(_native.join_job, job, records, request)
