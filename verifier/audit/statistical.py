"""The black-box audit: independent runs, and a test of their ends against the exact target."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import sqrt
from typing import Any

from verifier.audit.subject import Edges, Fault, FaultFound, Step, Subject, as_given
from verifier.enumerator import hypergraphs
from verifier.errors import InputError
from verifier.model import Degrees, DegreeSequence, Hypergraph, Labelling, Space
from verifier.sampling.runs import choose_seed, require_at_least
from verifier.search.single import MAX_STATES, no_realization, space_for
from verifier.search.sweep import Progress

ALPHA = 0.001
POWER = 0.8
_LARGE_COUNT = 20
"""With every expected count this large the χ² law is used; otherwise the test is simulated."""
_MOST_REDRAWS = 10_000


@dataclass(frozen=True)
class SampledAuditResult:
    """Where the runs ended, and how well that fits the target."""

    name: str
    space: Space
    labelling: Labelling
    degrees: DegreeSequence
    hypergraphs: tuple[Hypergraph, ...]
    target: tuple[Fraction, ...]
    counts: tuple[int, ...]
    steps: int
    seed: int
    alpha: float
    p_value: float
    fault: Fault | None = None

    @property
    def verdict(self) -> str:
        """``biased`` or ``consistent``. Sampling can never show that a function is uniform."""
        return "biased" if self.p_value <= self.alpha else "consistent"

    @property
    def detectable_bias(self) -> float | None:
        """The total variation distance from which any bias is found with chance about `POWER`.

        A distance δ has χ² divergence at least 4δ², and the statistic is about noncentral χ².
        """
        from scipy import optimize, stats

        freedom, runs = len(self.target) - 1, sum(self.counts)
        if self.fault or not freedom:
            return None
        critical = stats.chi2.isf(self.alpha, freedom)

        def shortfall(shift: float) -> float:
            return POWER - float(stats.ncx2.sf(critical, freedom, shift))

        return min(1.0, sqrt(optimize.brentq(shortfall, 1e-9, 10 * critical + 100) / runs) / 2)

    def to_json(self) -> dict[str, Any]:
        """What ``verify audit --samples --json`` prints."""
        return {
            "format": 1,
            "space": self.space.name,
            "directed": self.space.directed,
            "method": self.name,
            "labelling": self.labelling.value,
            **self.degrees.to_json(),
            **{k: getattr(self, k) for k in ("verdict", "p_value", "alpha", "detectable_bias")},
            "samples": sum(self.counts),
            "steps": self.steps,
            "seed": self.seed,
            "hypergraphs": [state.to_json() for state in self.hypergraphs],
            "target": [str(p) for p in self.target],
            "counts": list(self.counts),
            "fault": self.fault and self.fault.to_json(),
        }


def audit_samples(
    step: str | Step,
    space: str | Space,
    node_degrees: Degrees,
    edge_degrees: Degrees,
    samples: int,
    *,
    labelling: str = "stub",
    directed: bool | None = None,
    steps: int | None = None,
    seed: int | None = None,
    alpha: float = ALPHA,
    max_states: int = MAX_STATES,
    progress: Progress | None = None,
) -> SampledAuditResult:
    """Run `step` from the first hypergraph, on its own output, and test where the runs end."""
    require_at_least(1, samples=samples, steps=steps)
    if not 1e-5 <= alpha <= 0.5:
        raise InputError(f"--alpha is {alpha}. It must be from 0.00001 to 0.5.")
    degrees = DegreeSequence.of(node_degrees, edge_degrees)
    space = space_for(space, directed, degrees.directed, "The degrees are")
    subject, aim, seed = Subject.of(step), Labelling.parse(labelling), choose_seed(seed)
    states = tuple(sorted(hypergraphs(space, degrees, max_states)))
    if not states:
        raise no_realization(space, degrees)
    steps = steps or max(100, 10 * degrees.stubs)
    target, counts, fault = aim.distribution(states), [0] * len(states), None
    index = {as_given(state): x for x, state in enumerate(states)}
    try:
        for run in range(samples):
            counts[_run(subject, space, states[0], index, steps, f"{seed}/{run}")] += 1
            if progress:
                progress(run + 1, samples)
    except FaultFound as found:
        fault = found.fault
    p_value = 0.0 if fault else goodness_of_fit(counts, target, seed, alpha)
    asked = subject.name, space, aim, degrees, states, target
    return SampledAuditResult(*asked, tuple(counts), steps, seed, alpha, p_value, fault)


def goodness_of_fit(
    counts: Sequence[int], target: Sequence[Fraction], seed: int, alpha: float = ALPHA
) -> float:
    """The p-value of Pearson's statistic. With small counts, from a simulation of the target."""
    import numpy as np
    from scipy import stats

    runs, law = sum(counts), np.array(target, dtype=float)
    if len(counts) == 1:
        return 1.0
    if runs * law.min() >= _LARGE_COUNT:
        return float(stats.chisquare(counts, runs * law).pvalue)
    rng = np.random.default_rng(seed)

    def draw(size: Any) -> Any:
        return rng.multinomial(runs, law, size[:-1])

    def pearson(seen: Any, axis: int) -> Any:
        return ((seen - runs * law) ** 2 / (runs * law)).sum(axis)

    simulated = stats.monte_carlo_test(
        np.array(counts),
        draw,
        pearson,
        n_resamples=round(10 / alpha) - 1,
        batch=max(1, 10**6 // len(counts)),
        alternative="greater",
        vectorized=True,
    )
    return float(simulated.pvalue)


def _run(
    subject: Subject,
    space: Space,
    start: Hypergraph,
    index: dict[Edges, int],
    steps: int,
    seed: str,
) -> int:
    """The index of the state in which one run ends."""
    rng, edges, state = random.Random(seed), as_given(start), 0
    for number in range(1, steps + 1):
        attempts = (subject.call(edges, rng) for _ in range(_MOST_REDRAWS))
        returned = next((result for result in attempts if result is not None), None)
        if returned is None:
            raise InputError(
                f"No verdict: {subject.name} asked to redraw {_MOST_REDRAWS:,} times in a row on "
                f"{list(edges)}. Return the edges unchanged when there is no move."
            )
        following = subject.freeze(returned, space.directed)
        in_order = subject.sort(following, space.directed)
        try:
            state = index[in_order]
        except (KeyError, TypeError):
            what = str(subject.read(in_order, start, space))
            choices = [f"step {number} of a run with random.Random({seed!r})"]
            raise FaultFound(Fault(what, tuple(edges), in_order, choices)) from None
        edges = following
    return state
