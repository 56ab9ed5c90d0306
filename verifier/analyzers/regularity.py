"""Regularity: the target π is stationary, πP = π.

This is the paper's double stochasticity on stub-labelled hypergraphs, seen on states.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from verifier.transitions import Chain


@dataclass(frozen=True)
class Imbalance:
    """A state whose probability changes when the chain takes one step from the target."""

    state: int
    before: Fraction
    after: Fraction


def advance(chain: Chain, law: Mapping[int, Fraction]) -> dict[int, Fraction]:
    """The distribution one step after `law`."""
    after: dict[int, Fraction] = {}
    for x, mass in law.items():
        for y, probability in chain.rows[x].items():
            after[y] = after.get(y, 0) + mass * probability
    return after


def find_imbalance(chain: Chain) -> Imbalance | None:
    """The first state at which πP differs from π, if there is one."""
    after = advance(chain, dict(enumerate(chain.target)))
    for state, before in enumerate(chain.target):
        if after.get(state) != before:
            return Imbalance(state, before, after.get(state, Fraction()))
    return None
