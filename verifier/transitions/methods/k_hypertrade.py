"""The k-hypertrade of the paper's discussion: k nodes, always by dealing and rejecting."""

from collections.abc import Iterator

from verifier.model import Hypergraph, Space
from verifier.transitions.dealing import deal_stubs, deal_stubs_briefly, require_group_size, trades
from verifier.transitions.method import Method, Proposal


class KHypertrade(Method):
    """``3-hypertrade`` and so on.

    ``2-hypertrade`` reaches the same states as ``hypertrade``. Without ``d`` it stays more often,
    because it proposes the degenerate edges that ``hypertrade_nodeg`` avoids.
    """

    def __init__(self, k: int) -> None:
        self.k = require_group_size(k)
        self.name = f"{k}-hypertrade"

    def proposals(self, state: Hypergraph, space: Space) -> Iterator[Proposal]:
        plain = space.degenerate or self.k == 2
        return trades(state, self.k, deal_stubs if plain else deal_stubs_briefly)

    def is_reversible(self, space: Space) -> bool:
        return True
