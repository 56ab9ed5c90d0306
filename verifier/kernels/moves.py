"""The deals of one group, for trades and shuffles alike.

A group's *players* are nodes in a trade and edges in a shuffle; its *cards* are the other kind.
A *cell* says how many copies of one card one player gets on one side. An odometer runs over the
cells, and keeps the dealt edges in `Job.dealt`. Without ``d`` it skips deals that repeat a node.
"""

from verifier.kernels.jit import Ints, inner
from verifier.kernels.layout import MAX_SIDE, Job, field, loop_so_far, sort_down
from verifier.kernels.pairs import next_pair_deal, pool_pair


@inner
def first_group(job: Job, k: int) -> None:
    """Start on the groups of k players, or the one group of all of them."""
    job.group_size = min(k, job.nodes if job.trades else job.edges)
    for player in range(job.group_size):
        job.group[player] = player


@inner
def next_group(job: Job) -> bool:
    """Move to the next group in lexicographic order. False after the last."""
    spare = (job.nodes if job.trades else job.edges) - job.group_size
    for player in range(job.group_size - 1, -1, -1):
        if job.group[player] < spare + player:
            job.group[player] += 1
            for following in range(player + 1, job.group_size):
                job.group[following] = job.group[following - 1] + 1
            return True
    return False


@inner
def _locate(job: Job, player: int, card: int, side: int) -> tuple[int, int]:
    """The column and the row of a cell."""
    if job.trades:
        return card, job.group[player] * job.sides + side
    return job.group[player], card * job.sides + side


@inner
def pool(job: Job, state: Ints) -> None:
    """Get ready to deal the group's stubs in `state`."""
    if job.group_size == 2 and not job.degenerate:
        pool_pair(job, state)
    else:
        _pool_cells(job, state)


@inner
def next_deal(job: Job, is_first: bool) -> bool:
    """Put the first or the next deal in `Job.dealt`. After the last, false, and all is pooled."""
    if job.group_size == 2 and not job.degenerate:
        return next_pair_deal(job, is_first)
    return _next_cell_deal(job, is_first)


@inner
def _pool_cells(job: Job, state: Ints) -> None:
    players = job.group_size
    for column in range(job.edges):
        job.dealt[column] = state[column]
    job.cells = job.common_cards[0] = job.common_cards[1] = 0
    for side in range(job.sides):
        first = job.cells
        for player in range(players):
            job.need[side * players + player] = 0
        for card in range(job.edges if job.trades else job.nodes):
            copies = 0
            for player in range(players):
                column, row = _locate(job, player, card, side)
                copies += field(job, state[column], row)
            if copies == players and not job.degenerate:
                job.common_cards[side] += 1
            elif copies:
                _add_card(job, state, card, side, copies)
        later = 0
        for cell in range(job.cells - 1, first - 1, -1):
            job.cell_later[cell] = later
            if job.cell_rivals[cell] == players - 1:
                later += job.cell_pool[cell] if job.degenerate else 1


@inner
def _add_card(job: Job, state: Ints, card: int, side: int, copies: int) -> None:
    players, cell = job.group_size, job.cells
    job.cell_pool[cell] = copies
    for player in range(players):
        column, row = _locate(job, player, card, side)
        held, hand = field(job, state[column], row), side * players + player
        job.dealt[column] -= held << job.shift[row]
        job.need[hand] += held
        job.cell_edge[cell + player], job.cell_shift[cell + player] = column, job.shift[row]
        job.cell_hand[cell + player], job.cell_rivals[cell + player] = hand, players - 1 - player
    job.cells += players


@inner
def _next_cell_deal(job: Job, is_first: bool) -> bool:
    cap = MAX_SIDE if job.degenerate else 1
    cell, entering = (0, True) if is_first else (job.cells - 1, False)
    while 0 <= cell < job.cells:
        hand, rivals, copies = job.cell_hand[cell], job.cell_rivals[cell], job.cell_pool[cell]
        if entering:
            held, count = 0, min(copies, job.need[hand], cap)
            job.cell_least[cell] = max(
                0, job.need[hand] - job.cell_later[cell], copies - rivals * cap
            )
        else:
            held = job.cell_count[cell]
            count = held - 1
        entering = count >= job.cell_least[cell]
        if not entering:
            count = 0
        job.cell_count[cell] = count
        job.need[hand] -= count - held
        job.dealt[job.cell_edge[cell]] += (count - held) << job.cell_shift[cell]
        if rivals:
            job.cell_pool[cell + 1] = copies - count
        cell += 1 if entering else -1
    return cell >= 0


@inner
def is_accepted(job: Job) -> bool:
    """Whether the deal is inside the space. If so, `Job.result` holds it as a state."""
    rows = job.nodes * job.sides
    for column in range(job.edges):
        if loop_so_far(job, job.dealt[column], column, rows):
            return False
        job.result[column] = job.dealt[column]
    sort_down(job.result, job.edges)
    repeats = False
    if not job.multi:
        for column in range(1, job.edges):
            repeats |= job.result[column] == job.result[column - 1]
    return not repeats
