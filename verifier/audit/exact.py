"""The exact audit: of one degree sequence, or of all of them within bounds."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from itertools import count, groupby
from typing import Any

from verifier.analyzers import analyze
from verifier.audit.findings import findings, uniform_for
from verifier.audit.replay import MAX_OUTCOMES, ReplayedMethod
from verifier.audit.subject import Fault, FaultFound, Step, StepRaisedError, Subject
from verifier.enumerator import candidate_sequences, hypergraphs, shapes
from verifier.errors import InputError, InternalError
from verifier.model import Bounds, Degrees, DegreeSequence, Hypergraph, Labelling, Space
from verifier.search.plan import Plan
from verifier.search.single import MAX_STATES, ChainResult, space_for
from verifier.search.sweep import Progress
from verifier.transitions import Sampler
from verifier.transitions.method import Law

ORDER = "each call is given the edges sorted, and the nodes within each side sorted"
_FEWEST_FURTHER_CALLS = 3_000
"""Beyond the matrix, calls are spent on looking for memory, and for dependence on order."""
_ROUNDING = 1e-12


@dataclass(frozen=True)
class AuditResult:
    """The function's exact chain on one degree sequence, or the call that went wrong."""

    sampler: Sampler
    degrees: DegreeSequence
    chain: ChainResult | None = None
    fault: Fault | None = None
    depends_on_order: bool = False
    """Whether another order of the same edges was seen to change the law of the result."""

    @property
    def verdict(self) -> str:
        """``uniform``, ``biased``, or ``empty`` if no hypergraph has these degrees."""
        return self.chain.verdict if self.chain else "biased"

    @property
    def findings(self) -> list[str]:
        """What is wrong, in sentences."""
        if self.fault:
            return [f"It {self.fault.what}."]
        return list(findings(self.chain)) if self.chain else []

    def to_json(self) -> dict[str, Any]:
        """The keys of ``verify chain --json``, null after a fault, and those of the audit."""
        unknown = (
            "hypergraphs transitions components strongly_connected regular aperiodic stationary"
        )
        return {
            "format": 1,
            **self.sampler.to_json(),
            **self.degrees.to_json(),
            **(self.chain.to_json() if self.chain else dict.fromkeys(unknown.split())),
            "verdict": self.verdict,
            "findings": self.findings,
            "fault": self.fault and self.fault.to_json(),
            "uniform_for": uniform_for(self.chain) if self.chain and self.chain.hypergraphs else [],
            "input_order": ORDER,
            "depends_on_order": self.depends_on_order,
        }


@dataclass(frozen=True)
class AuditSweepResult:
    """The audit of every sequence within bounds, smallest first, as far as the first wrong one."""

    sampler: Sampler
    bounds: Bounds
    sequences: int = 0
    states: int = 0
    skipped: int = 0
    """Sequences with one hypergraph, so nothing to sample, on which the function raised."""
    depends_on_order: bool = False
    counterexample: AuditResult | None = None

    @property
    def verdict(self) -> str:
        """``uniform`` or ``biased``."""
        return "biased" if self.counterexample else "uniform"

    def to_json(self) -> dict[str, Any]:
        """The totals, with the keys of the counterexample's own audit if there is one."""
        wrong = self.counterexample
        summary = wrong and (wrong.chain.summary_json() if wrong.chain else wrong.degrees.to_json())
        return {
            "format": 1,
            **(wrong.to_json() if wrong else self.sampler.to_json()),
            "verdict": self.verdict,
            "bounds": asdict(self.bounds),
            "sequences": self.sequences,
            "states": self.states,
            "skipped": self.skipped,
            "counterexamples": [summary] if summary else [],
            "input_order": ORDER,
            "depends_on_order": self.depends_on_order,
        }


def audit_exact(
    step: str | Step,
    space: str | Space,
    node_degrees: Degrees,
    edge_degrees: Degrees,
    *,
    labelling: str = "stub",
    directed: bool | None = None,
    max_states: int = MAX_STATES,
    max_outcomes: int = MAX_OUTCOMES,
    progress: Progress | None = None,
) -> AuditResult:
    """Run `step` on every state under every outcome of ``rng``, and analyze its exact chain.

    >>> audit_exact(lambda edges, rng: edges[1:], "H", "1,1", "1,1").findings
    ['It lost an edge: 2 went in and 1 came out.']
    """
    degrees = DegreeSequence.of(node_degrees, edge_degrees)
    space = space_for(space, directed, degrees.directed, "The degrees are")
    method = ReplayedMethod(Subject.of(step), max_outcomes)
    sampler = Sampler(space, method, Labelling.parse(labelling))
    states = sorted(hypergraphs(space, degrees, max_states))
    if not states:
        return _audit(sampler, method, degrees, states)
    if progress:
        done = count(1)
        method.on_state = lambda: progress(next(done), len(states))
    return method.guarded(states[0], lambda: _audit(sampler, method, degrees, states))


