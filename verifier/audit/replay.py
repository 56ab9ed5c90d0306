"""A function as a `Method`: its exact law, from running it under every outcome of ``rng``."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import count
from typing import TypeVar

from verifier.audit.branching import BranchingRandom, NarratingRandom
from verifier.audit.guards import Watch
from verifier.audit.subject import Edges, Fault, FaultFound, Subject, as_given
from verifier.audit.tape import Route, Tape, Unreplayable
from verifier.errors import InputError
from verifier.model import Hypergraph, Space
from verifier.transitions import Method, Proposal
from verifier.transitions.method import Law

_Result = TypeVar("_Result")

MAX_OUTCOMES = 200_000
_CALLS_ALL_REPEATED = 20_000
_REPEAT_EVERY = 7
"""The first calls are all made twice, and after them one in so many, to see that they agree."""
_MOST_ORDERS = 5_000
_ATTEMPTS = 4


class ReplayedMethod(Method):
    """The function is given each state with its edges sorted, and the nodes in each sorted."""

    has_groups = False

    def __init__(self, subject: Subject, max_outcomes: int = MAX_OUTCOMES) -> None:
        self.subject, self.name, self.max_outcomes = subject, subject.name, max_outcomes
        self.on_state: Callable[[], None] = lambda: None
        self.calls = 0
        self._laws = count(1)
        self._watch: Watch | None = None
        self.begin_sequence()

    def begin_sequence(self) -> None:
        """Forget what was learnt about the last degree sequence."""
        self.used_floats = False
        self._states: dict[Edges, Hypergraph] = {}
        self._routes: dict[Edges, dict[Edges, Route]] = {}
        """For each input and each of its results, one sequence of choices that gives it."""
        self._orders: dict[Edges, Hypergraph] = {}
        """Some results in the order in which the function returned them."""

    def guarded(self, state: Hypergraph, work: Callable[[], _Result]) -> _Result:
        """Do `work`, refusing other randomness.

        It is done again if an import may be to blame, or if it made a generator that was unwatched.
        """
        with suppress(Unreplayable, InputError):  # most imports happen in the first call
            self.subject.call(as_given(state), BranchingRandom(Tape(self.max_outcomes)))
        for _ in range(_ATTEMPTS):
            self._watch = watch = Watch()
            try:
                with watch.active(), self._explaining():
                    result = work()
                    self._require_no_other_randomness(Tape(0))
            except InputError:
                if not (watch.sign() and watch.saw_an_import):
                    raise
            else:
                if not watch.missed_a_generator():
                    return result
        raise InputError(f"No verdict: {self.name} keeps making generators other than rng.")

    def proposals(self, state: Hypergraph, space: Space) -> Iterator[Proposal]:
        law = self._law(state, space, as_given(state))
        self.on_state()
        return (Proposal((), result, probability) for result, probability in law.items())

    def require_no_memory(self, space: Space, steps: int) -> None:
        """Repeat recorded calls along a walk, each after the calls that would precede it."""
        rng = random.Random(0)
        given: Edges = ()
        for _ in range(steps if self._routes else 0):
            if given not in self._routes or rng.random() < 1 / 20:
                given = rng.choice(list(self._routes))
            expected, route = rng.choice(list(self._routes[given].items()))
            tape = Tape(self.max_outcomes, route)
            with self._explaining(given):
                if self._run(given, space, BranchingRandom(tape), tape)[0] != expected:
                    tape.refuse_other_randomness("the same call gave another result later on")
            given = expected

    def depends_on_order(
        self, space: Space, usual: Callable[[Hypergraph], Law], calls: int
    ) -> bool:
        """Whether the law changes on the orders that it returns, as far as so many calls show."""
        rng, tried, last_call = random.Random(0), set[Edges](), self.calls + calls
        differs = False
        while self.calls < last_call and (waiting := [e for e in self._orders if e not in tried]):
            tried.add(given := rng.choice(waiting))
            # Go on after a difference: another order may show a fault.
            differs |= self._law(self._orders[given], space, given) != usual(self._orders[given])
        return differs

    def _law(self, state: Hypergraph, space: Space, given: Edges) -> Law:
        """The law of the result when the function is given the edges of `state` in this order."""
        tape = Tape(self.max_outcomes)
        with self._explaining(given):
            weights = self._replay(state, space, given, tape)
            if next(self._laws).bit_count() == 1:  # early, to save time, and ever more rarely
                self._require_no_other_randomness(tape)
        self.used_floats |= tape.used_floats
        law: Law = defaultdict(Fraction)
        for (edges, denominator), numerator in weights.items():
            law[self._states[edges]] += Fraction(numerator, denominator)
        kept = sum(law.values())  # less than 1 if it asked to redraw
        return {result: p / kept for result, p in law.items()} or {state: Fraction(1)}

    def _replay(
        self, state: Hypergraph, space: Space, given: Edges, tape: Tape
    ) -> Counter[tuple[Edges, int]]:
        """For each result and denominator, the sum of the numerators."""
        rng, weights, routes = BranchingRandom(tape), Counter[tuple[Edges, int]](), {}
        has_more = True
        while has_more:
            edges, _ = self._run(given, space, rng, tape)
            self.calls += 1
            order = None
            if self.calls < _CALLS_ALL_REPEATED or self.calls % _REPEAT_EVERY == 0:
                again, order = self._run(given, space, rng, tape, in_its_order=True)
                if again != edges:
                    self._require_no_other_randomness(tape)
                    tape.refuse_other_randomness("the same choices gave two different results")
            if edges is not None:
                try:
                    is_new = edges not in routes
                except TypeError:
                    raise self.subject.malformed(edges, space.directed) from None
                if is_new:
                    routes[edges] = tape.route()
                    if edges not in self._states:
                        self._states[edges] = self._check(state, space, given, edges, tape)
                if order and order != edges and len(self._orders) < _MOST_ORDERS:
                    self._orders[order] = self._states[edges]
                weights[edges, tape.denominator] += tape.numerator
            has_more = tape.advance()
        if routes:
            self._routes[given] = routes
        return weights

    def _run(
        self,
        given: Edges,
        space: Space,
        rng: BranchingRandom,
        tape: Tape,
        in_its_order: bool = False,
    ) -> tuple[Edges | None, Edges | None]:
        """One call's result, sorted, and if wanted as it was returned. None if it redraws."""
        tape.rewind()
        returned = self.subject.call(given, rng)
        tape.finish()
        if returned is None:
            return None, None
        order = self.subject.freeze(returned, space.directed) if in_its_order else None
        return self.subject.sort(order or returned, space.directed), order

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
        if self._watch and (sign := self._watch.sign()):
            tape.refuse_other_randomness(sign)

    @contextmanager
    def _explaining(self, given: Edges | None = None) -> Iterator[None]:
        try:
            yield
        except Unreplayable as reason:
            where = "" if given is None else f" (Input: {list(given)}.)"
            raise InputError(f"No verdict: {self.name} {reason}{where}") from None
