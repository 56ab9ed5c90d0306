"""Decide exactly whether a degree-preserving hypergraph sampler is uniform.

The names in ``__all__`` are the public interface, and docs/python.md describes them. Importing
them loads none of Numba, SymPy, SciPy, NetworkX or Matplotlib; each is loaded when it is needed.
"""

from verifier.analyzers import Analysis, Disconnection, Imbalance, Periodicity, analyze
from verifier.enumerator import count_hypergraphs, degree_sequences, hypergraphs
from verifier.errors import InputError, InternalError, LimitError
from verifier.model import SPACES, Bounds, DegreeSequence, Hypergraph, Labelling, Space
from verifier.search.plan import Plan
from verifier.search.result import SweepResult
from verifier.search.single import ChainResult, chain
from verifier.search.sweep import SweepInterrupted, merge, plan_sweep, sweep
from verifier.transitions import Chain, Method, Proposal, Sampler

__all__ = [
    "SPACES",
    "Analysis",
    "Bounds",
    "Chain",
    "ChainResult",
    "DegreeSequence",
    "Disconnection",
    "Hypergraph",
    "Imbalance",
    "InputError",
    "InternalError",
    "Labelling",
    "LimitError",
    "Method",
    "Periodicity",
    "Plan",
    "Proposal",
    "Sampler",
    "Space",
    "SweepInterrupted",
    "SweepResult",
    "analyze",
    "chain",
    "count_hypergraphs",
    "degree_sequences",
    "hypergraphs",
    "merge",
    "plan_sweep",
    "sweep",
]
