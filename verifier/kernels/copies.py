"""The classes of equal edges, in a hash table. Only a full comparison puts an edge in a class.

The edges of a class form a ring, so that one can leave at no cost however many copies there are.
"""

from verifier.kernels.hands import FREE_CLASS, NONE, Rules, Walk, same_nodes
from verifier.kernels.jit import fused

# Walk.links, a line for each edge
CLASS, NEXT_COPY, PREVIOUS_COPY = range(3)
# Walk.classes, a line for each class; a free class's CHAIN is the next free one
HASH, SIZE, MEMBER, CHAIN = range(4)

_ODD = 0x2545F4914F6CDD1D


@fused
def edge_hash(rules: Rules, walk: Walk, edge: int) -> int:
    """A hash of the edge as it is now."""
    first = walk.side_hash[edge * rules.sides]
    return int(first if rules.sides == 1 else first * _ODD + walk.side_hash[2 * edge + 1])


@fused
def _bucket_of(walk: Walk, hashed: int) -> int:
    return (hashed >> 20) & (len(walk.bucket) - 1)


@fused
def find_class(rules: Rules, walk: Walk, edge: int, hashed: int, old: int, new: int) -> int:
    """The class of `edge` with its node `old` read as `new`, given that hash. `NONE` if none."""
    found = walk.bucket[_bucket_of(walk, hashed)]
    while found != NONE:
        same = walk.classes[found, HASH] == hashed
        for side in range(rules.sides):
            theirs = walk.classes[found, MEMBER] * rules.sides + side
            same = same and same_nodes(walk, edge * rules.sides + side, theirs, old, new)
        if same:
            break
        found = walk.classes[found, CHAIN]
    return int(found)


@fused
def enter(rules: Rules, walk: Walk, edge: int) -> int:
    """Put an edge in its class. Returns the number of copies that it now has."""
    links, classes, hashed = walk.links, walk.classes, edge_hash(rules, walk, edge)
    found = find_class(rules, walk, edge, hashed, NONE, NONE)
    if found == NONE:
        found, bucket = walk.counters[FREE_CLASS], _bucket_of(walk, hashed)
        walk.counters[FREE_CLASS] = classes[found, CHAIN]
        classes[found, HASH], classes[found, SIZE], classes[found, MEMBER] = hashed, 0, edge
        classes[found, CHAIN], walk.bucket[bucket] = walk.bucket[bucket], found
        links[edge, NEXT_COPY] = edge
    before = classes[found, MEMBER]
    after = links[before, NEXT_COPY]
    links[edge, CLASS], links[edge, PREVIOUS_COPY], links[edge, NEXT_COPY] = found, before, after
    links[before, NEXT_COPY] = links[after, PREVIOUS_COPY] = edge
    classes[found, SIZE] += 1
    return int(classes[found, SIZE])


@fused
def leave(walk: Walk, edge: int) -> int:
    """Take an edge out of its class. Returns the number of copies that it had."""
    links, classes = walk.links, walk.classes
    found, before, after = links[edge, CLASS], links[edge, PREVIOUS_COPY], links[edge, NEXT_COPY]
    links[before, NEXT_COPY], links[after, PREVIOUS_COPY] = after, before
    classes[found, MEMBER] = after
    classes[found, SIZE] -= 1
    if classes[found, SIZE] == 0:
        bucket = _bucket_of(walk, classes[found, HASH])
        earlier = walk.bucket[bucket]
        if earlier == found:
            walk.bucket[bucket] = classes[found, CHAIN]
        else:
            while classes[earlier, CHAIN] != found:
                earlier = classes[earlier, CHAIN]
            classes[earlier, CHAIN] = classes[found, CHAIN]
        classes[found, CHAIN], walk.counters[FREE_CLASS] = walk.counters[FREE_CLASS], found
    return int(classes[found, SIZE]) + 1
