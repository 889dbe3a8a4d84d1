"""The part of an ontology that a SHACL validator reads, as triples."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from copy import copy
from typing import TypeAlias

from ..model import vocabulary as v
from ..model.expansion import Expander
from ..model.facts import Hierarchy
from ..model.ontology import Ontology
from ..model.shape_terms import NON_VALIDATING, TARGETS, is_shacl
from ..model.terms import is_literal
from ..model.types import Iri, StatementText, Term

Pairs: TypeAlias = list[tuple[Iri, Term]]

# The values of these are data or vocabulary. They are no part of the shape, even if they are shapes themselves.
_LEADING_NOWHERE = NON_VALIDATING | (TARGETS - {v.sh("target")}) | v.sh.terms("class datatype hasValue")
_SHAPE_TYPES = v.sh.terms("NodeShape PropertyShape")


class ShapesGraph:
    """Triples by their subject. A blank node has the same label wherever the same statement holds it."""

    def __init__(self, statements: Iterable[StatementText], ontology: Ontology) -> None:
        """The ontology supplies the hierarchy of imported classes."""
        self._ontology = ontology
        self._pairs: dict[Term, Pairs] = {}
        self._children: dict[Term, list[Term]] = {}
        self._closures: dict[tuple[str, Term], frozenset[Term]] = {}
        self._change((), statements)

    def edited(self, removed: StatementText | None, added: StatementText | None) -> ShapesGraph:
        """Returns a graph with one statement in the place of another."""
        other = copy(self)
        other._pairs = dict(self._pairs)
        other._children = dict(self._children)
        # Most edits leave the hierarchy as it is, which is slow to work out.
        if v.SUBCLASS_OF in f"{removed} {added}":
            other._closures = {}
        else:
            other._closures = {key: found for key, found in self._closures.items() if key[0] != "parts"}
        other._change([removed] if removed else [], [added] if added else [])
        return other

    def _change(self, removed: Iterable[StatementText], added: Iterable[StatementText]) -> None:
        """Replaces lists and alters none, since another graph may share them."""
        for subject, predicate, value in triples_in(removed):
            self._pairs[subject] = [pair for pair in self.pairs(subject) if pair != (predicate, value)]
            if predicate == v.SUBCLASS_OF:
                self._children[value] = [child for child in self._children.get(value, []) if child != subject]
        pairs = defaultdict(list)
        children = defaultdict(list)
        for subject, predicate, value in triples_in(added):
            pairs[subject].append((predicate, value))
            if predicate == v.SUBCLASS_OF:
                children[value].append(subject)
        for subject, more in pairs.items():
            self._pairs[subject] = self.pairs(subject) + more
        for parent, subclasses in children.items():
            self._children[parent] = self._children.get(parent, []) + subclasses

    def pairs(self, node: Term) -> Pairs:
        return self._pairs.get(node, [])

    def values(self, node: Term, predicate: Iri) -> list[Term]:
        return [value for each, value in self.pairs(node) if each == predicate]

    def members(self, node: Term) -> list[Term] | None:
        """Returns the members of a list, or None if the node is no well-formed list."""
        members: list[Term] = []
        seen = set()
        while node != v.NIL:
            first, rest = self.values(node, v.FIRST), self.values(node, v.REST)
            if node in seen or len(first) != 1 or len(rest) != 1:
                return None
            seen.add(node)
            members += first
            node = rest[0]
        return members

    def shapes(self) -> list[Term]:
        return sorted(filter(self.is_shape, self._pairs))

    def is_shape(self, node: Term) -> bool:
        """Tells whether anything is said of a node in SHACL's terms."""
        for predicate, value in self.pairs(node):
            if is_shacl(predicate) or (predicate == v.TYPE and value in _SHAPE_TYPES):
                return True
        return False

    def knows(self, name: Term) -> bool:
        """Tells whether the ontology or one of its imports declares a name."""
        return bool(self._ontology.kinds(Iri(name)))

    def is_a(self, node: Term, classes: Iterable[Term]) -> bool:
        return any(not self.superclasses(kind).isdisjoint(classes) for kind in self.values(node, v.TYPE))

    def superclasses(self, name: Term) -> frozenset[Term]:
        """Returns a class and all above it by `rdfs:subClassOf`, which is the only axiom that SHACL follows."""
        return self._closure("above", name, self._parents)

    def subclasses(self, name: Term) -> frozenset[Term]:
        return self._closure("below", name, self._direct_subclasses)

    def parts(self, shape: Term) -> frozenset[Term]:
        """Returns a shape with the shapes, lists and paths that it is built from."""
        return self._closure("parts", shape, self.direct_parts)

    def direct_parts(self, node: Term) -> list[Term]:
        parts = []
        for predicate, value in self.pairs(node):
            is_structural = is_shacl(predicate) or predicate in (v.FIRST, v.REST)
            if is_structural and predicate not in _LEADING_NOWHERE and not is_literal(value):
                parts.append(value)
        return [*parts, *self.rivals(node)]

    def siblings(self, shape: Term) -> set[Term]:
        """Returns the qualified value shapes that a value must fail, if it is to count for this property shape."""
        siblings = set()
        for rival in self.rivals(shape):
            siblings.update(self.values(rival, v.sh("qualifiedValueShape")))
        return siblings

    def rivals(self, shape: Term) -> set[Term]:
        """Returns the other property shapes of the same parents, if this one keeps its values apart from theirs."""
        rivals: set[Term] = set()
        if (v.sh("qualifiedValueShapesDisjoint"), v.TRUE) in self.pairs(shape):
            for parent in self.holders(shape):
                rivals.update(self.values(parent, v.sh("property")))
        return rivals - {shape}

    def holders(self, shape: Term) -> list[Term]:
        return [parent for parent, pairs in self._pairs.items() if (v.sh("property"), shape) in pairs]

    def _parents(self, name: Term) -> list[Term]:
        parents = self.values(name, v.SUBCLASS_OF)
        if not self.pairs(name):
            parents += self._ontology.parents(Hierarchy.CLASSES, Iri(name))
        return parents

    def _direct_subclasses(self, name: Term) -> list[Term]:
        imported = [child for child in self._ontology.children(Hierarchy.CLASSES, Iri(name)) if not self.pairs(child)]
        return [*self._children.get(name, []), *imported]

    def _closure(self, relation: str, start: Term, step: Callable[[Term], list[Term]]) -> frozenset[Term]:
        if (relation, start) not in self._closures:
            found = {start}
            waiting = [start]
            while waiting:
                following = set(step(waiting.pop())) - found
                found |= following
                waiting += following
            self._closures[relation, start] = frozenset(found)
        return self._closures[relation, start]


def triples_in(statements: Iterable[StatementText]) -> list[tuple[Term, Iri, Term]]:
    expander = Expander()
    triples = []
    for statement in statements:
        triples += [quad[:3] for quad in expander.stable_quads(statement)]
    return triples
