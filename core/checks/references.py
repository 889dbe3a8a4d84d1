"""Axioms that build on a deprecated term, or on one that nothing declares."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import StrEnum

from ..diff.logical import logical_axiom
from ..model import vocabulary as v
from ..model.accessors import iris_in, mentions, predicate_of
from ..model.axioms import is_reserved
from ..model.facts import LABEL, NARROWER, PARENT_PREDICATES, Kind, subjects
from ..model.ontology import Ontology
from ..model.parts import annotating_properties, bare, possible_annotating_properties
from ..model.scans import all_iris_in, rare_uses_of, uses_of
from ..model.types import Iri, StatementText
from ..phrases import listed
from .faults import Finding
from .scope import PROPERTY_KINDS, Scope, is_obo_id, is_only_named, series_of

_UNDECLARED = "undeclared_reference"
_ASSERTING_KINDS = {Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY}
# Their values are names of documents, which nothing need declare.
_OF_THE_HEADER = (v.IMPORTS, v.VERSION_IRI)


class _Fate(StrEnum):
    DEPRECATED = "deprecated"
    DEPRECATED_IN_IMPORT = "deprecated in an import"
    DELETED = "deleted"
    NO_LONGER_DECLARED = "no longer declared"
    GONE_FROM_IMPORTS = "gone from the imports"
    RENAMED = "renamed"


class References:
    """An annotation's value builds on nothing, and neither does a deprecated term."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._used_properties: dict[Iri, bool] = {}
        self._annotating = possible_annotating_properties(scope.comparison.added)
        # The terms that turned out to be undeclared.
        self.undeclared: set[Iri] = set()

    def findings(self) -> list[Finding]:
        retired = dict(self._retired())
        return [*self._remaining_uses(retired), *self._new_uses(retired)]

    def _retired(self) -> Iterator[tuple[Iri, _Fate]]:
        """Yields each term that can no longer be built on. The last word on a term counts."""
        scope = self._scope
        old, new = scope.renames.raw.old, scope.new
        for term in scope.plan.changed_in_imports():
            if new.is_deprecated(term):
                if not old.is_deprecated(term):
                    yield term, _Fate.DEPRECATED_IN_IMPORT
            elif _loss_of(term, old, new):
                yield term, _Fate.GONE_FROM_IMPORTS
        for entity, (removed, _) in scope.comparison.groups.items():
            if new.is_deprecated(entity):
                if not scope.old.is_deprecated(entity) and (scope.old.describes(entity) or scope.old.kinds(entity)):
                    yield entity, _Fate.DEPRECATED
            elif removed and (fate := _loss_of(entity, scope.old, new)):
                yield entity, fate
        if scope.renames.raw is not scope.comparison:
            for entity, (removed, _) in scope.renames.raw.groups.items():
                if removed and scope.renames.forward(entity) != entity and _loss_of(entity, old, new):
                    yield entity, _Fate.RENAMED

    def _remaining_uses(self, retired: dict[Iri, _Fate]) -> Iterator[Finding]:
        if not retired:
            return
        scope = self._scope
        for term, statements in rare_uses_of(set(retired), scope.new.statements_referring_to(retired)).items():
            users = _users(term, statements, scope.new)
            if not users:
                continue
            fate = retired[term]
            check = self._deprecation_check(term)
            if fate not in (_Fate.DEPRECATED, _Fate.DEPRECATED_IN_IMPORT):
                if not self._is_missed(term, fate, users) or scope.may_lie_elsewhere(term):
                    continue
                check = _UNDECLARED
                self.undeclared.add(term)
            names = listed(sorted(map(scope.names, users)))
            if fate is _Fate.RENAMED:
                message = f"renamed, but its old IRI {scope.names.prefixed(term)} is still used by {names}"
                yield Finding(check, scope.renames.forward(term), message)
            else:
                yield Finding(check, term, f"{fate} but still used by {names}")

    def _is_missed(self, term: Iri, fate: _Fate, users: set[Iri]) -> bool:
        """The copy of another ontology's term may go, since that still declares it."""
        if fate is _Fate.GONE_FROM_IMPORTS or any(self._should_be_declared(term, user) for user in users):
            return True
        return any(map(self._is_described, users)) and self._scope.was_own(term)

    def _new_uses(self, retired: dict[Iri, _Fate]) -> Iterator[Finding]:
        scope = self._scope
        new = scope.new
        statements = []
        terms = set()
        for predicate, group in scope.added.items():
            if predicate is None or _may_be_axiom(predicate, new):
                statements += group
                terms |= all_iris_in(map(bare, group))
            elif not _is_built_in(predicate) and _is_suspect(new, predicate):
                statements += group
                terms.add(predicate)
        for annotating in self._annotating:
            if not _is_built_in(annotating) and self._is_faulty_property(annotating):
                statements += [statement for statement in scope.comparison.added if annotating in statement]
                terms.add(annotating)
        for entity in scope.revived:
            statements += new.about(entity)
            terms |= all_iris_in(map(bare, new.about(entity)))

        suspects = {term for term in terms - retired.keys() if not _is_built_in(term) and _is_suspect(new, term)}
        for term, uses in uses_of(suspects, statements if suspects else ()).items():
            for user in _users(term, uses, new):
                if finding := self._new_use(user, term):
                    yield finding

    def _is_faulty_property(self, term: Iri) -> bool:
        scope = self._scope
        return scope.new.is_deprecated(term) or (scope.is_own(term) and _is_undeclared(scope.new, term))

    def _new_use(self, user: Iri, term: Iri) -> Finding | None:
        scope = self._scope
        old = scope.old
        if scope.new.is_deprecated(term):
            if old.is_deprecated(term) and self._used_as_often_before(user, term):
                return None
            return Finding(self._deprecation_check(term), user, f"newly uses {scope.names(term)}, which is deprecated")
        if not (self._should_be_declared(term, user) and scope.plan.level(_UNDECLARED)):
            return None
        if _is_undeclared(old, term) and (
            self._was_undeclared_property(term) or self._used_as_often_before(user, term)
        ):
            return None
        if scope.may_lie_elsewhere(term):
            return None
        self.undeclared.add(term)
        return Finding(_UNDECLARED, user, f"newly uses {scope.names.prefixed(term)}, which is not declared")

    def _was_undeclared_property(self, term: Iri) -> bool:
        """If the old side used a property without declaring it, one more use is nothing new."""
        scope = self._scope
        if term not in self._used_properties:
            if term in scope.added:
                is_used = scope.old.uses_property(term)
            elif scope.is_shorthand(term) or term in self._annotating:
                is_used = any(mentions(each, term) for each in scope.renames.raw.old.statements_naming([term]))
            else:
                is_used = False
            self._used_properties[term] = is_used
        return self._used_properties[term]

    def _used_as_often_before(self, user: Iri, term: Iri) -> bool:
        """An axiom that was only reworded brings no fault, while one more axiom does."""
        before = _count_uses(self._scope.old, user, term)
        return before > 0 and before >= _count_uses(self._scope.new, user, term)

    def _is_described(self, user: Iri) -> bool:
        return bool(self._scope.new.kinds(user)) and not _is_undeclared(self._scope.new, user)

    def _should_be_declared(self, term: Iri, user: Iri) -> bool:
        """A term of a vocabulary that is not at hand, such as `foaf:Person`, is declared there."""
        scope = self._scope
        if not self._is_described(user):
            return False
        if scope.is_own(term) or scope.is_imported(term) or scope.is_shorthand(term):
            return True
        return series_of(term) == series_of(user) and scope.is_near(term) and not scope.is_copied(term)

    def _deprecation_check(self, term: Iri) -> str:
        if self._scope.comparison.kind(term) in PROPERTY_KINDS:
            return "deprecated_property_reference"
        return "deprecated_class_reference"


