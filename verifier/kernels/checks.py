"""The three checks on a matrix of integer numerators. They assume nothing about its origin."""

from math import gcd

from verifier.kernels.jit import Ints, inner, kernel
from verifier.kernels.layout import DISCONNECTED, IRREGULAR, PERIODIC

_UNSEEN = -1
_OPEN = -1


@kernel
def check_graph(states: int, starts: Ints, targets: Ints, numerators: Ints, scratch: Ints) -> int:
    """`DISCONNECTED` and `PERIODIC`, as they apply.

    This is Tarjan's search for strong components. The path from a component's root to a member
    stays in the component, so the depths in the search give its period.
    """
    number, low, depth = scratch[0], scratch[1], scratch[2]
    cursor, path, waiting, root_of = scratch[3], scratch[4], scratch[5], scratch[6]
    for x in range(states):
        number[x], root_of[x], cursor[x] = _UNSEEN, _OPEN, starts[x]
    seen = waiters = components = result = 0
    for start in range(states):
        top = 0 if number[start] == _UNSEEN else -1
        path[0] = start
        while top >= 0:
            x = path[top]
            if number[x] == _UNSEEN:
                number[x], low[x], depth[x], waiting[waiters] = seen, seen, top, x
                seen, waiters = seen + 1, waiters + 1
            while cursor[x] < starts[x + 1]:
                y = targets[cursor[x]]
                if numerators[cursor[x]] > 0:
                    if number[y] == _UNSEEN:
                        break
                    if root_of[y] == _OPEN:
                        low[x] = min(low[x], low[y])
                cursor[x] += 1
            if cursor[x] < starts[x + 1]:
                top += 1
                path[top] = targets[cursor[x]]
                continue
            top -= 1
            if low[x] == number[x]:
                last = waiters
                while root_of[x] == _OPEN:
                    waiters -= 1
                    root_of[waiting[waiters]] = x
                components += 1
                members = waiting[waiters:last]
                if _is_closed_and_periodic(members, starts, targets, numerators, depth, root_of):
                    result |= PERIODIC
    return result | (DISCONNECTED if components > 1 else 0)


@inner
def _is_closed_and_periodic(
    members: Ints, starts: Ints, targets: Ints, numerators: Ints, depth: Ints, root_of: Ints
) -> bool:
    period = 0
    for x in members:
        for entry in range(starts[x], starts[x + 1]):
            if numerators[entry] > 0:
                y = targets[entry]
                period = gcd(period, depth[x] + 1 - depth[y])
                if period == 1 or root_of[y] != root_of[x]:
                    return False
    return True


@kernel
def check_balance(
    weights: Ints, denominator: int, starts: Ints, targets: Ints, numerators: Ints, owed: Ints
) -> int:
    """`IRREGULAR` unless the weights are stationary. Each times `denominator` must fit.

    The rows sum to 1, so if any state receives too little then another receives too much.
    """
    for y in range(len(weights)):
        owed[y] = weights[y] * denominator
    for x in range(len(weights)):
        for entry in range(starts[x], starts[x + 1]):
            owed[targets[entry]] -= weights[x] * numerators[entry]
            if owed[targets[entry]] < 0:
                return IRREGULAR
    return 0
