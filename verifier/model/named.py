"""Hypergraphs as data: with the user's own node names, and the edges in the user's order."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from verifier.errors import InputError
from verifier.model.hypergraph import Edge, Hypergraph, spell_edge
from verifier.model.space import Space

_MOST_LISTED = 5


@dataclass(frozen=True)
class NamedHypergraph:
    """A hypergraph of any size. Its `edges` hold indices into `names`.

    >>> data = NamedHypergraph.of([["Ann", "Bob"], ["Bob", "Cy"]], nodes=["Dee"])
    >>> data.names, data.to_json()
    (('Ann', 'Bob', 'Cy', 'Dee'), [['Ann', 'Bob'], ['Bob', 'Cy']])
    """

    names: tuple[Hashable, ...]
    edges: tuple[Edge, ...]
    directed: bool
    edge_names: tuple[Hashable, ...] | None = None
    """The edges' identifiers, if the source had any."""

    @classmethod
    def of(cls, edges: Iterable[Any], nodes: Iterable[Hashable] = ()) -> NamedHypergraph:
        """Build from collections of names, or ``{"tail": ..., "head": ...}`` or pairs of them.

        `nodes` adds isolated nodes. Two lists, sets or tuples are read as a tail and a head.
        """
        sided = []
        for edge in edges:
            if isinstance(edge, dict) and edge.keys() == {"tail", "head"}:
                edge = list(edge["tail"]), list(edge["head"])
            if isinstance(edge, str | bytes | dict) or not isinstance(edge, Iterable):
                raise InputError(f"Cannot read the edge {edge!r}. Give a list of its nodes.")
            parts: list[Any] = in_order(edge)
            is_pair = len(parts) == 2 and all(
                isinstance(part, list | tuple | set | frozenset) for part in parts
            )
            sided.append([in_order(part) for part in parts] if is_pair else [parts])
        if len({len(edge) for edge in sided}) > 1:
            raise InputError("The edges mix directed and undirected ones. Use one kind.")
        return cls.from_sides(sided, bool(sided) and len(sided[0]) == 2, nodes)

    @classmethod
    def from_sides(
        cls,
        edges: Iterable[Iterable[Iterable[Hashable]]],
        directed: bool,
        nodes: Iterable[Hashable] = (),
        edge_names: Iterable[Hashable] | None = None,
    ) -> NamedHypergraph:
        """Build from edges that are sequences of sides. Nodes are numbered as they first appear."""
        index: dict[Hashable, int] = {}
        numbered = tuple(
            tuple(tuple([index.setdefault(name, len(index)) for name in side]) for side in edge)
            for edge in edges
        )
        for name in nodes:
            index.setdefault(name, len(index))
        return cls(tuple(index), numbered, directed, None if edge_names is None else (*edge_names,))

    @property
    def hypergraph(self) -> Hypergraph:
        """The state, on the nodes' indices."""
        return Hypergraph(self.edges, len(self.names), self.directed)

    @property
    def isolated(self) -> list[Hashable]:
        """The names of the nodes that lie in no edge."""
        used = {node for edge in self.edges for side in edge for node in side}
        return [name for node, name in enumerate(self.names) if node not in used]

    def renumbered(self, names: Sequence[Hashable] | None = None) -> NamedHypergraph:
        """The same hypergraph with its nodes in the order of `names`: by default, sorted."""
        order = tuple(sorted(self.names, key=_natural) if names is None else names)
        index = {name: node for node, name in enumerate(order)}
        image = [index[name] for name in self.names]
        edges = tuple(tuple(tuple(image[v] for v in side) for side in edge) for edge in self.edges)
        return NamedHypergraph(order, edges, self.directed, self.edge_names)

    def transposed(self) -> NamedHypergraph:
        """Tails and heads exchanged if directed, and otherwise nodes and edges."""
        if self.directed:
            return NamedHypergraph(
                self.names, tuple(e[::-1] for e in self.edges), True, self.edge_names
            )
        labels = self.edge_names or range(1, len(self.edges) + 1)
        incident: list[list[Hashable]] = [[] for _ in self.names]
        for label, (members,) in zip(labels, self.edges, strict=True):
            for node in members:
                incident[node].append(label)
        return NamedHypergraph.from_sides(([side] for side in incident), False, labels, self.names)

    def require_inside(self, space: Space) -> None:
        """Raise `InputError`, with the offending edges, unless the hypergraph is in `space`."""
        state = self.hypergraph
        if violations := list(dict.fromkeys(space.violations(state))):
            shown = violations[:_MOST_LISTED]
            listed = "; ".join(f"the {kind} {spell_edge(edge, self.names)}" for kind, edge in shown)
            more = len(violations) - len(shown)
            raise InputError(
                f"The hypergraph is not in the {space}: it has {listed}"
                f"{f'; and {more:,} more' if more else ''}. "
                f"The smallest space that holds it is {Space.smallest_holding(state).name}."
            )

    def to_json(self) -> list[Any]:
        """The edges, as lists of names or ``{"tail": [...], "head": [...]}``."""
        named = ([[self.names[node] for node in side] for side in edge] for edge in self.edges)
        if self.directed:
            return [{"tail": tail, "head": head} for tail, head in named]
        return [members for (members,) in named]


def in_order(members: Iterable[Hashable]) -> list[Hashable]:
    """The members as a list. A set is sorted, since its own order changes from run to run."""
    if isinstance(members, set | frozenset):
        return sorted(members, key=_natural)
    return list(members)


def _natural(name: Hashable) -> tuple[bool, int, str, str]:
    """Whole numbers by value, then words."""
    text = str(name)
    return not text.isdecimal(), len(text) * text.isdecimal(), text, type(name).__name__
