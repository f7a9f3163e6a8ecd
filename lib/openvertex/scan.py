"""Map a function over points, here or on a cluster, without ever losing finished work."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeVar
from uuid import uuid4

from openvertex.engine.progress import progress

Point = TypeVar("Point")
Value = TypeVar("Value")

_LISTED = 10  # failures named in the message


class _Unfinished(BaseException):
    """What a scan had done when it ended, each list in the order of the points."""

    finished: list[tuple[Any, Any]]  # (point, value)
    failed: list[tuple[Any, BaseException]]  # (point, exception)
    remaining: list[Any]  # the points that did not run to an end


class ScanError(_Unfinished, RuntimeError):
    """Some points of a scan failed.

    Attributes:
        finished: The pairs (point, value) of the others.
        failed: The pairs (point, exception).

    >>> try:
    ...     ov.scan(lambda x: 1 / x, [2, 0, 4])
    ... except ov.ScanError as error:
    ...     print(error.finished, error.failed)
    [(2, 0.5), (4, 0.25)] [(0, ZeroDivisionError('division by zero'))]
    """


class ScanInterrupted(_Unfinished, KeyboardInterrupt):
    """A scan was interrupted. It has `finished` and `failed`, and the `remaining` points."""


def scan(
    function: Callable[[Point], Value], points: Iterable[Point], executor: Executor | None = None
) -> list[Value]:
    """The list of function(point) for every point, with a progress bar if someone is watching.

    A point that fails does not stop the others. When all have run, `ScanError` names the failures
    and holds the pairs (point, value) of the rest as `finished`. The `KeyboardInterrupt` of an
    interrupted scan has `finished` too, and the `remaining` points. In a notebook, an exception
    that was not caught is still at hand as `sys.last_value`.

    Args:
        function: Called once for each point, equal points included.
        points: Any iterable.
        executor: Any `concurrent.futures` executor, such as a `ProcessPoolExecutor` or the
            `client.get_executor()` of Dask; it is left open. By default the points run in turn.

    Returns:
        The values, in the order of the points.

    >>> ov.scan(lambda width: 2**width, [4, 6, 8])
    [16, 64, 256]
    """
    _check(function, points, executor)
    points = list(points)
    futures: dict[int, Future[Value]] = {}
    if executor is None:
        steps = _in_turn(function, points, futures)
    else:
        steps = _on_executor(function, points, futures, executor)
    try:
        for _ in progress(steps, "scan", total=len(points), delay=0):
            pass
    except KeyboardInterrupt:
        for future in futures.values():
            future.cancel()
        raise _report(ScanInterrupted, points, futures) from None
    if any(future.cancelled() or future.exception() is not None for future in futures.values()):
        error = _report(ScanError, points, futures)
        raise error from (error.failed[0][1] if error.failed else None)
    return [futures[index].result() for index in range(len(points))]


def _check(function: object, points: object, executor: object) -> None:
    if not callable(function):
        raise TypeError(f"function must be callable, as function(point); got {function!r}")
    if isinstance(points, str) or not isinstance(points, Iterable):
        raise TypeError(f"points must be a list or another iterable of points; got {points!r}")
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            "executor must be None or a concurrent.futures executor, such as ThreadPoolExecutor() "
            f"or a Dask client.get_executor(); got {executor!r}"
        )


def _in_turn(
    function: Callable[[Point], Value], points: list[Point], futures: dict[int, Future[Value]]
) -> Iterator[None]:
    for index, point in enumerate(points):
        future = futures[index] = Future()
        try:
            future.set_result(function(point))
        except Exception as error:
            traceback.clear_frames(error.__traceback__)  # they may hold vectors of gigabytes
            future.set_exception(error)
        yield


def _on_executor(
    function: Callable[[Point], Value],
    points: list[Point],
    futures: dict[int, Future[Value]],
    executor: Executor,
) -> Iterator[None]:
    done: SimpleQueue[Future[Value]] = SimpleQueue()
    for index, point in enumerate(points):
        try:
            futures[index] = executor.submit(partial(_call, function, uuid4().hex), point)
        except Exception as error:  # the executor is closed or broken, or cannot send the point
            futures[index] = Future()
            futures[index].set_exception(error)
        futures[index].add_done_callback(done.put)
    for _ in points:
        future = _next(done)
        if not future.cancelled() and isinstance(future.exception(), KeyboardInterrupt):
            raise KeyboardInterrupt  # Ctrl-C reached a worker first
        yield


def _next(done: SimpleQueue[Future[Value]]) -> Future[Value]:
    """The next future to end.

    A signal does not wake a thread that was about to sleep, or if the system gave it to another
    thread. One long wait would then ignore Ctrl-C until a point ended, so the waits are short.
    """
    while True:
        with suppress(Empty):
            return done.get(timeout=0.1)


def _call(function: Callable[[Point], Value], name: str, point: Point) -> Value:
    """function(point). Dask runs equal calls only once, so each has a `name` of its own."""
    return function(point)


def _report(
    kind: type[_Unfinished], points: list[Point], futures: dict[int, Future[Value]]
) -> _Unfinished:
    report = kind()
    report.finished, report.failed, report.remaining = [], [], []
    for index, point in enumerate(points):
        future = futures.get(index)
        if future is None or not future.done() or future.cancelled():
            report.remaining.append(point)
        elif (error := future.exception()) is None:
            report.finished.append((point, future.result()))
        elif isinstance(error, KeyboardInterrupt):
            report.remaining.append(point)
        else:
            report.failed.append((point, error))
    lines = [
        f"of {len(points)} points, {len(report.finished)} finished, {len(report.failed)} failed "
        f"and {len(report.remaining)} did not run to an end. The pairs (point, value) are kept in "
        "this exception's `finished`: in a notebook, sys.last_value.finished",
        *(f"  at {p!r}: {type(e).__name__}: {e}" for p, e in report.failed[:_LISTED]),
    ]
    if len(report.failed) > _LISTED:
        lines.append("  … and more, in `failed`")
    report.args = ("\n".join(lines),)
    return report
