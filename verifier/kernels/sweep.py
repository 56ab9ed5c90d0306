"""The kernels that Python calls: one share of a sweep, or one degree sequence."""

from verifier.kernels.checks import check_balance, check_graph
from verifier.kernels.degrees import EXHAUSTED, copies, first_degrees, next_degrees, orders
from verifier.kernels.jit import Ints, inlined, inner, kernel
from verifier.kernels.layout import (
    DISCONNECTED,
    HUGE,
    NEEDS_MEMORY,
    OK,
    OVERFLOW,
    STOPPED,
    UNDECIDED,
    Job,
    Memory,
    times,
)
from verifier.kernels.matrix import build_matrix, common_multiple, divisor
from verifier.kernels.minima import escapes
from verifier.kernels.realize import realize
from verifier.kernels.symmetry import choose_shape, lay_out_shape, represents_its_orbit

SLICE_BASE = 31


@kernel
def sweep_pieces(
    job: Job, memory: Memory, shapes_on: Ints, first: int, pieces: int, stride: int, slices: int
) -> None:
    """Add to the totals every `stride`-th piece from `first`. A piece is a slice of a shape."""
    for piece in range(first, pieces, stride):
        choose_shape(job, piece // slices, shapes_on)
        if represents_its_orbit(job):
            lay_out_shape(job, memory.drafts)
            _sweep_slice(job, memory, piece % slices, slices)
        if memory.stop[0]:
            job.status = STOPPED
        if job.status:
            return


@kernel
def matrix_on(job: Job, memory: Memory, states: Ints) -> None:
    """Build the matrix on the given states, which have the job's shape."""
    lay_out_shape(job, memory.drafts)
    build_matrix(job, memory, states)


@inlined
def _sweep_slice(job: Job, memory: Memory, wanted: int, slices: int) -> None:
    free_rows = (job.nodes - 1) * job.sides
    sliced_rows = (job.nodes * job.sides + 1) // 2
    ready = 0  # the levels up to this one fit the current degrees
    changed = first_degrees(job)
    while changed != EXHAUSTED and not job.status:
        ready = min(ready, changed)
        row = free_rows
        if slices > 1 and _slice_of(job, sliced_rows, slices) != wanted:
            row = sliced_rows - 1
        elif copies(job):
            row = realize(job, memory.drafts, memory.stop, ready)
            ready = row
            if row == free_rows and not job.status:
                _judge(job, memory, memory.drafts[job.level[row] : job.level[row + 1]])
        changed = next_degrees(job, row)


@inner
def _slice_of(job: Job, rows: int, slices: int) -> int:
    residue = 0
    for row in range(rows):
        residue = (residue * SLICE_BASE + job.degree[row]) % slices
    return residue


@inlined
def _judge(job: Job, memory: Memory, states: Ints) -> None:
    """Count one sequence, and report it unless it passes."""
    if len(states) == 0:
        return
    result = 0
    if job.use_minima:
        for line in range(1, len(states)):
            if not escapes(job, memory, states[line], states[0]):
                result = DISCONNECTED
                break
    else:
        result = _check_matrix(job, memory, states)
        job.states += copies(job) * len(states)
        job.labelled += copies(job) * len(states) * orders(job)
    job.sequences += copies(job)
    if result and not job.status:
        job.biased += 0 if result == UNDECIDED else copies(job)
        for check in range(len(job.failures)):
            job.failures[check] += (result >> check & 1) * copies(job)
        _report(job, memory.reports, result)


@inlined
def _check_matrix(job: Job, memory: Memory, states: Ints) -> int:
    build_matrix(job, memory, states)
    if job.status == OVERFLOW:
        job.status = OK
        return UNDECIDED
    if job.status:
        return 0
    starts, targets, numerators = memory.starts, memory.targets, memory.numerators
    result = check_graph(len(states), starts, targets, numerators, memory.scratch)
    if not job.all_checks:
        return result & DISCONNECTED
    weights, common = memory.scratch[0, : len(states)], 1
    for x in range(len(states)):
        weights[x] = divisor(job, states[x], job.labelling)
        common = common_multiple(common, weights[x])
    if times(common, job.denominator) == HUGE:
        return UNDECIDED
    for x in range(len(states)):
        weights[x] = common // weights[x]
    owed = memory.scratch[1]
    return result | check_balance(weights, job.denominator, starts, targets, numerators, owed)


@inner
def _report(job: Job, reports: Ints, result: int) -> None:
    if job.reported == len(reports):
        job.status = NEEDS_MEMORY
        return
    line = reports[job.reported]
    line[0] = result
    for column in range(job.edges):
        line[1 + column] = job.size_of[column]
    for row in range(job.nodes * job.sides):
        line[1 + job.edges + row] = job.degree[row]
    job.reported += 1
