"""A known-wrong control, from the paper's appendix A: the partition is built edge by edge.

Each choice is uniform among those that can still end inside the space. Edges that could become
multi-edges are chosen together, which is what gives the appendix's probabilities.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from itertools import product

from verifier.model import Hypergraph, Space
from verifier.transitions.dealing import Hands, after_trade, groups, incidence_sets, partitions
from verifier.transitions.method import Method, Proposal

Deal = tuple[Hands, ...]
"""The new hands, side by side."""


class SequentialHypertrade(Method):
    """Irregular: an early choice that leaves few completions makes each of them too likely."""

    name = "hypertrade-sequential"

    def proposals(self, state: Hypergraph, space: Space) -> Iterator[Proposal]:
        for nodes, chance in groups(state.nodes, 2):
            deals = product(*map(partitions, incidence_sets(state, nodes)))
            allowed = [deal for deal in deals if after_trade(state, nodes, deal) in space]
            for deal, probability in choose_in_turn(allowed, _blocks(state, nodes, space)):
                yield Proposal(nodes, after_trade(state, nodes, deal), chance * probability)


def choose_in_turn(
    deals: Sequence[Deal], blocks: Sequence[Sequence[int]]
) -> Iterator[tuple[Deal, Fraction]]:
    """Pick one of `deals` by deciding, block by block, how many copies the first node gets."""
    if len(deals) == 1:
        yield deals[0], Fraction(1)
        return
    choices = defaultdict(list)
    for deal in deals:
        choices[tuple(side[0].count(edge) for side in deal for edge in blocks[0])].append(deal)
    for remaining in choices.values():
        for deal, probability in choose_in_turn(remaining, blocks[1:]):
            yield deal, probability / len(choices)


def _blocks(state: Hypergraph, nodes: Sequence[int], space: Space) -> list[list[int]]:
    """Edge positions in order. Without ``m``, those that agree outside `nodes` form one block."""
    blocks: dict[Hashable, list[int]] = defaultdict(list)
    for position, edge in enumerate(state.edges):
        outside = tuple(tuple(v for v in side if v not in nodes) for side in edge)
        blocks[position if space.multi else outside].append(position)
    return list(blocks.values())
