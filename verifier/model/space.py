"""The twelve hypergraph spaces: which of the three special kinds of edge are allowed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from verifier.arguments import switch
from verifier.errors import InputError
from verifier.model.hypergraph import Edge, Hypergraph

_DIRECTION = re.compile(r"\s*(?P<un>un)?directed\s+(?P<name>.*)", re.IGNORECASE)


class Violation(NamedTuple):
    """An edge that a space does not allow."""

    kind: str
    """``self-loop``, ``degenerate edge`` or ``multi-edge``."""
    edge: Edge


@dataclass(frozen=True)
class Space:
    """A hypergraph space, named by the special edges that it allows.

    Wherever a space is wanted, its name will do. ``hypergraph in space`` tests membership.

    Parameters
    ----------
    directed : bool, default False
        Whether an edge has a tail and a head.
    self_loops : bool, default False
        ``s``: allow an edge whose tail equals its head as a multiset.
    degenerate : bool, default False
        ``d``: allow a node to repeat within one side.
    multi : bool, default False
        ``m``: allow equal edges.

    Raises
    ------
    InputError
        If it has self-loops and is undirected, or is given a name: `Space.parse` reads those.

    Examples
    --------
    >>> print(Space.parse("H_{d,s}"))
    directed H_sd
    >>> verifier.Hypergraph.of([[0, 1], [0, 1]]) in Space(multi=True)
    True
    """

    directed: bool = False
    self_loops: bool = False
    degenerate: bool = False
    multi: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.directed, str):
            raise InputError(f"To read a space's name, call Space.parse({self.directed!r}).")
        for name, value in vars(self).items():
            if type(value) is not bool:
                object.__setattr__(self, name, switch(name, value))
        if self.self_loops and not self.directed:
            raise InputError(
                f"The space {self.name} allows self-loops (s), which only directed hypergraphs "
                "have. Drop the s, or drop --undirected and give directed input. "
                "A node repeated in an undirected edge is allowed by d."
            )

    @classmethod
    def parse(cls, space: str | Space, directed: bool | None = None) -> Space:
        """Read a space's name.

        Parameters
        ----------
        space : str or Space
            Such as ``"H_sd"``, ``"H_{s,d}"``, ``"h_ds"``, ``"sd"`` or ``"directed H_m"``.
        directed : bool, optional
            By default, a space is directed only if it has ``s`` or its name says so.

        Returns
        -------
        Space

        Raises
        ------
        InputError
            If the name is unknown, or disagrees with `directed`.

        Examples
        --------
        >>> Space.parse("directed H_m") == Space.parse("H_m", directed=True)
        True
        """
        if directed is not None:
            directed = switch("directed", directed)
        if isinstance(space, str) and (said := _DIRECTION.fullmatch(space)):
            space = cls.parse(said["name"], directed=not said["un"])
        if isinstance(space, Space):
            if directed not in (None, space.directed):
                other = "directed" if directed else "undirected"
                raise InputError(
                    f"The space is the {space}, but the request is {other}. Make them agree."
                )
            return space
        bare = re.sub(r"[\s_{},$]", "", space.lower()) if isinstance(space, str) else ""
        letters = bare.removeprefix("h")
        if not bare or set(letters) - set("sdm") or len(set(letters)) < len(letters):
            raise InputError(
                f"Unknown space {space!r}. Choose H, H_d, H_m, H_dm, H_s, H_sd, H_sm or H_sdm."
            )
        loops = "s" in letters
        return cls(loops if directed is None else directed, loops, "d" in letters, "m" in letters)

    @property
    def name(self) -> str:
        """``H``, ``H_d``, … ``H_sdm``."""
        letters = "s" * self.self_loops + "d" * self.degenerate + "m" * self.multi
        return f"H_{letters}" if letters else "H"

    @property
    def direction(self) -> str:
        """``directed`` or ``undirected``."""
        return "directed" if self.directed else "undirected"

    @property
    def sides(self) -> int:
        """The number of sides that an edge has."""
        return 1 + self.directed

    @property
    def forbids_loops(self) -> bool:
        """Whether self-loops exist here and are ruled out."""
        return self.directed and not self.self_loops

    def allows(self, edge: Edge) -> bool:
        """Whether a hypergraph of this space may hold `edge`, whose sides are sorted."""
        if self.forbids_loops and edge[0] == edge[-1]:
            return False
        return self.degenerate or all(len(set(side)) == len(side) for side in edge)

    def violations(self, hypergraph: Hypergraph) -> Iterator[Violation]:
        """Every reason why `hypergraph` lies outside this space."""
        previous = None
        for edge in hypergraph.edges:
            if self.forbids_loops and edge[0] == edge[-1]:
                yield Violation("self-loop", edge)
            if not self.degenerate and any(len(set(side)) < len(side) for side in edge):
                yield Violation("degenerate edge", edge)
            if not self.multi and edge == previous:
                yield Violation("multi-edge", edge)
            previous = edge

    def __contains__(self, hypergraph: Hypergraph) -> bool:
        return hypergraph.directed == self.directed and not any(self.violations(hypergraph))

    @classmethod
    def smallest_holding(cls, hypergraph: Hypergraph) -> Space:
        """The most restrictive space that contains `hypergraph`."""
        kinds = {kind for kind, _ in cls(hypergraph.directed).violations(hypergraph)}
        allowed = (kind in kinds for kind in ("self-loop", "degenerate edge", "multi-edge"))
        return cls(hypergraph.directed, *allowed)

    def __str__(self) -> str:
        return f"{self.direction} {self.name}"


SPACES = tuple(
    Space(directed, self_loops, degenerate, multi)
    for directed, self_loops in ((False, False), (True, False), (True, True))
    for multi in (False, True)
    for degenerate in (False, True)
)
"""The four undirected spaces, then the eight directed ones."""
