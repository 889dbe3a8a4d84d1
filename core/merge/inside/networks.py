"""Merges two edits to blank nodes that are shared or form cycles, triple by triple.

Their labels mean nothing, so each node of a side is first matched with the base's node that it was.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from ...model import vocabulary as v
from ...model.canonical_labels import blank_nodes, relabelled
from ...model.collector import statements_of
from ...model.expansion import expand
from ...model.statement import Pair, Quad
from ...model.terms import is_blank
from ...model.types import StatementText, Term
from ..rules.pairs import contradictions, language_of
from .counterparts import is_naming
from .sequences import ClashError

# Stands for the node itself in a triple that describes it.
_SELF = Term("_:self")


def merge_networks(base: StatementText, ours: StatementText, theirs: StatementText) -> StatementText:
    """Raises ClashError unless every node that was edited is known again, and the edits are to different slots."""
    old = set(expand([base]))
    mine = _in_labels_of(old, set(expand([ours])), "ours")
    yours = _in_labels_of(old, set(expand([theirs])), "theirs")
    _require_apart(old, mine, yours)
    _require_apart(old, yours, mine)
    merged = statements_of((mine | yours) - (old - mine) - (old - yours))
    if len(merged) != 1:
        raise ClashError
    return merged.pop()


def anchors_of(statement: StatementText) -> set[Quad]:
    """Returns the triples that tie a statement's blank nodes to names and values, with the nodes left blank."""
    anchors = set()
    for quad in expand([statement]):
        nodes = blank_nodes(quad)
        if len(nodes) == 1 and quad[1] != v.TYPE:
            anchors.add(relabelled(quad, {nodes[0]: _SELF}))
    return anchors


def _nodes_of(quads: Iterable[Quad]) -> set[Term]:
    nodes = set()
    for quad in quads:
        nodes.update(blank_nodes(quad))
    return nodes


def _in_labels_of(base: set[Quad], side: set[Quad], stem: str) -> set[Quad]:
    """Gives each node of a side its label in the base, and a label of its own if it is new or not known again."""
    own_labels = {node: Term(f"_:{stem}{number}") for number, node in enumerate(sorted(_nodes_of(side)))}
    side = {relabelled(quad, own_labels) for quad in side}
    known: set[Term] = set()
    # A node that has been matched is evidence for its neighbours.
    while matches := _matches(_descriptions(base, known), _descriptions(side, known)):
        side = {relabelled(quad, matches) for quad in side}
        known.update(matches.values())
    return side


def _descriptions(quads: set[Quad], known: set[Term]) -> dict[Term, set[Quad]]:
    """Returns for each unknown node the triples that hold no other unknown node."""
    descriptions = defaultdict(set)
    for quad in quads:
        unknown = set(blank_nodes(quad)) - known
        if len(unknown) == 1:
            node = unknown.pop()
            descriptions[node].add(relabelled(quad, {node: _SELF}))
    return descriptions


def _matches(olds: dict[Term, set[Quad]], news: dict[Term, set[Quad]]) -> dict[Term, Term]:
    """Matches a new node with the one old node of which it keeps most, among what no other node has."""
    old_owners = _sole_owners(olds)
    new_owners = _sole_owners(news)
    likely = set()
    for quad in old_owners.keys() & new_owners.keys():
        old = old_owners[quad]
        new = new_owners[quad]
        if _is_same_node(olds[old], news[new]):
            likely.add((new, old))
    claims: Counter[Term] = Counter()
    for nodes in likely:
        claims.update(nodes)
    return {new: old for new, old in likely if claims[new] == claims[old] == 1}


def _sole_owners(descriptions: dict[Term, set[Quad]]) -> dict[Quad, Term]:
    owners = defaultdict(list)
    for node, quads in descriptions.items():
        for quad in quads:
            owners[quad].append(node)
    return {quad: nodes[0] for quad, nodes in owners.items() if len(nodes) == 1}


def _is_same_node(old: set[Quad], new: set[Quad]) -> bool:
    names = set()
    for quad in old:
        subject, predicate, _, _ = quad
        if subject == _SELF and (is_naming(predicate) or predicate == v.sh("path")):
            names.add(quad)
    if names and names.isdisjoint(new):
        return False
    return len(old & new) * 2 >= len(old)


def _require_apart(base: set[Quad], side: set[Quad], other: set[Quad]) -> None:
    added = side - base - other
    added_by_other = other - base - side
    # The other side removed these nodes, or rewrote them past knowing.
    lost = _nodes_of(base) - _nodes_of(other)
    if not lost.isdisjoint(_nodes_of(base ^ side)):
        raise ClashError
    contested = (base - side - other) | added_by_other
    if not set(map(_slot_of, added)).isdisjoint(map(_slot_of, contested)):
        raise ClashError
    if _edits_list(base ^ side) and _edits_list(base ^ other):
        raise ClashError
    their_pairs = _pairs_by_subject(added_by_other)
    for subject, pairs in _pairs_by_subject(added).items():
        if any(contradictions(pairs, their_pairs.get(subject, ()))):
            raise ClashError


def _slot_of(quad: Quad) -> tuple[Term, Term, str]:
    subject, predicate, value, _ = quad
    return subject, predicate, language_of(value)


def _edits_list(changed: set[Quad]) -> bool:
    return any(predicate in (v.FIRST, v.REST) for _, predicate, _, _ in changed)


def _pairs_by_subject(quads: set[Quad]) -> dict[Term, list[Pair]]:
    pairs = defaultdict(list)
    for subject, predicate, value, _ in quads:
        if is_blank(subject):
            pairs[subject].append(Pair(predicate, value))
    return pairs
