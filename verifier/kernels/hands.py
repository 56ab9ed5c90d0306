"""The data of a random walk on a hypergraph of any size.

Stubs are numbered edge by edge and side by side, and `Walk.node_at` says which node each belongs
to. A *player* is a node in a trade and an edge in a shuffle; its *hands*, one per side, are
consecutive runs of `Walk.cards`. A node's cards are its stubs' numbers. An edge's cards are its
nodes, so for a shuffle `cards` and `node_at` are one array.
"""

from typing import Any, NamedTuple

from verifier.kernels.jit import Ints, fused

NONE = -1


class Rules(NamedTuple):
    """What does not change during a walk."""

    sides: int
    players: int
    k: int
    trades: bool
    keeps_shared: bool
    """``hypertrade_nodeg``: what both players hold is not dealt."""
    splits_pairs: bool
    """``hypertrade_simple``: edges that could become equal go to different players."""
    forbids_loops: bool
    degenerate: bool
    multi: bool
    weighs_stubs: bool
    weighs_edges: bool
    """Whether Metropolis acceptance undoes the factors ∏ m! and ∏ μ(e)! of the stub weights."""


class Walk(NamedTuple):
    """The arrays of one walk. The long ones are ``int32``, so that more of them fit the cache."""

    hand_start: Ints
    cards: Ints
    side_start: Ints
    """The first stub of side ``edge * sides + side``."""
    node_at: Ints
    edge_of: Ints
    code: Ints
    """A random number for each node."""
    side_hash: Ints
    """The sum of the codes in each side of each edge."""

    # The classes of equal edges. See `copies`.
    bucket: Ints
    links: Ints
    classes: Ints
    counters: Ints

    # Scratch space. `tally` is all zeros between uses.
    group: Ints
    pool: Ints
    places: Ints
    saved: Ints
    touched: Ints
    tally: Ints
    is_touched: Ints
    has_moved: Ints
    """Whether a player has been drawn since its distance from the start was last measured."""
    distance: Ints


# Walk.counters
FREE_CLASS, ACCEPTED = range(2)


@fused
def below(rng: Any, bound: int) -> int:
    """A uniform integer under `bound` ≤ 2³¹, by Lemire's unbiased multiply and reject."""
    while True:
        product = int(rng.random() * 2**32) * bound
        low = product & (2**32 - 1)
        if low >= bound or low >= 2**32 % bound:
            return product >> 32


@fused
def key_of(rules: Rules, walk: Walk, card: int) -> int:
    """What a card stands for: an edge in a trade, and a node in a shuffle."""
    return int(walk.edge_of[card]) if rules.trades else card


@fused
def same_nodes(walk: Walk, first: int, second: int, old: int, new: int) -> bool:
    """Whether two sides are equal multisets, once node `old` in the first is read as `new`."""
    start, end, other = walk.side_start[first], walk.side_start[first + 1], walk.side_start[second]
    if walk.side_start[second + 1] - other != end - start:
        return False
    for stub in range(start, end):
        node = walk.node_at[stub]
        walk.tally[new if node == old else node] += 1
        walk.tally[walk.node_at[other + stub - start]] -= 1
    same = True  # the tallies sum to 0, so they are all 0 if those of the first side are
    for stub in range(start, end):
        node = walk.node_at[stub]
        same &= walk.tally[new if node == old else node] == 0
    for stub in range(start, end):
        node = walk.node_at[stub]
        walk.tally[new if node == old else node] = 0
        walk.tally[walk.node_at[other + stub - start]] = 0
    return same
