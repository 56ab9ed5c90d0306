"""Each shortcut, on and off, against the reference engine."""

from functools import cache
from itertools import combinations

import numpy as np
import pytest
from support import COMPILED_METHODS

from verifier import SPACES, Bounds, InternalError, Sampler
from verifier.search.engines import compiled, packing
from verifier.search.question import SHORTCUTS, Question
from verifier.search.sweep import Run

EVERY_CHOICE = [c for size in range(len(SHORTCUTS) + 1) for c in combinations(SHORTCUTS, size)]


@pytest.fixture(autouse=True)
def _no_safety_net(monkeypatch):
    """Small cells are otherwise answered by the full search, whatever the minima say."""
    monkeypatch.setattr(compiled, "SELF_CHECK_CENSUS", 0)


@cache
def findings(space, method, bounds, shortcuts=(), engine="compiled"):
    """Per cell, the counts and *every* biased sequence."""
    sampler = Sampler.of(space, method)
    question = Question.of(sampler, bounds, "connectivity", engine, shortcuts, keep=10**6)
    return [
        (c.tally.sequences, c.tally.biased, c.tally.smallest) for c in Run().count(question).cells
    ]


def has_bias(*asked):
    return any(biased for _, biased, _ in findings(*asked))


def small(space):
    if not space.directed:
        return [Bounds(3, 4) if space.degenerate else Bounds(4, 4)]
    return [Bounds(2, 3, 1, 2), Bounds(3, 2, 0, 2)] if space.degenerate else [Bounds(3, 3, 1, 2)]


@pytest.mark.parametrize("method", ["hypertrade", "shuffle"])
@pytest.mark.parametrize("space", SPACES, ids=str)
def test_against_the_reference_engine(space, method):
    for bounds in small(space):
        expected = findings(space, method, bounds, engine="reference")
        for shortcuts in EVERY_CHOICE:
            assert findings(space, method, bounds, shortcuts) == expected, shortcuts


def larger(space):
    if not space.directed:
        return [Bounds(5, 4), Bounds(7, 6, 2, 2)] if space.degenerate else [Bounds(5, 7)]
    if space.degenerate:
        return [Bounds(3, 3, 0, 2), Bounds(2, 4, 1, 2), Bounds(2, 3, 1, 3)]
    return [Bounds(3, 5), Bounds(3, 4, 0), Bounds(4, 3), Bounds(5, 5, 1, 1)]


@pytest.mark.parametrize("method", COMPILED_METHODS[:2])
@pytest.mark.parametrize("space", SPACES, ids=str)
def test_against_the_full_compiled_search_further_out(space, method):
    for bounds in larger(space):
        assert findings(space, method, bounds, SHORTCUTS) == findings(space, method, bounds)


def test_those_ranges_hold_biased_sequences():
    biased = {
        str(space)
        for space in SPACES
        for method in COMPILED_METHODS[:2]
        if any(has_bias(space, method, bounds, SHORTCUTS) for bounds in larger(space))
    }
    assert biased >= {"undirected H_d", "directed H", "directed H_m", "directed H_sd"}


def test_small_cells_catch_a_broken_shortcut(monkeypatch):
    def miscount(question, unit, stop, use_minima):
        tally = run(question, unit, stop, use_minima)
        return compiled.replace(tally, biased=0, smallest=()) if use_minima else tally

    run = compiled._run
    monkeypatch.setattr(compiled, "SELF_CHECK_CENSUS", 2_000)
    monkeypatch.setattr(compiled, "_run", miscount)
    with pytest.raises(InternalError, match="disagrees"):
        Run().answer(Question.of(Sampler.of("H_d"), Bounds(3, 3), "connectivity"))


def test_colliding_states_stay_apart():
    from verifier.kernels.jit import kernel
    from verifier.kernels.table import index_states, slot_of

    def look_up(job, table, states, state):
        index_states(job, table, states, len(states))
        return slot_of(job, table, states, state)

    look_up = kernel(look_up)
    job = packing.new_job(Sampler.of("H"), 2, 1, [(1,)])
    table, words = np.zeros(16, np.int64), np.arange(500).reshape(-1, 1)
    home = [look_up(job, table, words[:0], word) for word in words]
    colliding = words[np.equal(home, home[0])][:5].copy()
    found = [table[look_up(job, table, colliding[:4], word)] for word in colliding]
    assert found == [0, 1, 2, 3, -1]
