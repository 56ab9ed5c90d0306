"""How fast hypertrades and shuffles forget the hypergraph that they start from.

The perturbation degree is Σ |m_e(v) − m⁰_e(v)| over twice the number of stubs, with each edge
compared with the one that it started as.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from math import sqrt
from typing import TYPE_CHECKING, Any

from verifier.formats import Source, load
from verifier.model import Space
from verifier.sampling import runs as running
from verifier.sampling.curves import Curve
from verifier.sampling.statistics import Description, describe
from verifier.search.sweep import Progress
from verifier.transitions import Sampler
from verifier.workers import Stop

if TYPE_CHECKING:
    from verifier.sampling.walker import Start, Walker

METHODS = ("hypertrade", "shuffle")
MEASUREMENTS = 300
"""The most points on a curve."""
_MULTIPLES_OF_PREDICTION = (5, 20, 80)
"""The lengths that are tried in turn, until the curve levels in the first third of the run."""


@dataclass(frozen=True)
class MixingResult:
    """The two methods' curves on one hypergraph."""

    space: Space
    description: Description
    runs: int
    seed: int
    curves: Mapping[str, Curve]

    def to_json(self) -> dict[str, Any]:
        """What ``verify mixing --json`` prints."""
        header = {"format": 1, "space": self.space.name, "directed": self.space.directed}
        curves = {method: curve.to_json() for method, curve in self.curves.items()}
        return {**header, "runs": self.runs, "seed": self.seed, **curves}


def mixing(
    hypergraph: Source,
    space: str | Space,
    *,
    directed: bool | None = None,
    runs: int | None = None,
    steps: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> MixingResult:
    """Measure the perturbation degree under both methods, and estimate their mixing times.

    By default small data gets more runs, and each method as many steps as its curve needs.
    """
    running.require_at_least(1, runs=runs, steps=steps)
    data, space = running.prepare(load(hypergraph), space, directed)
    description, seed = describe(data), running.choose_seed(seed)
    stubs = max(description.incidences, 1)
    runs = runs or max(10, min(4000, 10**6 // stubs))
    curves = {}
    for index, method in enumerate(METHODS):
        sampler = Sampler.of(space, method)
        running.warn_if_biased(sampler)
        start = running.begin(data, sampler)
        predicted = max(30, description.drawn_by(method).predicted_mixing_time or 0)
        numbers = range(index * runs, (index + 1) * runs)
        for length in [steps] if steps else [n * predicted for n in _MULTIPLES_OF_PREDICTION]:
            curves[method] = _measure(start, stubs, length, seed, numbers, jobs, progress)
            if 3 * curves[method].settles_at <= length:
                break
    limit = max((curve.plateau for curve in curves.values() if curve.has_levelled), default=None)
    read = {method: curve.read(limit) for method, curve in curves.items()}
    return MixingResult(space, description, runs, seed, read)


def _measure(
    start: Start,
    stubs: int,
    length: int,
    seed: int,
    numbers: range,
    jobs: int | None,
    progress: Progress | None,
) -> Curve:
    marks = sorted({length * i // MEASUREMENTS for i in range(MEASUREMENTS + 1)})

    def run(walker: Walker, stop: Stop) -> list[int]:
        return walker.distances([b - a for a, b in pairwise([0, *marks])], stop)

    # The sums are integers, so the order in which the runs finish cannot show in the result.
    sums, squares, done = [0] * len(marks), [0] * len(marks), 0
    for result in running.each_run(start, seed, numbers, jobs, run):
        if result:
            done += 1
            for i, distance in enumerate(result[1]):
                sums[i] += distance
                squares[i] += distance * distance
        if progress:
            progress(done, len(numbers))
    scale = 2 * stubs * done
    deviation = (sqrt(done * q - s * s) / scale for s, q in zip(sums, squares, strict=True))
    return Curve(tuple(marks), tuple(total / scale for total in sums), tuple(deviation))
