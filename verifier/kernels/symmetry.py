"""Shapes by their rank, and the shapes that reversal and complement make alike."""

from verifier.kernels.jit import Ints, inner
from verifier.kernels.layout import LACK_BITS, Job


@inner
def choose_shape(job: Job, rank: int, shapes_on: Ints) -> None:
    """Set the shape of this rank, in the order of `itertools.combinations_with_replacement`.

    ``shapes_on[s, m]`` is the number of shapes of m edges that use only the last s sizes.
    """
    size = 0
    for column in range(job.edges):
        while rank >= shapes_on[job.size_count - size, job.edges - column - 1]:
            rank -= shapes_on[job.size_count - size, job.edges - column - 1]
            size += 1
        job.size_of[column] = size


@inner
def lay_out_shape(job: Job, drafts: Ints) -> None:
    """Write the draft with no row filled, and the stubs that the nodes must share."""
    tag_unit = 1 << (job.shift[0] + job.bits)
    tag = job.edges - 1
    job.stubs_left[0] = job.stubs_left[1] = 0
    for column in range(job.edges):
        if column and job.size_of[column] != job.size_of[column - 1]:
            tag -= 1
        tail, head = job.sizes[job.size_of[column], 0], job.sizes[job.size_of[column], 1]
        drafts[0, column] = tag * tag_unit + (head << LACK_BITS) + tail
        job.may_loop[column] = job.forbids_loops and tail == head
        job.stubs_left[0] += tail
        job.stubs_left[1] += head
    job.level[0], job.level[1] = 0, 1


@inner
def represents_its_orbit(job: Job) -> bool:
    """Whether no image of the shape comes before it. If so, count the shapes that it stands for."""
    mirror, complement, both = job.images[0], job.images[1], job.images[2]
    job.plain_copies, job.complement_copies = 1, 0
    if job.use_reversal:
        _map_shape(job, job.size_of, job.reversed_size, mirror)
        order = _compare(job, mirror, job.size_of)
        if order < 0:
            return False
        job.plain_copies += order
    if job.use_complement and _map_shape(job, job.size_of, job.complement_size, complement):
        order = _compare(job, complement, job.size_of)
        if job.use_reversal:
            _map_shape(job, complement, job.reversed_size, both)
            order = min(order, _compare(job, both, job.size_of))
        if order < 0:
            return False
        job.complement_copies = job.plain_copies * order
    return True


@inner
def _map_shape(job: Job, shape: Ints, image_of: Ints, image: Ints) -> bool:
    """Write the sorted image of `shape`. False if an edge has none within bounds."""
    for column in range(job.edges):
        size = image_of[shape[column]]
        if size < 0:
            return False
        while column > 0 and image[column - 1] > size:
            image[column] = image[column - 1]
            column -= 1
        image[column] = size
    return True


@inner
def _compare(job: Job, first: Ints, second: Ints) -> int:
    for column in range(job.edges):
        if first[column] != second[column]:
            return -1 if first[column] < second[column] else 1
    return 0
