"""The three checks together. A chain is uniform when it passes them all."""

from collections.abc import Mapping
from dataclasses import dataclass

from verifier.analyzers.aperiodicity import Periodicity, find_periodicity
from verifier.analyzers.connectivity import (
    Component,
    Disconnection,
    closed_classes,
    find_disconnection,
    retraceable_classes,
    strong_components,
)
from verifier.analyzers.regularity import Imbalance, find_imbalance
from verifier.arguments import wrong
from verifier.model.bounds import counted
from verifier.transitions import Chain

CHECKS = ("connectivity", "regularity", "aperiodicity")

Witness = Disconnection | Imbalance | Periodicity


@dataclass(frozen=True, repr=False)
class Analysis:
    """What the three checks found.

    Attributes
    ----------
    components : tuple of tuple of int
        The strongly connected components, as indices of states.
    closed : tuple of tuple of int
        The components that no move leaves.
    witnesses : dict of str to Disconnection, Imbalance or Periodicity
        For each check that failed, by name, the reason.

    Examples
    --------
    >>> analysis = verifier.chain("H_d", "2,2,2", "2,2,2").analysis
    >>> analysis.strongly_connected, analysis.regular, analysis.aperiodic
    (False, True, True)
    """

    components: tuple[Component, ...]
    closed: tuple[Component, ...]
    witnesses: Mapping[str, Witness]

    def __repr__(self) -> str:
        found = f"fails {' and '.join(self.failed)}" if self.failed else "passes all three checks"
        return f"<Analysis: {counted(len(self.components), 'component')}; {found}>"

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
    """Check a chain for strong connectivity, regularity and aperiodicity, in exact arithmetic.

    Parameters
    ----------
    chain : Chain
        From `Sampler.chain`. A `ChainResult` has its ``analysis`` already.

    Returns
    -------
    Analysis

    Raises
    ------
    InputError
        If it is no `Chain`.

    Examples
    --------
    >>> sampler = verifier.Sampler.of("H_d")
    >>> verifier.analyze(sampler.chain(verifier.hypergraphs("H_d", "2,2,2", "2,2,2")))
    <Analysis: 2 components; fails connectivity>
    """
    if not isinstance(chain, Chain):
        raise wrong("chain", chain, "a Chain, such as the attribute chain of a ChainResult")
    classes = retraceable_classes(chain.rows)
    if classes is not None and all(any(x in chain.rows[x] for x in part) for part in classes):
        components, closed, periodicity = classes, classes, None  # each has a cycle of length 1
    else:
        graph = chain.to_networkx()
        components = strong_components(graph)
        closed = closed_classes(graph, components)
        periodicity = find_periodicity(graph, closed)
    found: tuple[Witness | None, ...] = (
        find_disconnection(len(chain), closed),
        find_imbalance(chain),
        periodicity,
    )
    witnesses = {name: witness for name, witness in zip(CHECKS, found, strict=True) if witness}
    return Analysis(components, closed, witnesses)
