"""Real data in words: its statistics and its mixing times."""

from collections.abc import Iterator

from verifier.model.bounds import counted
from verifier.reporting.blocks import Block, Heading, Table, Text
from verifier.sampling.curves import Curve
from verifier.sampling.mixing import METHODS, MixingResult
from verifier.sampling.statistics import Description, PerSide


def statistics_table(description: Description) -> Table:
    """The rows of the paper's tables of data sets."""
    rows = [
        (
            name,
            f"{s.count:,}",
            *map(_decimals, (s.mean, s.median, s.expected_min, s.f_min and (s.f_min,))),
        )
        for name, s in (("nodes", description.nodes), ("edges", description.edges))
    ]
    header = ("", "count", "mean degree", "median degree", "expected minimum of two", "f_min")
    return Table(header, rows, "lrrrrr")


def description_blocks(description: Description) -> Iterator[Block]:
    """All that ``verify describe`` shows."""
    kind = "A directed" if description.directed else "An undirected"
    pairs = "; pairs are (tail, head)" * description.directed
    yield Heading(
        f"{kind} hypergraph with {counted(description.incidences, 'incidence')}{pairs}", 1
    )
    yield statistics_table(description)
    yield Text(f"Spaces that hold it: {', '.join(space.name for space in description.spaces)}.")
    times = {method: description.drawn_by(method).predicted_mixing_time for method in METHODS}
    if None in times.values():
        yield Text("No move can change it, so there is no mixing time to predict.")
        return
    yield Text(f"Faster by the paper's rule: {description.faster}.")
    listed = ", ".join(f"{method} {steps:,}" for method, steps in times.items())
    yield Text(
        f"Steps to mix, by the paper's fit: {listed}. The fit can be ten times too low; "
        "verify mixing measures it."
    )


def spell_mixing_time(curve: Curve) -> str:
    """The number of steps, marked if it was not measured."""
    if curve.mixing_time is None:
        return "none: it never moved" if curve.limit == 0 else "unknown: raise --steps"
    return f"{curve.mixing_time:,}" + " (extrapolated)" * curve.extrapolated


def mixing_blocks(result: MixingResult) -> Iterator[Block]:
    """All that ``verify mixing`` shows."""
    yield Heading(f"Mixing in {result.space}: {counted(result.runs, 'run')}, seed {result.seed}", 1)
    rows = [
        (
            method,
            f"{curve.steps[-1]:,}",
            f"{curve.mean[-1]:.3f} ± {curve.deviation[-1]:.3f}",
            "-" if curve.limit is None else f"{curve.limit:.3f}",
            spell_mixing_time(curve),
            f"{result.description.drawn_by(method).predicted_mixing_time or 0:,}",
        )
        for method, curve in result.curves.items()
    ]
    header = ("method", "steps run", "final perturbation", "limit", "mixing time", "paper's fit")
    yield Table(header, rows, "lrrrrr")
    yield Text(
        "The mixing time is the first step at which the mean perturbation degree is within 2% of "
        "its limit. It is an estimate, and no proof that the samples are uniform: edges keep "
        "their labels here, so two that only exchange their contents count as perturbed."
    )
    if any(curve.fit for curve in result.curves.values()):
        yield Text(
            "A curve had not levelled, so its time comes from a fit of two exponentials, which can "
            "be far off. More --steps would measure it.",
            "open",
        )


def _decimals(values: PerSide | float) -> str:
    if not isinstance(values, tuple):
        return "-"
    text = ", ".join(f"{value:.2f}" for value in values)
    return f"({text})" if len(values) > 1 else text
