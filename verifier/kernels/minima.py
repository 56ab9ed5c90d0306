"""Connectivity from local minima. docs/shortcuts.md has the proofs.

Two states of a sequence are compared at the first row in which they differ. There the columns are
ranked by *priority*: without ``d`` the stubs that they lack before that row, and then by position.
The *lesser* state has more stubs in the highest-ranked column that differs.

If every state but the least can reach a lesser one, the chain is connected. A *swap* exchanges two
stubs between two edges; it is both a trade and a shuffle, and it rules out most states from a
draft. `escapes` searches from each of the few that remain.
"""

from verifier.kernels.heap import pop, push
from verifier.kernels.jit import Ints, bit_length, count_ones, inlined, inner
from verifier.kernels.layout import (
    NEEDS_MEMORY,
    STOPPED,
    Job,
    Memory,
    field,
    is_same,
    lack,
    loop_so_far,
    side_of,
)
from verifier.kernels.moves import first_group, is_accepted, next_deal, next_group, pool
from verifier.kernels.table import EMPTY, index_states, slot_of

_FOUND, _CLOSED, _UNFINISHED = range(3)
_FIRST_BUDGET = 16
_LINE_MASK = 2**40 - 1
"""A waiting state's key is its distance from the goal, then its line number in these bits."""


@inner
def _priority(job: Job, word: int, side: int, unit: int) -> int:
    """A column's priority at the row whose field starts at the bit `unit`."""
    if job.degenerate:
        return 0
    return count_ones(word & job.side_mask[side] & (2 * unit - 1)) + lack(word, side)


@inner
def _present(job: Job, word: int) -> int:
    """`word` with the lowest bit of each field set if the field is not zero."""
    present = word
    for bit in range(1, job.bits):
        present |= word >> bit
    return int(present & (job.side_mask[0] | job.side_mask[1]))


@inner
def has_descending_swap(job: Job, drafts: Ints, line: int, rows: int) -> bool:
    """Whether a swap within the filled rows leads down, and is accepted in every completion."""
    for b in range(1, job.edges):
        in_b = _present(job, drafts[line, b])
        for a in range(b):
            in_a = _present(job, drafts[line, a])
            shared = 0 if job.degenerate else in_a & in_b
            for side in range(job.sides):
                of_a = in_a & ~shared & job.side_mask[side]
                of_b = in_b & ~shared & job.side_mask[side]
                if of_a and of_b and _descends(job, drafts, line, rows, a, b, of_a, of_b):
                    return True
    return False


@inner
def _descends(
    job: Job, drafts: Ints, line: int, rows: int, a: int, b: int, of_a: int, of_b: int
) -> bool:
    """Try the swaps between columns a < b of a node in `of_a` with one in `of_b`, on one side."""
    side = int(of_a & job.side_mask[0] == 0)
    movers = of_a | of_b
    while movers:
        # Node u moves to the column that ranks higher at its row, and a later node v moves back.
        u = 1 << (bit_length(movers) - 1)
        movers -= u
        to_b = _priority(job, drafts[line, b], side, u) > _priority(job, drafts[line, a], side, u)
        giver, taker = (of_a, of_b) if to_b else (of_b, of_a)
        partners = taker & (u - 1) if giver & u else 0
        while partners:
            v = partners & -partners
            partners -= v
            if _stays_inside(job, drafts, line, rows, a, b, u - v if to_b else v - u):
                return True
    return False


@inner
def _stays_inside(job: Job, drafts: Ints, line: int, rows: int, a: int, b: int, moved: int) -> bool:
    new_a, new_b = drafts[line, a] - moved, drafts[line, b] + moved
    if loop_so_far(job, new_a, a, rows) or loop_so_far(job, new_b, b, rows):
        return False
    if job.multi:
        return True
    meets = new_a == new_b
    for column in range(job.edges):
        meets |= (drafts[line, column] == new_a) | (drafts[line, column] == new_b)
    return not meets


@inner
def _is_less(job: Job, first: Ints, second: Ints) -> bool:
    difference = 0
    for column in range(job.edges):
        difference |= first[column] ^ second[column]
    if not difference:
        return False
    row = (job.shift[0] + job.bits - bit_length(difference)) // job.bits
    highest, is_less = -1, False
    for column in range(job.edges):
        lead = field(job, first[column], row) - field(job, second[column], row)
        priority = _priority(job, first[column], side_of(job, row), 1 << job.shift[row])
        if lead and priority > highest:
            highest, is_less = priority, lead > 0
    return is_less


@inlined
def escapes(job: Job, memory: Memory, state: Ints, least: Ints) -> bool:
    """True if `state` can reach a lesser state, and false only if the chain is disconnected.

    Searches from `state` and from the least state take turns, on growing budgets, because in a
    disconnected chain one of the two components is nearly always tiny. Moves of two are tried
    first: they are far fewer than moves of k, and are among them.
    """
    k, turn = 2, 0
    while not job.status:
        start, goal = (least, state) if turn % 2 else (state, least)
        budget = _FIRST_BUDGET << (turn - turn % 2)
        outcome = _search(job, memory, start, goal, k, budget)
        if outcome == _UNFINISHED:
            turn += 1
        elif outcome == _FOUND or k == job.k:
            return outcome == _FOUND
        else:
            k, turn = job.k, 0
    return False


@inner
def _search(job: Job, memory: Memory, start: Ints, goal: Ints, k: int, budget: int) -> int:
    """Look for `goal`, or a state less than `start`, among the moves of `budget` states.

    The states that look most like `goal` are tried first. That affects only the time taken.
    """
    visited, table, waiting = memory.visited, memory.table, memory.scratch[0]
    for column in range(job.edges):
        visited[0, column] = start[column]
    count, waiting[0] = 1, 0
    index_states(job, table, visited, count)
    for expanded in range(1, budget + 1):
        state = visited[pop(waiting, count - expanded + 1) & _LINE_MASK]
        first_group(job, k)
        groups_left = True
        while groups_left:
            pool(job, state)
            dealt = next_deal(job, True)
            while dealt:
                if memory.stop[0]:
                    job.status = STOPPED
                if job.status:
                    return _CLOSED
                if not is_same(job, job.dealt, state) and is_accepted(job):
                    unlike = 0
                    for column in range(job.edges):
                        unlike += count_ones(job.result[column] ^ goal[column])
                    if unlike == 0 or _is_less(job, job.result, start):
                        return _FOUND
                    if _visit(job, visited, table, count):
                        push(waiting, count - expanded, unlike * (_LINE_MASK + 1) + count)
                        count += 1
                dealt = next_deal(job, False)
            groups_left = next_group(job)
        if expanded == count:
            return _CLOSED
    return _UNFINISHED


@inner
def _visit(job: Job, visited: Ints, table: Ints, count: int) -> bool:
    """Whether `Job.result` is new to the `count` visited states. If so it is added."""
    slot = slot_of(job, table, visited, job.result)
    if table[slot] != EMPTY:
        return False
    if count == len(visited):
        job.status = NEEDS_MEMORY
        return False
    table[slot] = count
    for column in range(job.edges):
        visited[count, column] = job.result[column]
    if 2 * (count + 1) > job.slots:
        index_states(job, table, visited, count + 1)
    return True
