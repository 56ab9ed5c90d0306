#!/usr/bin/env python3
"""Check that certificates prove a sampler biased. usage: check_certificate.py FILE...

This shares no code with the verifier, and works from the definitions alone. A side is a sorted
tuple of nodes, an edge is (side,) or (tail, head), and a state is a sorted tuple of edges.
Exit status: 0 if every certificate holds, 1 if one does not, 2 if a file cannot be read.
"""

import json
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product
from math import factorial, prod
from typing import Any

State = tuple[tuple[tuple[int, ...], ...], ...]
Hands = tuple[tuple[int, ...], ...]
Deal = tuple[Hands, ...]  # for each side, the hand of each player
METHOD = re.compile(
    r"(?:([2-9]|[1-9]\d+)-)?(?:hypertrade|shuffle)"
    r"|hypertrade-(?:distinct|sequential|retry|forced)|shuffle-nodeg"
)


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise ValueError(otherwise)


def state_of(edges: Any) -> State:
    return tuple(sorted(tuple(tuple(sorted(side)) for side in edge) for edge in edges))


def symmetries(multiset: Any) -> int:
    return prod(map(factorial, Counter(multiset).values()))


def orders(multiset: Any) -> int:
    return factorial(len(multiset)) // symmetries(multiset)


def weight(state: State, labelling: str) -> Fraction:
    edges, stubs = symmetries(state), prod(symmetries(side) for edge in state for side in edge)
    return Fraction(1, {"stub": edges * stubs, "edge": edges, "vertex": 1}[labelling])


def degrees(state: State) -> object:
    stubs = Counter((v, i) for edge in state for i, side in enumerate(edge) for v in side)
    return stubs, Counter(tuple(map(len, edge)) for edge in state)


def splits(pool: list[int], sizes: list[int], repeats: bool) -> Iterator[Hands]:
    """Every distinct way to split a sorted multiset into hands of these sizes."""
    if not pool:
        yield ((),) * len(sizes)
        return
    card, copies = pool[0], pool.count(pool[0])
    for shares in product(*(range(min(size, copies if repeats else 1) + 1) for size in sizes)):
        if sum(shares) == copies:
            left = [size - share for size, share in zip(sizes, shares, strict=True)]
            for rest in splits(pool[copies:], left, repeats):
                yield tuple((card,) * n + hand for n, hand in zip(shares, rest, strict=True))


