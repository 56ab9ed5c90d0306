"""Chodrow's reshuffle: the nodes that two edges share stay, and the rest are dealt uniformly."""

from collections.abc import Iterator

from verifier.model import Hypergraph, Space
from verifier.transitions.dealing import deal_unshared, shuffles
from verifier.transitions.method import Method, Proposal


class NodegShuffle(Method):
    """Meant for spaces without ``d``. With it, {a,a} {b,b} can become {a,b} {a,b} but not back."""

    name = "shuffle-nodeg"
    acts_on = "edges"

    def proposals(self, state: Hypergraph, space: Space) -> Iterator[Proposal]:
        return shuffles(state, 2, deal_unshared)

    def is_reversible(self, space: Space) -> bool:
        return not space.degenerate
