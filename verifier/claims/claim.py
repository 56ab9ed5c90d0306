"""A claim, and the two kinds of evidence that bear on one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from verifier.analyzers import CHECKS
from verifier.model import Bounds, DegreeSequence
from verifier.model.bounds import counted
from verifier.search.question import Question
from verifier.search.result import SweepResult
from verifier.search.single import examine
from verifier.search.sweep import Run
from verifier.transitions import Sampler


class Observation(NamedTuple):
    """What one piece of evidence showed."""

    sampler: Sampler
    where: str
    expected: str
    found: str
    as_expected: bool

    def to_json(self) -> dict[str, Any]:
        """One entry of a claim's ``evidence``."""
        return {**self.sampler.to_json(), **{k: getattr(self, k) for k in self._fields[1:]}}


@dataclass(frozen=True)
class Example:
    """One degree sequence, and exactly the checks that its chain should fail."""

    space: str
    method: str
    nodes: str
    edges: str
    fails: tuple[str, ...] = ("connectivity",)
    states: int | None = None
    """The number of hypergraphs, where the paper gives it."""

    def observe(self) -> Observation:
        """Build the chain on the reference engine."""
        degrees = DegreeSequence.of(self.nodes, self.edges)
        sampler = Sampler.of(self.space, self.method, directed=degrees.directed)
        result = examine(sampler, degrees, "reference")
        failed, states = result.analysis.failed, len(result.chain)
        found = f"{_failing(failed)}, on {counted(states, 'hypergraph')}"
        holds = failed == self.fails and states > 0 and self.states in (None, states)
        return Observation(sampler, str(degrees), _failing(self.fails), found, holds)


@dataclass(frozen=True)
class Range:
    """A sweep in which no sequence should fail these checks."""

    sampler: Sampler
    bounds: Bounds
    checks: tuple[str, ...] = CHECKS
    engine: str = "compiled"

    @property
    def question(self) -> Question:
        """All three checks are run, so that claims can share the sweep."""
        return Question.of(self.sampler, self.bounds, engine=self.engine, keep=1)

    def observe(self, swept: dict[Question, SweepResult]) -> Observation:
        """Run the sweep, unless `swept` has it already."""
        if self.question not in swept:
            swept[self.question] = Run().count(self.question)
        result = swept[self.question]
        failing = {check: n for check, n in result.failures.items() if n and check in self.checks}
        found = ", ".join(f"{n:,} fail {check}" for check, n in failing.items()) or "none fails"
        where = str(self.question.bounds) + " (reference engine)" * (self.engine == "reference")
        found = f"{counted(result.sequences, 'sequence')}, {found}"
        return Observation(self.sampler, where, "none fails", found, not failing)


@dataclass(frozen=True)
class Claim:
    """A statement, and the evidence on which it is checked."""

    name: str
    statement: str
    evidence: tuple[Example, ...] | tuple[Range, ...]
    is_false: bool = False
    """Whether the evidence is expected to refute the statement."""

    @property
    def expected(self) -> str:
        """What the evidence should amount to. A clean search is never called a proof."""
        if isinstance(self.evidence[0], Range):
            return "no counterexample up to these bounds"
        these = "this example" if len(self.evidence) == 1 else "these examples"
        return f"{'refuted' if self.is_false else 'proved'} by {these}"

    def check(self, swept: dict[Question, SweepResult]) -> ClaimResult:
        """Gather the evidence."""
        seen = (e.observe(swept) if isinstance(e, Range) else e.observe() for e in self.evidence)
        return ClaimResult(self, tuple(seen))


@dataclass(frozen=True)
class ClaimResult:
    """A claim with what was observed."""

    claim: Claim
    observations: tuple[Observation, ...]

    @property
    def passed(self) -> bool:
        """Whether all the evidence came out as expected."""
        return all(seen.as_expected for seen in self.observations)

    @property
    def outcome(self) -> str:
        """The expected result, or ``FAILED``."""
        return self.claim.expected if self.passed else "FAILED"

    def to_json(self) -> dict[str, Any]:
        """One entry of ``claims``."""
        return {
            "name": self.claim.name,
            "statement": self.claim.statement,
            "expected": self.claim.expected,
            "outcome": self.outcome,
            "passed": self.passed,
            "evidence": [seen.to_json() for seen in self.observations],
        }


def _failing(checks: tuple[str, ...]) -> str:
    return "fails " + " and ".join(checks) if checks else "uniform"
