"""Noticing randomness that does not come from ``rng``, however rarely it changes the result."""

import gc
import os
import random
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from unittest import mock


@contextmanager
def watching_other_randomness() -> Iterator[Callable[[], str | None]]:
    """Gives a function that says what other source of randomness has been used so far, if any.

    It compares the state of every Python and NumPy generator alive, and notes each request for
    fresh entropy.
    """
    bit_generator = getattr(sys.modules.get("numpy.random"), "BitGenerator", random.Random)
    generators = [x for x in gc.get_objects() if issubclass(type(x), random.Random | bit_generator)]
    before = list(map(_state, generators))
    requests: list[str] = []

    def noting(original: Callable[..., Any], is_entropy: Callable[..., bool]) -> Callable[..., Any]:
        def note(*args: Any, **options: Any) -> Any:
            if is_entropy(*args, **options):
                requests.append("it asked the system for entropy, as a new generator does")
            return original(*args, **options)

        return note

    def sign() -> str | None:
        if list(map(_state, generators)) != before:
            return "it drew from another generator, such as the random module's or NumPy's"
        return next(iter(requests), None)

    with ExitStack() as stack:
        for module, name in ((os, "urandom"), (random, "_urandom")):
            stack.enter_context(mock.patch.object(module, name, noting(os.urandom, lambda _: True)))
        seed = noting(random.Random.seed, lambda _, a=None, version=2: a is None)
        stack.enter_context(mock.patch.object(random.Random, "seed", seed))
        yield sign


def _state(generator: Any) -> object:
    if isinstance(generator, random.Random):
        return super(random.Random, generator).getstate()
    state = generator.state
    inner = {key: getattr(v, "tobytes", lambda v=v: v)() for key, v in state["state"].items()}
    return inner, state.get("has_uint32"), state.get("buffer_pos")
