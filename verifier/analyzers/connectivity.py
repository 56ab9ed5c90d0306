"""Strong connectivity: every state can reach every other."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from networkx import DiGraph

Component = tuple[int, ...]


@dataclass(frozen=True, repr=False)
class Disconnection:
    """A set of states that no move leaves, and one state outside it.

    Attributes
    ----------
    closed : tuple of int
        The indices of the smallest such set.
    outside : int

    Examples
    --------
    >>> verifier.chain("H_d", "2,2,2", "2,2,2").analysis.witnesses["connectivity"]
    Disconnection(closed=(0,), outside=1)
    """

    closed: Component
    outside: int

    def __repr__(self) -> str:
        return f"Disconnection(closed={reprlib.repr(self.closed)}, outside={self.outside})"


def retraceable_classes(rows: Sequence[Mapping[int, object]]) -> tuple[Component, ...] | None:
    """The components, if a plain search shows that they are all closed. Otherwise None.

    It does if each state that it finds has a move back to one that it found earlier, as in every
    chain whose moves can be undone.
    """
    classes: list[Component] = []
    placed: set[int] = set()
    for start in range(len(rows)):
        if start in placed:
            continue
        found, queue = {start}, [start]
        for x in queue:
            for y in set(rows[x]) - found:
                if found.isdisjoint(rows[y]):
                    return None
                found.add(y)
                queue.append(y)
        placed |= found
        classes.append(tuple(sorted(found)))
    return tuple(classes)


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
