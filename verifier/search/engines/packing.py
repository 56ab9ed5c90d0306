"""From the model's values to the kernels' words and back. `kernels.layout` describes the words."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate
from math import comb, prod
from typing import TypeVar

import numpy as np

from verifier.enumerator.census import selections
from verifier.errors import InternalError, LimitError
from verifier.kernels import layout
from verifier.kernels.jit import Ints, new_record
from verifier.kernels.layout import Job, Memory
from verifier.model import Degree, DegreeSequence, Hypergraph, Labelling, Space
from verifier.transitions import Sampler
from verifier.transitions.methods.hypertrade import Hypertrade
from verifier.workers import Stop, Stopped

_Result = TypeVar("_Result")

FIRST_LINES = 2**17
"""Room for this many states to begin with. Pages that are never touched cost nothing."""
_ARCS_PER_LINE = 32
_MOST_FILLINGS = 2**30
_LABELLINGS = {Labelling.STUB: layout.STUB, Labelling.EDGE: layout.EDGE}

_thread = threading.local()


def field_bits(space: Space, largest_side: int) -> int:
    """The width of a row's field."""
    return max(1, largest_side.bit_length()) if space.degenerate else 1


def fits(space: Space, nodes: int, edges: int, largest_side: int) -> bool:
    """Whether such an edge fits in one word, and such a state in the kernels' arrays."""
    return (
        nodes * space.sides * field_bits(space, largest_side) <= layout.FIELD_BITS
        and 0 < edges <= layout.MAX_EDGES
        and largest_side <= layout.MAX_SIDE
    )


def new_job(sampler: Sampler, nodes: int, edges: int, sizes: Sequence[Degree]) -> Job:
    """A job for edges of these sizes, with every check on and no shortcut."""
    space, method = sampler.space, sampler.method
    job = new_record(Job)
    job.nodes, job.edges, job.sides = nodes, edges, space.sides
    job.bits = bits = field_bits(space, max(map(max, sizes)))
    job.forbids_loops, job.degenerate, job.multi = (
        space.forbids_loops,
        space.degenerate,
        space.multi,
    )
    job.trades, job.k = method.acts_on == "nodes", method.k
    if isinstance(method, Hypertrade) and not space.degenerate:
        job.rule = layout.NODEG if space.directed or space.multi else layout.SIMPLE
    job.labelling = _LABELLINGS.get(sampler.labelling, layout.VERTEX)
    job.metropolis, job.all_checks = sampler.metropolis, True
    job.size_count = len(sizes)
    job.sizes[: len(sizes), : space.sides] = sizes

    shifts = [2 * layout.LACK_BITS + bits * row for row in reversed(range(nodes * space.sides))]
    job.shift[: len(shifts)] = shifts
    for side in range(space.sides):
        job.side_mask[side] = sum(1 << shift for shift in shifts[side :: space.sides])
    job.paired_mask[: len(shifts) + 1] = [
        sum((2**bits - 1) << shift for shift in shifts[1:rows:2]) for rows in range(len(shifts) + 1)
    ]
    job.binomial[:], job.fillings[:] = _binomials(), _fillings(space.degenerate)
    return job


def job_for_sequence(sampler: Sampler, sequence: DegreeSequence) -> Job | None:
    """A job set to the shape of one degree sequence, or None if that does not fit."""
    nodes, edges = len(sequence.nodes), len(sequence.edges)
    if not fits(sampler.space, nodes, edges, max(map(max, sequence.edges), default=0)):
        return None
    sizes = sorted(set(sequence.edges), reverse=True)
    job = new_job(sampler, nodes, edges, sizes)
    job.size_of[:edges] = [sizes.index(size) for size in sequence.edges]
    return job


def pack(job: Job, states: Sequence[Hypergraph]) -> Ints:
    """The words of states that have the job's shape."""
    shifts, sides = job.shift.tolist(), int(job.sides)
    tags = {
        tuple(size): (int(job.edges) - 1 - index) << (shifts[0] + int(job.bits))
        for index, size in enumerate(job.sizes[: job.size_count, :sides].tolist())
    }
    words = {
        edge: tags[tuple(map(len, edge))]
        + sum(1 << shifts[node * sides + side] for side in range(sides) for node in edge[side])
        for edge in {edge for state in states for edge in state.edges}
    }
    lines = [sorted((words[edge] for edge in state.edges), reverse=True) for state in states]
    return np.array(lines, np.int64)


def with_memory(job: Job, stop: Stop, call: Callable[[Memory], _Result]) -> _Result:
    """Run a kernel, with more memory each time that it asks for it. It may end in `OVERFLOW`."""
    while True:
        job.status = job.sequences = job.states = job.labelled = job.biased = job.reported = 0
        job.failures[:] = 0
        lines = getattr(_thread, "lines", FIRST_LINES)
        result = call(_allocate(job, lines, stop))
        if job.status == layout.STOPPED:
            raise Stopped
        if job.status == layout.BROKEN:
            raise InternalError("The compiled engine built a matrix that is not stochastic.")
        if job.status != layout.NEEDS_MEMORY:
            return result
        _thread.lines = 4 * lines


def _allocate(job: Job, lines: int, stop: Stop) -> Memory:
    """Arrays for this many states, cut from one block that the thread keeps."""
    edges, rows, arcs = int(job.edges), int(job.nodes * job.sides), lines * _ARCS_PER_LINE
    shapes = [(lines, edges), (lines, edges), (4 * lines,), (lines,), (arcs,), (arcs,)]
    shapes += [(layout.SCRATCH_LINES, lines), (lines, 1 + edges + rows)]
    ends = [*accumulate(map(prod, shapes), initial=0)]
    if len(getattr(_thread, "block", ())) < ends[-1]:
        try:
            if 8 * ends[-1] > _physical_memory():
                raise MemoryError
            _thread.block = np.empty(ends[-1], np.int64)
        except MemoryError:
            _thread.lines = FIRST_LINES
            raise LimitError(
                f"A degree sequence with {job.nodes} nodes and {edges} edges needs more memory "
                "than this machine has. Lower the bounds, or use --checks connectivity."
            ) from None
    arrays = (_thread.block[ends[i] : ends[i + 1]].reshape(s) for i, s in enumerate(shapes))
    return Memory._make([*arrays, np.frombuffer(stop.flag, np.int64)])


def _physical_memory() -> float:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError):  # not on this platform
        return float("inf")


@cache
def _binomials() -> Ints:
    span = range(layout.MAX_STUBS + 1)
    return np.array([[comb(n, k) for k in span] for n in span], np.int64)


@cache
def _fillings(repeats: bool) -> Ints:
    sizes, nodes = range(layout.MAX_SIDE + 1), range(layout.MAX_ROWS + 1)
    table = [[min(selections(n, size, repeats), _MOST_FILLINGS) for size in sizes] for n in nodes]
    return np.array(table, np.int64)
