"""A known-wrong control: a rejected trade is drawn again, nodes and all, and is not counted."""

from collections.abc import Iterable, Iterator

from verifier.model import Hypergraph, Space
from verifier.transitions.method import Law, Method, Proposal
from verifier.transitions.methods.hypertrade import Hypertrade


class RetryHypertrade(Method):
    """Irregular: it favours the states from which few trades are rejected."""

    name = "hypertrade-retry"

    def proposals(self, state: Hypergraph, space: Space) -> Iterator[Proposal]:
        return Hypertrade().proposals(state, space)

    def settle(self, state: Hypergraph, space: Space, proposals: Iterable[Proposal]) -> Law:
        law = super().settle(state, space, (p for p in proposals if p.result in space))
        accepted = sum(law.values())
        return {result: probability / accepted for result, probability in law.items()}
