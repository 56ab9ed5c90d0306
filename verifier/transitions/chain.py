"""A finite Markov chain on hypergraphs, with exact probabilities."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from verifier.errors import InternalError
from verifier.model import Hypergraph, Labelling

if TYPE_CHECKING:
    import networkx as nx
    import sympy
    from scipy.sparse import csr_array


@dataclass(frozen=True)
class Chain:
    """The states, the transition matrix, and the labelling that sets the target."""

    states: tuple[Hypergraph, ...]
    rows: tuple[Mapping[int, Fraction], ...]
    """``rows[x][y]`` is P(x → y). Only positive entries are listed."""
    labelling: Labelling = Labelling.STUB

    def __post_init__(self) -> None:
        for state, row in zip(self.states, self.rows, strict=True):
            if sum(row.values()) != 1 or min(row.values()) <= 0:
                raise InternalError(f"The transitions from {state} are not a distribution.")

    def __len__(self) -> int:
        return len(self.states)

    @cached_property
    def target(self) -> tuple[Fraction, ...]:
        """The distribution that a uniform sampler must reach."""
        return self.labelling.distribution(self.states)

    def to_networkx(self) -> nx.DiGraph[int]:
        """The graph of graphs. Nodes are indices with a ``hypergraph``; arcs a ``probability``."""
        import networkx as nx

        graph: nx.DiGraph[int] = nx.DiGraph()
        graph.add_nodes_from((x, {"hypergraph": state}) for x, state in enumerate(self.states))
        graph.add_edges_from(
            (x, y, {"probability": p}) for x, row in enumerate(self.rows) for y, p in row.items()
        )
        return graph

    def to_sympy(self) -> sympy.SparseMatrix:
        """The transition matrix, exact."""
        import sympy

        entries = {(x, y): p for x, row in enumerate(self.rows) for y, p in row.items()}
        return sympy.SparseMatrix(len(self), len(self), entries)

    def to_scipy(self) -> csr_array:
        """The transition matrix, rounded to floating point."""
        from scipy.sparse import csr_array

        sources = [x for x, row in enumerate(self.rows) for _ in row]
        targets = [y for row in self.rows for y in row]
        values = [float(p) for row in self.rows for p in row.values()]
        return csr_array((values, (sources, targets)), shape=(len(self), len(self)))
