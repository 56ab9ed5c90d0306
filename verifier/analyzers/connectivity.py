"""Strong connectivity: every state can reach every other."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from networkx import DiGraph

Component = tuple[int, ...]


@dataclass(frozen=True)
class Disconnection:
    """A set of states that no move leaves, and one state outside it."""

    closed: Component
    outside: int


def strong_components(graph: DiGraph[int]) -> tuple[Component, ...]:
    """The strongly connected components, ordered by their first state."""
    import networkx as nx

    return tuple(sorted(tuple(sorted(part)) for part in nx.strongly_connected_components(graph)))


def closed_classes(graph: DiGraph[int], components: tuple[Component, ...]) -> tuple[Component, ...]:
    """The components that no move leaves."""
    import networkx as nx

    return tuple(part for part in components if not nx.node_boundary(graph, part))


def find_disconnection(states: int, closed: tuple[Component, ...]) -> Disconnection | None:
    """The smallest closed class, unless it holds all the states."""
    smallest = min(closed, key=len, default=())
    outside = set(range(states)).difference(smallest)
    return Disconnection(smallest, min(outside)) if outside else None
