"""To and from the hypergraphs and graphs of XGI and NetworkX."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from verifier.errors import InputError
from verifier.formats.reading import Source, load
from verifier.model import NamedHypergraph, Space
from verifier.model.hypergraph import spell_edge
from verifier.model.named import in_order


def from_xgi(hypergraph: Any) -> NamedHypergraph:
    """Read an ``xgi.Hypergraph`` or ``xgi.DiHypergraph``. Attributes are not kept."""
    view = hypergraph.edges
    directed = hasattr(view, "dimembers")
    edges = view.dimembers() if directed else [[members] for members in view.members()]
    sides = (map(in_order, edge) for edge in edges)
    return NamedHypergraph.from_sides(sides, directed, hypergraph.nodes, view)


def to_xgi(hypergraph: Source) -> Any:
    """An ``xgi.Hypergraph`` or ``xgi.DiHypergraph``. Its edges are sets, so no node may repeat."""
    try:
        import xgi
    except ImportError:
        raise InputError('This needs XGI. Install the xgi extra: pip install ".[xgi]".') from None
    data = load(hypergraph)
    for _, edge in Space(data.directed, data.directed, multi=True).violations(data.hypergraph):
        raise InputError(
            f"XGI cannot hold the edge {spell_edge(edge, data.names)}, which repeats a node. "
            "Use a space without d, or to_bipartite, which keeps multiplicities."
        )
    result: Any = xgi.DiHypergraph() if data.directed else xgi.Hypergraph()
    for name in data.names:
        result.add_node(name)
    for label, edge in zip(_labels(data), data.edges, strict=True):
        sides = tuple([data.names[node] for node in side] for side in edge)
        result.add_edge(sides if data.directed else sides[0], label)
    return result


def from_networkx(graph: Any) -> NamedHypergraph:
    """Read a graph, digraph or multigraph. An undirected loop is the edge {v, v}."""
    edges = ([[u], [v]] if graph.is_directed() else [[u, v]] for u, v in graph.edges())
    return NamedHypergraph.from_sides(edges, graph.is_directed(), graph)


def to_networkx(hypergraph: Source) -> Any:
    """A graph or digraph, or a multigraph if edges repeat. Every edge must have two ends."""
    data = load(hypergraph)
    for edge in data.edges:
        if [len(side) for side in edge] not in ([2], [1, 1]):
            raise InputError(
                f"A graph cannot hold the edge {spell_edge(edge, data.names)}. Use to_bipartite."
            )
    graph = _empty_graph(data.directed, Space.smallest_holding(data.hypergraph).multi)
    graph.add_nodes_from(data.names)
    graph.add_edges_from([data.names[v] for side in edge for v in side] for edge in data.edges)
    return graph


def from_bipartite(graph: Any, nodes: Iterable[Hashable] | None = None) -> NamedHypergraph:
    """Read a bipartite graph whose part `nodes`, by default ``bipartite=0``, are the nodes.

    In a digraph, arcs run from an edge's tail to it, and from it to its head.
    """
    if nodes is None:
        parts = dict(graph.nodes(data="bipartite"))
        if None in parts.values():
            raise InputError("Not every vertex has a 'bipartite' attribute. Name the nodes=[...].")
        nodes = (vertex for vertex, part in parts.items() if part == 0)
    names = dict.fromkeys(in_order(nodes))
    edges: dict[Hashable, list[list[Hashable]]]
    edges = {vertex: [[], []] for vertex in graph if vertex not in names}
    for u, v in graph.edges():
        if (u in names) == (v in names):
            raise InputError(
                f"The graph joins {u!r} and {v!r}, which lie in one part. Check nodes=."
            )
        node, edge = (u, v) if u in names else (v, u)
        edges[edge][graph.is_directed() and u == edge].append(node)
    labels = (graph.nodes[vertex].get("edge_name", vertex) for vertex in edges)
    sides = (edge[: 1 + graph.is_directed()] for edge in edges.values())
    return NamedHypergraph.from_sides(sides, graph.is_directed(), names, labels)


def to_bipartite(hypergraph: Source) -> Any:
    """The incidence graph: nodes have ``bipartite=0``, and edge ``x`` is ``("edge", x)``."""
    data = load(hypergraph)
    graph = _empty_graph(data.directed, Space.smallest_holding(data.hypergraph).degenerate)
    graph.add_nodes_from((name, {"bipartite": 0}) for name in data.names)
    for label, edge in zip(_labels(data), data.edges, strict=True):
        if (vertex := ("edge", label)) in graph:
            raise InputError(f"A node is called {vertex!r}, the name of an edge. Rename it.")
        graph.add_node(vertex, bipartite=1, edge_name=label)
        graph.add_edges_from((data.names[node], vertex) for node in edge[0])
        graph.add_edges_from((vertex, data.names[node]) for side in edge[1:] for node in side)
    return graph


def _labels(data: NamedHypergraph) -> Iterable[Hashable]:
    return data.edge_names or range(len(data.edges))


def _empty_graph(directed: bool, multi: bool) -> Any:
    import networkx as nx

    return getattr(nx, "Multi" * multi + "Di" * directed + "Graph")()
