"""The sampler under question: a method in a space, judged against a labelling."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from verifier.errors import InternalError, LimitError
from verifier.model import Hypergraph, Labelling, Space
from verifier.transitions.chain import Chain
from verifier.transitions.method import Law, Method, Proposal
from verifier.transitions.registry import get_method


@dataclass(frozen=True)
class Sampler:
    """Everything that fixes the transition probabilities and their target.

    >>> triangle = Hypergraph.of([([0], [1]), ([1], [2]), ([2], [0])])
    >>> Sampler.of("H", directed=True).step(triangle)[triangle]
    Fraction(3, 4)
    """

    space: Space
    method: Method
    labelling: Labelling = Labelling.STUB
    metropolis: bool = False

    @classmethod
    def of(
        cls,
        space: str | Space,
        method: str | Method = "hypertrade",
        labelling: str = "stub",
        metropolis: bool = False,
        directed: bool | None = None,
    ) -> Sampler:
        """Build from names. Raises `InputError` for one that is unknown."""
        parsed = Space.parse(space, directed)
        return cls(parsed, get_method(method), Labelling.parse(labelling), metropolis)

    @property
    def uniform_if_connected(self) -> bool:
        """Whether regularity and aperiodicity hold by proof, for every degree sequence."""
        own = self.method.own_labelling
        on_target = self.metropolis or own.agrees_with(self.labelling, self.space)
        return on_target and self.method.is_reversible(self.space)

    def step(self, state: Hypergraph, max_states: int | None = None) -> Law:
        """The exact law of the state after one step.

        With `max_states`, raises `LimitError` if the step has a vast number of outcomes.
        """
        proposals = self.method.proposals(state, self.space)
        if max_states is not None:
            proposals = _at_most(max_states, state, proposals)
        law = self.method.settle(state, self.space, proposals)
        if not self.metropolis:
            return law
        accepted = {
            y: p * min(Fraction(1), self._preference(y) / self._preference(state))
            for y, p in law.items()
        }
        refused = sum(law.values()) - sum(accepted.values())
        if refused:
            accepted[state] = accepted.get(state, Fraction()) + refused
        return accepted

    def chain(self, states: Iterable[Hypergraph], max_states: int | None = None) -> Chain:
        """The exact chain on `states`, which no move may leave."""
        ordered = tuple(sorted(states))
        index = {state: i for i, state in enumerate(ordered)}
        rows = []
        for state in ordered:
            law = self.step(state, max_states)
            if not law.keys() <= index.keys():
                raise InternalError(f"A {self.method.name} from {state} leaves the listed states.")
            rows.append(dict(sorted((index[result], p) for result, p in law.items())))
        return Chain(ordered, tuple(rows), self.labelling)

    def to_json(self) -> dict[str, Any]:
        """The keys with which every JSON result names its sampler."""
        return {
            "space": self.space.name,
            "directed": self.space.directed,
            "method": self.method.name,
            "labelling": self.labelling.value,
            "metropolis": self.metropolis,
        }

    def _preference(self, state: Hypergraph) -> Fraction:
        return self.labelling.weight(state) / self.method.own_labelling.weight(state)

    def __str__(self) -> str:
        acceptance = " with Metropolis acceptance" if self.metropolis else ""
        return f"{self.method.name}{acceptance} in {self.space}, {self.labelling} labelling"


def _at_most(
    max_states: int, state: Hypergraph, proposals: Iterator[Proposal]
) -> Iterator[Proposal]:
    """Past 100 stubs each outcome costs more, and fewer are allowed."""
    stubs = sum(len(side) for edge in state.edges for side in edge)
    most = max(max_states, 50_000) * 100 // max(stubs, 100)
    for count, proposal in enumerate(proposals):
        if count == most:
            raise LimitError(
                f"One step has more than {most:,} outcomes, too many for a limit of "
                f"{max_states:,} states. Raise it with --max-states."
            )
        yield proposal
