"""A sweep: decide every degree sequence within bounds."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from verifier.errors import InputError
from verifier.model import Bounds, Space
from verifier.search.engines import get_engine
from verifier.search.ledger import Ledger, differences
from verifier.search.plan import COUNTING_LIMIT, Plan, Shard, Unit
from verifier.search.question import Question
from verifier.search.result import SweepResult
from verifier.search.tally import Tally
from verifier.transitions import Method, Sampler
from verifier.workers import Stop, count_jobs, on_threads

Progress = Callable[[int, int], None]
"""Called now and then with the work done and the work in all."""

_Executor = Callable[[Iterable[Unit]], Generator[tuple[Unit, Tally] | None, None, None]]

_GRACE_SECONDS = 0.4
"""After Ctrl-C, counterexamples are written out for this long at most."""


class SweepInterrupted(KeyboardInterrupt):
    """Ctrl-C during a sweep. `result` holds what was completed."""

    def __init__(self, result: SweepResult) -> None:
        super().__init__()
        self.result = result


def sweep(
    space: str | Space,
    max_nodes: int,
    max_edges: int,
    *,
    method: str | Method = "hypertrade",
    labelling: str = "stub",
    metropolis: bool = False,
    directed: bool | None = None,
    min_edge_size: int = 1,
    max_edge_size: int | None = None,
    checks: str = "all",
    engine: str = "compiled",
    shortcuts: str | Iterable[str] = "all",
    keep: int = 20,
    first: bool = False,
    jobs: int | None = None,
    limit: int | None = None,
    time_limit: float | None = None,
    ledger: str | Path | None = None,
    shard: str | tuple[int, int] | None = None,
    scheduler: Any = None,
    progress: Progress | None = None,
) -> SweepResult:
    """Decide whether a method is uniform on every degree sequence within bounds.

    The arguments are the flags of ``verify sweep``. `scheduler` is a Dask address or client.

    >>> result = sweep("H_d", 3, 3, engine="reference")
    >>> print(result.verdict, result.counterexamples[0].degrees)
    biased nodes 2,2,2; edges 2,2,2
    """
    sampler = Sampler.of(space, method, labelling, metropolis, directed)
    bounds = Bounds(max_nodes, max_edges, min_edge_size, max_edge_size)
    question = Question.of(sampler, bounds, checks, engine, shortcuts, keep)
    run = Run(first, jobs, limit, time_limit, ledger, Shard.parse(shard), scheduler)
    return run.answer(question, progress)


def plan_sweep(
    space: str | Space,
    max_nodes: int,
    max_edges: int,
    *,
    directed: bool | None = None,
    min_edge_size: int = 1,
    max_edge_size: int | None = None,
    limit: int | None = None,
) -> Plan:
    """The size of a sweep from the census alone, as ``--dry-run`` prints it.

    >>> plan_sweep("H", 3, 2, min_edge_size=2, max_edge_size=2).census  # an edge, three paths
    4
    """
    bounds = Bounds(max_nodes, max_edges, min_edge_size, max_edge_size)
    return Plan.of(Space.parse(space, directed), bounds, limit, COUNTING_LIMIT)


@dataclass(frozen=True)
class Run:
    """How a question is to be answered. None of this changes a complete result."""

    first: bool = False
    jobs: int | None = None
    limit: int | None = None
    time_limit: float | None = None
    ledger: str | Path | None = None
    shard: Shard = field(default_factory=Shard)
    scheduler: Any = None

    def __post_init__(self) -> None:
        count_jobs(self.jobs)
        if self.time_limit is not None and not self.time_limit >= 0:
            raise InputError(f"--time-limit is {self.time_limit}. Give 0 or more seconds.")

    def answer(self, question: Question, progress: Progress | None = None) -> SweepResult:
        """Run the sweep, and build its counterexamples. Raises `SweepInterrupted` on Ctrl-C."""
        try:
            result = self.count(question, progress)
        except SweepInterrupted as stop:
            raise SweepInterrupted(_confirmed(stop.result, question.keep, _GRACE_SECONDS)) from None
        return _confirmed(result, min(1, question.keep) if self.first else question.keep)

    def count(self, question: Question, progress: Progress | None = None) -> SweepResult:
        """`answer`, with the biased sequences listed but their chains not built."""
        plan = Plan.of(question.sampler.space, question.bounds, self.limit)
        done: dict[Unit, Tally] = {}
        try:
            stopped = self._work(question, plan, done, progress)
        except KeyboardInterrupt:
            raise SweepInterrupted(SweepResult.of(question, plan, done, "interrupted")) from None
        return SweepResult.of(question, plan, done, stopped)

    def _work(
        self, question: Question, plan: Plan, done: dict[Unit, Tally], progress: Progress | None
    ) -> str:
        """Fill `done`. Returns the reason for any unit that is missing."""
        deadline = time.monotonic() + (float("inf") if self.time_limit is None else self.time_limit)
        with ExitStack() as stack:
            ledger, recorded = None, {}
            if self.ledger is not None:
                ledger = stack.enter_context(Ledger.open(self.ledger, (question, self.shard)))
                recorded = ledger.read(plan)
            execute = self._executor(question, stack)
            total = sum(unit.weight for unit in plan.units(self.shard))
            weight = sum(unit.weight for unit in recorded)
            for units in self._stages(plan):
                done.update((unit, recorded[unit]) for unit in units if unit in recorded)
                results = execute([unit for unit in units if unit not in recorded])
                for finished in stack.enter_context(closing(results)):
                    if finished:
                        done[finished[0]] = finished[1]
                        weight += finished[0].weight
                    if ledger:
                        if finished:
                            ledger.record(*finished)
                        ledger.commit_if_due()
                    if progress:
                        progress(weight, total)
                    if time.monotonic() >= deadline:
                        return "time-limit"
                if self.first and any(tally.biased for tally in done.values()):
                    return "first"
        return "shard"

    def _stages(self, plan: Plan) -> Iterator[list[Unit]]:
        """All units at once; or under `first` by nodes + edges, to meet the smallest first."""
        units = plan.units(self.shard)
        for _, stage in groupby(units, lambda u: self.first and u.cell.nodes + u.cell.edges):
            yield list(stage)

    def _executor(self, question: Question, stack: ExitStack) -> _Executor:
        if self.scheduler is not None:
            from verifier.search.cluster import connect, on_cluster

            return partial(on_cluster, stack.enter_context(connect(self.scheduler)), question)

        def work(unit: Unit, stop: Stop) -> Tally:
            return get_engine(question.engine).run_unit(question, unit, stop)

        jobs = count_jobs(self.jobs) if question.engine == "compiled" else 1  # Python holds the GIL
        return partial(on_threads, work, jobs=jobs)


def merge(ledgers: Iterable[str | Path]) -> SweepResult:
    """One result from the ledgers of one sweep. A unit that several of them hold counts once."""
    paths = list(ledgers)
    if not paths:
        raise InputError("There is nothing to merge. Name the ledgers of the shards.")
    with Ledger.open(paths[0]) as ledger:
        question, shards = ledger.question, ledger.shard.of
    plan = Plan.of(question.sampler.space, question.bounds, limit=COUNTING_LIMIT)
    done: dict[Unit, Tally] = {}
    for path in paths:
        with Ledger.open(path) as ledger:
            if ledger.question.to_json() != question.to_json():
                raise InputError(
                    f"The ledger {path} was made for another sweep than {paths[0]}: "
                    f"{differences(ledger.question.to_json(), question.to_json())}. Leave it out."
                )
            shards = max(shards, ledger.shard.of)
            for unit, tally in ledger.read(plan).items():
                if done.setdefault(unit, tally) != tally:
                    raise InputError(
                        f"The ledger {path} disagrees with an earlier one about a work unit. "
                        "Run their shards again into new ledgers."
                    )
    missing = sorted({i % shards for i, unit in enumerate(plan.units()) if unit not in done})
    result = SweepResult.of(question, plan, done, "shard")
    result = replace(result, missing_shards=tuple(str(Shard(i, shards)) for i in missing))
    return _confirmed(result, question.keep)


def _confirmed(result: SweepResult, count: int, seconds: float = float("inf")) -> SweepResult:
    """`result` with the chains of its `count` smallest counterexamples, as time allows."""
    deadline = time.monotonic() + seconds
    try:
        for index in range(min(count, len(result.total.smallest))):
            if time.monotonic() < deadline:
                examples = (*result.counterexamples, result.confirm(index))
                result = replace(result, counterexamples=examples)
    except KeyboardInterrupt:
        raise SweepInterrupted(result) from None
    return result
