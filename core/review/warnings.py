"""What a reviewer should look at twice: deletions without notice, and deprecated terms that are still used."""

from collections import defaultdict
from collections.abc import Container, Iterator

from ..diff.logical import logical_axiom
from ..diff.structural import Comparison, Status
from ..model.facts import Hierarchy, Kind, facts, subjects
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.scans import rare_uses_of
from ..model.statement_parts import iris_referred_to
from ..model.types import Iri, StatementText
from ..phrases import listed

_TERM_KINDS = {Kind.CLASS, Kind.CONCEPT, Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY, Kind.PROPERTY, Kind.INDIVIDUAL}
_HIERARCHIES = frozenset(Hierarchy)


def warnings_of(comparison: Comparison, names: Names) -> dict[Iri, list[str]]:
    """Returns the warnings of a comparison, by entity."""
    old, new = comparison.old, comparison.new
    warnings = defaultdict(set)

    # The word for what became of each term that should no longer be used.
    retired = {}
    for entity in comparison.groups:
        if _is_deleted_term(entity, comparison):
            retired[entity] = "deleted"
            if not old.is_deprecated(entity):
                warnings[entity].add("deleted without having been deprecated first")
        elif new.is_deprecated(entity) and not old.is_deprecated(entity):
            retired[entity] = "deprecated"

    for term, users in _remaining_users(set(retired), new):
        warnings[term].add(f"{retired[term]} but still used by {listed(sorted(map(names, users)))}")
    for user, term in _new_uses_of_deprecated(comparison, retired):
        warnings[user].add(f"newly uses {names(term)}, which is deprecated")
    return {entity: sorted(texts) for entity, texts in warnings.items()}


def _is_deleted_term(entity: Iri, comparison: Comparison) -> bool:
    removed, added = comparison.groups[entity]
    if added or comparison.status(entity) is not Status.REMOVED or comparison.old.kind(entity) not in _TERM_KINDS:
        return False
    if comparison.noun(entity).endswith("shape"):
        return False
    # A term that an import now describes, or a lone declaration of a parent, was never this ontology's to keep.
    if comparison.new.kinds(entity):
        return False
    return len(removed) > 1 or not comparison.new.children(Hierarchy.CLASSES, entity)


def _remaining_users(terms: set[Iri], ontology: Ontology) -> Iterator[tuple[Iri, set[Iri]]]:
    """Yields each of the terms that is still used, with the entities that use it."""
    if not terms:
        return
    for term, statements in rare_uses_of(terms, ontology.statements_naming(terms)).items():
        users = set()
        for statement in statements:
            if user := _user_of(term, statement, ontology):
                users.add(user)
        if users:
            yield term, users


def _new_uses_of_deprecated(comparison: Comparison, ignored: Container[Iri]) -> Iterator[tuple[Iri, Iri]]:
    """Yields an entity and a term wherever an added statement builds the one on the other, which is deprecated."""
    new = comparison.new
    for statement in comparison.added:
        for term in iris_referred_to(statement):
            if term not in ignored and new.is_deprecated(term) and (user := _user_of(term, statement, new)):
                yield user, term


def _user_of(term: Iri, statement: StatementText, ontology: Ontology) -> Iri | None:
    """Returns the entity, itself not deprecated, that a statement builds on a term. An annotation builds nothing."""
    for entity in subjects(statement):
        if entity != term and not ontology.is_deprecated(entity):
            is_structural = _gives_parent(statement) or logical_axiom(statement, ontology)
            return entity if is_structural else None
    return None


def _gives_parent(statement: StatementText) -> bool:
    return any(role in _HIERARCHIES for role, _, _ in facts(statement))
