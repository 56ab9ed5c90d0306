"""Decide exactly whether a degree-preserving hypergraph sampler is uniform.

The names in ``__all__`` are the public interface, and docs/python.md describes them. Importing
them loads none of Numba, SymPy, SciPy, NetworkX or Matplotlib; each is loaded when it is needed.
"""

from verifier.analyzers import Analysis, Disconnection, Imbalance, Periodicity, analyze
from verifier.claims.table import TableResult, table
from verifier.claims.theorems import TheoremsResult, theorems
from verifier.enumerator import count_hypergraphs, degree_sequences, hypergraphs
from verifier.errors import InputError, InternalError, LimitError
from verifier.formats import read_hypergraph, write_hypergraph
from verifier.model import (
    SPACES,
    Bounds,
    DegreeSequence,
    Hypergraph,
    Labelling,
    NamedHypergraph,
    Space,
)
from verifier.reporting import write_report
from verifier.search.explore import Exploration, explore
from verifier.search.plan import Plan
from verifier.search.result import SweepResult
from verifier.search.shifted import lift, search_shifted
from verifier.search.single import ChainResult, chain, chain_of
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
    "Exploration",
    "Hypergraph",
    "Imbalance",
    "InputError",
    "InternalError",
    "Labelling",
    "LimitError",
    "Method",
    "NamedHypergraph",
    "Periodicity",
    "Plan",
    "Proposal",
    "Sampler",
    "Space",
    "SweepInterrupted",
    "SweepResult",
    "TableResult",
    "TheoremsResult",
    "analyze",
    "chain",
    "chain_of",
    "count_hypergraphs",
    "degree_sequences",
    "explore",
    "hypergraphs",
    "lift",
    "merge",
    "plan_sweep",
    "read_hypergraph",
    "search_shifted",
    "sweep",
    "table",
    "theorems",
    "write_hypergraph",
    "write_report",
]
