"""Degree sequences within bounds, each once: node degrees are listed in non-increasing order."""

from collections.abc import Iterator
from itertools import combinations_with_replacement, product

from verifier.enumerator.states import hypergraphs
from verifier.model import Bounds, Degree, DegreeSequence, Space

Shape = tuple[Degree, ...]
"""A multiset of edge sizes, largest first."""


def degree_sequences(space: Space, bounds: Bounds) -> Iterator[DegreeSequence]:
    """Every degree sequence within `bounds` that some hypergraph of `space` has.

    >>> for sequence in degree_sequences(Space(), Bounds(3, 2, 2, 2)):
    ...     print(sequence)
    nodes 1,1; edges 2
    nodes 2,1,1; edges 2,2
    """
    for nodes, edges in product(range(1, bounds.max_nodes + 1), range(1, bounds.max_edges + 1)):
        for shape in shapes(space, bounds, nodes, edges):
            for sequence in candidate_sequences(space, shape, nodes):
                if next(hypergraphs(space, sequence), None):
                    yield sequence


def shapes(space: Space, bounds: Bounds, nodes: int, edges: int) -> Iterator[Shape]:
    """Every multiset of `edges` edge sizes, in decreasing lexicographic order."""
    return combinations_with_replacement(bounds.edge_sizes(space, nodes), edges)


def candidate_sequences(space: Space, shape: Shape, nodes: int) -> Iterator[DegreeSequence]:
    """Every way to share the stubs of `shape` among the nodes. Some have no realization."""
    stubs = tuple(map(sum, zip(*shape, strict=True)))
    cap = max(stubs) if space.degenerate else len(shape)

    def share(chosen: tuple[Degree, ...], left: Degree) -> Iterator[tuple[Degree, ...]]:
        later = nodes - len(chosen) - 1
        if later < 0:
            yield chosen
            return
        for degree in product(*(range(min(cap, n), max(0, n - later * cap) - 1, -1) for n in left)):
            in_order = (not chosen or degree <= chosen[-1]) and degree[0] * (later + 1) >= left[0]
            if any(degree) and in_order:
                rest = tuple(n - d for n, d in zip(left, degree, strict=True))
                yield from share((*chosen, degree), rest)

    return (DegreeSequence(degrees, shape) for degrees in share((), stubs))
