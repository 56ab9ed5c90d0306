"""The hypertrade as section 3.1 words it: uniform over *distinct* multiset partitions."""

from collections.abc import Iterator

from verifier.model import Hypergraph, Labelling, Space
from verifier.transitions.dealing import deal_distinct, trades
from verifier.transitions.method import Method, Proposal
from verifier.transitions.methods.hypertrade import Hypertrade


class DistinctHypertrade(Method):
    """With ``d`` this keeps the edge weights, not the stub weights. Without, it is a hypertrade."""

    name = "hypertrade-distinct"
    own_labelling = Labelling.EDGE

    def proposals(self, state: Hypergraph, space: Space) -> Iterator[Proposal]:
        if space.degenerate:
            return trades(state, 2, deal_distinct)
        return Hypertrade().proposals(state, space)

    def is_reversible(self, space: Space) -> bool:
        return True
