"""One step of each library's own sampler, as a function that ``verify audit`` can run."""

import random
from collections.abc import Sequence
from typing import Any

import igraph
import networkx as nx
import numpy as np
import xgi
from hypergraphx import Hypergraph
from hypergraphx.generation import configuration_model

from verifier import Redraw


class AsNumPy(np.random.Generator):
    """The three NumPy calls that these libraries make, answered from `rng`."""

    def __init__(self, rng: random.Random) -> None:
        super().__init__(np.random.PCG64(0))
        self.rng, self.unused = rng, self.bit_generator.state

    def choice(self, a: Any, size: Any = None, replace: bool = True) -> Any:  # type: ignore[override]
        return np.array(self.rng.choices(a, k=size) if replace else self.rng.sample(a, size))

    def integers(self, low: int, high: int, size: int) -> Any:  # type: ignore[override]
        return [self.rng.randrange(low, high) for _ in range(size)]

    def random(self) -> Any:  # type: ignore[override]
        return self.rng.random()

    def require_no_other_call(self) -> None:
        if self.bit_generator.state != self.unused:
            raise RuntimeError("the library made a NumPy call that this adapter does not cover")


class OneAttempt(random.Random):
    """Passes calls to `rng`, and redraws the step when NetworkX's loop begins a second attempt.

    A failed attempt changes nothing, so that is the loop's own law, without its cap on attempts.
    """

    def __init__(self, rng: random.Random, draws_per_attempt: int) -> None:
        self.rng, self.draws_left = rng, draws_per_attempt

    def random(self) -> float:
        if not self.draws_left:
            raise Redraw
        self.draws_left -= 1
        return self.rng.random()

    def choice(self, seq: Any) -> Any:
        return self.rng.choice(seq)


def xgi_shuffle(edges: Sequence[Any], rng: random.Random) -> Any:
    hypergraph, generator = xgi.Hypergraph([list(edge) for edge in edges]), AsNumPy(rng)
    hypergraph.random_edge_shuffle(seed=generator)
    generator.require_no_other_call()
    return hypergraph.edges.members()


def networkx_double_swap(edges: Sequence[Any], rng: random.Random) -> Any:
    graph: nx.Graph[int] = nx.Graph(list(edges))
    nx.double_edge_swap(graph, nswap=1, seed=OneAttempt(rng, 2))  # type: ignore[call-overload]
    return list(graph.edges)


def networkx_directed_swap(edges: Sequence[Any], rng: random.Random) -> Any:
    graph: nx.DiGraph[int] = nx.DiGraph([(u, v) for (u,), (v,) in edges])
    nx.directed_edge_swap(graph, nswap=1, seed=OneAttempt(rng, 1))  # type: ignore[call-overload]
    return [((u,), (v,)) for u, v in graph.edges]


def hypergraphx_default(edges: Sequence[Any], rng: random.Random, **options: Any) -> Any:
    generator = AsNumPy(rng)
    result = configuration_model(Hypergraph(list(edges)), n_steps=1, seed=generator, **options)
    generator.require_no_other_call()
    return result.get_edges()


def hypergraphx_any_sizes(edges: Sequence[Any], rng: random.Random) -> Any:
    return hypergraphx_default(edges, rng, restrict_to_same_size=False)


def igraph_rewire(edges: Sequence[Any], rng: random.Random) -> Any:
    """Its C code turns raw bits into choices, which cannot be replayed: use --samples."""
    graph = igraph.Graph(list(edges))
    igraph.set_random_number_generator(rng)
    try:
        graph.rewire(n=1)
    finally:
        igraph.set_random_number_generator(random)
    return graph.get_edgelist()
