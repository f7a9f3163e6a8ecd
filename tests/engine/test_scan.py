"""`scan` on each kind of executor, with failures and interrupts, and the progress display."""

import os
import pickle
import signal
import sys
import threading
import time
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context
from operator import call, methodcaller

import numpy as np
import openvertex as ov
import pytest
from openvertex.engine.progress import is_interactive

MODEL = ov.SixVertex(0.5)
EDGE = MODEL.boundary(0.75)
OPERATORS = [ov.Strip(MODEL, n, EDGE, EDGE).transfer(0.3, n // 2) for n in (8, 2, 6, 4)]


def processes():
    return ProcessPoolExecutor(1, get_context("spawn"))


@pytest.fixture(scope="module", params=["serial", "threads", "processes", "dask"])
def executor(request):
    if request.param == "serial":
        yield None
    elif request.param == "dask":
        distributed = pytest.importorskip("distributed")
        cluster = distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        )
        with cluster, distributed.Client(cluster) as client:
            assert cluster.scheduler_address.startswith("tcp://127.0.0.1:")
            with client.get_executor() as pool:
                yield pool
    else:
        with ThreadPoolExecutor(2) if request.param == "threads" else processes() as pool:
            yield pool


def test_values_come_in_the_order_of_the_points(executor):
    values = ov.scan(methodcaller("eigenvalues", 2), iter(OPERATORS), executor)
    assert np.array(values) == pytest.approx(np.array([t.eigenvalues(2) for t in OPERATORS]))
    assert ov.scan(abs, [], executor) == []
    assert ov.scan(abs, np.array([-1, -1, 2]), executor) == [1, 1, 2]


def test_equal_points_are_each_evaluated(executor):
    assert (
        len({*ov.scan(os.urandom, [16] * 4, executor), *ov.scan(os.urandom, [16], executor)}) == 5
    )


def test_a_failed_point_is_named_and_the_others_are_kept(executor):
    with pytest.raises(ov.ScanError, match="at <.*width 2.*ValueError: k must be") as caught:
        ov.scan(methodcaller("eigenvalues", 3), OPERATORS, executor)
    error = caught.value
    assert [t.source.strip.width for t, _ in error.finished] == [8, 6, 4]
    for t, values in error.finished:
        assert values == pytest.approx(t.eigenvalues(3))
    assert error.failed == [(OPERATORS[1], error.__cause__)] and error.remaining == []


def test_the_report_pickles_and_stays_short():
    with pytest.raises(ov.ScanError) as caught:
        ov.scan(lambda x: 1 / (x % 2), range(100))
    copy = pickle.loads(pickle.dumps(caught.value))
    assert str(copy) == str(caught.value) and len(str(copy).splitlines()) == 12
    assert len(copy.failed) == 50 and copy.finished[-1] == (99, 1.0)


@pytest.fixture
def interruptible():
    """Let SIGINT raise KeyboardInterrupt even in a background job, which starts by ignoring it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_an_interrupt_keeps_the_finished_points(interruptible):
    def work(x):
        if x == 3:
            signal.raise_signal(signal.SIGINT)
        return 6 // x

    with pytest.raises(KeyboardInterrupt, match="2 finished, 1 failed") as caught:
        ov.scan(work, range(6))
    assert caught.value.finished == [(1, 6), (2, 3)]
    assert caught.value.remaining == [3, 4, 5]
    assert not isinstance(caught.value, Exception)  # `except Exception` must not swallow it


def signal_the_main_thread():
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)


def signal_without_waking():
    """As when a signal comes just before the main thread sleeps, or is given to another thread."""
    time.sleep(0.2)  # lets the main thread fall asleep
    signal.raise_signal(signal.SIGINT)


@pytest.mark.skipif(sys.platform == "win32", reason="no signals to threads")
@pytest.mark.parametrize("interrupt", [signal_the_main_thread, signal_without_waking])
def test_an_interrupt_cancels_what_waits_on_an_executor(interrupt, interruptible):
    submitted, release, started, last = threading.Event(), threading.Event(), [], Future()

    class Pool(ThreadPoolExecutor):
        def submit(self, function, x):
            if x < 5:
                return super().submit(function, x)
            submitted.set()
            return last

    def work(x):
        started.append(x)
        if x == 2:
            submitted.wait(30)
            interrupt()
            if not release.wait(30):
                last.set_result(None)  # the interrupt was lost: fail rather than hang
        return -x

    with Pool(1) as pool:
        with pytest.raises(KeyboardInterrupt) as caught:
            ov.scan(work, range(6), pool)
        release.set()
    assert caught.value.finished == [(0, 0), (1, -1)]
    assert caught.value.remaining == [2, 3, 4, 5] and started == [0, 1, 2]


def test_a_worker_that_dies_loses_only_the_unfinished_points():
    with processes() as pool, pytest.raises(ov.ScanError, match="BrokenProcessPool") as caught:
        ov.scan(call, [partial(abs, -1), partial(os._exit, 1), partial(abs, -3)], pool)
    assert [value for _, value in caught.value.finished] == [1]


def test_a_closed_executor_is_reported():
    pool = ThreadPoolExecutor(1)
    pool.shutdown()
    with pytest.raises(ov.ScanError, match="after shutdown"):
        ov.scan(abs, [1], pool)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([1, 2], abs), "function must be callable"),
        ((abs, 3), "points must be"),
        ((abs, "12"), "points must be"),
        ((abs, [1], 2), "executor must be"),
        ((abs, [1], ThreadPoolExecutor), "executor must be"),
    ],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises(TypeError, match=cause):
        ov.scan(*arguments)


def test_the_bar_shows_at_a_terminal_and_nowhere_else(monkeypatch, capsys):
    monkeypatch.delenv("OPENVERTEX_PROGRESS", raising=False)
    ov.scan(abs, range(3))
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    ov.scan(abs, range(3))
    assert "0/3" in "".join(capsys.readouterr())
    with ThreadPoolExecutor(1) as pool:
        assert not pool.submit(is_interactive).result()
    monkeypatch.setenv("OPENVERTEX_PROGRESS", "0")
    ov.scan(abs, range(3))
    assert capsys.readouterr() == ("", "")


def test_the_bar_shows_in_a_notebook_but_not_when_a_program_runs_it(monkeypatch):
    """nbval and the book's build send their cells with allow_stdin=False; JupyterLab does not."""
    from jupyter_client.manager import run_kernel

    monkeypatch.delenv("OPENVERTEX_PROGRESS", raising=False)

    def printed(client, code, person):
        messages = []
        client.execute_interactive(
            code, allow_stdin=person, output_hook=messages.append, timeout=60
        )
        return [m["content"] for m in messages if m["msg_type"] == "stream"]

    with run_kernel() as client:
        cell = "import openvertex as ov, sys; ov.scan(lambda x: 1 / x, [1, 0, 2])"
        assert printed(client, cell, person=False) == []
        shown = printed(client, cell, person=True)
        assert {stream["name"] for stream in shown} == {"stdout"}
        assert "0/3" in "".join(stream["text"] for stream in shown)
        kept = printed(client, "print(sys.last_value.finished)", person=True)
        assert "".join(stream["text"] for stream in kept) == "[(1, 1.0), (2, 0.5)]\n"
