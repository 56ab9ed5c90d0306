"""The hyperedge shuffle: k edges pool their stubs and deal them back."""

from collections.abc import Iterator

from verifier.model import Hypergraph, Space
from verifier.transitions.dealing import (
    deal_stubs,
    deal_stubs_briefly,
    require_group_size,
    shuffles,
)
from verifier.transitions.method import Method, Proposal


class Shuffle(Method):
    """``shuffle`` for two edges, and ``3-shuffle`` and so on for more."""

    acts_on = "edges"

    def __init__(self, k: int = 2) -> None:
        self.k = require_group_size(k)
        self.name = "shuffle" if k == 2 else f"{k}-shuffle"

    def proposals(self, state: Hypergraph, space: Space) -> Iterator[Proposal]:
        plain = space.degenerate or self.k == 2
        return shuffles(state, self.k, deal_stubs if plain else deal_stubs_briefly)

    def is_reversible(self, space: Space) -> bool:
        return True
