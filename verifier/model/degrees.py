"""Degree sequences, and the ways in which people write them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import factorial, prod
from typing import Any

from verifier.arguments import is_whole
from verifier.errors import InputError

Degree = tuple[int, ...]
"""``(degree,)``, or ``(tail, head)`` when directed."""

Degrees = str | Iterable[int | Sequence[int]]
"""Degrees as a caller gives them: ``"2,2,2"``, ``"2:2,1:0"``, ``[2, 2, 2]`` or ``[(2, 2)]``."""

_FORMS = "write 2,2,2 for undirected degrees or 2:2,1:0,0:1 (tail:head) for directed ones"
_PAIR = re.compile(r"[(\[]\s*(-?\d+)\s*,\s*(-?\d+)\s*[)\]]")


@dataclass(frozen=True, repr=False)
class DegreeSequence:
    """The degree of each node, in order, and the multiset of edge sizes, largest first.

    `DegreeSequence.of` builds one from text or lists.

    Attributes
    ----------
    nodes, edges : tuple
        Each entry is ``(degree,)``, or ``(tail, head)`` when directed.

    Examples
    --------
    >>> print(DegreeSequence.of("((2,2),(1,0),(0,1))", [(1, 1), (2, 2)]))
    nodes 2:2,1:0,0:1; edges 2:2,1:1
    """

    nodes: tuple[Degree, ...]
    edges: tuple[Degree, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "edges", tuple(sorted(self.edges, reverse=True)))

    @classmethod
    def of(cls, node_degrees: Degrees, edge_degrees: Degrees) -> DegreeSequence:
        """Read and check degrees.

        Parameters
        ----------
        node_degrees, edge_degrees : str, list or dict
            ``"2,2,2"`` or ``[2, 2, 2]``; when directed, ``"2:2,1:0"`` or ``[(2, 2), (1, 0)]``.
            A dict gives its values, in order.

        Returns
        -------
        DegreeSequence

        Raises
        ------
        InputError
            If a degree cannot be read, or the two lists have different sums.

        Examples
        --------
        >>> verifier.DegreeSequence.of("2,1,1", [2, 2])
        <DegreeSequence: nodes 2,1,1; edges 2,2>
        """
        nodes, edges = _read(node_degrees, "node"), _read(edge_degrees, "edge")
        if len({len(degree) for degree in nodes + edges}) > 1:
            raise InputError(f"The degrees mix directed and undirected entries: {_FORMS}.")
        names = ["tail degrees", "head degrees"] if len(nodes[0]) == 2 else ["degrees"]
        for side, name in enumerate(names):
            offered, needed = sum(d[side] for d in nodes), sum(d[side] for d in edges)
            if offered != needed:
                raise InputError(
                    f"The nodes' {name} sum to {offered} but the edges' {name} sum to {needed}. "
                    "Both count the same stubs, so change one list until the sums are equal."
                )
        return cls(nodes, edges)

    @property
    def directed(self) -> bool:
        """Whether the degrees are (tail, head) pairs."""
        return any(len(degree) == 2 for degree in self.nodes[:1] + self.edges[:1])

    @property
    def stubs(self) -> int:
        """The number of incidences, tails and heads together."""
        return sum(map(sum, self.edges))

    @property
    def orders(self) -> int:
        """The number of distinct orders of the node degrees."""
        return factorial(len(self.nodes)) // prod(map(factorial, Counter(self.nodes).values()))

    def size_key(self) -> tuple[int, int, int, tuple[Degree, ...], tuple[Degree, ...]]:
        """The order in which "smallest" is meant: nodes + edges, stubs, then a fixed tie-break."""
        nodes, edges = self.nodes, self.edges
        return len(nodes) + len(edges), self.stubs, len(nodes), edges, nodes

    def to_json(self) -> dict[str, Any]:
        """``node_degrees`` and ``edge_degrees``: integers, or ``[tail, head]`` pairs."""
        return {
            key: [list(degree) if self.directed else degree[0] for degree in degrees]
            for key, degrees in (("node_degrees", self.nodes), ("edge_degrees", self.edges))
        }

    def __str__(self) -> str:
        return f"nodes {spell_degrees(self.nodes)}; edges {spell_degrees(self.edges)}"

    def __repr__(self) -> str:
        if len(self.nodes) + len(self.edges) <= 40:
            return f"<DegreeSequence: {self}>"
        return f"<DegreeSequence: {len(self.nodes):,} nodes, {len(self.edges):,} edges>"


def spell_degrees(degrees: Iterable[Degree]) -> str:
    """Write degrees as the command line takes them."""
    return ",".join(":".join(map(str, degree)) for degree in degrees)


def _read(given: Degrees, kind: str) -> tuple[Degree, ...]:
    if not isinstance(given, Iterable):
        raise InputError(f"Cannot read the {kind} degrees {given!r}: {_FORMS}.")
    if isinstance(given, Mapping):  # its keys could pass for degrees
        given = given.values()
    degrees = []
    for entry in _parse(given, kind) if isinstance(given, str) else given:
        parts = tuple(entry) if isinstance(entry, Iterable) else (entry,)
        if len(parts) not in (1, 2) or not all(map(is_whole, parts)):
            raise InputError(f"Cannot read the {kind} degree {entry!r}: {_FORMS}.")
        if min(parts) < 0:
            raise InputError(
                f"The {kind} degree {spell_degrees([parts])} is negative. Degrees are 0 or more."
            )
        degrees.append(tuple(map(int, parts)))
    if not degrees:
        raise InputError(f"There are no {kind} degrees: {_FORMS}.")
    return tuple(degrees)


def _parse(text: str, kind: str) -> list[Degree]:
    body = text.strip()
    if not _PAIR.fullmatch(body):  # "(2,2)" alone is two undirected degrees, "((2,2))" one pair
        body = _PAIR.sub(r"\1:\2", body)
    if body[:1] + body[-1:] in ("()", "[]"):
        body = body[1:-1]
    words = ":".join(part.strip() for part in body.split(":")).replace(",", " ").split()
    for word in words:
        if not re.fullmatch(r"-?\d{1,18}(:-?\d{1,18})?", word):
            raise InputError(f"Cannot read {word!r} in the {kind} degrees: {_FORMS}.")
    return [tuple(map(int, word.split(":"))) for word in words]
