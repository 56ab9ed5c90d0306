"""The degree statistics of the paper's section 4, and what it predicts from them."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import comb
from statistics import median
from typing import Any

from verifier.formats import Source, load
from verifier.model import SPACES, Degree, NamedHypergraph, Space
from verifier.model.bounds import counted
from verifier.transitions import Method, get_method

FIT_FACTOR, FIT_EXPONENT = 5.46, 1.07
"""The paper's fit: mixing time ≈ 5.46 f_min ** 1.07."""
FIRST_EDGES = 5
"""So many are shown, to check that a file was read as it was meant."""

PerSide = tuple[float, ...] | None
"""One number, or (tail, head) when directed. None where there are too few degrees to define it."""


def expected_minimum(degrees: Sequence[int]) -> Fraction:
    """The expected smaller degree of two drawn without replacement.

    >>> expected_minimum([1, 2, 3])
    Fraction(4, 3)
    """
    descending = sorted(degrees, reverse=True)
    return Fraction(sum(d * larger for larger, d in enumerate(descending)), comb(len(degrees), 2))


@dataclass(frozen=True)
class DegreeStatistics:
    """The statistics of the nodes' degrees, or of the edges' sizes.

    Attributes
    ----------
    count : int
        How many there are.
    mean, median, expected_min : tuple of float, or None
        One number, or (tail, head) when directed. The last is the expected smaller degree of two
        drawn without replacement. None where there are too few degrees.
    f_min : float or None
        The fewest moves that could touch every stub, averaged over the sides. None if none can.
    """

    count: int
    mean: PerSide
    median: PerSide
    expected_min: PerSide
    f_min: float | None

    @classmethod
    def of(cls, degrees: Sequence[Degree]) -> DegreeStatistics:
        """Compute them."""
        sides = [[d[side] for d in degrees] for side in range(len(degrees[0]) if degrees else 0)]
        least = [expected_minimum(side) for side in sides if len(side) > 1]
        moves = [sum(side) / (2 * e) for side, e in zip(sides, least, strict=False) if e]
        return cls(
            len(degrees),
            tuple(sum(side) / len(side) for side in sides) or None,
            tuple(float(median(side)) for side in sides) or None,
            tuple(map(float, least)) or None,
            float(sum(moves) / len(moves)) if moves else None,
        )

    @property
    def predicted_mixing_time(self) -> int | None:
        """The paper's fit, for the method that draws these."""
        return None if self.f_min is None else round(FIT_FACTOR * self.f_min**FIT_EXPONENT)

    def to_json(self) -> dict[str, Any]:
        """Numbers, or ``[tail, head]`` pairs."""
        data = {
            key: v[0] if isinstance(v, tuple) and len(v) == 1 else v
            for key, v in vars(self).items()
        }
        return {**data, "predicted_mixing_time": self.predicted_mixing_time}


@dataclass(frozen=True, repr=False)
class Description:
    """What `describe` says of a hypergraph.

    Attributes
    ----------
    nodes, edges : DegreeStatistics
        Each has ``count``, ``mean``, ``median``, ``expected_min`` and ``f_min``.
    incidences : int
        The sum of the edges' sizes.
    spaces : tuple of Space
        The spaces that hold it, the most restrictive first.
    read_as : str or None
        For a file, its format and why that was chosen.
    first_edges : NamedHypergraph
        The first five edges.

    Examples
    --------
    >>> verifier.describe([["a", "b", "c"], ["b", "d"]])
    <Description: 4 nodes, 2 edges, 5 incidences, in the undirected H>
    """

    nodes: DegreeStatistics
    edges: DegreeStatistics
    incidences: int
    spaces: tuple[Space, ...]
    read_as: str | None = field(default=None, compare=False)
    first_edges: NamedHypergraph | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        sizes = (
            (self.nodes.count, "node"),
            (self.edges.count, "edge"),
            (self.incidences, "incidence"),
        )
        return f"<Description: {', '.join(counted(*s) for s in sizes)}, in the {self.spaces[0]}>"

    @property
    def directed(self) -> bool:
        """Whether the hypergraph is directed."""
        return self.spaces[0].directed

    @property
    def faster(self) -> str:
        """The paper's rule: trades win when two nodes' expected minimum degree is the larger."""
        of_nodes, of_edges = (sum(s.expected_min or ()) for s in (self.nodes, self.edges))
        return "hypertrade" if of_nodes > of_edges else "shuffle"

    def drawn_by(self, method: str | Method) -> DegreeStatistics:
        """The statistics of what a method draws: nodes for trades, and edges for shuffles."""
        return self.nodes if get_method(method).acts_on == "nodes" else self.edges

    def to_json(self) -> dict[str, Any]:
        """What ``verify describe --json`` prints."""
        return {
            "format": 1,
            "directed": self.directed,
            "nodes": self.nodes.to_json(),
            "edges": self.edges.to_json(),
            "incidences": self.incidences,
            "spaces": [space.name for space in self.spaces],
            "faster": self.faster,
            "predicted_mixing_time": self.drawn_by(self.faster).predicted_mixing_time,
            "read_as": self.read_as,
            "first_edges": self.first_edges and _as_json(self.first_edges.to_json()),
        }


def describe(hypergraph: Source) -> Description:
    """Find the degree statistics of a hypergraph, and the spaces that hold it.

    Parameters
    ----------
    hypergraph : path, edges or object
        A file; a list or dict of edges; a `NamedHypergraph` or a `Hypergraph`; a SciPy sparse
        incidence matrix; a pandas table with labels; a NetworkX graph or its edges; an igraph
        graph; or a hypergraph of XGI, HyperNetX or Hypergraphx. For options such as ``presence``,
        give what `read_hypergraph` or `from_matrix` returns.

    Returns
    -------
    Description
        It also says which method should mix faster.

    Raises
    ------
    InputError
        If it is none of these, or could be read in two ways, as a bare 2-D array can.

    Examples
    --------
    >>> result = verifier.describe([[1, 2, 3], [1, 2, 4], [3, 4, 5]])
    >>> result.nodes.mean, result.faster
    ((1.8,), 'shuffle')
    """
    data = load(hypergraph)
    state = data.hypergraph
    degrees, least = state.degrees, Space.smallest_holding(state)
    spaces = (s for s in SPACES if s.directed == least.directed and set(s.name) >= set(least.name))
    nodes, edges = DegreeStatistics.of(degrees.nodes), DegreeStatistics.of(degrees.edges)
    first = NamedHypergraph.from_sides(
        ([[data.names[node] for node in side] for side in e] for e in data.edges[:FIRST_EDGES]),
        data.directed,
        edge_names=data.edge_names and data.edge_names[:FIRST_EDGES],
    )
    return Description(nodes, edges, degrees.stubs, tuple(spaces), data.read_as, first)


def _as_json(edges: list[Any]) -> Any:
    """A name can be any object, and one that JSON cannot hold is given as text."""
    return json.loads(json.dumps(edges, default=str), parse_constant=str)
