"""What is wrong with a chain, in the terms of the function's author."""

from collections.abc import Iterator
from dataclasses import replace

from verifier.analyzers import Disconnection, Periodicity
from verifier.analyzers.regularity import find_imbalance
from verifier.analyzers.stationary import Number
from verifier.audit.subject import as_given
from verifier.model import Labelling
from verifier.search.single import ChainResult

_MOST_LISTED = 3


def uniform_for(result: ChainResult) -> list[Labelling]:
    """The labellings for which the chain is uniform."""
    if not (result.analysis.strongly_connected and result.analysis.aperiodic):
        return []
    return [x for x in Labelling if find_imbalance(replace(result.chain, labelling=x)) is None]


def findings(result: ChainResult) -> Iterator[str]:
    """A sentence for each thing that is wrong."""
    witnesses = result.analysis.witnesses

    def listed(states: list[int]) -> str:
        shown = "; ".join(str(list(as_given(result.hypergraphs[x]))) for x in states[:_MOST_LISTED])
        return shown + f"; and {len(states) - _MOST_LISTED:,} more" * (len(states) > _MOST_LISTED)

    if isinstance(split := witnesses.get("connectivity"), Disconnection):
        missed = sorted(set(range(len(result.chain))).difference(split.closed))
        yield (
            f"From {listed([split.closed[0]])} it cannot reach {len(missed):,} of the "
            f"{len(result.chain):,} hypergraphs: {listed(missed)}."
        )
    elif "regularity" in witnesses and result.stationary:
        ratios = [p / q for p, q in zip(result.stationary, result.chain.target, strict=True)]
        most, least = (
            [x for x, r in enumerate(ratios) if r == pick(ratios)] for pick in (max, min)
        )
        yield (
            f"It favours {listed(most)}: {_times(max(ratios))} as often as it should. It gives "
            f"{listed(least)} only {_times(min(ratios))} as often as it should."
        )
        if others := uniform_for(result):
            yield (
                f"It is uniform, but for the {' and '.join(others)} labelling, not for the "
                f"{result.sampler.labelling} one. If that is the aim, give --labelling {others[0]}."
            )
    if isinstance(cycle := witnesses.get("aperiodicity"), Periodicity):
        yield (
            f"It has period {cycle.period}: the number of steps decides where it can be. "
            "Let a step sometimes leave the edges as they are."
        )


def _times(ratio: Number) -> str:
    rounded = f"{float(ratio):.4g}"
    is_short = len(str(ratio)) < 16 or rounded == "1"
    return (
        f"{ratio} ({rounded}) times" if is_short and str(ratio) != rounded else f"{rounded} times"
    )
