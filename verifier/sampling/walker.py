"""From a hypergraph to the arrays of `verifier.kernels.walk`, and back."""

from __future__ import annotations

from functools import cached_property
from itertools import chain, pairwise

import numpy as np

from verifier.kernels import copies
from verifier.kernels.hands import ACCEPTED, NONE, Rules, Walk
from verifier.kernels.jit import Ints
from verifier.kernels.walk import index_edges, take_steps
from verifier.model import Labelling, NamedHypergraph
from verifier.transitions import Sampler
from verifier.transitions.methods.hypertrade import Hypertrade
from verifier.workers import Stop

_UNCHANGING = ("hand_start", "side_start", "edge_of", "code")


class Start:
    """A hypergraph and a sampler, packed once for any number of independent runs."""

    def __init__(self, data: NamedHypergraph, sampler: Sampler) -> None:
        self.data, self.rules = data, _rules(data, sampler)

    @cached_property
    def walk(self) -> Walk:
        """The arrays that each run copies."""
        walk = _pack(self.data, self.rules)
        index_edges(self.rules, walk)
        return walk

    def unpack(self, node_at: Ints) -> NamedHypergraph:
        """The hypergraph in which the stubs belong to these nodes."""
        nodes, data = node_at.tolist(), self.data
        sides = (tuple(sorted(nodes[a:b])) for a, b in pairwise(self.walk.side_start.tolist()))
        edges = tuple(zip(*[sides] * self.rules.sides, strict=True))
        return NamedHypergraph(data.names, edges, data.directed, data.edge_names)


class Walker:
    """One run. Its random numbers depend only on the seed and the run's number."""

    def __init__(self, start: Start, seed: int, run: int) -> None:
        self._start, self._rules = start, start.rules
        self._rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(run,)))
        fields = start.walk._asdict().items()
        walk = Walk(*(array if name in _UNCHANGING else array.copy() for name, array in fields))
        self._walk = walk if start.rules.trades else walk._replace(cards=walk.node_at)

    def advance(self, steps: int, stop: Stop) -> None:
        """Take more steps. How they are split among calls changes nothing."""
        self._take([steps], self._start.walk.cards[:0], stop)

    def distances(self, legs: list[int], stop: Stop) -> list[int]:
        """Σ |m_e(v) − m⁰_e(v)| from the start, after each of these numbers of further steps."""
        return self._take(legs, self._start.walk.cards, stop)

    def _take(self, legs: list[int], first_cards: Ints, stop: Stop) -> list[int]:
        array, flag = np.array(legs, np.int64), np.frombuffer(stop.flag, np.int64)
        take_steps(self._rules, self._walk, self._rng, array, first_cards, flag)
        stop.check()
        return list(array.tolist())

    @property
    def accepted(self) -> int:
        """The number of steps that were not rejected."""
        return int(self._walk.counters[ACCEPTED])

    def node_at(self) -> Ints:
        """The node of each stub. A trade in an unconstrained space does not keep this up."""
        walk, rules = self._walk, self._rules
        if rules.trades:
            hands = np.repeat(np.arange(len(walk.hand_start) - 1), np.diff(walk.hand_start))
            walk.node_at[walk.cards] = hands // rules.sides
        return walk.node_at.copy()


def _rules(data: NamedHypergraph, sampler: Sampler) -> Rules:
    space, method = sampler.space, sampler.method
    trades = method.acts_on == "nodes"
    players = len(data.names if trades else data.edges)
    keeps_shared = isinstance(method, Hypertrade) and not space.degenerate and players > 1
    aim = sampler.labelling if sampler.metropolis else Labelling.STUB
    return Rules(
        sides=space.sides,
        players=players,
        k=min(method.k, players),
        trades=trades,
        keeps_shared=keeps_shared,
        splits_pairs=keeps_shared and not (space.directed or space.multi),
        forbids_loops=space.forbids_loops,
        degenerate=space.degenerate,
        multi=space.multi,
        weighs_stubs=space.degenerate and aim is not Labelling.STUB,
        weighs_edges=space.multi and aim is Labelling.VERTEX,
    )


def _pack(data: NamedHypergraph, rules: Rules) -> Walk:
    nodes, edges, sides = len(data.names), len(data.edges), rules.sides
    sizes = np.fromiter(map(len, chain.from_iterable(data.edges)), np.int64)
    node_at = np.fromiter(chain.from_iterable(chain.from_iterable(data.edges)), np.int64)
    side_of = np.repeat(np.arange(edges * sides), sizes)
    hand_sizes, cards = sizes, node_at
    if rules.trades:
        hand_of = node_at * sides + side_of % sides
        hand_sizes = np.bincount(hand_of, minlength=nodes * sides)
        cards = np.argsort(hand_of, kind="stable")
    code = node_codes(nodes)
    side_hash = np.zeros(edges * sides, np.int64)
    np.add.at(side_hash, side_of, code[node_at])
    classes = np.zeros((edges, 4), np.int64)
    classes[:, copies.CHAIN] = np.arange(1, edges + 1)
    most_dealt = rules.k * sides * int(hand_sizes.max(initial=0))

    def zeros(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    return Walk(
        hand_start=np.append(0, np.cumsum(hand_sizes)),
        cards=cards.astype(np.int32),
        side_start=np.append(0, np.cumsum(sizes)),
        node_at=node_at.astype(np.int32),
        edge_of=(side_of // sides).astype(np.int32),
        code=code,
        side_hash=side_hash,
        bucket=np.full(2 << edges.bit_length(), NONE, np.int64),
        links=zeros(edges, 3),
        classes=classes,
        counters=zeros(2),
        group=zeros(rules.k),
        pool=zeros(most_dealt),
        places=zeros(most_dealt),
        saved=zeros(most_dealt),
        touched=zeros(most_dealt),
        tally=np.zeros(max(nodes, edges), np.int32),
        is_touched=zeros(edges),
        has_moved=zeros(rules.players),
        distance=zeros(rules.players),
    )


def node_codes(nodes: int) -> Ints:
    """Numbers from which edges are hashed. They affect the time taken, and never the result."""
    return np.random.default_rng(0).integers(-(2**63), 2**63, nodes, np.int64)
