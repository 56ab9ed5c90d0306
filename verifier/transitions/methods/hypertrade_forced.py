"""A known-wrong control: a step must change the state whenever some trade can."""

from collections.abc import Iterable, Iterator

from verifier.model import Hypergraph, Space
from verifier.transitions.method import Law, Method, Proposal
from verifier.transitions.methods.hypertrade import Hypertrade


class ForcedHypertrade(Method):
    """Periodic on a chain of two states, between which it alternates."""

    name = "hypertrade-forced"

    def proposals(self, state: Hypergraph, space: Space) -> Iterator[Proposal]:
        return Hypertrade().proposals(state, space)

    def settle(self, state: Hypergraph, space: Space, proposals: Iterable[Proposal]) -> Law:
        law = super().settle(state, space, proposals)
        moves = {result: probability for result, probability in law.items() if result != state}
        moving = sum(moves.values())
        return {result: probability / moving for result, probability in moves.items()} or law
