"""An odometer over the node degrees of one shape, in non-increasing order of (tail, head).

Isolated nodes appear only when the shape also stands for its complement, where they are nodes
that lie in every edge.
"""

from verifier.kernels.jit import inner
from verifier.kernels.layout import Job, later_nodes, side_of, times

EXHAUSTED = -1


@inner
def first_degrees(job: Job) -> int:
    """Start the odometer. Returns 0, or `EXHAUSTED`."""
    _open_row(job, 0)
    return next_degrees(job, 0)


@inner
def next_degrees(job: Job, row: int) -> int:
    """Move to the next degrees that differ at `row` or before. Returns the first row changed."""
    rows = job.nodes * job.sides
    changed = row
    while row >= 0:
        job.degree[row] -= 1
        if job.degree[row] < job.least_degree[row]:
            row -= 1
            changed = min(changed, row)
            continue
        job.stubs_left[row + job.sides] = job.stubs_left[row] - job.degree[row]
        row += 1
        if row == rows:
            return changed
        _open_row(job, row)
    return EXHAUSTED


@inner
def _open_row(job: Job, row: int) -> None:
    """Set the range of a row's degree, and put its dial one above the top."""
    later, left = later_nodes(job, row), job.stubs_left[row]
    cap = left if job.degenerate else job.edges
    most, least = min(left, cap), max(0, left - later * cap)
    if side_of(job, row) == 0:
        ordered, shared_equally = row > 0, True
    else:
        tail = job.degree[row - 1]
        ordered = row > 1 and tail == job.degree[row - 3]
        shared_equally = job.stubs_left[row + 1] == tail * later  # so heads cannot rise again
    if ordered:
        most = min(most, job.degree[row - job.sides])
    if shared_equally:
        least = max(least, (left + later) // (later + 1))
    if not job.complement_copies and side_of(job, row) == job.sides - 1:
        tails_left = job.stubs_left[row + 1] if job.sides == 2 else 0
        most = min(most, left - max(0, later - tails_left))  # a stub for every later node
        if job.sides == 1 or job.degree[row - 1] == 0:
            least = max(least, 1)
    job.degree[row], job.least_degree[row] = most + 1, least


@inner
def copies(job: Job) -> int:
    """The number of sequences within bounds that the current one stands for."""
    last = (job.nodes - 1) * job.sides
    has_isolated = job.degree[last] + job.degree[last + job.sides - 1] == 0
    has_full = job.degree[0] == job.edges and job.degree[job.sides - 1] == job.edges
    return (0 if has_isolated else job.plain_copies) + (0 if has_full else job.complement_copies)


@inner
def orders(job: Job) -> int:
    """The number of distinct orders of the node degrees."""
    total, run = 1, 0
    for node in range(1, job.nodes + 1):
        run += 1
        row, last = node * job.sides, job.sides - 1
        if (
            node == job.nodes
            or job.degree[row] != job.degree[row - job.sides]
            or job.degree[row + last] != job.degree[row - 1]
        ):
            total, run = times(total, job.binomial[node, run]), 0
    return total
