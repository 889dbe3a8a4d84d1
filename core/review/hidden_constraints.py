"""Finds the constraints on existing terms that come in with a new, deprecated or revived entity."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, product

from ..diff.logical import logical_axiom
from ..diff.structural import Comparison
from ..model import vocabulary as v
from ..model.accessors import predicate_of
from ..model.axioms import Arg, Construct
from ..model.facts import Hierarchy
from ..model.manchester import general_name
from ..model.names import Names
from ..model.terms import is_iri
from ..model.types import StatementText
from ..phrases import listed
from . import impacts
from .changes import Change, ChangeKind, Grade
from .new_terms import Member, NewTerms, inclusions_in
from .strictness import CONSTRAINING_CHARACTERISTICS, implies, only_adds
from .vacuous import content_of

_OF_WHOLE_ENTITIES = frozenset(map(ChangeKind, ("created", "deprecated", "revived", "merged", "split")))
_CONSTRAINING_PREDICATES = v.owl.terms("disjointWith propertyDisjointWith disjointUnionOf hasKey complementOf oneOf")
_CONSTRAINING_PREDICATES |= {v.DOMAIN, v.RANGE}
_INCLUDING = frozenset({v.SUBCLASS_OF, v.EQUIVALENT_CLASS})
# An expression that does more than add has one of these words in it.
_MARKERS = ("allValuesFrom", "ardinality", "complementOf", "unionOf", "oneOf", "Nothing")
_DISJOINT = ("DisjointClasses", "DisjointProperties")
_SIDES = ("PropertyDomain", "PropertyRange")
# What an axiom about a property says of its inverse.
_INVERTED = {
    "PropertyDomain": "PropertyRange",
    "PropertyRange": "PropertyDomain",
    "FunctionalProperty": "InverseFunctionalProperty",
    "InverseFunctionalProperty": "FunctionalProperty",
}


class HiddenConstraints:
    """A constraint on a new term is one on all that is put under it, so it is graded as if it were said of those."""

    def __init__(self, comparison: Comparison, new_terms: NewTerms) -> None:
        self._old, self._new = comparison.old, comparison.new
        self._new_terms = new_terms
        self._earlier: dict[Arg, list[Construct]] = {}

    def regrade(self, changes: list[Change], names: Names) -> None:
        for change in changes:
            if change.kind not in _OF_WHOLE_ENTITIES or change.impact.grade is Grade.BREAKING:
                continue
            if constrained := self.constrained_by(edit.new for edit in change.edits if edit.new):
                change.impact = impacts.CONSTRAINED
                named = sorted(names(each) for each in constrained if is_iri(each))
                change.summary += f"; constrains {listed(named) if named else 'what existing terms describe'}"

    def constrained_by(self, added: Iterable[StatementText]) -> set[Arg]:
        """Returns the terms and expressions that old data can use, and of which some added statements demand more."""
        found: set[Arg] = set()
        for statement in filter(_may_constrain, added):
            axiom = None if self._old.is_empty else logical_axiom(statement, self._new)
            if isinstance(axiom, Construct) and (axiom := content_of(axiom, self._old, self._new)):
                found.update(self._constrained(axiom, statement))
        return found

    def _constrained(self, axiom: Construct, statement: StatementText) -> Iterator[Arg]:
        name = general_name(axiom)
        yield from self._newly_disjoint(_disjoint_members(axiom))
        if name in (*_SIDES, *CONSTRAINING_CHARACTERISTICS, "HasKey"):
            for member in self._new_terms.old_members(axiom.args[0]):
                said = _INVERTED.get(name, name) if member.is_inverted else name
                if not self._was_said(said, member.arg, axiom.args[1:]):
                    yield member.arg
        for narrow, wide in _class_inclusions(axiom):
            if only_adds(wide):
                continue
            # What falls under a class only by its definition meets that definition.
            for arg, _ in self._new_terms.old_members(narrow, leaving_out=statement):
                if not implies(arg, wide, self._old) and not self._had(arg, wide):
                    yield arg

    def _newly_disjoint(self, members: tuple[Arg, ...]) -> Iterator[Arg]:
        reached = list(filter(None, map(self._new_terms.old_members, members)))
        if len(reached) < 2 or self._were_listed_together(reached):
            return
        found: set[Member] = set()
        for some, others in combinations(reached, 2):
            for one, other in product(some, others):
                if not (one in found and other in found) and not self._were_disjoint(one, other):
                    found.update((one, other))
        yield from (member.arg for member in found)

    def _were_listed_together(self, reached: list[set[Member]]) -> bool:
        """A long list mostly just gains a new member, and then its pairs need no look."""
        plain = {member.arg for members in reached for member in members if not member.is_inverted}
        if len(plain) != sum(map(len, reached)):
            return False
        return any(plain.issubset(_disjoint_members(axiom)) for axiom in self._axioms_about(next(iter(plain))))

    def _were_disjoint(self, one: Member, other: Member) -> bool:
        if one.is_inverted != other.is_inverted:
            return False
        above_one, above_other = self._with_ancestors(one.arg), self._with_ancestors(other.arg)
        for axiom in self._axioms_over(one.arg):
            members = _disjoint_members(axiom)
            pairs = product(above_one.intersection(members), above_other.intersection(members))
            if any(first != second for first, second in pairs):
                return True
        return False

    def _had(self, arg: Arg, expression: Arg) -> bool:
        above = self._with_ancestors(arg)
        for axiom in self._axioms_over(arg):
            for narrow, wide in _class_inclusions(axiom):
                if narrow in above and implies(wide, expression, self._new):
                    return True
        return False

    def _was_said(self, name: str, term: Arg, demands: tuple[Arg, ...]) -> bool:
        """Tells whether the old side said as much of a term, of one above it, or the reverse of an inverse."""
        above = self._with_ancestors(term)
        holders = {(each, name) for each in above}
        for axiom in self._axioms_over(term):
            if general_name(axiom) == "InverseProperties":
                inverses = [other for one, other in (axiom.args, axiom.args[::-1]) if one in above]
                for inverse in inverses:
                    holders.update((each, _INVERTED.get(name, name)) for each in self._with_ancestors(inverse))
        for holder, wanted in holders:
            for axiom in self._axioms_about(holder):
                if general_name(axiom) != wanted or axiom.args[0] != holder:
                    continue
                if axiom.args[1:] == demands or (name in _SIDES and implies(axiom.args[1], demands[0], self._new)):
                    return True
        return False

    def _with_ancestors(self, arg: Arg) -> set[Arg]:
        found = {arg}
        if is_iri(arg):
            found.update(self._old.ancestors(Hierarchy.CLASSES, arg), self._old.ancestors(Hierarchy.PROPERTIES, arg))
        elif isinstance(arg, Construct) and arg.name == "ObjectIntersectionOf":
            found.update(*map(self._with_ancestors, arg.args))
        return found

    def _axioms_over(self, arg: Arg) -> Iterator[Construct]:
        for each in self._with_ancestors(arg):
            yield from self._axioms_about(each)

    def _axioms_about(self, term: Arg) -> list[Construct]:
        if term not in self._earlier:
            statements = self._old.about(term) if is_iri(term) else []
            axioms = [logical_axiom(statement, self._old) for statement in statements]
            self._earlier[term] = [axiom for axiom in axioms if isinstance(axiom, Construct)]
        return self._earlier[term]


def _may_constrain(statement: StatementText) -> bool:
    """Passes over nearly all that is said of a new term, without parsing it."""
    predicate = predicate_of(statement)
    if predicate in _INCLUDING:
        return any(marker in statement for marker in _MARKERS)
    if predicate == v.TYPE:
        return "Property" in statement
    return predicate is None or predicate in _CONSTRAINING_PREDICATES


def _disjoint_members(axiom: Construct) -> tuple[Arg, ...]:
    if axiom.name == "DisjointUnion":
        return axiom.args[1:]
    return axiom.args if general_name(axiom) in _DISJOINT else ()


def _class_inclusions(axiom: Construct) -> list[tuple[Arg, Arg]]:
    if axiom.name == "DisjointUnion":
        return [(axiom.args[0], Construct("ObjectUnionOf", axiom.args[1:]))]
    return inclusions_in(axiom) if axiom.name in ("SubClassOf", "EquivalentClasses") else []
