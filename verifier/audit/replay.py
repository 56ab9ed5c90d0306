"""A function as a `Method`: its exact law, from running it under every outcome of ``rng``."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import count

from verifier.audit.branching import BranchingRandom, NarratingRandom
from verifier.audit.subject import Edges, Fault, FaultFound, Subject, as_given
from verifier.audit.tape import Tape, Unreplayable
from verifier.errors import InputError
from verifier.model import Hypergraph, Space
from verifier.transitions import Method, Proposal
from verifier.transitions.method import Law

MAX_OUTCOMES = 200_000
_CALLS_ALL_REPEATED = 20_000
_REPEAT_EVERY = 7
"""The first calls are all made twice, and after them one in so many, to see that they agree."""


class ReplayedMethod(Method):
    """The function is given each state with its edges sorted, and the nodes in each sorted."""

    has_groups = False

    def __init__(self, subject: Subject, max_outcomes: int = MAX_OUTCOMES) -> None:
        self.subject, self.name, self.max_outcomes = subject, subject.name, max_outcomes
        self.on_state: Callable[[], None] = lambda: None
        self._calls, self._laws = count(), count(1)
        self._other_randomness: Callable[[], str | None] = lambda: None
        self._checked: dict[Edges, Hypergraph] = {}
        self._checked_for: object = None

    @contextmanager
    def guarded(self, state: Hypergraph) -> Iterator[None]:
        """Refuse other randomness within the block. One call first lets the function import."""
        from verifier.audit.guards import watching_other_randomness

        with suppress(Unreplayable, InputError):
            self.subject.call(as_given(state), BranchingRandom(Tape(self.max_outcomes)))
        with watching_other_randomness() as self._other_randomness:
            yield
            with self._explaining():
                self._require_no_other_randomness(Tape(self.max_outcomes))

    @contextmanager
    def _explaining(self, given: Edges | None = None) -> Iterator[None]:
        try:
            yield
        except Unreplayable as reason:
            where = "" if given is None else f" (Input: {list(given)}.)"
            raise InputError(f"No verdict: {self.name} {reason}{where}") from None

    def proposals(self, state: Hypergraph, space: Space) -> Iterator[Proposal]:
        law = self.law(state, space, as_given(state))
        self.on_state()
        return (Proposal((), result, probability) for result, probability in law.items())

    def law(self, state: Hypergraph, space: Space, given: Edges) -> Law:
        """The law of the result when the function is given the edges of `state` in this order."""
        if self._checked_for != (state.degrees, space):
            self._checked, self._checked_for = {}, (state.degrees, space)
        tape = Tape(self.max_outcomes)
        with self._explaining(given):
            weights = self._replay(state, space, given, tape)
            if next(self._laws).bit_count() == 1:  # early, to save time, and ever more rarely
                self._require_no_other_randomness(tape)
        law: Law = defaultdict(Fraction)
        for (edges, denominator), numerator in weights.items():
            law[self._checked[edges]] += Fraction(numerator, denominator)
        kept = sum(law.values())  # less than 1 if it asked to redraw
        return {result: p / kept for result, p in law.items()} or {state: Fraction(1)}

    def _replay(
        self, state: Hypergraph, space: Space, given: Edges, tape: Tape
    ) -> Counter[tuple[Edges, int]]:
        """For each result and denominator, the sum of the numerators."""
        rng, weights = BranchingRandom(tape), Counter[tuple[Edges, int]]()
        for outcomes in count():
            if outcomes == self.max_outcomes:
                tape.refuse_size()
            edges, calls = self._run(given, space, rng, tape), next(self._calls)
            is_repeated = calls < _CALLS_ALL_REPEATED or calls % _REPEAT_EVERY == 0
            if is_repeated and self._run(given, space, rng, tape) != edges:
                self._require_no_other_randomness(tape)
                tape.refuse_other_randomness("the same choices gave two different results")
            if edges is not None:
                try:
                    is_known = edges in self._checked
                except TypeError:
                    raise self.subject.malformed(edges, space.directed) from None
                if not is_known:
                    self._checked[edges] = self._check(state, space, given, edges, tape)
                weights[edges, tape.denominator] += tape.numerator
            if not tape.advance():
                break
        return weights

    def _run(self, given: Edges, space: Space, rng: BranchingRandom, tape: Tape) -> Edges | None:
        tape.rewind()
        returned = self.subject.call(given, rng)
        tape.finish()
        return None if returned is None else self.subject.sort(returned, space.directed)

    def _check(
        self, state: Hypergraph, space: Space, given: Edges, edges: Edges, tape: Tape
    ) -> Hypergraph:
        result = self.subject.read(edges, state, space)
        if isinstance(result, Hypergraph):
            return result
        self._require_no_other_randomness(tape)
        tape.notes = []
        self._run(given, space, NarratingRandom(tape), tape)
        raise FaultFound(Fault(result, given, edges, tape.notes))

    def _require_no_other_randomness(self, tape: Tape) -> None:
        if sign := self._other_randomness():
            tape.refuse_other_randomness(sign)
