"""The three checks together. A chain is uniform when it passes them all."""

from collections.abc import Mapping
from dataclasses import dataclass

from verifier.analyzers.aperiodicity import Periodicity, find_periodicity
from verifier.analyzers.connectivity import (
    Component,
    Disconnection,
    closed_classes,
    find_disconnection,
    strong_components,
)
from verifier.analyzers.regularity import Imbalance, find_imbalance
from verifier.transitions import Chain

CHECKS = ("connectivity", "regularity", "aperiodicity")

Witness = Disconnection | Imbalance | Periodicity


@dataclass(frozen=True)
class Analysis:
    """What the three checks found."""

    components: tuple[Component, ...]
    """The strongly connected components, as indices of states."""
    closed: tuple[Component, ...]
    """The components that no move leaves."""
    witnesses: Mapping[str, Witness]
    """For each check that failed, by name, the reason."""

    @property
    def failed(self) -> tuple[str, ...]:
        """The names of the checks that failed."""
        return tuple(self.witnesses)

    @property
    def strongly_connected(self) -> bool:
        """Whether every state can reach every other."""
        return "connectivity" not in self.witnesses

    @property
    def regular(self) -> bool:
        """Whether the target is stationary."""
        return "regularity" not in self.witnesses

    @property
    def aperiodic(self) -> bool:
        """Whether every closed class has period 1."""
        return "aperiodicity" not in self.witnesses


def analyze(chain: Chain) -> Analysis:
    """Run the three checks on `chain`."""
    graph = chain.to_networkx()
    components = strong_components(graph)
    closed = closed_classes(graph, components)
    found: tuple[Witness | None, ...] = (
        find_disconnection(len(chain), closed),
        find_imbalance(chain),
        find_periodicity(graph, closed),
    )
    witnesses = {name: witness for name, witness in zip(CHECKS, found, strict=True) if witness}
    return Analysis(components, closed, witnesses)
