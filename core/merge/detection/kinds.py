"""Finds an entity that one side uses as the kind that the other side made it stop being."""

from collections.abc import Iterator

from ...model.accessors import has_datatype
from ...model.facts import Hierarchy, Kind, subjects
from ...model.ontology import Ontology
from ...model.types import Iri, StatementText
from ..conflicts import ConflictKind, Finding
from ..sides import Side
from .context import Context
from .uses import PROPERTIES, Kinds, required_kinds

_OWL_KINDS = frozenset({Kind.CLASS, Kind.DATATYPE, Kind.INDIVIDUAL, *PROPERTIES})


def kinds_of(ontology: Ontology, entity: Iri) -> Kinds:
    """Returns the kinds that OWL tells apart. A mere `rdf:Property` may be any of the three sorts of property."""
    declared = set(map(Kind, ontology.kinds(entity)))
    kinds = declared & _OWL_KINDS
    if Kind.CONCEPT in declared:
        kinds.add(Kind.INDIVIDUAL)
    if Kind.PROPERTY in declared and kinds.isdisjoint(PROPERTIES):
        kinds |= PROPERTIES
    if ontology.values(Hierarchy.CLASSES, entity):
        kinds.add(Kind.CLASS)
    return frozenset(kinds)


def changed_kinds(context: Context) -> Iterator[Finding]:
    for changer, user in context.both_ways:
        described = set()
        for axiom in changer.touched:
            described.update(subjects(axiom))
        for entity in sorted(described):
            yield from _stale_uses(context, changer, user, entity)


def _stale_uses(context: Context, changer: Side, user: Side, entity: Iri) -> Iterator[Finding]:
    before = kinds_of(context.base, entity)
    after = kinds_of(changer.ontology, entity)
    if not after or (before and before <= after) or not (before or entity in user.mentioning):
        return
    as_used = before or kinds_of(user.ontology, entity) or _OWL_KINDS
    stale: dict[StatementText, Kinds] = {}
    using = set(user.mentioning.get(entity, ()))
    if Kind.DATATYPE in before:
        using.update(axiom for axiom in user.added if has_datatype(axiom, entity))
    for axiom in using:
        for form in user.forms[axiom] - changer.forms[axiom]:
            # An axiom that both sides keep is a new use only within its new annotation.
            is_kept = axiom not in user.added and axiom not in changer.removed
            for kinds in required_kinds(form, entity, user.ontology, only_annotations=is_kept):
                if kinds.isdisjoint(after) and not kinds.isdisjoint(as_used):
                    stale[axiom] = kinds & as_used
    if not stale:
        return
    axioms = set(stale)
    for axiom in changer.mentioning[entity]:
        if any(required_kinds(axiom, entity, changer.ontology)):
            axioms.add(axiom)
    summary = f"made {_words(after)} in {changer.name}, while {user.name} uses it as {_words(stale[min(stale)])}"
    # OWL lets a class be an individual too, but no property be of two sorts, and no class be a datatype.
    kinds = after.union(*stale.values())
    allows_both = len(kinds & PROPERTIES) < 2 and not {Kind.CLASS, Kind.DATATYPE} <= kinds
    yield Finding(ConflictKind.KIND_CHANGED, entity, summary, axioms, allows_both=allows_both)


def _words(kinds: Kinds) -> str:
    if kinds >= PROPERTIES:
        kinds = (kinds - PROPERTIES) | {Kind.PROPERTY}
    words = []
    for kind in sorted(kinds):
        article = "an" if kind[0] in "aeiou" else "a"
        words.append(f"{article} {kind}")
    return " or ".join(words)
