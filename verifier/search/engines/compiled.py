"""The compiled engine. Whatever does not fit its integers goes to the reference engine."""

import logging
import threading
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import cast

import numpy as np

from verifier.enumerator.census import selections
from verifier.enumerator.sequences import Shape
from verifier.errors import InternalError
from verifier.kernels import layout
from verifier.kernels.jit import Ints
from verifier.kernels.layout import Job, Memory
from verifier.kernels.sweep import matrix_on, sweep_pieces
from verifier.model import Degree, DegreeSequence, Hypergraph
from verifier.search.engines import compiled_covers, reference
from verifier.search.engines.images import complement, reverse, smallest_images
from verifier.search.engines.packing import fits, job_for_sequence, new_job, pack, with_memory
from verifier.search.plan import Cell, Unit
from verifier.search.question import Question
from verifier.search.tally import Tally
from verifier.transitions import Chain, Sampler
from verifier.workers import Stop, in_background

SELF_CHECK_CENSUS = 2_000
"""Cells up to this size are swept both with and without local minima, and must agree."""

_log = logging.getLogger(__name__)
_thread = threading.local()


def run_unit(question: Question, unit: Unit, stop: Stop) -> Tally:
    """Decide every sequence of a work unit."""
    if not _cell_fits(question, unit.cell):
        tally = reference.run_unit(question, unit, stop)
        return replace(tally, fallbacks=tally.sequences)
    use_minima = "minima" in question.shortcuts
    tally = _run(question, unit, stop, use_minima)
    if not use_minima or unit.cell.census > SELF_CHECK_CENSUS:
        return tally
    full = _run(question, unit, stop, use_minima=False)
    if replace(full, states=None, labelled=None) != tally:
        raise InternalError(f"The local-minima shortcut disagrees with a full search in {unit}.")
    return full


def build_chain(sampler: Sampler, states: Sequence[Hypergraph], max_states: int | None) -> Chain:
    """The exact chain on all the states of one degree sequence."""
    ordered = tuple(sorted(states))
    job = job_for_sequence(sampler, ordered[0].degrees) if compiled_covers(sampler.method) else None
    if job is not None:
        # One plain row first: it refuses a vast number of moves, and checks the kernel's answer.
        plain = sampler.step(ordered[0], max_states)
        rows = in_background(lambda stop: _rows(job, pack(job, ordered), stop))
        if rows is not None:
            if {ordered[y]: p for y, p in rows[0].items()} != plain:
                raise InternalError(f"The two engines disagree on the moves from {ordered[0]}.")
            return Chain(ordered, rows, sampler.labelling)
    _log.warning("This chain does not fit the compiled engine; using the slower reference engine.")
    return reference.build_chain(sampler, ordered, max_states)


def _rows(job: Job, words: Ints, stop: Stop) -> tuple[dict[int, Fraction], ...] | None:
    def build(memory: Memory) -> Memory:
        matrix_on(job, memory, words)
        return memory

    memory = with_memory(job, stop, build)
    if job.status == layout.OVERFLOW:
        return None
    probability = cache(lambda numerator: Fraction(numerator, int(job.denominator)))
    entries = (
        zip(memory.targets[a:b].tolist(), memory.numerators[a:b].tolist(), strict=True)
        for a, b in pairwise(memory.starts[: len(words) + 1].tolist())
    )
    return tuple({y: probability(n) for y, n in sorted(row) if n} for row in entries)


def _cell_fits(question: Question, cell: Cell) -> bool:
    space = question.sampler.space
    largest_side = question.bounds.side_sizes(space, cell.nodes)[-1]
    counted = cell.census if "minima" not in question.shortcuts else 0
    numbers_fit = max(counted, 2 * cell.shapes * cell.slices) < layout.HUGE
    return numbers_fit and fits(space, cell.nodes, cell.edges, largest_side)


def _job_for(question: Question, cell: Cell) -> Job:
    """This thread's job for a cell. Small units take less time than setting one up does."""
    if getattr(_thread, "key", None) != (question, cell):
        sizes = question.bounds.edge_sizes(question.sampler.space, cell.nodes)
        job = new_job(question.sampler, cell.nodes, cell.edges, sizes)
        job.all_checks = question.all_checks
        job.use_reversal = "reversal" in question.shortcuts
        job.use_complement = "complement" in question.shortcuts
        index = {size: i for i, size in enumerate(sizes)}
        for i, size in enumerate(sizes):
            job.reversed_size[i] = index[reverse(size)]
            job.complement_size[i] = index.get(complement(size, cell.nodes), -1)
        _thread.key, _thread.job = (question, cell), job
    return cast(Job, _thread.job)


def _run(question: Question, unit: Unit, stop: Stop, use_minima: bool) -> Tally:
    cell, pieces = unit.cell, unit.pieces
    job = _job_for(question, cell)
    job.use_minima = use_minima
    shapes_on = _shape_counts(int(job.size_count), cell.edges)

    def sweep(memory: Memory) -> Ints:
        sweep_pieces(job, memory, shapes_on, pieces.start, pieces.stop, pieces.step, cell.slices)
        return memory.reports[: job.reported]

    reports = with_memory(job, stop, sweep)
    counted = Tally(
        int(job.sequences),
        None if use_minima else int(job.states),
        None if use_minima else int(job.labelled),
        int(job.biased),
        failures=tuple(job.failures.tolist()),
    )
    if not len(reports):
        return counted
    sizes = question.bounds.edge_sizes(question.sampler.space, cell.nodes)
    undecided = reports[:, 0] == layout.UNDECIDED
    smallest = smallest_images(question, cell.nodes, _by_shape(reports[~undecided], sizes, cell))
    verdicts = [replace(counted, smallest=smallest)]
    for shape, listed in _by_shape(reports[undecided], sizes, cell).items():
        for degrees in listed:  # the kernel has counted these, but not judged them
            stop.check()
            judged = reference.judge(question, DegreeSequence(degrees, shape))
            verdicts.append(replace(judged, sequences=0, states=0, labelled=0, fallbacks=1))
    return Tally.total(verdicts, question.keep)


class _NodeDegrees:
    """The node degrees in some lines of the kernel's reports, read only when they are wanted."""

    def __init__(self, lines: Ints, cell: Cell) -> None:
        self.degrees = lines[:, 1 + cell.edges :].reshape(len(lines), cell.nodes, -1)

    def __iter__(self) -> Iterator[tuple[Degree, ...]]:
        return (tuple(map(tuple, degrees)) for degrees in self.degrees.tolist())


def _by_shape(reports: Ints, sizes: Sequence[Degree], cell: Cell) -> dict[Shape, _NodeDegrees]:
    """Group the reports, in which those of one shape are neighbours."""
    shapes = reports[:, 1 : 1 + cell.edges]
    runs = np.split(reports, 1 + np.flatnonzero((shapes[1:] != shapes[:-1]).any(axis=1)))
    return {
        tuple(sizes[i] for i in run[0, 1 : 1 + cell.edges]): _NodeDegrees(run, cell)
        for run in runs
        if len(run)
    }


@cache
def _shape_counts(sizes: int, edges: int) -> Ints:
    table = [[selections(s, m, repeats=True) for m in range(edges + 1)] for s in range(sizes + 1)]
    return np.array(table, np.int64)
