"""Random hypergraphs with the degrees of a given one."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from verifier.errors import InputError, LimitError
from verifier.formats import Source, load
from verifier.formats.files import write_files
from verifier.formats.writing import SUFFIXES, as_text, format_for
from verifier.model import NamedHypergraph, Space
from verifier.sampling import runs
from verifier.sampling.statistics import DegreeStatistics
from verifier.search.engines import compiled_covers
from verifier.search.sweep import Progress
from verifier.transitions import Method, Sampler
from verifier.workers import Stop

if TYPE_CHECKING:
    from verifier.sampling.walker import Start, Walker

MAX_HELD = 2 * 10**9
"""Incidences in all the samples together; each sample counts 100 more for its own upkeep."""
_STEPS_PER_UPDATE = 100_000
_LOW_ACCEPTANCE = 0.05

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class SampleResult:
    """The samples, and how they were drawn. Iterating builds one at a time, to save memory."""

    sampler: Sampler
    steps: int
    seed: int
    acceptance: float
    """The share of steps that were not rejected."""
    _start: Start = field(repr=False)
    _packed: list[Any] = field(repr=False)

    def __len__(self) -> int:
        return len(self._packed)

    def __iter__(self) -> Iterator[NamedHypergraph]:
        return map(self._start.unpack, self._packed)

    @cached_property
    def samples(self) -> tuple[NamedHypergraph, ...]:
        """All of them."""
        return tuple(self)

    def write(self, path: str | os.PathLike[str], *, format: str | None = None) -> list[Path]:
        """Write the samples, all or none, to the files that `output_paths` names."""
        paths = output_paths(path, len(self), format)
        format = format_for(paths[0], format)
        return write_files(zip(paths, (as_text(data, format) for data in self), strict=True))

    def to_json(self) -> dict[str, Any]:
        """What ``verify sample --json`` prints."""
        return {
            "format": 1,
            **self.sampler.to_json(),
            "steps": self.steps,
            "seed": self.seed,
            "acceptance": self.acceptance,
            "isolated_nodes": self._start.data.isolated,
            "samples": [data.to_json() for data in self],
        }


def output_paths(given: str | os.PathLike[str], count: int, format: str | None) -> list[Path]:
    """One sample goes to the path; several to numbered files beside it, or in it if a folder."""
    path = Path(given)
    if (
        os.path.isdir(path)
        or os.fspath(given).endswith(("/", os.sep))
        or (count > 1 and not path.suffix)
    ):
        path /= "sample" + SUFFIXES[format_for(Path(), format)]
    elif count == 1:
        return [path]
    return [path.with_stem(f"{path.stem}-{i + 1:0{len(str(count))}}") for i in range(count)]


def sample(
    hypergraph: Source,
    space: str | Space,
    *,
    method: str | Method = "hypertrade",
    labelling: str = "stub",
    metropolis: bool = False,
    directed: bool | None = None,
    steps: int | None = None,
    samples: int = 1,
    seed: int | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> SampleResult:
    """Randomize a hypergraph, keeping its degrees. Each sample is its own run from the input.

    >>> [drawn] = sample([["a", "b"], ["c", "d"]], "H_m", seed=1)
    >>> sorted(node for edge in drawn.to_json() for node in edge)
    ['a', 'b', 'c', 'd']
    """
    runs.require_at_least(0, steps=steps)
    runs.require_at_least(1, samples=samples)
    data, space = runs.prepare(load(hypergraph), space, directed)
    sampler, seed = Sampler.of(space, method, labelling, metropolis), runs.choose_seed(seed)
    if not compiled_covers(sampler.method):
        raise InputError(
            f"Real data cannot be sampled with {sampler.method.name}. "
            "Choose hypertrade, shuffle, or a k-fold form such as 3-shuffle."
        )
    if not sampler.uniform_if_connected:
        raise InputError(
            f"In the {space}, {sampler.method.name} keeps the stub weights, and not those of the "
            f"{sampler.labelling} labelling. Add --metropolis."
        )
    if samples * (100 + sum(len(side) for edge in data.edges for side in edge)) > MAX_HELD:
        raise LimitError(
            f"{samples:,} samples of this size are past the limit of {MAX_HELD:,} incidences held "
            "at once. Lower --samples, and repeat the command with other seeds."
        )
    runs.warn_if_biased(sampler)
    if steps is None:
        degrees = getattr(data.hypergraph.degrees, sampler.method.acts_on)
        steps = runs.default_steps(DegreeStatistics.of(degrees))
    length, taken = steps, [0]

    def run(walker: Walker, stop: Stop) -> tuple[Any, int]:
        for done in range(0, length, _STEPS_PER_UPDATE):
            walker.advance(min(_STEPS_PER_UPDATE, length - done), stop)
            taken[0] += min(_STEPS_PER_UPDATE, length - done)
        return walker.node_at(), walker.accepted

    start = runs.begin(data, sampler)
    finished: dict[int, tuple[Any, int]] = {}
    for result in runs.each_run(start, seed, range(samples), jobs, run):
        finished.update([result] if result else [])
        if progress:
            progress(taken[0], steps * samples)
    acceptance = sum(kept for _, kept in finished.values()) / (steps * samples) if steps else 1.0
    if acceptance < _LOW_ACCEPTANCE:
        _log.warning(
            "Only %.2g%% of the moves were accepted, so the samples may stay close to the input. "
            "Raise --steps, or try another method.",
            100 * acceptance,
        )
    packed = [finished[number][0] for number in range(samples)]
    return SampleResult(sampler, steps, seed, acceptance, start, packed)
