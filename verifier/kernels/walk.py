"""Trades and shuffles on real data. A step costs only the hands that it draws.

The tests compare its one-step frequencies with the exact matrix of `verifier.transitions`.
"""

from math import log
from typing import Any

from verifier.kernels.copies import MEMBER, edge_hash, enter, find_class, leave
from verifier.kernels.hands import ACCEPTED, NONE, Rules, Walk, below, key_of, same_nodes
from verifier.kernels.jit import Ints, fused, kernel


@kernel
def index_edges(rules: Rules, walk: Walk) -> None:
    """Put every edge in its class, if the rules need to know about copies."""
    if _counts_copies(rules):
        for edge in range(len(walk.links)):
            enter(rules, walk, edge)


@kernel
def take_steps(
    rules: Rules, walk: Walk, rng: Any, legs: Ints, first_cards: Ints, stop: Ints
) -> None:
    """Take each leg's number of steps, and replace it with the distance from `first_cards`.

    A rejected move is a step too. With no `first_cards`, nothing is measured.
    """
    for leg in range(len(legs)):
        for _ in range(legs[leg]):
            if stop[0]:
                return
            _draw_group(rules, walk, rng)
            walk.counters[ACCEPTED] += _move(rules, walk, rng)
        legs[leg] = _distance(rules, walk, first_cards) if len(first_cards) else 0


@fused
def _distance(rules: Rules, walk: Walk, first_cards: Ints) -> int:
    """Σ |m_e(v) − m⁰_e(v)| from the start, updating the share of each player that has moved."""
    total = 0
    for player in range(rules.players):
        if walk.has_moved[player]:
            walk.has_moved[player] = walk.distance[player] = 0
            for hand in range(player * rules.sides, (player + 1) * rules.sides):
                places = range(walk.hand_start[hand], walk.hand_start[hand + 1])
                for place in places:
                    walk.tally[key_of(rules, walk, walk.cards[place])] += 1
                    walk.tally[key_of(rules, walk, first_cards[place])] -= 1
                for place in places:
                    for card in (walk.cards[place], first_cards[place]):
                        walk.distance[player] += abs(walk.tally[key_of(rules, walk, card)])
                        walk.tally[key_of(rules, walk, card)] = 0
        total += walk.distance[player]
    return total


@fused
def _counts_copies(rules: Rules) -> bool:
    return not rules.multi or rules.weighs_edges


@fused
def _draw_group(rules: Rules, walk: Walk, rng: Any) -> None:
    """Floyd's algorithm: a uniform set of k players in k draws."""
    for drawn in range(rules.k):
        top = rules.players - rules.k + drawn
        player = below(rng, top + 1)
        for earlier in range(drawn):
            if walk.group[earlier] == player:
                player = top
        walk.group[drawn], walk.has_moved[player] = player, 1


@fused
def _move(rules: Rules, walk: Walk, rng: Any) -> bool:
    """Deal the group's hands, and keep the result or undo it. Returns whether it was kept."""
    log_odds = -_log_symmetries(rules, walk) if rules.weighs_stubs else 0.0
    dealt = 0
    for side in range(rules.sides):
        dealt = _deal_side(rules, walk, rng, side, dealt)
    if rules.weighs_stubs:
        log_odds += _log_symmetries(rules, walk)
    if not rules.degenerate and not rules.keeps_shared and _log_symmetries(rules, walk) > 0:
        _restore(walk, dealt)
        return False
    if not (rules.forbids_loops or _counts_copies(rules)):
        accepted = log_odds >= 0 or log(1 - rng.random()) < log_odds
        if not accepted:
            _restore(walk, dealt)
        return bool(accepted)
    # The first round tries the new edges. If they are refused, a second puts the old ones back.
    touched, accepted = _list_touched(rules, walk, dealt), True
    for is_undoing in (False, True):
        inside, change = _rebuild_edges(rules, walk, touched)
        log_odds += change
        if is_undoing or (inside and (log_odds >= 0 or log(1 - rng.random()) < log_odds)):
            break
        accepted = False
        _restore(walk, dealt)
    return accepted


@fused
def _deal_side(rules: Rules, walk: Walk, rng: Any, side: int, dealt: int) -> int:
    """Deal one side. The places dealt to, and their old cards, are listed from `dealt` on."""
    end = last_hand = dealt
    if rules.keeps_shared:
        _tally_hands(rules, walk, side, 1)
    for member in range(rules.k):
        hand, last_hand = walk.group[member] * rules.sides + side, end
        for place in range(walk.hand_start[hand], walk.hand_start[hand + 1]):
            card = walk.cards[place]
            if not rules.keeps_shared or walk.tally[walk.edge_of[card]] == 1:
                walk.places[end], walk.saved[end], walk.pool[end] = place, card, card
                end += 1
    if rules.keeps_shared:
        _tally_hands(rules, walk, side, -1)
    if rules.splits_pairs:
        last_hand, end = _drop_pairs(rules, walk, last_hand, end)
    for entry in range(dealt, end):
        if entry < last_hand:  # Fisher and Yates; the last hand takes what is left
            other = entry + below(rng, end - entry)
            walk.pool[entry], walk.pool[other] = walk.pool[other], walk.pool[entry]
        walk.cards[walk.places[entry]] = walk.pool[entry]
    return end


