"""The result of a sweep, put together from its units and checked against the census."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from verifier.errors import InternalError
from verifier.search.plan import Cell, Plan, Unit
from verifier.search.question import Question
from verifier.search.single import ChainResult, examine
from verifier.search.tally import Tally

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class CellResult:
    """What was found with exactly these many nodes and edges."""

    cell: Cell
    tally: Tally
    units_done: int

    @property
    def complete(self) -> bool:
        """Whether all its units are in."""
        return self.units_done == self.cell.parts

    @property
    def census_checked(self) -> bool:
        """Whether every state was counted, and so the count was compared with the census."""
        return self.complete and self.tally.labelled is not None

    def to_json(self) -> dict[str, Any]:
        """One entry of ``cells``."""
        return {
            "nodes": self.cell.nodes,
            "edges": self.cell.edges,
            "census": self.cell.census,
            "census_checked": self.census_checked,
            "complete": self.complete,
            "sequences": self.tally.sequences,
            "states": self.tally.states,
            "biased": self.tally.biased,
        }


@dataclass(frozen=True)
class SweepResult:
    """The answer to a `Question`, as far as it was reached."""

    question: Question
    cells: tuple[CellResult, ...]
    total: Tally
    counterexamples: tuple[ChainResult, ...] = ()
    """The chains of the smallest biased sequences, smallest first."""
    stopped: str | None = None
    """Why units are missing: ``first``, ``interrupted``, ``time-limit`` or ``shard``."""
    missing_shards: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, question: Question, plan: Plan, done: Mapping[Unit, Tally], stopped: str | None
    ) -> SweepResult:
        """Add up the units. Raises `InternalError` if a finished cell misses its census."""
        by_cell = defaultdict(list)
        for unit, tally in done.items():
            by_cell[unit.cell].append(tally)
        cells = tuple(
            CellResult(cell, Tally.total(by_cell[cell], question.keep), len(by_cell[cell]))
            for cell in plan.cells
        )
        for found in cells:
            if found.census_checked and found.tally.labelled != found.cell.census:
                raise InternalError(
                    f"The census failed for {found.cell.nodes} nodes and {found.cell.edges} edges: "
                    f"the sweep counted {found.tally.labelled:,} of {found.cell.census:,}."
                )
        total = Tally.total((found.tally for found in cells), question.keep)
        if total.fallbacks:
            _log.warning(
                "%s degree sequences did not fit the compiled engine's 64-bit integers; "
                "the reference engine decided them.",
                f"{total.fallbacks:,}",
            )
        complete = all(found.complete for found in cells)
        return cls(question, cells, total, stopped=None if complete else stopped)

    def confirm(self, index: int) -> ChainResult:
        """Build the chain of the `index`-th smallest biased sequence, which must fail afresh."""
        sequence = self.total.smallest[index]
        result = examine(self.question.sampler, sequence, self.question.engine, max_states=None)
        if result.verdict != "biased":
            raise InternalError(f"The sweep called {sequence} biased, but its chain is not.")
        return result

    @property
    def complete(self) -> bool:
        """Whether every sequence within the bounds was decided."""
        return all(found.complete for found in self.cells)

    @property
    def verdict(self) -> str:
        """``uniform``, ``biased`` or ``incomplete``. An incomplete sweep may have `biased` > 0."""
        if self.biased and (self.complete or self.stopped == "first"):
            return "biased"
        return "uniform" if self.complete else "incomplete"

    @property
    def sequences(self) -> int:
        """The number of degree sequences decided."""
        return self.total.sequences

    @property
    def states(self) -> int | None:
        """The number of their hypergraphs, or None if a shortcut skipped some."""
        return self.total.states

    @property
    def biased(self) -> int:
        """The number of sequences on which the sampler is not uniform."""
        return self.total.biased

    @property
    def failures(self) -> dict[str, int]:
        """For each check that was run, the number of sequences that fail it."""
        return dict(zip(self.question.checks, self.total.failures, strict=False))

    def to_json(self) -> dict[str, Any]:
        """What ``verify sweep --json`` prints."""
        return {
            "format": 1,
            **self.question.to_json(),
            "verdict": self.verdict,
            "complete": self.complete,
            "stopped": self.stopped,
            "missing_shards": list(self.missing_shards),
            "sequences": self.sequences,
            "states": self.states,
            "biased": self.biased,
            "failures": self.failures,
            "census_checked": all(found.census_checked for found in self.cells),
            "reference_fallbacks": self.total.fallbacks,
            "cells": [found.to_json() for found in self.cells],
            "counterexamples": [example.summary_json() for example in self.counterexamples],
        }