class Sampler:
    """The space and the method that a certificate names."""

    def __init__(self, data: dict[str, Any]) -> None:
        require(data["format"] == 1, f"unknown format {data['format']!r}")
        self.method, self.directed = data["method"], data["directed"]
        require(isinstance(self.directed, bool), "'directed' must be true or false")
        spaces = ["H", "H_d", "H_m", "H_dm"] + ["H_s", "H_sd", "H_sm", "H_sdm"] * self.directed
        require(data["space"] in spaces, f"unknown space {data['space']!r}")
        self.s, self.d, self.m = (letter in data["space"] for letter in "sdm")
        match = METHOD.fullmatch(self.method)
        require(match, f"unknown method {self.method!r}")
        self.k, self.trades = int((match and match[1]) or 2), "hypertrade" in self.method
        self.labelling, self.metropolis = (
            data.get("labelling", "stub"),
            data.get("metropolis", False),
        )
        require(self.labelling in ("stub", "edge", "vertex"), "unknown labelling")
        require(isinstance(self.metropolis, bool), "'metropolis' must be true or false")
        self.space, self.nodes, self.empty = data["space"], data.get("nodes", 0), False

    def __str__(self) -> str:
        method = self.method + " with Metropolis acceptance" * self.metropolis
        space = ("directed " if self.directed else "undirected ") + self.space
        return (
            f"{method} in {space}, {self.labelling} labelling"
            + " (with an empty side)" * self.empty
        )

    def read(self, edges: Any) -> State:
        state = state_of([e["tail"], e["head"]] if self.directed else [e] for e in edges)
        nodes = [v for edge in state for side in edge for v in side]
        require(all(type(v) is int and v >= 0 for v in nodes), "nodes must be numbers from 0")
        require(self.allows(state), f"{json.dumps(edges)} is outside the space")
        self.nodes = max(self.nodes, max(nodes, default=-1) + 1)
        self.empty |= any(not side for edge in state for side in edge)
        return state

    def allows(self, state: State) -> bool:
        return (
            (self.s or not self.directed or all(tail != head for tail, head in state))
            and (self.d or all(len(set(side)) == len(side) for edge in state for side in edge))
            and (self.m or len(set(state)) == len(state))
        )

    def groups(self, state: State) -> list[tuple[int, ...]]:
        players = self.nodes if self.trades else len(state)
        return list(combinations(range(players), min(self.k, players)))

    def deals(self, state: State, group: tuple[int, ...], keep: bool) -> dict[Deal, Fraction]:
        """Pool the group's stubs, side by side, and deal them uniformly: each deal's chance.

        With `keep`, what all the hands share stays. Without d, deals with a repeat are left out.
        """
        sides = []
        for i in range(1 + self.directed):
            if self.trades:  # a node's hand is the positions of its edges
                hands = [[j for j, e in enumerate(state) for u in e[i] if u == v] for v in group]
            else:
                hands = [list(state[j][i]) for j in group]
            kept = [*(Counter(hands[0]) & Counter(hands[-1])).elements()] if keep else []
            pool = sorted(
                (Counter(c for h in hands for c in h) - Counter(kept * len(hands))).elements()
            )
            sides.append({
                tuple((*kept, *h) for h in dealt): Fraction(prod(map(orders, dealt)), orders(pool))
                for dealt in splits(pool, [len(hand) - len(kept) for hand in hands], self.d)
            })  # fmt: skip
        return {
            deal: prod((side[h] for side, h in zip(sides, deal, strict=True)), start=Fraction(1))
            for deal in product(*sides)
        }

    def result(self, state: State, group: tuple[int, ...], deal: Deal) -> State:
        if not self.trades:
            return state_of(
                [*zip(*deal, strict=True), *(e for j, e in enumerate(state) if j not in group)]
            )
        edges = [[[v for v in side if v not in group] for side in edge] for edge in state]
        for i, hands in enumerate(deal):
            for v, hand in zip(group, hands, strict=True):
                for j in hand:
                    edges[j][i].append(v)
        return state_of(edges)

    def proposals(self, state: State, group: tuple[int, ...]) -> dict[Deal, Fraction]:
        """The chance of each deal under the method, once the group is drawn."""
        named_trade = self.method.startswith("hypertrade")
        chances = self.deals(
            state, group, self.method == "shuffle-nodeg" or (named_trade and not self.d)
        )
        allowed = [deal for deal in chances if self.allows(self.result(state, group, deal))]
        if self.method == "hypertrade-sequential":
            blocks = defaultdict(list)
            for j, edge in enumerate(state):
                blocks[
                    j if self.m else str([[v for v in s if v not in group] for s in edge])
                ].append(j)
            return in_turn(allowed, list(blocks.values()))
        if self.method == "hypertrade-distinct" and self.d:
            return dict.fromkeys(chances, Fraction(1, len(chances)))
        if named_trade and not (self.directed or self.d or self.m):  # hypertrade_simple
            return dict.fromkeys(allowed, Fraction(1, len(allowed)))
        return chances

    def step(self, state: State) -> dict[State, Fraction]:
        """The exact distribution of the next state."""
        law: dict[State, Fraction] = defaultdict(Fraction)
        groups, rejected = self.groups(state), Fraction()
        for group in groups:
            for deal, chance in self.proposals(state, group).items():
                if self.allows(result := self.result(state, group, deal)):
                    law[result] += chance / len(groups)
                else:
                    rejected += chance / len(groups)
        law.pop(state, None)
        scale = 1 - rejected if self.method == "hypertrade-retry" else Fraction(1)
        if self.method == "hypertrade-forced":
            scale = sum(law.values(), Fraction())
        for result in law:
            law[result] *= self.acceptance(state, result) / scale
        law[state] = 1 - sum(law.values(), Fraction())
        return {result: chance for result, chance in law.items() if chance}

    def acceptance(self, state: State, result: State) -> Fraction:
        own = "edge" if self.method == "hypertrade-distinct" else "stub"
        before, after = (weight(x, self.labelling) / weight(x, own) for x in (state, result))
        return min(Fraction(1), after / before) if self.metropolis else Fraction(1)


