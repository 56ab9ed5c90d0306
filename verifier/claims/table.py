"""Every space against every method: what the paper says, beside what a search finds."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from verifier.claims.catalogue import BIASED_BY_THEOREM_3, UNIFORM_BY_THEOREM_1
from verifier.errors import InternalError
from verifier.model import SPACES, Bounds, DegreeSequence, Space
from verifier.search.explore import Exploration, search
from verifier.search.question import Question
from verifier.search.result import SweepResult
from verifier.search.shifted import lift, search_shifted
from verifier.search.single import ChainResult, examine
from verifier.search.sweep import Progress, Run
from verifier.transitions import Sampler

TABLE_METHODS = ("hypertrade", "shuffle", "3-hypertrade", "3-shuffle")

SHIFTED_RANGE = Bounds(7, 14)
LAST_RANGE = Bounds(4, 6)
"""Searched where a lift shows that there is a counterexample, and no other range holds one."""
_EVERY = 10**9


def usual_ranges(space: Space) -> tuple[Bounds, ...]:
    """The ranges in which every method is searched."""
    if not space.directed:
        return (Bounds(5, 8),) if space.degenerate else (Bounds(5, 8), Bounds(7, 6))
    return (
        (Bounds(4, 4, 1, 2), Bounds(3, 3, 1, 3))
        if space.degenerate
        else (Bounds(3, 6), Bounds(4, 4))
    )


def further_ranges(space: Space) -> tuple[Bounds, ...]:
    """The ranges that are added when those hold no counterexample and no theorem applies."""
    return (
        (Bounds(4, 5), Bounds(5, 4), Bounds(3, 8))
        if space.directed and not space.degenerate
        else ()
    )


def paper_says(space: Space, method: str) -> str:
    """The paper's position on one cell."""
    if method == "hypertrade":
        if space in UNIFORM_BY_THEOREM_1:
            return "uniform (theorem 1)"
        return "biased (theorem 3)" if space in BIASED_BY_THEOREM_3 else "open; conjectured uniform"
    if method == "3-hypertrade":
        return "conjectured uniform"
    if method == "shuffle" and space.directed:
        if space in UNIFORM_BY_THEOREM_1:
            return "uniform (cited)"
        if space in BIASED_BY_THEOREM_3:
            return "biased (cited)" if space.self_loops else "biased (theorem 4)"
        if space.forbids_loops:
            return "biased (triangle lemma)"
    return "not stated"


@dataclass(frozen=True)
class TableCell:
    """One space and one method."""

    sampler: Sampler
    sweeps: tuple[SweepResult, ...]
    counterexample: ChainResult | None = None
    found_by: str | None = None
    """``sweep``, and then it is the smallest in `sweeps`; or ``shifted``, or ``lift``."""
    lifted: Exploration | None = None
    """The undirected cell's counterexample with a common head, certified afresh."""

    @property
    def paper(self) -> str:
        """What the paper says."""
        return paper_says(self.sampler.space, self.sampler.method.name)

    @property
    def contradicts_a_theorem(self) -> bool:
        """Whether the search went against something that the paper proves or cites."""
        return self.paper.startswith("uniform" if self.counterexample else "biased")

    @property
    def ranges(self) -> tuple[Bounds, ...]:
        """The ranges that were searched exhaustively."""
        return tuple(result.question.bounds for result in self.sweeps)

    def to_json(self) -> dict[str, Any]:
        """One entry of ``cells``."""
        return {
            **self.sampler.to_json(),
            "paper": self.paper,
            "found": "biased" if self.counterexample else "no counterexample",
            "found_by": self.found_by,
            "checks": ["connectivity"],
            "ranges": [
                {**asdict(r.question.bounds), "sequences": r.sequences, "biased": r.biased}
                for r in self.sweeps
            ],
            "counterexample": self.counterexample and self.counterexample.summary_json(),
            "lifted_certificate": self.lifted and self.lifted.certificate,
        }


@dataclass(frozen=True)
class Disagreement:
    """The smallest sequence in `ranges` on which one method is biased and the other uniform."""

    space: Space
    biased: str
    uniform: str
    ranges: tuple[Bounds, ...]
    example: ChainResult | None
    """The biased method's chain, or None if there is no such sequence in range."""

    def to_json(self) -> dict[str, Any]:
        """One entry of ``disagreements``."""
        return {
            "space": self.space.name,
            "directed": self.space.directed,
            "biased": self.biased,
            "uniform": self.uniform,
            "ranges": [asdict(bounds) for bounds in self.ranges],
            "counterexample": self.example and self.example.summary_json(),
        }


