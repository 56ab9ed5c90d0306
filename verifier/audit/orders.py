"""The chain of a function on its own output, and what it means for the hypergraphs.

A function may treat two versions of one hypergraph differently. The chain is then one on versions,
lumped as far as that changes nothing. It is uniform if each closed class, at each phase of its
period, gives the hypergraphs their target probabilities.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf

from verifier.analyzers import Analysis, Periodicity, analyze
from verifier.analyzers.aperiodicity import find_periodicity
from verifier.analyzers.regularity import advance
from verifier.analyzers.stationary import limit_of
from verifier.audit.generators.tape import scrambled
from verifier.audit.loops.laws import Law, Laws
from verifier.audit.signals import BLACK_BOX, TooLarge, Unreplayable
from verifier.audit.unusual import unusual_versions
from verifier.model import Hypergraph, Labelling
from verifier.transitions import Chain

_PERSISTENCE = 10
"""Once the order is seen to matter, all versions together get so many times the limit of one."""
_CLEAR_OF_ROUNDING = 1e-6

Weights = Mapping[int, Fraction]


@dataclass(frozen=True)
class Followed:
    """What came of following the function's own output."""

    chain: Chain
    """If the order matters, the moves between hypergraphs in the long run of the worst class."""
    analysis: Analysis
    laws: dict[int, Law]
    """For each version that was an input, the law of the next hypergraph."""
    depends_on_order: bool = False
    is_complete: bool = True
    is_approximate: bool = False
    uniform_for: tuple[Labelling, ...] | None = None


