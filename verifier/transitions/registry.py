"""The methods, by name."""

import re

from verifier.errors import InputError
from verifier.transitions.method import Method
from verifier.transitions.methods.hypertrade import Hypertrade
from verifier.transitions.methods.hypertrade_distinct import DistinctHypertrade
from verifier.transitions.methods.hypertrade_forced import ForcedHypertrade
from verifier.transitions.methods.hypertrade_retry import RetryHypertrade
from verifier.transitions.methods.hypertrade_sequential import SequentialHypertrade
from verifier.transitions.methods.k_hypertrade import KHypertrade
from verifier.transitions.methods.shuffle import Shuffle
from verifier.transitions.methods.shuffle_nodeg import NodegShuffle

METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        Hypertrade(),
        Shuffle(),
        KHypertrade(3),
        Shuffle(3),
        DistinctHypertrade(),
        NodegShuffle(),
        SequentialHypertrade(),
        RetryHypertrade(),
        ForcedHypertrade(),
    )
}


def get_method(method: str | Method) -> Method:
    """The method of this name. Any ``K-hypertrade`` or ``K-shuffle`` with K ≥ 2 works.

    >>> get_method("4-shuffle")
    <method 4-shuffle>
    """
    if isinstance(method, Method):
        return method
    name = method.strip().lower().replace("_", "-")
    if name in METHODS:
        return METHODS[name]
    k_fold = re.fullmatch(r"(\d{1,9})-(hypertrade|shuffle)", name)
    if k_fold and int(k_fold[1]) >= 2:
        return (KHypertrade if k_fold[2] == "hypertrade" else Shuffle)(int(k_fold[1]))
    raise InputError(
        f"Unknown method {method!r}. Choose {', '.join(METHODS)}, "
        "or K-hypertrade or K-shuffle for any K of 2 or more."
    )
