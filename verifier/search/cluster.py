"""Work units on Dask distributed. Nothing here runs unless the caller names a scheduler."""

from __future__ import annotations

import logging
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from verifier.errors import InputError
from verifier.search.engines import get_engine
from verifier.search.plan import Unit
from verifier.search.question import Question
from verifier.search.tally import Tally
from verifier.workers import TICK, Stop

CONNECT_SECONDS = 10
_IN_FLIGHT = 2048
"""The most units that the scheduler holds at once."""

_log = logging.getLogger(__name__)


@contextmanager
def connect(scheduler: Any) -> Iterator[Any]:
    """The caller's own client as it is, or a client for an address, closed afterwards."""
    if not isinstance(scheduler, str):
        yield scheduler
        return
    if not scheduler.strip():
        raise InputError("--scheduler is empty. Give an address such as tcp://HOST:8786.")
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Install the cluster extra: pip install ".[cluster]".'
        ) from None
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot reach a Dask scheduler at {scheduler}: {error}. "
            "Start one with `dask scheduler`, and give the address that it prints."
        ) from None
    try:
        yield client
    finally:
        client.close()


def on_cluster(
    client: Any, question: Question, units: Iterable[Unit]
) -> Generator[tuple[Unit, Tally] | None, None, None]:
    """Like `on_threads`. Dask hands a dead worker's units to another."""
    from distributed import KilledWorker
    from distributed.client import FutureCancelledError

    pending = iter(units)
    running: dict[Any, Unit] = {}
    finished: SimpleQueue[Any] = SimpleQueue()
    release = version("hypergraph-verifier")
    if not client.nthreads():
        _log.warning("The scheduler has no workers yet. Waiting for one to join.")
    try:
        while True:
            for unit in islice(pending, _IN_FLIGHT - len(running)):
                future = client.submit(_run_unit, (question, release), list(unit), pure=False)
                running[future] = unit
                future.add_done_callback(finished.put)
            if not running:
                return
            try:
                future = finished.get(timeout=TICK)
            except Empty:
                yield None
                continue
            try:
                if future.status not in ("lost", "pending"):
                    tally = future.result(timeout=CONNECT_SECONDS)
                    yield running.pop(future), tally
                    continue
            except TimeoutError:
                pass
            future.add_done_callback(finished.put)  # its worker died before it was fetched
    except (KilledWorker, FutureCancelledError, OSError) as error:
        raise InputError(
            f"The cluster gave up on the sweep: {error}. Check the scheduler and the workers' "
            "memory. With --ledger, the same command resumes."
        ) from None
    finally:
        for future in running:
            future.release()


def _run_unit(asked: tuple[Question, str], unit: list[Any]) -> Tally:
    question, release = asked
    if (own := version("hypergraph-verifier")) != release:
        raise InputError(
            f"A worker has hypergraph-verifier {own}, not {release}. Install the same."
        )
    return get_engine(question.engine).run_unit(question, Unit(*unit), Stop())
