"""What a method is: a law for proposing the next hypergraph, and a rule for rejected ones."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

from verifier.model import Hypergraph, Labelling, Space

Law = dict[Hypergraph, Fraction]
"""A probability distribution on states. Every listed probability is positive."""


class Proposal(NamedTuple):
    """One outcome of one step, before the space has had its say."""

    group: tuple[int, ...]
    """The nodes that traded, or the positions of the edges that were shuffled."""
    result: Hypergraph
    probability: Fraction


class Method(ABC):
    """A degree-preserving move. Subclass this, and add a line to the registry."""

    name: str
    acts_on: Literal["nodes", "edges"] = "nodes"
    k: int = 2
    """How many of them one step draws."""
    has_groups: bool = True
    """Whether proposals name their groups, so that a report can go through them."""
    own_labelling: Labelling = Labelling.STUB
    """The weights that the method is meant to keep, from which Metropolis acceptance starts."""

    @abstractmethod
    def proposals(self, state: Hypergraph, space: Space) -> Iterator[Proposal]:
        """Every outcome of one step from `state`. The probabilities sum to 1."""

    def settle(self, state: Hypergraph, space: Space, proposals: Iterable[Proposal]) -> Law:
        """The law of the next state. A proposal outside the space counts as a step that stays."""
        law: Law = defaultdict(Fraction)
        for _, result, probability in proposals:
            law[result if result in space else state] += probability
        return dict(law)

    def is_reversible(self, space: Space) -> bool:
        """Whether it is proved to be reversible for its own labelling and to have P(x, x) > 0.

        Only then may a search for connectivity alone end in the verdict "uniform".
        """
        return False

    def __repr__(self) -> str:
        return f"<method {self.name}>"
