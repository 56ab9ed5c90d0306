"""Every degree sequence within bounds, every hypergraph of a sequence, and how many there are."""

from verifier.enumerator.census import census
from verifier.enumerator.sequences import candidate_sequences, degree_sequences, shapes
from verifier.enumerator.states import count_hypergraphs, hypergraphs

__all__ = [
    "candidate_sequences",
    "census",
    "count_hypergraphs",
    "degree_sequences",
    "hypergraphs",
    "shapes",
]
