"""Which changes touch the terms that a user's file uses, or their ancestry."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

from ..diff.structural import PLACED
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import iris_in, predicate_of
from ..model.axioms import Arg, Construct, is_reserved
from ..model.facts import GROUP_NAMES, subjects
from ..model.ontology import Ontology
from ..model.scans import triples_with
from ..model.shape_terms import NON_VALIDATING, uses_shacl
from ..model.terms import is_iri
from ..model.types import Iri, StatementText
from ..phrases import counted, listed
from ..references.identifiers import Identifiers
from ..references.terms import has_term
from ..references.usage import Usage, Uses
from .changes import Change, ChangeKind
from .hidden_constraints import HiddenConstraints
from .new_terms import NewTerms
from .review import Review
from .shape_changes import ShapeChanges

# Such a change to an ancestor does nothing to the terms under it.
_ONLY_ITS_OWN = {
    *(ChangeKind.DEFINITION, ChangeKind.SYNONYM, ChangeKind.MAPPING, ChangeKind.ANNOTATION, ChangeKind.RELOCATED),
    *(ChangeKind.AXIOM_ANNOTATION, ChangeKind.WHITESPACE, ChangeKind.DECLARATION),
}
_TWINNING = v.owl.terms("equivalentClass equivalentProperty inverseOf")
_LOGICAL_AT_BOTH_ENDS = _TWINNING | v.owl.terms("disjointWith propertyDisjointWith")


def used_terms(review: Review, usage: Usage) -> UsedTerms:
    return review.remembered(usage, lambda: UsedTerms(review, usage))


def ancestors_in(ontology: Ontology, term: Iri) -> set[Iri]:
    ancestors: set[Iri] = set()
    for hierarchy in PLACED:
        ancestors |= ontology.ancestors(hierarchy, term)
    return ancestors


def _checked_by_shapes(review: Review) -> dict[Iri, set[Iri]]:
    """For each changed shape, the classes, properties and nodes whose data it checks."""
    comparison = review.comparison
    if not any(map(uses_shacl, chain(comparison.removed, comparison.added))):
        return {}
    shapes = ShapeChanges(comparison, review.names)
    checked = {}
    for entity, (removed, added) in comparison.groups.items():
        if any(map(uses_shacl, removed + added)):
            checked[entity] = shapes.terms_checked(entity, removed + added)
    return checked


def _names_in(args: Iterable[Arg]) -> set[Iri]:
    names: set[Iri] = set()
    for arg in args:
        if isinstance(arg, Construct):
            names |= _names_in(arg.args)
        elif is_iri(arg) and not is_reserved(arg):
            names.add(arg)
    return names


class UsedTerms:
    """Every term goes by its new IRI here. It does not keep the review, which keeps it."""

    def __init__(self, review: Review, usage: Usage) -> None:
        self.title = usage.title
        self._names = review.names
        self._comparison = review.comparison
        self._old, self._new = review.raw.old, review.raw.new
        identifiers = Identifiers(usage.prefixes, self._new.prefixes, self._old.prefixes)
        self._checked = _checked_by_shapes(review)
        # Shapes often check terms that the ontology itself does not describe.
        self._named_by_shapes: set[Iri] = set().union(*self._checked.values())
        self.uses: dict[Iri, Uses] = {}
        # The terms as the file has them, before any rename.
        self.as_written: set[Iri] = set()
        for name, uses in usage.by_name.items():
            term = identifiers.meaning(name, self._is_known)
            if self._is_known(term):
                self.as_written.add(term)
                term = review.renaming.forward(term)
                self.uses[term] = self.uses[term].joined(uses) if term in self.uses else uses

        # For each ancestor in either version, the used terms under it.
        self.descendants: dict[Iri, set[Iri]] = defaultdict(set)
        for term in self.uses:
            for ancestor in ancestors_in(self._comparison.old, term) | ancestors_in(self._comparison.new, term):
                self.descendants[ancestor].add(term)
        # For each term that is the same as one of all those, its inverse, or above such a term, the used terms.
        self._akin: dict[Iri, set[Iri]] = defaultdict(set)
        for term in {*self.uses, *self.descendants}:
            for other in self._kin_of(term):
                self._akin[other] |= self._used_under(term)
        # For each namespace that moved, the used terms in it.
        self._moved_along: dict[Iri, set[Iri]] = defaultdict(set)
        for term in self.uses:
            rename = review.renaming.cause(review.renaming.backward(term))
            if rename and rename.is_namespace:
                self._moved_along[rename.new].add(term)
        self._in_text = Uses()
        for name, uses in usage.in_text.items():
            term = identifiers.meaning(name, self._is_known)
            if term not in self.as_written and review.renaming.forward(term) in review:
                self._in_text = self._in_text.joined(uses)
        self._doubts = usage.doubts

    def _is_known(self, term: Iri) -> bool:
        return has_term(self._old, term) or has_term(self._new, term) or term in self._named_by_shapes

    def _used_under(self, term: Iri) -> set[Iri]:
        under = self.descendants.get(term, set())
        return under | {term} if term in self.uses else under

    def _used_through(self, term: Iri) -> set[Iri]:
        """Returns the used terms of which whatever is demanded of this term is demanded too."""
        return self._used_under(term) | self._akin.get(term, set())

    def _kin_of(self, term: Iri) -> set[Iri]:
        found: set[Iri] = set()
        waiting = self._twins(term)
        while waiting:
            other = waiting.pop()
            if other not in found:
                found.add(other)
                waiting |= self._twins(other)
                waiting |= ancestors_in(self._comparison.old, other) | ancestors_in(self._comparison.new, other)
        return found - {term}

    def _twins(self, term: Iri) -> set[Iri]:
        """Returns the named equivalents and inverses of a term, on either side."""
        twins: set[Iri] = set()
        for side in (self._comparison.old, self._comparison.new):
            for subject, _, value in triples_with(side.about(term), _TWINNING):
                if is_iri(value):
                    twins.update((subject, value))
        return twins - {term}

    @lazy
    def _shared(self) -> dict[Iri, set[Iri]]:
        """For a changed entity, the used terms that its axioms are about too, as a disjointness is about two."""
        shared = {}
        for entity, sides in self._comparison.groups.items():
            if terms := self._used_in(entity, *sides.removed, *sides.added):
                shared[entity] = terms
        return shared

    def _used_in(self, entity: Iri, *statements: StatementText) -> set[Iri]:
        found: set[Iri] = set()
        terms = set(self._hidden.constrained_by(self._added.intersection(statements)))
        for statement in statements:
            predicate = predicate_of(statement)
            is_general = entity in GROUP_NAMES or predicate is None
            if is_general or predicate == v.owl("disjointUnionOf"):
                terms.update(iris_in(statement))
            elif predicate in _LOGICAL_AT_BOTH_ENDS:
                terms.update(subjects(statement))
            else:
                found.update(term for term in subjects(statement) if term in self.uses)
            if self._shapes_read(entity, statement):
                terms |= self._checked[entity]
        for term in _names_in(terms) - {entity}:
            found |= self._used_through(term)
        return found - {entity}

    def _shapes_read(self, entity: Iri, statement: StatementText) -> bool:
        return entity in self._checked and predicate_of(statement) not in NON_VALIDATING

    @lazy
    def _added(self) -> set[StatementText]:
        return set(self._comparison.added)

    @lazy
    def _hidden(self) -> HiddenConstraints:
        return HiddenConstraints(self._comparison, NewTerms(self._comparison))

    def concerns(self, entity: Iri) -> bool:
        relations = (self.uses, self.descendants, self._akin, self._moved_along, self._shared)
        return any(entity in found for found in relations)

    def is_touched_by(self, change: Change) -> bool:
        entity = change.entity
        if entity in self.uses or entity in self._moved_along:
            return True
        if (entity in self.descendants or entity in self._akin) and change.kind not in _ONLY_ITS_OWN:
            return True
        return bool(self._used_in(entity, *filter(None, chain.from_iterable(change.edits))))

    def reached_through(self, entity: Iri) -> tuple[str, list[Iri]]:
        """Returns how an entity bears on used terms other than itself, and which."""
        relations = [
            ("ancestor of", self.descendants),
            ("namespace of", self._moved_along),
            ("bears on", self._shared),
            ("bears on", self._akin),
        ]
        for relation, found in relations:
            if terms := found.get(entity, set()) - {entity}:
                return relation, sorted(terms, key=lambda term: (self._names(term), term))
        return "", []

    def note(self, entity: Iri) -> str:
        """Says why a changed entity matters to the file."""
        parts = []
        if entity in self.uses:
            parts.append(f"used in {self.uses[entity].where()}")
        relation, terms = self.reached_through(entity)
        if terms:
            parts.append(f"{relation} {listed(list(map(self._names, terms)))}")
        if terms and entity not in self.uses:
            which = "which" if len(terms) == 1 else "of which the first"
            parts[0] += f", {which} is used in {self.uses[terms[0]].where()}"
        if self._is_cut_off(entity):
            parts.append("it also loses its ancestors, so a query for those no longer finds your uses")
        return "; ".join(parts)

    def _is_cut_off(self, entity: Iri) -> bool:
        old, new = self._comparison.old, self._comparison.new
        is_retired = entity in self.uses and new.is_deprecated(entity) and not old.is_deprecated(entity)
        return is_retired and bool(ancestors_in(old, entity) - ancestors_in(new, entity))

    def summary(self) -> str:
        if not self.uses:
            return f"No term of either version was recognised in {self.title}, so nothing can be said of what it uses."
        text = f"Only what touches the {counted(len(self.uses), 'term')} that {self.title} uses, or their ancestry."
        if stale := sum(self._old.is_deprecated(term) and self._new.is_deprecated(term) for term in self.as_written):
            text += f" Of those, {counted(stale, 'was', 'were')} deprecated already."
        if self._in_text.count:
            amount = counted(self._in_text.count, "id of a changed term is", "ids of changed terms are")
            text += f" {amount} in running text, and not counted: {self._in_text.where()}."
        return " ".join([text, *self._doubts])
