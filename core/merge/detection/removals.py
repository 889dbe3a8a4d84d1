"""Finds entities that one side deleted or deprecated while the other found a new use for them."""

from collections.abc import Iterator

from ...model.accessors import has_datatype, mentions
from ...model.axioms import is_declaration, is_variable
from ...model.facts import GROUP_NAMES, Kind, subjects
from ...model.ontology import Ontology
from ...model.parts import bare
from ...model.types import Iri, StatementText
from ...phrases import listed
from ...syntax.obo.terms import is_bookkeeping
from ..conflicts import ConflictKind, Finding
from ..sides import Edits, Side
from .context import Context, entities_of

_VOCABULARY = (Kind.ANNOTATION_PROPERTY, Kind.DATATYPE)


def removed_but_used(context: Context) -> Iterator[Finding]:
    for remover, user in context.both_ways:
        for entity in sorted(entities_of(remover.touched).difference(context.edits.disputed, GROUP_NAMES)):
            uses = _new_uses(context.base, entity, user, remover)
            if not uses:
                continue
            fate = fate_of(context.base, remover.ontology, entity)
            if not fate or fate_of(context.base, user.ontology, entity):
                continue
            users = sorted(set(map(context.names, entities_of(uses) - {entity})))
            use = "says more about it"
            if users:
                use = f"uses it for {listed(users)}"
            summary = f"{fate} in {remover.name}, while {user.name} {use}"
            axioms = context.edits.naming(entity) | uses
            if Kind.ANNOTATION_PROPERTY in context.base.kinds(entity):
                axioms |= _uses_in_annotations(entity, remover)
            yield Finding(ConflictKind.REMOVED_BUT_USED, entity, summary, axioms)


def _uses_in_annotations(entity: Iri, remover: Side) -> set[StatementText]:
    """Returns the axioms from which a side took an entity such as a synonym type, so that they come back with it."""
    return {bare(statement) for statement in remover.removed_statements if mentions(statement, entity)}


def _new_uses(base: Ontology, entity: Iri, user: Side, remover: Side) -> set[StatementText]:
    uses = set()
    for axiom in user.mentioning.get(entity, ()):
        # A use can also lie in an annotation that is put on an old axiom.
        is_fresh = axiom in user.added or not mentions(axiom, entity)
        if is_fresh and user.forms[axiom] - remover.forms[axiom]:
            uses.add(axiom)
    if Kind.DATATYPE in base.kinds(entity):
        uses.update(axiom for axiom in user.added - remover.added if has_datatype(axiom, entity))
    return uses


def fate_of(base: Ontology, side: Ontology, entity: Iri) -> str | None:
    """Returns "deleted" or "deprecated" if a side did that to an entity of the base."""
    if not base.describes(entity) or base.kind(entity) is Kind.ONTOLOGY:
        return None
    if side.describes(entity):
        if side.is_deprecated(entity) and not base.is_deprecated(entity):
            return "deprecated"
        return None
    # An axiom among several entities, such as a disjointness, uses them and does not define them.
    if all(len(subjects(text)) > 1 for text in base.about(entity)):
        return None
    # A term may have gone into an import, and editors declare what an ontology merely uses.
    if side.kinds(entity) or _is_vocabulary(base, entity) or _is_used_stub(base, side, entity):
        return None
    return "deleted"


def _is_used_stub(base: Ontology, side: Ontology, entity: Iri) -> bool:
    if not all(map(is_declaration, base.about(entity))):
        return False
    return any(mentions(text, entity) or has_datatype(text, entity) for text in side.statements_naming([entity]))


def _is_vocabulary(base: Ontology, entity: Iri) -> bool:
    """Tells whether an entity is declared only because it is used, and so comes and goes with its uses."""
    texts = base.about(entity)
    is_stub = all(is_declaration(text) or is_bookkeeping(text) for text in texts)
    return all(map(is_variable, texts)) or (is_stub and base.kind(entity) in _VOCABULARY)


def needed_declarations(edits: Edits) -> Iterator[StatementText]:
    """Yields the declarations that one side dropped with their last use, while the other found a new one."""
    for side, other in edits.pairs:
        for axiom in side.removed - other.removed:
            entity = subjects(axiom)[0]
            uses = other.mentioning.get(entity, ())
            if any(other.forms[use] - side.forms[use] for use in uses) and _is_vocabulary(edits.base, entity):
                yield axiom
