"""Leaves entities out of the lists that merely enumerate, where the rest of a statement keeps its meaning."""

from collections.abc import Iterable, Set

from ...model import vocabulary as v
from ...model.accessors import mentions
from ...model.collector import statements_of
from ...model.expansion import Expander
from ...model.statement import Anonymous, Collection, Node, Pair, parse
from ...model.types import Iri, StatementText

# For each list that enumerates, the fewest members with which it still says something sensible.
_FEWEST_MEMBERS = {
    v.sh("in"): 1,
    v.sh("ignoredProperties"): 1,
    v.owl("oneOf"): 1,
    v.skos("memberList"): 1,
    v.MEMBERS: 2,
    v.DISTINCT_MEMBERS: 2,
}


def without_members(statements: Iterable[StatementText], entities: Set[Iri]) -> frozenset[StatementText] | None:
    """Returns the statements without the entities, or None if one needs them for more than filling a list."""
    shortened = set()
    for statement in statements:
        if _mentions_any(statement, entities):
            statement = _shortened(statement, entities)
        if _mentions_any(statement, entities):
            return None
        shortened.add(statement)
    return frozenset(shortened)


def is_group(axiom: StatementText) -> bool:
    """Tells whether an axiom says that its members are disjoint or different."""
    subject = parse(axiom).subject
    return isinstance(subject, Anonymous) and any(kind in v.PAIRWISE for kind in subject.values(v.TYPE))


def _mentions_any(statement: StatementText, entities: Set[Iri]) -> bool:
    return any(mentions(statement, entity) for entity in entities)


def _shortened(statement: StatementText, entities: Set[Iri]) -> StatementText:
    tree = parse(statement)
    if tree.subject is None:
        return statement
    tree = tree._replace(subject=_node_without(tree.subject, entities))
    if tree.pair:
        tree = tree._replace(pair=_pair_without(tree.pair, entities))
    # Folding gives the normal form, such as a plain triple for a group of two.
    folded = statements_of(Expander().quads(tree))
    if len(folded) != 1:
        return statement
    return folded.pop()


def _node_without(node: Node, entities: Set[Iri]) -> Node:
    if isinstance(node, Anonymous):
        return Anonymous(tuple(_pair_without(pair, entities) for pair in node.pairs))
    if isinstance(node, Collection):
        return Collection(tuple(_node_without(item, entities) for item in node.items))
    return node


def _pair_without(pair: Pair, entities: Set[Iri]) -> Pair:
    value = _node_without(pair.value, entities)
    if pair.predicate in _FEWEST_MEMBERS and isinstance(value, Collection):
        kept = tuple(item for item in value.items if item not in entities)
        if len(kept) >= _FEWEST_MEMBERS[pair.predicate]:
            value = Collection(kept)
    return pair._replace(value=value)
