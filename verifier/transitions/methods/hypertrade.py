"""The hypertrade of Kraakman and Stegehuis: two nodes pool their stubs and deal them back.

The space picks the form, as at the end of the paper's section 3.1: algorithm 1 with ``d``,
``hypertrade_simple`` in the undirected H, and ``hypertrade_nodeg`` everywhere else.
"""

from collections.abc import Iterator
from itertools import product

from verifier.model import Hypergraph, Space
from verifier.transitions.dealing import (
    after_trade,
    deal_stubs,
    deal_unshared,
    groups,
    incidence_sets,
    trades,
)
from verifier.transitions.method import Method, Proposal


class Hypertrade(Method):
    """One step of the Hypercurveball algorithm."""

    name = "hypertrade"

    def proposals(self, state: Hypergraph, space: Space) -> Iterator[Proposal]:
        if space.degenerate:
            return trades(state, 2, deal_stubs)
        if space.directed or space.multi or state.nodes < 2:
            return trades(state, 2, deal_unshared)
        return _simple_trades(state)

    def is_reversible(self, space: Space) -> bool:
        return True


def _simple_trades(state: Hypergraph) -> Iterator[Proposal]:
    """``hypertrade_simple``: edges that could become equal are split between v and w by a coin."""
    for (v, w), chance in groups(state.nodes, 2):
        [(of_v, of_w)] = incidence_sets(state, (v, w))
        rest = [set(members) - {v, w} for (members,) in state.edges]
        # Equation (1), with x in I_v ∖ I_w and y in I_w ∖ I_v.
        only_v, only_w = set(of_v) - set(of_w), set(of_w) - set(of_v)
        pairs = [(x, y) for x in only_v for y in only_w if rest[x] == rest[y]]
        paired = {edge for pair in pairs for edge in pair}
        unpaired = tuple(tuple(e for e in hand if e not in paired) for hand in (of_v, of_w))
        for coins in product(*([(x, y), (y, x)] for x, y in pairs)):
            for (to_v, to_w), probability in deal_unshared(unpaired):
                deal = (*to_v, *(x for x, _ in coins)), (*to_w, *(y for _, y in coins))
                result = after_trade(state, (v, w), [deal])
                yield Proposal((v, w), result, chance * probability / 2 ** len(pairs))
