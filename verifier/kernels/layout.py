"""The data that the sweep kernels share.

**Rows.** The incidence matrix has one row for each side of each node: row ``node * sides + side``.
Its columns are the edges, in the order of the shape (the edge sizes, largest first).

**Edges.** An edge is one 64-bit word. From the high end::

    | size tag | row 0 | row 1 | … | last row | stubs the head lacks | stubs the tail lacks |

A row's field holds the node's multiplicity in `Job.bits` bits. The tag falls along the shape and is
shared by edges of one size, so sorting the words downwards leaves each column's size in place.

**States.** A state is its words, sorted downwards: one line of a two-dimensional array. While only
its first rows are filled it is a *draft*, and equal words in it are *twins*.

**Failure.** Kernels do not allocate or raise. They set `Job.status`, and return early.
"""

from typing import Annotated, NamedTuple

from verifier.kernels.jit import Ints, inner

LACK_BITS = 5
TAG_BITS = 6
FIELD_BITS = 63 - TAG_BITS - 2 * LACK_BITS
MAX_SIDE = 2**LACK_BITS - 1
MAX_EDGES = 62
"""A set of columns fits in one word."""
MAX_ROWS = FIELD_BITS
MAX_SIZES = (MAX_SIDE + 1) ** 2
MAX_CELLS = MAX_ROWS * MAX_EDGES
MAX_STUBS = 62
"""The most stubs in one pool for which binomial coefficients are tabulated."""
HUGE = 2**62
"""Checked products stop growing here."""

# Job.status
OK = 0
NEEDS_MEMORY = 1
STOPPED = 2
OVERFLOW = 3
BROKEN = 4
"""An invariant failed: a move left the listed states, or a row summed to more than 1."""

# Job.rule: how a group's stubs are dealt
ALL_STUBS = 0
NODEG = 1
SIMPLE = 2

# Job.labelling
STUB = 0
EDGE = 1
VERTEX = 2

# Bits of a sequence's result
DISCONNECTED = 1
IRREGULAR = 2
PERIODIC = 4
UNDECIDED = 8
"""The probabilities do not fit in 64 bits."""


class Job:
    """The question, the totals, and all scratch space of fixed size. Made by `new_record`."""

    # The question.
    nodes: int
    edges: int
    sides: int
    bits: int
    forbids_loops: bool
    degenerate: bool
    multi: bool
    trades: bool
    k: int
    rule: int
    labelling: int
    metropolis: bool
    all_checks: bool
    use_minima: bool
    use_reversal: bool
    use_complement: bool
    size_count: int
    sizes: Annotated[Ints, (MAX_SIZES, 2)]
    """The (tail, head) sizes that an edge may have, largest first."""
    reversed_size: Annotated[Ints, MAX_SIZES]
    complement_size: Annotated[Ints, MAX_SIZES]
    """The index in `sizes` of each size's image, or −1 if that is out of bounds."""

    # Tables.
    shift: Annotated[Ints, MAX_ROWS]
    """Where each row's field starts."""
    side_mask: Annotated[Ints, 2]
    """The lowest bit of every field of one side."""
    paired_mask: Annotated[Ints, MAX_ROWS + 1]
    """The head fields of the nodes that are complete once this many rows are filled."""
    binomial: Annotated[Ints, (MAX_STUBS + 1, MAX_STUBS + 1)]
    fillings: Annotated[Ints, (MAX_ROWS + 1, MAX_SIDE + 1)]
    """The number of sides of a given size on a given number of nodes, capped."""

    # The totals.
    status: int
    sequences: int
    states: int
    labelled: int
    biased: int
    failures: Annotated[Ints, 3]
    """The number of sequences that fail each check."""
    reported: int

    # The current shape and node degrees.
    size_of: Annotated[Ints, MAX_EDGES]
    """The shape: each column's index in `sizes`."""
    images: Annotated[Ints, (3, MAX_EDGES)]
    plain_copies: int
    complement_copies: int
    """How many shapes this one stands for, without and with a complement."""
    may_loop: Annotated[Ints, MAX_EDGES]
    """Whether a column's sides have one size, in a space without self-loops."""
    degree: Annotated[Ints, MAX_ROWS]
    least_degree: Annotated[Ints, MAX_ROWS]
    stubs_left: Annotated[Ints, MAX_ROWS + 2]
    """The stubs on a row's side that it and the later rows share."""
    level: Annotated[Ints, MAX_ROWS + 2]
    """The drafts with r rows filled are the lines from ``level[r]`` up to ``level[r + 1]``."""

    last_traded: int
    """The latest draft whose last two nodes have been filled in, or −1."""

    # Filling one row: indexed by a column's place in the order of priority.
    column: Annotated[Ints, MAX_EDGES]
    priority: Annotated[Ints, MAX_EDGES]
    count: Annotated[Ints, MAX_EDGES]
    least: Annotated[Ints, MAX_EDGES + 1]
    most: Annotated[Ints, MAX_EDGES + 1]
    """Sums from this place on."""
    twins_before: Annotated[Ints, MAX_EDGES]
    twins_after: Annotated[Ints, MAX_EDGES]
    bar: Annotated[Ints, MAX_EDGES + 1]

    # Dealing.
    group_size: int
    group: Annotated[Ints, MAX_EDGES]
    cells: int
    cell_edge: Annotated[Ints, MAX_CELLS]
    cell_shift: Annotated[Ints, MAX_CELLS]
    cell_hand: Annotated[Ints, MAX_CELLS]
    cell_pool: Annotated[Ints, MAX_CELLS]
    """The copies of the cell's card that are still undealt when its turn comes."""
    cell_later: Annotated[Ints, MAX_CELLS]
    """The most that its hand can get from later cards."""
    cell_rivals: Annotated[Ints, MAX_CELLS]
    """The number of players who come after it for this card."""
    cell_count: Annotated[Ints, MAX_CELLS]
    cell_least: Annotated[Ints, MAX_CELLS]
    need: Annotated[Ints, 2 * MAX_EDGES]
    """What each hand, ``side * group_size + player``, still lacks."""
    common_cards: Annotated[Ints, 2]
    """Per side, the cards that every player holds, and so must keep, without ``d``."""
    free_cards: Annotated[Ints, 2]
    held: Annotated[Ints, 2]
    exchange: Annotated[Ints, 2]
    """For `pairs`, per side: the cards in play, the first player's, and the two nodes' bits."""
    dealt: Annotated[Ints, MAX_EDGES]
    result: Annotated[Ints, MAX_EDGES]

    # The matrix.
    denominator: int
    slots: int
    """The hash table's current size, a power of two."""


