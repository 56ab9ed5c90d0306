from fractions import Fraction
from itertools import product

import pytest
from support import hypergraph

from verifier import SPACES, DegreeSequence, Hypergraph, InputError, Labelling, Space


def test_there_are_four_undirected_and_eight_directed_spaces():
    assert len(set(SPACES)) == 12
    assert sum(space.directed for space in SPACES) == 8


@pytest.mark.parametrize("text", ["H_sd", "H_{s,d}", "h_ds", "sd", "Hsd", " H_{d, s} "])
def test_spaces_are_read_as_people_type_them(text):
    assert Space.parse(text) == Space(directed=True, self_loops=True, degenerate=True)


@pytest.mark.parametrize("text", ["", "H_x", "H_dd", "G"])
def test_unknown_spaces_are_refused(text):
    with pytest.raises(InputError, match="Unknown space"):
        Space.parse(text)


@pytest.mark.parametrize(
    ("edges", "space"),
    [
        ("ab>ac", "H"),  # a node on both sides is no loop
        ("ab>ba", "H_s"),
        ("aab>abb", "H_d"),
        ("ab ba", "H_m"),
        ("a>b b>a", "H"),
        ("ad>ab dd>e b>c b>c cf>cf", "H_sdm"),  # the paper's figure 1
    ],
)
def test_the_smallest_space_that_holds_a_hypergraph(edges, space):
    assert Space.smallest_holding(hypergraph(edges)).name == space


@pytest.mark.parametrize(
    "nodes",
    ["2:2,1:0,0:1", "((2,2),(1,0),(0,1))", "(2, 2), (1, 0), (0, 1)", "[[2,2],[1,0],[0,1]]"],
)
def test_directed_degrees_in_every_spelling(nodes):
    assert DegreeSequence.of(nodes, "1:1 2:2") == hypergraph("ab>aa a>c").degrees


def test_one_pair_of_brackets_is_undirected_and_two_are_directed():
    assert DegreeSequence.of("(2,2)", "4").nodes == ((2,), (2,))
    assert DegreeSequence.of("((2,2))", "2:2").nodes == ((2, 2),)


def test_weights_count_stub_matchings_and_incidence_matrices():
    state = hypergraph("aaab aaab cc")
    assert Labelling.VERTEX.weight(state) == 1
    assert Labelling.EDGE.weight(state) == Fraction(1, 2)
    assert Labelling.STUB.weight(state) == Fraction(1, 2 * 6 * 6 * 2)


@pytest.mark.parametrize("space", SPACES[:4], ids=str)
def test_labellings_agree_exactly_when_no_state_tells_them_apart(space):
    states = [s for s in map(hypergraph, ["ab", "aa", "ab ab"]) if s in space]
    for a, b in product(Labelling, repeat=2):
        assert a.agrees_with(b, space) == all(a.weight(s) == b.weight(s) for s in states)


@pytest.mark.parametrize("edges", [[[0, -1]], [["a"]], [[0.5]], [3], [[0], ([0], [1])]])
def test_malformed_edges_are_refused(edges):
    with pytest.raises(InputError):
        Hypergraph.of(edges)


def test_json_round_trip():
    for state in map(hypergraph, ["aab c c", "ab>c >a"]):
        assert Hypergraph.of(state.to_json()) == state
