"""The degree statistics of the paper's section 4, and what it predicts from them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import comb
from statistics import median
from typing import Any

from verifier.formats import Source, load
from verifier.model import SPACES, Degree, Space

FIT_FACTOR, FIT_EXPONENT = 5.46, 1.07
"""The paper's fit: mixing time ≈ 5.46 f_min ** 1.07."""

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
    """The statistics of the nodes, or of the edges."""

    count: int
    mean: PerSide
    median: PerSide
    expected_min: PerSide
    f_min: float | None
    """The fewest moves that could touch every stub, averaged over the sides. None if none can."""

    @classmethod
    def of(cls, degrees: Sequence[Degree]) -> DegreeStatistics:
        """Compute them."""
        sides = list(zip(*degrees, strict=True))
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


@dataclass(frozen=True)
class Description:
    """What ``verify describe`` says of a hypergraph."""

    nodes: DegreeStatistics
    edges: DegreeStatistics
    incidences: int
    spaces: tuple[Space, ...]
    """The spaces that hold it, the most restrictive first."""

    @property
    def directed(self) -> bool:
        """Whether the hypergraph is directed."""
        return self.spaces[0].directed

    @property
    def faster(self) -> str:
        """The paper's rule: trades win when two nodes' expected minimum degree is the larger."""
        of_nodes, of_edges = (sum(s.expected_min or ()) for s in (self.nodes, self.edges))
        return "hypertrade" if of_nodes > of_edges else "shuffle"

    def drawn_by(self, method: str) -> DegreeStatistics:
        """The statistics of what a method draws: nodes for trades, and edges for shuffles."""
        return self.nodes if "hypertrade" in method else self.edges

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
        }


def describe(hypergraph: Source) -> Description:
    """The degree statistics of a file or a list of edges, and the spaces that hold it.

    >>> describe([[1, 2, 3], [1, 2, 4], [3, 4, 5]]).faster
    'shuffle'
    """
    state = load(hypergraph).hypergraph
    degrees, least = state.degrees, Space.smallest_holding(state)
    spaces = (s for s in SPACES if s.directed == least.directed and set(s.name) >= set(least.name))
    nodes, edges = DegreeStatistics.of(degrees.nodes), DegreeStatistics.of(degrees.edges)
    return Description(nodes, edges, degrees.stubs, tuple(spaces))