@dataclass(frozen=True)
class TableResult:
    """The cells, space by space, and where hypertrades and shuffles disagree."""

    cells: tuple[TableCell, ...]
    disagreements: tuple[Disagreement, ...]

    def cell(self, space: Space, method: str) -> TableCell:
        """One cell."""
        return next(c for c in self.cells if c.sampler == Sampler.of(space, method))

    @property
    def passed(self) -> bool:
        """Whether no cell contradicts a theorem. Refuting a conjecture is no failure."""
        return not any(cell.contradicts_a_theorem for cell in self.cells)

    def to_json(self) -> dict[str, Any]:
        """What ``verify table --json`` prints."""
        return {
            "format": 1,
            "passed": self.passed,
            "cells": [cell.to_json() for cell in self.cells],
            "disagreements": [found.to_json() for found in self.disagreements],
        }


def table(
    spaces: Iterable[Space] = SPACES, *, jobs: int | None = None, progress: Progress | None = None
) -> TableResult:
    """Search each space under hypertrades, shuffles and their 3-fold forms."""
    run, chosen = Run(jobs=jobs), list(spaces)
    cells: dict[tuple[Space, str], TableCell] = {}
    disagreements = []
    for space in chosen:
        for method in TABLE_METHODS:
            undirected = cells.get((Space(False, False, space.degenerate, space.multi), method))
            cells[space, method] = _search_cell(run, Sampler.of(space, method), undirected)
            if progress:
                progress(len(cells), len(chosen) * len(TABLE_METHODS))
        for biased, uniform in (TABLE_METHODS[:2], TABLE_METHODS[1::-1]):
            disagreements.append(_disagreement(cells, space, biased, uniform))
    return TableResult(tuple(cells.values()), tuple(disagreements))


def _sweep(run: Run, sampler: Sampler, bounds: Bounds) -> SweepResult:
    return run.count(Question.of(sampler, bounds, "connectivity", keep=_EVERY))


def _biased_in(sweeps: Iterable[SweepResult]) -> set[DegreeSequence]:
    return {sequence for result in sweeps for sequence in result.total.smallest}


def _expect(verdict: str, sampler: Sampler, degrees: DegreeSequence) -> ChainResult:
    result = examine(sampler, degrees, max_states=None)
    if result.verdict != verdict:
        raise InternalError(f"A search called {degrees} {verdict} under {sampler}, but it is not.")
    return result


def _search_cell(run: Run, sampler: Sampler, undirected: TableCell | None) -> TableCell:
    space = sampler.space
    sweeps = [_sweep(run, sampler, bounds) for bounds in usual_ranges(space)]
    if not _biased_in(sweeps) and space not in UNIFORM_BY_THEOREM_1:
        sweeps += [_sweep(run, sampler, bounds) for bounds in further_ranges(space)]
    lifted = None
    if undirected and undirected.counterexample:
        lifted = lift(_as_pair(undirected.counterexample), space)
        if not _biased_in(sweeps):
            sweeps.append(_sweep(run, sampler, LAST_RANGE))
    cell = TableCell(sampler, tuple(sweeps), lifted=lifted)
    if biased := _biased_in(sweeps):
        found_by, degrees = "sweep", min(biased, key=DegreeSequence.size_key)
    elif cell.lifted and cell.lifted.reachable is False:
        found_by, degrees = "lift", cell.lifted.states[0].degrees
    elif space == Space() and (frozen := _search_frozen(sampler)):
        found_by, degrees = "shifted", frozen.states[0].degrees
    else:
        return cell
    return replace(cell, counterexample=_expect("biased", sampler, degrees), found_by=found_by)


def _search_frozen(sampler: Sampler) -> Exploration | None:
    nodes, edges = SHIFTED_RANGE.max_nodes, SHIFTED_RANGE.max_edges
    return search_shifted(nodes, range(1, nodes), edges, method=sampler.method)


def _as_pair(result: ChainResult) -> Exploration:
    closed = min(result.analysis.closed, key=len)
    outside = next(h for x, h in enumerate(result.hypergraphs) if x not in closed)
    return search(result.sampler, result.hypergraphs[closed[0]], outside)


def _disagreement(
    cells: Mapping[tuple[Space, str], TableCell], space: Space, biased: str, uniform: str
) -> Disagreement:
    first, second = cells[space, biased], cells[space, uniform]
    candidates = _biased_in(first.sweeps) - _biased_in(second.sweeps)
    # The first cell may have been searched further than the second, so each candidate is tried.
    for degrees in sorted(candidates, key=DegreeSequence.size_key):
        if examine(second.sampler, degrees, max_states=None).verdict == "uniform":
            example = _expect("biased", first.sampler, degrees)
            return Disagreement(space, biased, uniform, first.ranges, example)
    return Disagreement(space, biased, uniform, first.ranges, None)
