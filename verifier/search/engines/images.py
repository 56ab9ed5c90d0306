"""The sequences that one sequence stands for under the reversal and complement shortcuts."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from verifier.enumerator.sequences import Shape
from verifier.model import Degree, DegreeSequence
from verifier.search.question import Question
from verifier.search.tally import smallest_of

_Symmetry = Callable[[Iterable[Degree], int], tuple[Degree, ...]]
"""Maps node degrees, given the number of edges, or edge sizes, given the number of nodes."""


def reverse(degree: Degree) -> Degree:
    """The degree once tails and heads have changed places."""
    return degree[::-1]


def complement(degree: Degree, total: int) -> Degree:
    """The degree once every side has been replaced by the nodes that it lacks."""
    return tuple(total - d for d in degree)


def smallest_images(
    question: Question, nodes: int, biased: Mapping[Shape, Iterable[tuple[Degree, ...]]]
) -> tuple[DegreeSequence, ...]:
    """The smallest sequences within bounds among the images of these: node degrees by shape."""
    allowed = set(question.bounds.edge_sizes(question.sampler.space, nodes))
    images = [
        (DegreeSequence((), symmetry(shape, nodes)), symmetry, shape)
        for shape in biased
        for symmetry in _symmetries(question)
    ]
    found: set[DegreeSequence] = set()
    previous = None
    # Sequences are ordered by their shapes first, so most shapes need no visit.
    for image, symmetry, shape in sorted(images, key=lambda entry: entry[0].size_key()):
        if image != previous and len(found) >= question.keep:
            break
        previous = image
        if allowed.issuperset(image.edges):
            mapped = (symmetry(degrees, len(shape)) for degrees in biased[shape])
            found.update(DegreeSequence(d, image.edges) for d in mapped if any(d[-1]))
    return smallest_of(found, question.keep)


def _symmetries(question: Question) -> Iterator[_Symmetry]:
    def symmetry(reversing: bool, complementing: bool) -> _Symmetry:
        def apply(degrees: Iterable[Degree], total: int) -> tuple[Degree, ...]:
            flipped = (reverse(d) if reversing else d for d in degrees)
            mapped = (complement(d, total) if complementing else d for d in flipped)
            return tuple(sorted(mapped, reverse=True))

        return apply

    for reversing in {False, "reversal" in question.shortcuts}:
        for complementing in {False, "complement" in question.shortcuts}:
            yield symmetry(reversing, complementing)
