"""The deals of two players without ``d``: the common case of `moves`, on bit masks.

On each side the cards that just one player holds form a mask, and a deal is the subset of it that
the first player gets. A trade's cards are columns, one bit each; a shuffle's are an edge's bits.
"""

from verifier.kernels.jit import Ints, count_ones, inner, trailing_zeros
from verifier.kernels.layout import Job


@inner
def pool_pair(job: Job, state: Ints) -> None:
    """Find the cards that can move."""
    first, second = job.group[0], job.group[1]
    for column in range(job.edges):
        job.dealt[column] = state[column]
    for side in range(job.sides):
        if job.trades:
            of_first = of_second = 0
            high, low = job.shift[first * job.sides + side], job.shift[second * job.sides + side]
            for column in range(job.edges):
                of_first |= (state[column] >> high & 1) << column
                of_second |= (state[column] >> low & 1) << column
            job.exchange[side] = 1 << high | 1 << low
        else:
            of_first = state[first] & job.side_mask[side]
            of_second = state[second] & job.side_mask[side]
        job.free_cards[side] = of_first ^ of_second
        job.held[side] = of_first & ~of_second
        job.need[2 * side] = count_ones(of_first & ~of_second)
        job.need[2 * side + 1] = count_ones(of_second & ~of_first)
        job.common_cards[side] = count_ones(of_first & of_second)


@inner
def next_pair_deal(job: Job, is_first: bool) -> bool:
    """Put the first or the next deal in `Job.dealt`. False after the last."""
    for side in range(job.sides):
        cards, held = job.free_cards[side], job.held[side]
        # The next subset of this size: carry the lowest run up by one, and refill from the bottom.
        carried = 0 if is_first else ((held | ~cards) + (held & -held)) & cards & -(held != 0)
        unfilled = cards
        for _ in range(job.need[2 * side] - count_ones(carried)):
            unfilled &= unfilled - 1
        _hand_over(job, side, carried | (cards ^ unfilled))
        if carried:
            return True
    return is_first


@inner
def _hand_over(job: Job, side: int, held: int) -> None:
    moved = held ^ job.held[side]
    job.held[side] = held
    if job.trades:
        while moved:
            job.dealt[trailing_zeros(moved)] ^= job.exchange[side]
            moved &= moved - 1
    else:
        job.dealt[job.group[0]] ^= moved
        job.dealt[job.group[1]] ^= moved
