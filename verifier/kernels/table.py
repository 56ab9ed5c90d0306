"""A hash table from states to their line numbers. Only a full comparison makes a match."""

from verifier.kernels.jit import Ints, inner
from verifier.kernels.layout import NEEDS_MEMORY, Job, is_same

EMPTY = -1
_GOLDEN = 0x9E3779B97F4A7C15 - 2**64
_FEWEST_SLOTS = 16


@inner
def slot_of(job: Job, table: Ints, states: Ints, state: Ints) -> int:
    """The slot that holds `state`, or the empty one where it belongs."""
    mixed, multiplier = 0, _GOLDEN
    for column in range(job.edges):
        mixed += (state[column] ^ state[column] >> 23) * multiplier
        multiplier += 2 * (multiplier >> 7)
    slot = ((mixed ^ mixed >> 31) * _GOLDEN >> 32) & (job.slots - 1)
    while table[slot] != EMPTY and not is_same(job, states[table[slot]], state):
        slot = (slot + 1) & (job.slots - 1)
    return int(slot)


@inner
def index_states(job: Job, table: Ints, states: Ints, count: int) -> None:
    """Fill the table with the first `count` lines of `states`, to a quarter at most."""
    slots = _FEWEST_SLOTS
    while slots < 4 * count:
        slots *= 2
    if slots > len(table):
        job.status = NEEDS_MEMORY
        return
    job.slots = slots
    for slot in range(slots):
        table[slot] = EMPTY
    for line in range(count):
        table[slot_of(job, table, states, states[line])] = line
