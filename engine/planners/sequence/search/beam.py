"""Beam search, which builds a schedule pallet by pallet.

At each depth one pallet enters or leaves. Every node of the current layer is expanded into candidates, which are
ranked by score. The best of them become the next layer, but only one of those that have had and hold the same
pallets. `beam_nodes` says what a node is and how it is scored.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Flags, Floats, Ints, Longs, ints, padded
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.planners.sequence.search.beam_nodes import (
    CLOSED,
    BeamNodes,
    ExpectedSavings,
    NodeScoring,
    empty_nodes,
    gain_of_entering,
    gain_of_leaving,
    has_entered,
    is_waiting,
    make_child,
    node_scoring_for,
)
from engine.planners.sequence.search.state import Records
from engine.solving.jit import inline, kernel

BUCKETS = 1024
CANDIDATES_PER_NODE = 24  # that there is room for, on average
BACKPOINTER = np.dtype((np.record, [("parent", np.int32), ("sku", np.int32)]), align=True)


class BeamCandidates(NamedTuple):
    """A candidate is a node of the current layer together with the SKU that would enter or leave next."""

    score: Floats
    parent: Ints
    sku: Ints
    ranking: Ints  # the candidates, the best first
    buckets: Ints  # for the counting sort
    last_expansion: Longs  # by SKU: the last expansion that made it a candidate, so that none does so twice


class ZobristHashing(NamedTuple):
    """A node's key is the exclusive or of a random number for each entry and each exit that it has made."""

    entering: Longs  # by SKU
    leaving: Longs  # by SKU
    seen: Longs  # a hash table of the keys in the next layer


class Beam(NamedTuple):
    """Layer `depth % 2` of the nodes holds `layer_size` distinct partial schedules, each of `depth` entries and exits.

    They are in the order of their ranking, and the backpointers lead from each to the empty schedule.
    """

    scoring: NodeScoring
    rarest_first: Ints  # the SKUs, by the number of units that need them
    is_leaving: Flags  # by depth
    nodes: BeamNodes
    candidates: BeamCandidates
    hashing: ZobristHashing
    backpointers: Records  # by depth and node
    depth: Longs
    layer_size: Longs
    expansions: Longs

    @property
    def full_depth(self) -> int:
        return len(self.is_leaving)

    @property
    def depth_left(self) -> int:
        return self.full_depth - int(self.depth[0])


def beam_for(problem: RefillProblem, expected: ExpectedSavings, width: int, random: np.random.Generator) -> Beam:
    """Returns a beam that holds the empty schedule, and has room for `width` nodes a layer."""
    skus = problem.sku_count
    depths = np.arange(2 * skus - problem.buffers)
    room = width * CANDIDATES_PER_NODE + skus
    rarest_first = ints(np.lexsort((random.random(skus), problem.units_of.sizes)))
    entering_keys, leaving_keys = random.integers(1, 2**62, size=(skus, 2)).T.copy()
    return Beam(
        scoring=node_scoring_for(problem, expected),
        rarest_first=rarest_first,
        is_leaving=(depths >= problem.buffers) & ((depths - problem.buffers) % 2 == 0),
        nodes=empty_nodes(problem, width),
        candidates=BeamCandidates(
            score=np.zeros(room),
            parent=np.zeros(room, np.int32),
            sku=np.zeros(room, np.int32),
            ranking=np.zeros(room, np.int32),
            buckets=np.zeros(BUCKETS + 1, np.int32),
            last_expansion=np.zeros(skus, np.int64),
        ),
        hashing=ZobristHashing(entering_keys, leaving_keys, seen=np.zeros(4 * width, np.int64)),
        backpointers=np.zeros((len(depths), width), BACKPOINTER),
        depth=padded(0, np.int64),
        layer_size=padded(1, np.int64),
        expansions=padded(0, np.int64),
    )


def beam_result(beam: Beam) -> tuple[int, Schedule]:
    """Returns the trips and the schedule of a finished beam's best node."""
    layer, needs = beam.full_depth % 2, beam.scoring.problem.needs
    best = int(np.argmax(beam.nodes.score[layer, : beam.layer_size[0]]))
    path = np.zeros(beam.full_depth, np.int32)
    _backtrack(beam.backpointers, best, path)
    leaving = np.concatenate((path[beam.is_leaving], beam.nodes.present[layer, best]))
    saved = beam.nodes.score[layer, best] + beam.scoring.expected[needs.sizes, CLOSED].sum()
    return len(needs.values) - round(saved), Schedule(path[~beam.is_leaving], leaving)


@kernel
def _backtrack(backpointers: Records, node: int, path: Ints) -> None:
    for depth in range(len(backpointers) - 1, -1, -1):
        path[depth], node = backpointers[depth, node].sku, backpointers[depth, node].parent


@inline
def _add_candidate(candidates: BeamCandidates, count: int, score: float, parent: int, sku: int) -> int:
    """Adds a candidate after the first `count` if there is room, and returns their new number."""
    if count == len(candidates.score):  # the best parents came first
        return count
    candidates.score[count], candidates.parent[count], candidates.sku[count] = score, parent, sku
    return count + 1