def follow(
    laws: Laws,
    labelling: Labelling,
    most_calls: float,
    fewest_calls: int,
    max_states: int,
    on_state: Callable[[int], None],
) -> Followed:
    """Find the law on each state, and then on the versions that the function returns.

    If those would take over `most_calls` replays, `fewest_calls` go to a sample of them, as many
    to a search for unusual ones, and as many to the laws of those.
    """
    graph, versions = laws.graph, laws.graph.trial.versions
    states = tuple(versions.form.states)
    for x in range(len(states)):
        laws.explore([x])
        on_state(x)
    laws.settle()
    most_versions = max_states if most_calls == inf else None
    is_complete = _explore(laws, most_calls, max(fewest_calls, graph.replays // 4), most_versions)
    if most_versions and not is_complete:
        raise TooLarge(
            f"returns more than {max_states:,} versions of these hypergraphs, and --all-versions "
            "asks for each. Use smaller degrees, or raise --max-states."
        )
    if not is_complete:
        _explore_unusual(laws, fewest_calls)
    found = laws.of(versions.states)
    if all(law == found[versions.states[version]] for version, law in found.items()):
        chain = Chain(states, tuple(_row(found[x]) for x in range(len(states))), labelling)
        return Followed(chain, analyze(chain), found, False, is_complete and versions.are_faithful)
    limit = max(most_calls, _PERSISTENCE * graph.trial.tape.max_outcomes)
    if not _explore(laws, limit, 0, max_states):
        raise TooLarge(
            "has a law that depends on the order or the types in its input, and it returns too "
            f"many versions of these hypergraphs to follow them all (over {len(versions):,}). Use "
            f"smaller degrees, or raise --max-outcomes and --max-states. Otherwise: {BLACK_BOX}"
        )
    followed = _judge(laws, states, labelling)
    return replace(followed, is_complete=versions.are_faithful)


def _explore(
    laws: Laws, most_calls: float, fewest_calls: int, most_versions: int | None = None
) -> bool:
    """Explore other versions, of each state in turn. False if they would take too many calls."""
    graph, versions = laws.graph, laws.graph.trial.versions
    waiting: dict[int, list[int]] = defaultdict(list)
    before, done, listed = graph.replays, 0, 0
    while True:
        for version in range(listed, listed := len(versions)):
            if version not in graph.starts:
                waiting[versions.states[version]].append(version)
        if not waiting:
            laws.settle()
            if listed == len(versions):
                return True
        for state in list(waiting):
            spent, left = graph.replays - before, len(versions) - len(graph.starts)
            is_hopeless = spent + left * spent / max(done, 10) > most_calls
            if (is_hopeless and spent >= fewest_calls) or len(versions) > (most_versions or 1e99):
                laws.settle()
                return False
            choices = waiting[state]
            at = scrambled(done) % len(choices)
            choices[at], choices[-1] = choices[-1], choices[at]
            laws.explore([choices.pop()])
            done += 1
            if not choices:
                del waiting[state]


def _explore_unusual(laws: Laws, calls: int) -> None:
    graph = laws.graph
    if graph.hooks:
        graph.hooks.settings = None  # its loops run freely
    limit = graph.replays + calls
    for version in unusual_versions(graph.trial, calls):
        if graph.replays < limit and version not in graph.starts:
            laws.explore([version])
    laws.settle()


def _row(law: Law) -> dict[int, Fraction]:
    total = sum(weight for _, weight in law)
    return {outcome: Fraction(weight, total) for outcome, weight in law}


def _judge(laws: Laws, states: tuple[Hypergraph, ...], labelling: Labelling) -> Followed:
    held = laws.graph.trial.versions.states
    colours, first = list(held), None
    while True:
        found, numbers = laws.of(colours), dict[tuple[int, Law], int]()
        first = first or found
        finer = [numbers.setdefault((c, found[v]), len(numbers)) for v, c in enumerate(colours)]
        if finer == colours:
            break
        colours = finer
    member = {colour: version for version, colour in enumerate(colours)}
    of = [held[member[colour]] for colour in range(len(member))]
    rows = tuple(_row(found[member[colour]]) for colour in range(len(member)))
    larger = Chain(tuple(states[x] for x in of), rows, labelling)
    targets = {each: each.distribution(states) for each in Labelling}
    graph, sizes, met, worst = larger.to_networkx(), Counter(colours), set(Labelling), None
    for closed in analyze(larger).closed:
        law, is_exact = _stationary(larger, closed, sizes, of, targets[labelling])
        cycle = find_periodicity(graph, (closed,))
        seen = [_projected(law, part, of) for part in (cycle.phases if cycle else [closed])]
        met &= {x for x in met if all(_distance(p, targets[x]) == 0 for p in seen)}
        far = _distance(_projected(law, closed, of), targets[labelling])
        badness = far, max(_distance(phase, targets[labelling]) for phase in seen)
        if not is_exact and far < _CLEAR_OF_ROUNDING:
            raise Unreplayable(
                f"has a law that depends on order, and a chain of {len(closed):,} classes that is "
                f"too large to solve exactly. In floating point it looks uniform. {BLACK_BOX}"
            )
        if worst is None or badness > worst[0]:
            worst = badness, law, is_exact, cycle
    assert worst
    badness, law, is_exact, cycle = worst
    moves = [defaultdict[int, Fraction](Fraction) for _ in states]
    for colour, mass in law.items():
        for y, p in _row(first[member[colour]]).items():
            moves[of[colour]][y] += mass * p
    induced = [
        {y: p / total for y, p in sorted(row.items())}
        if (total := sum(row.values()))
        else _row(first[x])
        for x, row in enumerate(moves)
    ]
    chain = Chain(states, tuple(induced), labelling)
    analysis = analyze(chain)
    if cycle and badness[1] and not analysis.failed:
        phases = Periodicity(tuple(tuple(sorted({of[c] for c in part})) for part in cycle.phases))
        analysis = replace(analysis, witnesses={"aperiodicity": phases})
    uniform_for = tuple(each for each in Labelling if each in met)
    return Followed(chain, analysis, first, True, True, not is_exact, uniform_for)


def _stationary(
    chain: Chain,
    closed: tuple[int, ...],
    sizes: Counter[int],
    of: list[int],
    target: Sequence[Fraction],
) -> tuple[Weights, bool]:
    """Weights in proportion to the stationary law of a closed class, and whether they are exact."""
    versions = Counter[int]()
    for colour in closed:
        versions[of[colour]] += sizes[colour]
    for guess in (
        {c: Fraction(sizes[c]) for c in closed},
        {c: target[of[c]] * sizes[c] / versions[of[c]] for c in closed},
    ):
        if advance(chain, guess) == guess:
            return guess, True
    limit = limit_of(chain, closed)
    if limit.exact:
        return {colour: Fraction(p) for colour, p in limit.law.items()}, True
    most = max(limit.law.values())
    guess = {c: Fraction(p / most).limit_denominator(10**6) for c, p in limit.law.items()}
    if advance(chain, guess) == guess:
        return guess, True
    return {c: Fraction(max(1, round(p * 10**12))) for c, p in limit.law.items()}, False


def _projected(law: Weights, colours: Sequence[int], of: list[int]) -> Weights:
    total, projected = sum(law[colour] for colour in colours), defaultdict[int, Fraction](Fraction)
    for colour in colours:
        projected[of[colour]] += law[colour] / total
    return projected


def _distance(law: Weights, target: Sequence[Fraction]) -> Fraction:
    return sum((max(p - target[x], Fraction()) for x, p in law.items()), Fraction())
