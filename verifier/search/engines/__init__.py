"""Two engines behind one interface: `reference` is plain Python, and `compiled` is Numba."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Protocol, cast

from verifier.errors import InputError
from verifier.model import Hypergraph
from verifier.transitions import Chain, Method, Sampler
from verifier.transitions.methods.hypertrade import Hypertrade
from verifier.transitions.methods.k_hypertrade import KHypertrade
from verifier.transitions.methods.shuffle import Shuffle

if TYPE_CHECKING:
    from verifier.search.plan import Unit
    from verifier.search.question import Question
    from verifier.search.tally import Tally
    from verifier.workers import Stop

ENGINES = ("compiled", "reference")


class Engine(Protocol):
    """What each engine's module offers."""

    def run_unit(self, question: Question, unit: Unit, stop: Stop) -> Tally:
        """Decide every sequence of a work unit. Raises `Stopped` once `stop` is set."""

    def build_chain(
        self, sampler: Sampler, states: Sequence[Hypergraph], max_states: int | None
    ) -> Chain:
        """The exact chain on all the states of one degree sequence."""


def require_engine(name: str) -> None:
    """Raise `InputError` unless there is such an engine."""
    if name not in ENGINES:
        raise InputError(f"Unknown engine {name!r}. Choose compiled or reference.")


def get_engine(name: str) -> Engine:
    """Load an engine. Numba is imported only here."""
    return cast(Engine, import_module(f"{__name__}.{name}"))


def compiled_covers(method: Method) -> bool:
    """Whether the kernels implement this very method. A subclass may move differently."""
    return type(method) in (Hypertrade, KHypertrade, Shuffle)
