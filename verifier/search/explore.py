"""The component of one hypergraph, found by following moves: its space is never enumerated."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from verifier.errors import InputError
from verifier.formats import Source, load
from verifier.model import Hypergraph, NamedHypergraph, Space
from verifier.search.certificates import Certificate, certify_disconnection
from verifier.search.single import MAX_STATES, space_for
from verifier.transitions import Method, Sampler

STATES_PAST_GOAL = 2_000
"""Once the goal is found, the search goes on only while it has seen fewer states than this."""


@dataclass(frozen=True)
class Exploration:
    """The states that can be reached from the first of `states`."""

    sampler: Sampler
    states: tuple[Hypergraph, ...]
    """In the order of their distance from the start."""
    complete: bool
    """Whether these are all, so that no move leaves them."""
    goal: Hypergraph | None = None
    path: tuple[Hypergraph, ...] | None = None
    """A shortest sequence of states from the start to the goal, both included."""
    names: tuple[Hashable, ...] | None = None

    @property
    def size(self) -> int:
        """The number of states found."""
        return len(self.states)

    @property
    def reachable(self) -> bool | None:
        """Whether the goal can be reached. None if there is none, or the search stopped short."""
        if self.goal is None or not (self.path or self.complete):
            return None
        return self.path is not None

    @property
    def certificate(self) -> Certificate | None:
        """The proof that the goal cannot be reached, if so."""
        if self.goal is None or self.reachable is not False:
            return None
        return certify_disconnection(self.sampler, sorted(self.states), self.goal)

    def to_json(self) -> dict[str, Any]:
        """What ``verify explore --json`` prints."""
        data = {"format": 1, **self.sampler.to_json(), "node_names": self.names}
        data |= {"size": self.size, "complete": self.complete}
        if self.goal is not None:
            path = self.path and [state.to_json() for state in self.path]
            data |= {"reachable": self.reachable, "path": path, "certificate": self.certificate}
        return data


def explore(
    start: Source,
    space: str | Space,
    *,
    to: Source | None = None,
    method: str | Method = "hypertrade",
    directed: bool | None = None,
    max_states: int = MAX_STATES,
) -> Exploration:
    """Find what `start` can reach, and with `to` a shortest sequence of moves there.

    >>> explore([[0, 0], [1, 1], [2, 2]], "H_d", to=[[0, 1], [1, 2], [0, 2]]).reachable
    False
    """
    first = load(start).renumbered()
    sampler = Sampler.of(space_for(space, directed, first.directed, "The hypergraph is"), method)
    first.require_inside(sampler.space)
    goal = None if to is None else _goal(first, load(to), sampler.space)
    return search(sampler, first.hypergraph, goal, max_states, first.names)


def search(
    sampler: Sampler,
    start: Hypergraph,
    goal: Hypergraph | None = None,
    max_states: int = MAX_STATES,
    names: tuple[Hashable, ...] | None = None,
) -> Exploration:
    """`explore`, for values that are already checked. Breadth first."""
    parent: dict[Hypergraph, Hypergraph | None] = {start: None}
    queue, complete = [start], True
    for state in queue:
        new = sorted(sampler.step(state, max_states).keys() - parent.keys())
        room = max_states - len(queue)
        for result in sorted(new, key=lambda result: result != goal)[:room]:
            parent[result] = state
            queue.append(result)
        if len(new) > room or (new and goal in parent and len(queue) >= STATES_PAST_GOAL):
            complete = False
            break
    path = [goal] if goal in parent else []
    while path and (previous := parent[path[0]]):
        path.insert(0, previous)
    return Exploration(sampler, tuple(queue), complete, goal, tuple(path) or None, names)


def _goal(start: NamedHypergraph, goal: NamedHypergraph, space: Space) -> Hypergraph:
    cure = "Moves keep every degree and edge size, so give a goal that has the same."
    if goal.directed != start.directed:
        raise InputError(f"Only one of the two hypergraphs is directed. {cure}")
    known = {str(name): name for name in start.names} | {name: name for name in start.names}
    for name in goal.names:
        if name not in known and str(name) not in known:
            raise InputError(f"The goal has a node {name!r} that the start lacks. {cure}")
    names = tuple(known.get(name, known.get(str(name))) for name in goal.names)
    goal = NamedHypergraph(names, goal.edges, goal.directed).renumbered(start.names)
    if goal.hypergraph.degrees != start.hypergraph.degrees:
        raise InputError(
            f"The start has {start.hypergraph.degrees}, but the goal has "
            f"{goal.hypergraph.degrees}. {cure}"
        )
    goal.require_inside(space)
    return goal.hypergraph
