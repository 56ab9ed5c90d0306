"""Noticing randomness that does not come from ``rng``, however rarely it changes the result."""

import gc
import os
import random
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from verifier.audit.branching import BranchingRandom


class Watch:
    """The state of every Python and NumPy generator alive, and any request for fresh entropy."""

    def __init__(self) -> None:
        self._generators = _generators()
        self._before = list(map(_state, self._generators))
        self._modules = len(sys.modules)
        self._asked_for_entropy = False

    @contextmanager
    def active(self) -> Iterator[None]:
        """Note the requests for entropy within the block."""
        from unittest import mock

        def noting(original: Callable[..., Any], is_entropy: Callable[..., bool]) -> Any:
            def note(*args: Any, **options: Any) -> Any:
                self._asked_for_entropy |= is_entropy(*args, **options)
                return original(*args, **options)

            return note

        urandom = noting(os.urandom, lambda _: True)
        seed = noting(random.Random.seed, lambda _, a=None, version=2: a is None)
        with ExitStack() as stack:
            stack.enter_context(mock.patch.object(os, "urandom", urandom))
            stack.enter_context(mock.patch.object(random, "_urandom", urandom))
            stack.enter_context(mock.patch.object(random.Random, "seed", seed))
            yield

    def sign(self) -> str | None:
        """What other source of randomness has been used so far, if any."""
        if list(map(_state, self._generators)) != self._before:
            return "it drew from another generator, such as the random module's or NumPy's"
        return "it asked for entropy, as a new generator does" if self._asked_for_entropy else None

    @property
    def saw_an_import(self) -> bool:
        """Whether a module was loaded, which may itself have used randomness."""
        return len(sys.modules) > self._modules

    def missed_a_generator(self) -> bool:
        """Whether one is alive that was made after the watch began."""
        known = set(map(id, self._generators))
        if all(id(generator) in known for generator in _generators()):
            return False
        gc.collect()
        return any(id(generator) not in known for generator in _generators())


def _generators() -> list[Any]:
    kinds = random.Random | getattr(sys.modules.get("numpy.random"), "BitGenerator", random.Random)
    found = (x for x in gc.get_objects() if issubclass(type(x), kinds))
    return [x for x in found if not isinstance(x, BranchingRandom)]


def _state(generator: Any) -> object:
    if isinstance(generator, random.Random):
        return super(random.Random, generator).getstate()
    state = generator.state
    inner = {key: getattr(v, "tobytes", lambda v=v: v)() for key, v in state["state"].items()}
    return inner, state.get("has_uint32"), state.get("buffer_pos")