def audit_sweep(
    step: str | Step,
    space: str | Space,
    max_nodes: int,
    max_edges: int,
    *,
    labelling: str = "stub",
    directed: bool | None = None,
    min_edge_size: int = 1,
    max_edge_size: int | None = None,
    max_states: int = MAX_STATES,
    max_outcomes: int = MAX_OUTCOMES,
    limit: int | None = None,
    progress: Progress | None = None,
) -> AuditSweepResult:
    """Find the smallest degree sequence within bounds on which `step` is wrong."""
    space = Space.parse(space, directed)
    plan = Plan.of(space, Bounds(max_nodes, max_edges, min_edge_size, max_edge_size), limit)
    method = ReplayedMethod(Subject.of(step), max_outcomes)
    sampler = Sampler(space, method, Labelling.parse(labelling))
    _, [first, *_] = next(_smallest_first(plan, max_states))
    return method.guarded(first, lambda: _sweep(sampler, method, plan, max_states, progress))


def _sweep(
    sampler: Sampler, method: ReplayedMethod, plan: Plan, max_states: int, progress: Progress | None
) -> AuditSweepResult:
    result, labelled, raised = AuditSweepResult(sampler, plan.bounds), 0, None
    for degrees, states in _smallest_first(plan, max_states):
        labelled += len(states) * degrees.orders
        try:
            audited = _audit(sampler, method, degrees, states)
        except StepRaisedError as error:
            if len(states) > 1:
                raise
            result, raised = replace(result, skipped=result.skipped + 1), error
            continue
        result = replace(
            result,
            sequences=result.sequences + 1,
            states=result.states + len(states),
            depends_on_order=result.depends_on_order or audited.depends_on_order,
        )
        if audited.verdict == "biased":
            return replace(result, counterexample=audited)
        if progress:
            progress(labelled, plan.census)
    if raised and result.states == result.sequences:  # it was never seen to move
        raise raised
    if labelled != plan.census:
        raise InternalError(f"The census failed: the audit met {labelled:,} of {plan.census:,}.")
    return result


def _smallest_first(
    plan: Plan, max_states: int
) -> Iterator[tuple[DegreeSequence, list[Hypergraph]]]:
    for _, cells in groupby(plan.cells, lambda cell: cell.nodes + cell.edges):
        candidates = [
            sequence
            for cell in cells
            for shape in shapes(plan.space, plan.bounds, cell.nodes, cell.edges)
            for sequence in candidate_sequences(plan.space, shape, cell.nodes)
        ]
        for degrees in sorted(candidates, key=DegreeSequence.size_key):
            if states := sorted(hypergraphs(plan.space, degrees, max_states)):
                yield degrees, states


def _audit(
    sampler: Sampler, method: ReplayedMethod, degrees: DegreeSequence, states: list[Hypergraph]
) -> AuditResult:
    method.begin_sequence()
    calls_before = method.calls
    try:
        chain = sampler.chain(states)
        method.require_no_memory(sampler.space, min(50 * len(states), _FEWEST_FURTHER_CALLS))
        index = {state: x for x, state in enumerate(chain.states)}

        def usual(state: Hypergraph) -> Law:
            return {chain.states[y]: p for y, p in chain.rows[index[state]].items()}

        calls = max(_FEWEST_FURTHER_CALLS, (method.calls - calls_before) // 4)
        depends_on_order = method.depends_on_order(sampler.space, usual, calls)
    except FaultFound as found:
        return AuditResult(sampler, degrees, fault=found.fault)
    result = ChainResult(sampler, degrees, chain, analyze(chain), tuple(range(len(degrees.nodes))))
    is_irregular = result.analysis.failed == ("regularity",)
    if method.used_floats and is_irregular and (result.distance or 0) < _ROUNDING:
        raise InputError(
            f"No verdict: on {degrees}, {method.name} misses the target by less than "
            f"{_ROUNDING:g}, which the rounding of its floats explains. Use Fractions instead."
        )
    return AuditResult(sampler, degrees, result, depends_on_order=depends_on_order)