def _is_built_in(term: Iri) -> bool:
    return is_reserved(term) or term in v.xsd or term in v.own or term in v.obo_in_owl or term in v.skos or term in v.sh


def _loss_of(term: Iri, old: Ontology, new: Ontology) -> _Fate | None:
    """Tells how a term that was declared has ceased to be, if it has."""
    # What is built in is there whether or not an editor declares it.
    if _is_built_in(term):
        return None
    is_gone = _is_undeclared(new, term)
    if not is_gone and (new.kinds(term) or not _has_only_annotations(new, term)):
        return None
    if not old.kinds(term) or _is_undeclared(old, term):
        return None
    return _Fate.DELETED if is_gone else _Fate.NO_LONGER_DECLARED


def _has_only_annotations(ontology: Ontology, term: Iri) -> bool:
    predicates = [predicate_of(statement) for statement in ontology.with_subject(term)]
    return not any(predicate and _may_be_axiom(predicate, ontology) for predicate in predicates)


def _is_suspect(ontology: Ontology, term: Iri) -> bool:
    return ontology.is_deprecated(term) or _is_undeclared(ontology, term)


def _is_undeclared(ontology: Ontology, term: Iri) -> bool:
    """In OBO, to name an id is to declare it, so there it takes more than a declaration."""
    if ontology.kinds(term) and (ontology.values(LABEL, term) or not is_obo_id(term)):
        return False
    return is_only_named(ontology, term) and (not ontology.kinds(term) or ontology.describes(term))


def _may_be_axiom(predicate: Iri, ontology: Ontology) -> bool:
    if predicate in PARENT_PREDICATES or predicate == NARROWER:
        return True
    if is_reserved(predicate):
        return predicate not in v.BUILT_IN_ANNOTATIONS and predicate not in _OF_THE_HEADER
    return not _is_built_in(predicate) and not _ASSERTING_KINDS.isdisjoint(ontology.kinds(predicate))


def _count_uses(ontology: Ontology, user: Iri, term: Iri) -> int:
    return len({bare(statement) for statement in ontology.about(user) if user in _users(term, [statement], ontology)})


def _users(term: Iri, statements: Iterable[StatementText], ontology: Ontology) -> set[Iri]:
    """Returns the entities, themselves not deprecated, that these statements build on a term."""
    users = set()
    for statement in statements:
        if term not in statement:
            continue
        others = [entity for entity in subjects(statement) if entity != term and not ontology.is_deprecated(entity)]
        if not others:
            continue
        if term not in iris_in(bare(statement)):
            if term in annotating_properties(statement):
                users.add(others[0])
            continue
        predicate = predicate_of(statement)
        is_plain_use = predicate in (term, NARROWER) or predicate in PARENT_PREDICATES
        if is_plain_use or logical_axiom(statement, ontology):
            users.add(others[0])
    return users
