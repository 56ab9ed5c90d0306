"""What `sample` and `mixing` share: checking the input, and running many walks."""

import logging
import secrets
from collections.abc import Callable, Iterator
from contextlib import closing
from math import ceil, log
from typing import TYPE_CHECKING, TypeVar

from verifier.claims.catalogue import UNIFORM_BY_THEOREM_1, known_counterexample
from verifier.claims.table import TABLE_METHODS
from verifier.errors import InputError
from verifier.model import NamedHypergraph, Space
from verifier.sampling.statistics import DegreeStatistics
from verifier.search.single import space_for
from verifier.transitions import Sampler
from verifier.workers import Stop, count_jobs, in_background, on_threads

if TYPE_CHECKING:
    from verifier.sampling.walker import Start, Walker

_Result = TypeVar("_Result")

_log = logging.getLogger(__name__)


def prepare(
    data: NamedHypergraph, space: str | Space, directed: bool | None
) -> tuple[NamedHypergraph, Space]:
    """The data and its space, which must hold it. With no edge, data fits either direction."""
    if not data.edges:
        parsed = Space.parse(space, directed)
        return NamedHypergraph(data.names, (), parsed.directed), parsed
    parsed = space_for(space, directed, data.directed, "The hypergraph is")
    data.require_inside(parsed)
    return data, parsed


def choose_seed(seed: int | None) -> int:
    """The seed given, or a fresh one."""
    require_at_least(0, seed=seed)
    return secrets.randbits(32) if seed is None else seed


def require_at_least(least: int, **counts: int | None) -> None:
    """Raise `InputError` for a count that is given and out of range."""
    for name, count in counts.items():
        if count is not None and (count < least or (name != "seed" and count >= 2**62)):
            bound = f"at least {least}" if count < least else "below 2^62"
            raise InputError(f"--{name} is {count}. It must be {bound}.")


def default_steps(drawn: DegreeStatistics) -> int:
    """30 times the paper's prediction, and enough to draw every node or edge many times.

    The paper's fit is nearly ten times too low on one of its own data sets.
    """
    every_one = 10 * drawn.count * log(max(drawn.count, 1))
    return ceil(max(1000, 30 * (drawn.predicted_mixing_time or 0), every_one))


def warn_if_biased(sampler: Sampler) -> None:
    """Log a warning, with a safe choice, if the table has a counterexample for this sampler."""
    space = sampler.space
    if (example := known_counterexample(space, sampler.method.name)) is None:
        return
    wider = (s for s in UNIFORM_BY_THEOREM_1 if s.directed == space.directed)
    safe = next(s for s in wider if s.degenerate == space.degenerate)
    clean = [name for name in TABLE_METHODS if not known_counterexample(space, name)]
    _log.warning(
        "Warning: %s is biased in the %s on some degree sequences, such as nodes %s; edges %s. "
        "Yours may not be one. A safe choice is --space %s --method hypertrade, which is proved "
        "uniform.%s",
        *(sampler.method.name, space, example.nodes, example.edges, safe.name),
        f" In this space, no counterexample is known for {' or '.join(clean)}." * bool(clean),
    )


def begin(data: NamedHypergraph, sampler: Sampler) -> "Start":
    """Pack the data. This may have to compile the kernels."""
    from verifier.sampling.walker import Start

    start = Start(data, sampler)
    in_background(lambda _: start.walk)
    return start


def each_run(
    start: "Start",
    seed: int,
    runs: range,
    jobs: int | None,
    work: Callable[["Walker", Stop], _Result],
) -> Iterator[tuple[int, _Result] | None]:
    """Do `work` on a fresh walker for each run. Yields like `on_threads`."""
    from verifier.sampling.walker import Walker

    threads = min(count_jobs(jobs), len(runs))
    results = on_threads(lambda run, stop: work(Walker(start, seed, run), stop), runs, threads)
    with closing(results):
        yield from results
