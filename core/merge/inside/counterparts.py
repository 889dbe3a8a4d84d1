"""Tells which new value is an old one after an edit. It goes by evidence, and gives no answer where two would fit."""

from collections.abc import Callable, Hashable, Sequence
from itertools import product

from ...model import vocabulary as v
from ...model.statement import Anonymous, Collection, Node, Pair
from ...model.terms import is_literal, literal_parts, local_name
from ...model.types import Iri, Term
from .sequences import Item, worded_lines

# Past this many candidate pairs in one place, none is looked at, and edits by both sides are a conflict.
_MOST_COMPARISONS = 100_000
# These say what a blank node is about. With another value it is another node.
_KEYS = frozenset(
    {
        *v.REIFYING,
        *v.sh.terms("path prefix qualifiedValueShape"),
        *v.owl.terms("onProperty onProperties onDatatype sourceIndividual assertionProperty"),
    }
)
# The local names of properties that name a node which has no key, in any vocabulary.
_NAMING = frozenset({"label", "prefLabel", "name", "title", "identifier", "id", "literalForm"})


def key_of(node: Node) -> frozenset[Hashable]:
    """Returns what identifies a blank node among its siblings, which may be nothing."""
    if not isinstance(node, Anonymous):
        return frozenset()
    return frozenset((pair.predicate, pair.value) for pair in node.pairs if pair.predicate in _KEYS)


def is_naming(predicate: Iri) -> bool:
    return local_name(predicate) in _NAMING


def counterpart(old: Pair, removed: Sequence[Pair], added: Sequence[Pair]) -> Pair | None:
    """Returns the added pair that one of the removed pairs was edited into."""
    if len(removed) * len(added) > _MOST_COMPARISONS:
        return None
    return sole_match(old, removed, added, _is_edit)


def sole_match(
    old: Item, removed: Sequence[Item], added: Sequence[Item], matches: Callable[[Item, Item], bool]
) -> Item | None:
    """Returns the one added item that matches this removed one, unless another removed one matches it too."""
    news = [new for new in added if matches(old, new)]
    if len(news) != 1:
        return None
    for other in removed:
        if other != old and matches(other, news[0]):
            return None
    return news[0]


def _is_edit(old: Pair, new: Pair) -> bool:
    return old.predicate == new.predicate and (old.value == new.value or _is_edited_node(old.value, new.value))


def _is_edited_node(old: Node, new: Node) -> bool:
    if isinstance(old, Anonymous) and isinstance(new, Anonymous):
        return _is_edited_blank_node(old, new)
    if isinstance(old, Collection) and isinstance(new, Collection):
        return _shares_item(old, new)
    if is_literal(old) and is_literal(new):
        return _is_edited_text(old, new)
    return False


def _shares_item(old: Collection, new: Collection) -> bool:
    if not set(old.items).isdisjoint(new.items):
        return True
    return any(_is_edited_node(item, other) for item, other in product(old.items, new.items))


def _is_edited_text(old: Term, new: Term) -> bool:
    before = literal_parts(old)
    after = literal_parts(new)
    if (before.language, before.datatype) != (after.language, after.datatype):
        return False
    return not set(worded_lines(before.text.split("\n"))).isdisjoint(after.text.split("\n"))


def _is_edited_blank_node(old: Anonymous, new: Anonymous) -> bool:
    if key_of(old) != key_of(new):
        return False
    if key_of(old):
        return True
    if old.value(v.TYPE) and new.value(v.TYPE) and set(old.values(v.TYPE)).isdisjoint(new.values(v.TYPE)):
        return False
    described = []
    kept = []
    for pair in old.pairs:
        if pair.predicate != v.TYPE:
            described.append(pair.predicate)
            if any(_is_edit(pair, other) for other in new.pairs):
                kept.append(pair.predicate)
    if any(map(is_naming, described)):
        return any(map(is_naming, kept))
    return len(kept) * 2 > len(described)
