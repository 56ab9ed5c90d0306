"""The closed-form count that a sweep must reproduce.

With A(j) the number of allowed edges on j nodes, inclusion–exclusion over isolated nodes gives

    Σ_k (−1)^k C(n, k) C(A(n − k), m)

hypergraphs on exactly n labelled nodes with m edges (multichoose when multi-edges are allowed).
A sweep visits one order of each list of node degrees, so it weights each sequence's state count
by the number of distinct orders.
"""

from math import comb

from verifier.model import Bounds, Space


def selections(kinds: int, size: int, repeats: bool) -> int:
    """The number of sets, or with `repeats` multisets, of `size` things out of `kinds`."""
    return comb(kinds + size - 1, size) if repeats and size else comb(kinds, size)


def allowed_edges(space: Space, bounds: Bounds, nodes: int) -> int:
    """A(j): the number of different edges on this many nodes."""
    sizes = bounds.side_sizes(space, nodes)
    sides = sum(selections(nodes, size, space.degenerate) for size in sizes)
    if space.forbids_loops:
        return sides * (sides - 1)  # the empty edge is among the loops
    edges = sides * sides if space.directed else sides
    return edges - (0 in sizes)


def census(space: Space, bounds: Bounds, nodes: int, edges: int) -> int:
    """The number of hypergraphs with exactly these many nodes, none isolated, and edges.

    >>> census(Space(), Bounds(3, 2, 2, 2), nodes=3, edges=2)  # the three paths
    3
    """
    return sum(
        (-1 if isolated % 2 else 1)
        * comb(nodes, isolated)
        * selections(allowed_edges(space, bounds, nodes - isolated), edges, space.multi)
        for isolated in range(nodes + 1)
    )
