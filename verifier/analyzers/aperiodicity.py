"""Aperiodicity: in each closed class, the lengths of the cycles have no common divisor.

With d(x) the distance from any one state of the class, the period is the greatest common divisor
of d(x) + 1 − d(y) over its arcs x → y.
"""

from __future__ import annotations

import reprlib
from dataclasses import dataclass
from math import gcd
from typing import TYPE_CHECKING

from verifier.analyzers.connectivity import Component

if TYPE_CHECKING:
    from networkx import DiGraph


@dataclass(frozen=True, repr=False)
class Periodicity:
    """Two or more sets of states in a cycle: every move goes from one of them to the next.

    Attributes
    ----------
    phases : tuple of tuple of int
        The sets, as indices of states.
    period : int
        Their number.

    Examples
    --------
    >>> result = verifier.chain("H", "2,2,1,1", "2,2,2", method="hypertrade-forced")
    >>> result.analysis.witnesses["aperiodicity"]
    Periodicity(phases=((0,), (1,)))
    """

    phases: tuple[Component, ...]

    @property
    def period(self) -> int:
        """The number of phases."""
        return len(self.phases)

    def __repr__(self) -> str:
        return f"Periodicity(phases={reprlib.repr(self.phases)})"


def find_periodicity(graph: DiGraph[int], closed: tuple[Component, ...]) -> Periodicity | None:
    """The phases of the first closed class whose period is not 1, if there is one."""
    import networkx as nx

    for part in closed:
        depth = nx.single_source_shortest_path_length(graph, part[0])
        period = gcd(*{depth[x] + 1 - depth[y] for x in part for y in graph[x]})
        if period > 1:
            phases = (tuple(x for x in part if depth[x] % period == i) for i in range(period))
            return Periodicity(tuple(phases))
    return None
