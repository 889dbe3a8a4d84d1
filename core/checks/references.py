"""Axioms that build on a deprecated term, or on one that nothing declares."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..diff.logical import logical_axiom
from ..model import vocabulary as v
from ..model.accessors import iris_in, predicate_of
from ..model.axioms import is_reserved
from ..model.facts import LABEL, NARROWER, PARENT_PREDICATES, Kind, subjects
from ..model.ontology import Ontology
from ..model.parts import bare
from ..model.scans import all_iris_in, rare_uses_of, uses_of
from ..model.types import Iri, StatementText
from ..phrases import listed
from .faults import Finding
from .scope import PROPERTY_KINDS, Scope, is_obo_id, is_only_named, series_of

_UNDECLARED = "undeclared_reference"
_ASSERTING_KINDS = {Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY}
# Their values are names of documents, which nothing need declare.
_OF_THE_HEADER = (v.IMPORTS, v.VERSION_IRI)


class References:
    """An annotation's value builds on nothing, and neither does a deprecated term."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._used_properties: dict[Iri, bool] = {}
        # The terms that turned out to be undeclared.
        self.undeclared: set[Iri] = set()

    def findings(self) -> list[Finding]:
        retired = dict(self._retired())
        return [*self._remaining_uses(retired), *self._new_uses(retired)]

    def _retired(self) -> Iterator[tuple[Iri, str]]:
        """Yields each term that the change deprecated or deleted, with the word for that."""
        old, new = self._scope.old, self._scope.new
        for entity, (removed, _) in self._scope.comparison.groups.items():
            if new.is_deprecated(entity):
                if not old.is_deprecated(entity) and (old.describes(entity) or old.kinds(entity)):
                    yield entity, "deprecated"
            elif _is_built_in(entity):
                # It is there whether or not an editor declares it.
                continue
            elif removed and _is_undeclared(new, entity) and old.kinds(entity) and not _is_undeclared(old, entity):
                yield entity, "deleted"

    def _remaining_uses(self, retired: dict[Iri, str]) -> Iterator[Finding]:
        if not retired:
            return
        scope = self._scope
        for term, statements in rare_uses_of(set(retired), scope.new.statements_referring_to(retired)).items():
            users = _users(term, statements, scope.new)
            if not users:
                continue
            check = self._deprecation_check(term)
            if retired[term] == "deleted":
                # The copy of another ontology's term may go, since that still declares it.
                is_ours = any(self._should_be_declared(term, user) for user in users)
                if not is_ours or scope.may_lie_elsewhere(term):
                    continue
                check = _UNDECLARED
                self.undeclared.add(term)
            yield Finding(check, term, f"{retired[term]} but still used by {listed(sorted(map(scope.names, users)))}")

    def _new_uses(self, retired: dict[Iri, str]) -> Iterator[Finding]:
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
        for entity in scope.revived:
            statements += new.about(entity)
            terms |= all_iris_in(map(bare, new.about(entity)))

        suspects = {term for term in terms - retired.keys() if not _is_built_in(term) and _is_suspect(new, term)}
        for term, uses in uses_of(suspects, statements if suspects else ()).items():
            for user in _users(term, uses, new):
                if finding := self._new_use(user, term):
                    yield finding

    def _new_use(self, user: Iri, term: Iri) -> Finding | None:
        scope = self._scope
        old = scope.old
        if scope.new.is_deprecated(term):
            if old.is_deprecated(term) and self._used_before(user, term):
                return None
            return Finding(self._deprecation_check(term), user, f"newly uses {scope.names(term)}, which is deprecated")
        if not (self._should_be_declared(term, user) and scope.plan.level(_UNDECLARED)):
            return None
        if _is_undeclared(old, term) and (self._was_undeclared_property(term) or self._used_before(user, term)):
            return None
        if scope.may_lie_elsewhere(term):
            return None
        self.undeclared.add(term)
        return Finding(_UNDECLARED, user, f"newly uses {scope.names.prefixed(term)}, which is not declared")

    def _was_undeclared_property(self, term: Iri) -> bool:
        """If the old side used a property without declaring it, one more use is nothing new."""
        scope = self._scope
        if term not in self._used_properties:
            self._used_properties[term] = term in scope.added and scope.old.uses_property(term)
        return self._used_properties[term]

    def _used_before(self, user: Iri, term: Iri) -> bool:
        old = self._scope.old
        return user in _users(term, old.about(user), old)

    def _should_be_declared(self, term: Iri, user: Iri) -> bool:
        """A term of a vocabulary that is not at hand, such as `foaf:Person`, is declared there."""
        scope = self._scope
        if not scope.new.kinds(user) or _is_undeclared(scope.new, user):
            return False
        if scope.is_own(term) or scope.is_imported(term):
            return True
        return series_of(term) == series_of(user) and scope.is_near(term) and not scope.is_copied(term)

    def _deprecation_check(self, term: Iri) -> str:
        if self._scope.comparison.kind(term) in PROPERTY_KINDS:
            return "deprecated_property_reference"
        return "deprecated_class_reference"


def _is_built_in(term: Iri) -> bool:
    return is_reserved(term) or term in v.xsd or term in v.own or term in v.obo_in_owl or term in v.skos or term in v.sh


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


def _users(term: Iri, statements: Iterable[StatementText], ontology: Ontology) -> set[Iri]:
    """Returns the entities, themselves not deprecated, that these statements build on a term."""
    users = set()
    for statement in statements:
        if term not in statement:
            continue
        others = [entity for entity in subjects(statement) if entity != term and not ontology.is_deprecated(entity)]
        if not others or term not in iris_in(bare(statement)):
            continue
        predicate = predicate_of(statement)
        is_plain_use = predicate in (term, NARROWER) or predicate in PARENT_PREDICATES
        if is_plain_use or logical_axiom(statement, ontology):
            users.add(others[0])
    return users
