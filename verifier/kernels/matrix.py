"""The exact transition matrix, as integer numerators over one denominator.

Every product is checked. If one does not fit, the status is `OVERFLOW` and there is no matrix.
"""

from math import gcd

from verifier.kernels.jit import Ints, inner
from verifier.kernels.layout import (
    ALL_STUBS,
    BROKEN,
    HUGE,
    MAX_STUBS,
    NEEDS_MEMORY,
    OVERFLOW,
    SIMPLE,
    STOPPED,
    STUB,
    VERTEX,
    Job,
    Memory,
    field,
    is_same,
    times,
)
from verifier.kernels.moves import first_group, is_accepted, next_deal, next_group, pool
from verifier.kernels.table import EMPTY, index_states, slot_of


@inner
def build_matrix(job: Job, memory: Memory, states: Ints) -> None:
    """Fill in the matrix on `states`. Each row starts with its diagonal entry, which may be 0.

    A search for connectivity alone needs no probabilities, and gives every move the numerator 1.
    """
    starts, targets, numerators = memory.starts, memory.targets, memory.numerators
    if len(states) >= len(starts):
        job.status = NEEDS_MEMORY
        return
    index_states(job, memory.table, states, len(states))
    entry_of = memory.scratch[0]
    for x in range(len(states)):
        entry_of[x] = -1
    job.denominator, starts[0] = 1, 0
    for x in range(len(states)):
        end = starts[x]
        if end + len(states) > len(targets):
            job.status = NEEDS_MEMORY
        if job.status:
            return
        targets[end], numerators[end], entry_of[x] = x, 0, end
        end += 1
        first_group(job, job.k)
        groups_left = True
        while groups_left:
            pool(job, states[x])
            share = _share_of_one_way(job, numerators, end) if job.all_checks else 0
            dealt = next_deal(job, True)
            while dealt and not job.status:
                if memory.stop[0]:
                    job.status = STOPPED
                if not is_same(job, job.dealt, states[x]) and is_accepted(job):
                    y = memory.table[slot_of(job, memory.table, states, job.result)]
                    if y == EMPTY:
                        job.status = BROKEN
                        return
                    if entry_of[y] < starts[x]:
                        targets[end], numerators[end], entry_of[y] = y, not job.all_checks, end
                        end += 1
                    if job.all_checks:
                        numerators[entry_of[y]] += share * _ways(job)
                dealt = next_deal(job, False)
            groups_left = next_group(job) and not job.status
        starts[x + 1] = end
    if job.all_checks and not job.status:
        job.denominator *= _groups(job)
        if job.metropolis:
            _accept_by_metropolis(job, memory, states)
        _keep_the_rejected(job, starts, numerators, len(states))


@inner
def _groups(job: Job) -> int:
    players = job.nodes if job.trades else job.edges
    return int(job.binomial[players, job.group_size]) if players <= MAX_STUBS else HUGE


@inner
def _share_of_one_way(job: Job, numerators: Ints, end: int) -> int:
    """The numerator of one way to deal the pooled group. The denominator grows if it must."""
    ways = _all_ways(job)
    if job.denominator % ways or job.denominator == 1:
        factor = ways // gcd(job.denominator, ways)
        if times(times(job.denominator, factor), _groups(job)) == HUGE:
            job.status = OVERFLOW
            return 0
        if factor > 1:
            job.denominator *= factor
            for entry in range(end):
                numerators[entry] *= factor
    share = job.denominator // ways
    if job.rule == ALL_STUBS:
        for _ in range(job.common_cards[0] + job.common_cards[1]):
            share *= _factorial(job.group_size)
    return share


@inner
def _all_ways(job: Job) -> int:
    """The number of equally likely ways to deal the pooled group."""
    if job.rule == SIMPLE:  # hypertrade_simple is uniform on the deals that make no multi-edge
        ways, dealt = 0, next_deal(job, True)
        while dealt:
            ways += is_accepted(job)
            dealt = next_deal(job, False)
        return ways
    ways = 1
    for side in range(job.sides):
        kept = job.common_cards[side] if job.rule == ALL_STUBS else 0
        stubs = 0
        for player in range(job.group_size):
            hand = job.need[side * job.group_size + player] + kept
            stubs += hand
            if stubs > MAX_STUBS:
                return HUGE
            ways = times(ways, job.binomial[stubs, hand])
    return ways


@inner
def _ways(job: Job) -> int:
    """The number of ways to reach the current deal: copies of a card are different stubs."""
    ways = 1
    if job.rule == ALL_STUBS:
        for cell in range(job.cells):
            ways *= job.binomial[job.cell_pool[cell], job.cell_count[cell]]
    return ways


@inner
def _keep_the_rejected(job: Job, starts: Ints, numerators: Ints, states: int) -> None:
    """Put on the diagonal what no move has taken: the rejected deals, and the unchanged one."""
    for x in range(states):
        rejected = job.denominator
        for entry in range(starts[x], starts[x + 1]):
            rejected -= numerators[entry]
        if rejected < 0 and not job.status:
            job.status = BROKEN
        numerators[starts[x]] += rejected


@inner
def _accept_by_metropolis(job: Job, memory: Memory, states: Ints) -> None:
    preference, common = memory.scratch[0], 1
    for x in range(len(states)):
        own = divisor(job, states[x], STUB)
        preference[x] = 1 if own == HUGE else own // divisor(job, states[x], job.labelling)
        common = HUGE if own == HUGE else common_multiple(common, preference[x])
    if times(job.denominator, common) == HUGE:
        job.status = OVERFLOW
        return
    job.denominator *= common
    for x in range(len(states)):
        for entry in range(memory.starts[x], memory.starts[x + 1]):
            lesser = min(preference[x], preference[memory.targets[entry]])
            memory.numerators[entry] *= common // preference[x] * lesser


@inner
def divisor(job: Job, state: Ints, labelling: int) -> int:
    """One over the weight that `labelling` gives to `state`, or `HUGE`."""
    product, copies = 1, 0
    if labelling == VERTEX:
        return product
    for column in range(job.edges):
        copies = copies + 1 if column > 0 and state[column] == state[column - 1] else 1
        product = times(product, copies)
        if labelling == STUB and job.degenerate:
            for row in range(job.nodes * job.sides):
                product = times(product, _factorial(field(job, state[column], row)))
    return product


@inner
def common_multiple(a: int, b: int) -> int:
    """The least common multiple, or `HUGE` if it or either number reaches that."""
    if a == HUGE or b == HUGE:
        return HUGE
    return a if a % b == 0 else times(a, b // gcd(a, b))


@inner
def _factorial(n: int) -> int:
    product = 1
    for factor in range(2, n + 1):
        product = times(product, factor)
    return product
