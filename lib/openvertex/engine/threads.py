"""Share many small jobs among the cores.

BLAS would thread each product by itself, which gains nothing on a tile that fits in cache and
leaves the copies on one core. So BLAS is held to one thread, and as many threads as it was allowed
(by OMP_NUM_THREADS, say) each take whole jobs.
"""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from functools import cache, reduce
from operator import add
from typing import TypeVar

import numpy as np
from threadpoolctl import ThreadpoolController

Job = TypeVar("Job")
Result = TypeVar("Result")
Summand = TypeVar("Summand", float, np.ndarray)

_TINY = 2**11  # entries; below this, BLAS keeps to one thread by itself
_SMALL = 2**17  # below this, waking a thread costs more than it saves

_owner = threading.Lock()  # BLAS has one setting for the process, so one caller at a time shares
_team = threading.local()


def _start_afresh() -> None:
    """A forked child has none of its parent's other threads, so it must wait for none of them."""
    global _owner
    _owner, _team.members = threading.Lock(), []


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


def _allowed() -> int:
    """The threads that BLAS has, or would have: threadpoolctl cannot see Apple's, for one."""
    if libraries := _blas().info():
        return min(library["num_threads"] for library in libraries)
    setting = os.environ.get("OMP_NUM_THREADS", "")
    return int(setting) if setting.isdigit() else os.cpu_count() or 1


@contextmanager
def cores(entries: int) -> Iterator[None]:
    """Within this block `share` uses every core, if vectors have enough entries to repay it."""
    owner = _owner
    if entries < _TINY or not owner.acquire(blocking=False):
        yield
        return
    try:
        # Once glibc has freed a block this large, it stops handing each tile's memory back to the
        # system, which can take longer than the work on the tile.
        np.empty(30 * 2**20, dtype=np.uint8)
        helpers = _allowed() - 1
        with _blas().limit(limits=1), ThreadPoolExecutor(max(1, helpers)) as pool:
            _team.members = [pool] * helpers if entries >= _SMALL else []
            yield
    finally:
        _team.members = []
        owner.release()


def share(work: Callable[[Job], Result], jobs: Sequence[Job]) -> list[Result]:
    """[work(job) for job in jobs], on the threads of the enclosing `cores` block."""
    results: dict[int, Result] = {}
    queue = iter(range(len(jobs)))

    def drain() -> None:
        for index in queue:
            results[index] = work(jobs[index])

    helpers = [pool.submit(copy_context().run, drain) for pool in getattr(_team, "members", [])]
    try:
        drain()
    finally:
        for _ in queue:  # after an interrupt, leave the helpers nothing to do
            pass
    for helper in helpers:
        helper.result()
    return [results[index] for index in range(len(jobs))]


def slices(length: int, piece: int) -> list[slice]:
    """Consecutive slices of `piece` entries that cover `length`."""
    return [slice(first, first + piece) for first in range(0, length, piece)]


def in_pieces(work: Callable[[slice], Summand], length: int, piece: int) -> Summand:
    """The sum of work(s) over consecutive slices s; it does not depend on the number of cores."""
    return reduce(add, share(work, slices(length, piece)))