@fused
def _tally_hands(rules: Rules, walk: Walk, side: int, amount: int) -> None:
    for member in range(rules.k):
        hand = walk.group[member] * rules.sides + side
        for place in range(walk.hand_start[hand], walk.hand_start[hand + 1]):
            walk.tally[walk.edge_of[walk.cards[place]]] += amount


@fused
def _drop_pairs(rules: Rules, walk: Walk, second_hand: int, end: int) -> tuple[int, int]:
    """Leave out of the pool each edge that would equal another if it changed hands.

    The paper tosses a coin for such a pair, but both outcomes are the same hypergraph.
    """
    v, w = walk.group[0], walk.group[1]
    for entry in range(second_hand):
        edge = walk.edge_of[walk.pool[entry]]
        hashed = edge_hash(rules, walk, edge) - walk.code[v] + walk.code[w]
        found = find_class(rules, walk, edge, hashed, v, w)
        if found != NONE:
            walk.is_touched[edge] = walk.is_touched[walk.classes[found, MEMBER]] = 1
    kept = kept_of_first = 0
    for entry in range(end):
        card = walk.pool[entry]
        if not walk.is_touched[walk.edge_of[card]]:
            walk.places[kept], walk.saved[kept], walk.pool[kept] = walk.places[entry], card, card
            kept, kept_of_first = kept + 1, kept_of_first + (entry < second_hand)
        walk.is_touched[walk.edge_of[card]] = 0
    return kept_of_first, kept


@fused
def _log_symmetries(rules: Rules, walk: Walk) -> float:
    """log ∏ m! over the group's hands. It is exactly 0 unless a hand has a repeat."""
    total = 0.0
    for member in range(rules.k):
        for hand in range(walk.group[member] * rules.sides, (walk.group[member] + 1) * rules.sides):
            places = range(walk.hand_start[hand], walk.hand_start[hand + 1])
            for place in places:
                key = key_of(rules, walk, walk.cards[place])
                walk.tally[key] += 1
                if walk.tally[key] > 1:
                    total += log(walk.tally[key])
            for place in places:
                walk.tally[key_of(rules, walk, walk.cards[place])] = 0
    return total


@fused
def _restore(walk: Walk, dealt: int) -> None:
    for entry in range(dealt):
        walk.cards[walk.places[entry]] = walk.saved[entry]


@fused
def _list_touched(rules: Rules, walk: Walk, dealt: int) -> int:
    """List the edges that the deal may have changed, each once. Returns their number."""
    count = 0
    for entry in range(dealt):
        stub = walk.saved[entry] if rules.trades else walk.places[entry]
        edge = walk.edge_of[stub]
        if not walk.is_touched[edge]:
            walk.touched[count], walk.is_touched[edge] = edge, 1
            count += 1
    for entry in range(count):
        walk.is_touched[walk.touched[entry]] = 0
    return count


@fused
def _rebuild_edges(rules: Rules, walk: Walk, touched: int) -> tuple[bool, float]:
    """Bring the touched edges into line with the hands.

    Returns whether they are inside the space, and the change in log ∏ μ(e)!.
    """
    inside, change = True, 0.0
    if _counts_copies(rules):
        for entry in range(touched):
            copies = leave(walk, walk.touched[entry])
            change -= log(copies) if copies > 1 else 0.0
    for member in range(rules.k):
        for side in range(rules.sides):
            _rehash(rules, walk, walk.group[member], side)
    for entry in range(touched):
        edge = walk.touched[entry]
        if rules.forbids_loops and walk.side_hash[2 * edge] == walk.side_hash[2 * edge + 1]:
            inside &= not same_nodes(walk, 2 * edge, 2 * edge + 1, NONE, NONE)
        copies = enter(rules, walk, edge) if _counts_copies(rules) else 1
        if copies > 1:
            inside, change = inside and rules.multi, change + log(copies)
    return inside, change


@fused
def _rehash(rules: Rules, walk: Walk, player: int, side: int) -> None:
    hand = player * rules.sides + side
    if not rules.trades:
        walk.side_hash[hand] = 0
    for place in range(walk.hand_start[hand], walk.hand_start[hand + 1]):
        card = walk.cards[place]
        if rules.trades:
            change = walk.code[player] - walk.code[walk.node_at[card]]
            walk.side_hash[walk.edge_of[card] * rules.sides + side] += change
            walk.node_at[card] = player
        else:
            walk.side_hash[hand] += walk.code[card]
