"""The states of a degree sequence, built one row at a time.

Level r holds every draft with r rows filled. It depends only on the degrees of those rows, so
sequences that start alike share it. The last node takes whatever the edges still lack.

Under `Job.use_minima` a row is refused when every completion of it has a descending swap; see
`minima`. Levels are listed in the order that is defined there, so the first state is the least.
"""

from verifier.kernels.jit import Ints, inner
from verifier.kernels.layout import (
    LACK_BITS,
    NEEDS_MEMORY,
    STOPPED,
    Job,
    lack,
    later_nodes,
    loop_so_far,
    side_of,
)
from verifier.kernels.minima import has_descending_swap

_NO_BAR = -(2**30)


@inner
def realize(job: Job, drafts: Ints, stop: Ints, row: int) -> int:
    """Rebuild the levels from `row` on. Returns the row at which they die out, if they do.

    Otherwise it returns the number of free rows, and that level holds the states.
    """
    free_rows = (job.nodes - 1) * job.sides
    if free_rows == 0:
        job.level[1] = _is_viable(job, drafts, 0, 0)
        _give_rest_to_last_node(job, drafts, 0)
    job.last_traded = -1
    while row < free_rows:
        end = job.level[row + 1]
        for source in range(job.level[row], job.level[row + 1]):
            if stop[0]:
                job.status = STOPPED
            if job.status:
                return row
            if not _repeats_a_trade(job, drafts, source, row):
                end = _extend(job, drafts, source, row, end)
        job.level[row + 2] = end
        if end == job.level[row + 1]:
            return row
        row += 1
    return row


@inner
def _give_rest_to_last_node(job: Job, drafts: Ints, line: int) -> None:
    for row in range((job.nodes - 1) * job.sides, job.nodes * job.sides):
        side, step = side_of(job, row), _step(job, row)
        for column in range(job.edges):
            drafts[line, column] += lack(drafts[line, column], side) * step


@inner
def _step(job: Job, row: int) -> int:
    """What one more stub of `row` adds to an edge's word."""
    return int((1 << job.shift[row]) - (1 << (side_of(job, row) * LACK_BITS)))


@inner
def _repeats_a_trade(job: Job, drafts: Ints, source: int, row: int) -> bool:
    """Whether this draft's states are one trade, of the last two nodes, from a lesser state."""
    if job.last_traded < 0:
        return False
    difference = 0
    for column in range(job.edges):
        difference |= drafts[source, column] ^ drafts[job.last_traded, column]
    return bool(difference >> (job.shift[row + 1 - job.sides] + job.bits) == 0)


@inner
def _order_columns(job: Job, drafts: Ints, source: int, row: int) -> int:
    """List the columns that lack stubs on this side, by priority. Returns how many there are."""
    side, later = side_of(job, row), later_nodes(job, row)
    places = 0
    for column in range(job.edges):
        lacking = lack(drafts[source, column], side)
        if lacking == 0:
            continue
        priority = 0 if job.degenerate else lacking
        place = places
        while place > 0 and job.priority[place - 1] < priority:
            job.priority[place], job.column[place] = job.priority[place - 1], job.column[place - 1]
            place -= 1
        job.priority[place], job.column[place] = priority, column
        places += 1
    job.least[places] = job.most[places] = 0
    following, twins = -1, 0
    for place in range(places - 1, -1, -1):
        word = drafts[source, job.column[place]]
        twins = twins + 1 if word == following else 0
        job.twins_after[place], following = twins, word
        job.least[place] = job.least[place + 1] + (job.priority[place] > later)
        job.most[place] = job.most[place + 1] + (lack(word, side) if job.degenerate else 1)
    twins = 0
    for place in range(places):
        job.twins_before[place] = twins
        twins = twins + 1 if job.twins_after[place] else 0
    return places


@inner
def _extend(job: Job, drafts: Ints, source: int, row: int, end: int) -> int:
    """Append at `end` each way to fill `row` of one draft. Returns the new end."""
    places = _order_columns(job, drafts, source, row)
    left, step = job.degree[row], _step(job, row)
    if not job.least[0] <= left <= job.most[0]:
        return end
    job.bar[0] = _NO_BAR
    place, entering = 0, True
    while place >= 0:
        if place == places:
            if end == len(drafts):
                job.status = NEEDS_MEMORY
                return end
            for column in range(job.edges):
                drafts[end, column] = drafts[source, column]
            for filled in range(places):
                drafts[end, job.column[filled]] += job.count[filled] * step
            if _is_viable(job, drafts, end, row + 1):
                is_last = row + 1 == (job.nodes - 1) * job.sides
                if is_last:
                    _give_rest_to_last_node(job, drafts, end)
                end += not _is_dominated(job, drafts, end, row, is_last)
                if is_last and job.use_minima and job.trades:
                    job.last_traded = source
                    return end
            place, entering = place - 1, False
            continue
        capacity = job.most[place] - job.most[place + 1]
        if entering:
            count = min(capacity, left - job.least[place + 1])
            if job.twins_before[place]:
                count = min(count, job.count[place - 1])
        else:
            left += job.count[place]
            count = job.count[place] - 1
        word = drafts[source, job.column[place]]
        if job.use_minima:
            while count > 0 and job.bar[place] >= job.priority[place] + _hazards(
                job, word + (count - 1) * step, place, row, job.twins_after[place]
            ):
                count -= 1
        if count < max(job.least[place] - job.least[place + 1], left - job.most[place + 1]):
            place, entering = place - 1, False
            continue
        job.count[place] = count
        left -= count
        job.bar[place + 1] = job.bar[place]
        if job.use_minima and count < capacity:
            hazards = _hazards(job, word + (count + 1) * step, place, row, job.twins_before[place])
            job.bar[place + 1] = max(job.bar[place], job.priority[place] - hazards)
        place, entering = place + 1, True
    return end


@inner
def _hazards(job: Job, swapped: int, place: int, row: int, twins: int) -> int:
    """For how many partners, at most, a swap could make this edge a self-loop or a multi-edge.

    An edge b that could take one more stub *bars* a later edge a from having one when
    priority(b) − hazards(b) ≥ priority(a) + hazards(a): some partner for the swap is then left.
    """
    return (0 if job.multi else twins) + loop_so_far(job, swapped, job.column[place], row + 1)


@inner
def _is_viable(job: Job, drafts: Ints, line: int, rows: int) -> bool:
    """Whether each edge, and each set of twins, has enough ways to end inside the space.

    With one node to go each edge has one way, and the test is exact.
    """
    side = side_of(job, rows)
    if job.multi and (side or not job.forbids_loops):
        return True
    heads_to_go = later_nodes(job, rows) + 1
    tails_to_go = heads_to_go - side
    needed = 1
    for column in range(job.edges):
        word = drafts[line, column]
        is_twin = not job.multi and column > 0 and word == drafts[line, column - 1]
        needed = needed + 1 if is_twin else 1
        at_risk = side == 0 and loop_so_far(job, word, column, rows)
        if is_twin or at_risk:
            tails = job.fillings[tails_to_go, lack(word, 0)]
            if tails * (job.fillings[heads_to_go, lack(word, 1)] - at_risk) < needed:
                return False
    return True


@inner
def _is_dominated(job: Job, drafts: Ints, line: int, row: int, is_last: bool) -> bool:
    """Whether to drop a draft for a swap within its rows. A level's first is not worth testing."""
    rows = job.nodes * job.sides if is_last else row + 1
    worth_testing = job.use_minima and line > job.level[row + 1] and rows > job.sides
    return bool(worth_testing and has_descending_swap(job, drafts, line, rows))