@inline
def _expand_leaving(beam: Beam, layer: int, node: int, count: int) -> int:
    """Adds a candidate for each pallet that could leave."""
    bits, score, first = beam.nodes.bits[layer, node], beam.nodes.score[layer, node], count
    for sku in beam.nodes.present[layer, node]:
        gain = gain_of_leaving(beam.scoring, bits, sku)
        if gain == 0:  # a pallet that nobody waits on can go at no cost: no other candidate is better
            return _add_candidate(beam.candidates, first, score, node, sku)
        count = _add_candidate(beam.candidates, count, score + gain, node, sku)
    return count


@inline
def _expand_entering(beam: Beam, layer: int, node: int, count: int) -> int:
    """Adds a candidate for each SKU that an open unit needs or, if there is none, for the rarest SKU to come."""
    scoring, nodes, candidates, needs = beam.scoring, beam.nodes, beam.candidates, beam.scoring.problem.needs
    bits, score, first = nodes.bits[layer, node], nodes.score[layer, node], count
    depth, expansion = beam.depth[0], beam.expansions[0]
    if depth < scoring.problem.preloaded:
        return _add_candidate(candidates, count, score + gain_of_entering(scoring, bits, depth), node, depth)
    for held in nodes.present[layer, node]:
        if held == NONE:
            continue
        for at in range(scoring.needs_of.starts[held], scoring.needs_of.starts[held + 1]):
            need = scoring.needs_of.values[at]
            if not is_waiting(scoring, bits, need):
                continue
            unit = scoring.unit_of[need]
            for other in range(needs.starts[unit], needs.starts[unit + 1]):
                sku = needs.values[other]
                if not has_entered(bits, sku) and candidates.last_expansion[sku] != expansion:
                    candidates.last_expansion[sku] = expansion
                    count = _add_candidate(candidates, count, score + gain_of_entering(scoring, bits, sku), node, sku)
    if count > first:
        return count
    while has_entered(bits, beam.rarest_first[nodes.cursor[layer, node]]):
        nodes.cursor[layer, node] += 1
    sku = beam.rarest_first[nodes.cursor[layer, node]]
    return _add_candidate(candidates, count, score + gain_of_entering(scoring, bits, sku), node, sku)


@inline
def _rank(candidates: BeamCandidates, count: int) -> None:
    """Fills the ranking by a counting sort on the scores, the best first."""
    best = worst = candidates.score[0]
    for candidate in range(count):
        best, worst = max(best, candidates.score[candidate]), min(worst, candidates.score[candidate])
    buckets = min(BUCKETS, 4 * count)
    scale = (buckets - 1) / max(best - worst, 1e-6)
    for bucket in range(buckets + 1):
        candidates.buckets[bucket] = 0
    for candidate in range(count):
        candidates.buckets[int((best - candidates.score[candidate]) * scale) + 1] += 1
    for bucket in range(buckets):
        candidates.buckets[bucket + 1] += candidates.buckets[bucket]
    for candidate in range(count):
        bucket = int((best - candidates.score[candidate]) * scale)
        candidates.ranking[candidates.buckets[bucket]] = candidate
        candidates.buckets[bucket] += 1


@inline
def _insert_key(seen: Longs, size: int, key: int) -> bool:
    """Puts a key into the first `size` places of the hash table, and tells whether it is new."""
    at = key % size
    while seen[at] != 0:
        if seen[at] == key:
            return False
        at = at + 1 if at + 1 < size else 0
    seen[at] = key
    return True


@kernel
def advance(beam: Beam, layers: int, width: int) -> None:
    """Deepens the beam by up to this many layers, each of at most `width` nodes."""
    nodes, candidates, hashing = beam.nodes, beam.candidates, beam.hashing
    for depth in range(beam.depth[0], min(beam.depth[0] + layers, len(beam.is_leaving))):
        layer, leaves, count = depth % 2, beam.is_leaving[depth], 0
        for node in range(min(width, beam.layer_size[0])):
            beam.expansions[0] += 1
            count = _expand_leaving(beam, layer, node, count) if leaves else _expand_entering(beam, layer, node, count)
        _rank(candidates, count)
        for at in range(4 * width):
            hashing.seen[at] = 0
        children = 0
        for candidate in candidates.ranking[:count]:
            parent, sku = candidates.parent[candidate], candidates.sku[candidate]
            key = nodes.key[layer, parent] ^ (hashing.leaving[sku] if leaves else hashing.entering[sku])
            if _insert_key(hashing.seen, 4 * width, key):
                make_child(beam.scoring, nodes, layer, parent, children, sku, leaves)
                nodes.key[1 - layer, children], nodes.score[1 - layer, children] = key, candidates.score[candidate]
                backpointer = beam.backpointers[depth, children]
                backpointer.parent, backpointer.sku = parent, sku
                children += 1
                if children == width:
                    break
        beam.depth[0], beam.layer_size[0] = depth + 1, children
