"""Questions about a chain. The three that decide a verdict are answered in exact arithmetic."""

from verifier.analyzers.analysis import CHECKS, Analysis, Witness, analyze
from verifier.analyzers.aperiodicity import Periodicity
from verifier.analyzers.connectivity import Disconnection
from verifier.analyzers.regularity import Imbalance

__all__ = ["CHECKS", "Analysis", "Disconnection", "Imbalance", "Periodicity", "Witness", "analyze"]
