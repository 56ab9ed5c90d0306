"""The stationary distribution of a closed class: where a walk that starts in it ends up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from verifier.analyzers.connectivity import Component
from verifier.analyzers.regularity import advance
from verifier.model.bounds import counted
from verifier.transitions import Chain
from verifier.transitions.chain import over_one_denominator

EXACT_STATES = 100
"""SymPy solves πP = π up to this size. Reversible chains are exact at any size."""

Number = Fraction | float
"""A `Fraction` is exact, and a `float` is approximate."""


@dataclass(frozen=True, repr=False)
class Limit:
    """The stationary distribution of one closed class."""

    law: Mapping[int, Number]
    """The probability of each state of the class. Every other state has none."""
    distance: Number
    """The total variation distance from the target."""

    @property
    def exact(self) -> bool:
        """Whether the numbers are fractions."""
        return isinstance(self.distance, Fraction)

    def __repr__(self) -> str:
        states = counted(len(self.law), "state")
        return f"<Limit on {states}, {float(self.distance):.3g} from the target>"


def limit_of(chain: Chain, closed: Component, is_regular: bool = False) -> Limit:
    """The one stationary distribution that lives on the closed class `closed`.

    If the target is known to be stationary, that is the target, given the class.
    """
    if is_regular:
        numerators, denominator = over_one_denominator({x: chain.target[x] for x in closed})
        mass = sum(numerators.values())
        given = {x: Fraction(numerator, mass) for x, numerator in numerators.items()}
        return Limit(given, 1 - Fraction(mass, denominator))
    law: Mapping[int, Number] | None = _by_detailed_balance(chain, closed)
    if law is None:
        solve = _solve_exactly if len(closed) <= EXACT_STATES else _solve_approximately
        law = dict(zip(closed, solve(chain, closed), strict=True))
    excess = [max(p - chain.target[x], 0 * p) for x, p in law.items()]
    return Limit(law, sum(excess[1:], excess[0]))


def _by_detailed_balance(chain: Chain, closed: Component) -> dict[int, Fraction] | None:
    """Guess π from π(x) P(x, y) = π(y) P(y, x) along a tree, and keep it only if πP = π."""
    weight = {closed[0]: Fraction(1)}
    queue = [closed[0]]
    for x in queue:
        if len(weight) == len(closed):
            break
        for y, forward in chain.rows[x].items():
            if y not in weight:
                if x not in chain.rows[y]:
                    return None
                weight[y] = weight[x] * forward / chain.rows[y][x]
                queue.append(y)
    if advance(chain, weight) != weight:
        return None
    total = sum(weight.values())
    return {x: weight[x] / total for x in closed}


def _solve_exactly(chain: Chain, closed: Component) -> Sequence[Number]:
    from sympy import QQ
    from sympy.polys.matrices import DomainMatrix

    transposed = [[QQ(chain.rows[x].get(y, Fraction())) for x in closed] for y in closed]
    size = len(closed)
    system = DomainMatrix(transposed, (size, size), QQ) - DomainMatrix.eye(size, QQ).to_dense()
    [kernel] = system.nullspace().to_list()
    weights = [Fraction(int(entry.numerator), int(entry.denominator)) for entry in kernel]
    total = sum(weights)
    return [weight / total for weight in weights]


def _solve_approximately(chain: Chain, closed: Component) -> Sequence[Number]:
    import numpy as np
    from scipy.sparse.linalg import eigs

    inside = np.array(closed)
    matrix = chain.to_scipy()[inside][:, inside]
    _, vectors = eigs(matrix.T, k=1, which="LR", v0=np.ones(len(closed)))
    weights = np.abs(vectors[:, 0])
    return [float(weight) for weight in weights / weights.sum()]