def in_turn(deals: list[Deal], blocks: list[list[int]]) -> dict[Deal, Fraction]:
    """The sequential control: block by block, choose uniformly what the first node gets."""
    if len(deals) == 1:
        return {deals[0]: Fraction(1)}
    choices = defaultdict(list)
    for deal in deals:
        choices[tuple(hands[0].count(j) for hands in deal for j in blocks[0])].append(deal)
    chances = (item for rest in choices.values() for item in in_turn(rest, blocks[1:]).items())
    return {deal: chance / len(choices) for deal, chance in chances}


def check_connectivity(sampler: Sampler, data: dict[str, Any]) -> str:
    closed, outside = set(map(sampler.read, data["closed"])), sampler.read(data["outside"])
    require(closed, "the closed set is empty")
    require(outside not in closed, "the outsider is inside the closed set")
    require(all(degrees(x) == degrees(outside) for x in closed), "the degrees differ")
    require(all(sampler.step(x).keys() <= closed for x in closed), "a move leaves the closed set")
    return f"no move leaves a set of {len(closed)}, and another hypergraph has the same degrees"


def check_regularity(sampler: Sampler, data: dict[str, Any]) -> str:
    state = sampler.read(data["state"])
    # A state that can move here differs from this one within one group, so a deal leads to it.
    nearby = {
        sampler.result(state, g, deal)
        for g in sampler.groups(state)
        for deal in sampler.deals(state, g, False)
    }
    flows = (
        weight(x, sampler.labelling) * sampler.step(x).get(state, 0)
        for x in nearby
        if sampler.allows(x)
    )
    ratio = sum(flows) / weight(state, sampler.labelling)
    require(ratio != 1, "the state's probability does not change")
    require(ratio == Fraction(data["ratio"]), f"the ratio is {ratio}, not {data['ratio']}")
    return f"one step from the target multiplies a state's probability by {ratio}"


def check_aperiodicity(sampler: Sampler, data: dict[str, Any]) -> str:
    phases = [set(map(sampler.read, phase)) for phase in data["phases"]]
    require(len(phases) > 1 and all(phases), "there must be two or more phases, none empty")
    require(len(set().union(*phases)) == sum(map(len, phases)), "the phases overlap")
    for phase, following in zip(phases, phases[1:] + phases[:1], strict=True):
        require(all(sampler.step(x).keys() <= following for x in phase), "a move breaks the cycle")
    return f"every move goes round a cycle of {len(phases)} phases"


CHECKS = {
    "connectivity": check_connectivity,
    "regularity": check_regularity,
    "aperiodicity": check_aperiodicity,
}


def main(paths: list[str]) -> int:
    status = 0 if paths else 2
    if not paths:
        print(__doc__, file=sys.stderr)
    for path in paths:
        try:
            with open(path, "rb") as file:
                data = json.load(file)
        except (OSError, ValueError, RecursionError) as error:
            print(f"{path}: cannot be read: {error}", file=sys.stderr)
            status = 2
            continue
        try:
            sampler = Sampler(data)
            proved = CHECKS[data.get("check", "connectivity")](sampler, data)
            print(f"{path}: VALID: under {sampler}, {proved}")
        except (ValueError, LookupError, TypeError, ArithmeticError, RecursionError) as error:
            cause = error if isinstance(error, ValueError) else f"malformed: {error!r}"
            print(f"{path}: REFUSED: {cause}")
            status = max(status, 1)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
