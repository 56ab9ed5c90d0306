"""Exact transition probabilities: the methods, and the chain that one of them makes."""

from verifier.transitions.chain import Chain
from verifier.transitions.method import Method, Proposal
from verifier.transitions.registry import METHODS, get_method
from verifier.transitions.sampler import Sampler

__all__ = ["METHODS", "Chain", "Method", "Proposal", "Sampler", "get_method"]