class Memory(NamedTuple):
    """The arrays whose size follows the largest sequence."""

    drafts: Ints
    """Lines of words: the drafts level by level, the complete states last."""
    visited: Ints
    """Lines of words: the states that one search has reached."""
    table: Ints
    """A hash table of line numbers."""
    starts: Ints
    targets: Ints
    numerators: Ints
    """The matrix by rows: P(x, ``targets[i]``) = ``numerators[i] / denominator``."""
    scratch: Ints
    """`SCRATCH_LINES` lines with an entry per state."""
    reports: Ints
    """A line for each biased or undecided sequence: its result, shape and node degrees."""
    stop: Ints
    """One entry, which another thread sets to end the work."""


SCRATCH_LINES = 7


@inner
def field(job: Job, word: int, row: int) -> int:
    """The multiplicity that `row` has in an edge."""
    return int((word >> job.shift[row]) & ((1 << job.bits) - 1))


@inner
def lack(word: int, side: int) -> int:
    """The stubs that one side of a draft edge still lacks."""
    return int((word >> (side * LACK_BITS)) & MAX_SIDE)


@inner
def side_of(job: Job, row: int) -> int:
    """0 for a tail row or an undirected one, 1 for a head row."""
    return row & (job.sides - 1)


@inner
def later_nodes(job: Job, row: int) -> int:
    """The number of nodes after the one that `row` belongs to."""
    return job.nodes - 1 - (row >> (job.sides - 1))


@inner
def loop_so_far(job: Job, word: int, column: int, rows: int) -> bool:
    """Whether an edge with this many rows filled could still end as a forbidden self-loop."""
    return bool(job.may_loop[column] and not ((word >> job.bits) ^ word) & job.paired_mask[rows])


@inner
def times(a: int, b: int) -> int:
    """The product of two positive numbers, or `HUGE` if it would reach that."""
    if (a | b) >> 31 and a >= HUGE // b:
        return HUGE
    return a * b


@inner
def is_same(job: Job, first: Ints, second: Ints) -> bool:
    """Whether two lines hold the same words."""
    difference = 0
    for column in range(job.edges):
        difference |= first[column] ^ second[column]
    return difference == 0


@inner
def sort_down(words: Ints, count: int) -> None:
    """Insertion sort, which is the fastest on so few words."""
    for i in range(1, count):
        word = words[i]
        while i > 0 and words[i - 1] < word:
            words[i] = words[i - 1]
            i -= 1
        words[i] = word
