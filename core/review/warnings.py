"""What a reviewer should look at twice, though it is no fault of the new side. `checks/` finds those."""

from collections.abc import Callable, Sequence

from ..diff.structural import Comparison, Status
from ..model.axioms import is_reserved
from ..model.facts import Hierarchy, Kind
from ..model.types import Iri
from .changes import Change, ChangeKind

_TERM_KINDS = {Kind.CLASS, Kind.CONCEPT, Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY, Kind.PROPERTY, Kind.INDIVIDUAL}


def warnings_of(comparison: Comparison, changes_of: Callable[[Iri], Sequence[Change]]) -> dict[Iri, list[str]]:
    """Returns the warnings of a comparison, by entity."""
    warnings = {}
    for entity in comparison.groups:
        if not _is_deleted_term(entity, comparison) or comparison.old.is_deprecated(entity):
            continue
        # Editors declare what an ontology merely uses, and the table calls the loss of that no deletion.
        if any(change.kind is not ChangeKind.DECLARATION for change in changes_of(entity)):
            warnings[entity] = ["deleted without having been deprecated first"]
    return warnings


def _is_deleted_term(entity: Iri, comparison: Comparison) -> bool:
    removed, added = comparison.groups[entity]
    if added or comparison.status(entity) is not Status.REMOVED or comparison.old.kind(entity) not in _TERM_KINDS:
        return False
    if is_reserved(entity) or comparison.noun(entity).endswith("shape"):
        return False
    # A term that an import now describes, or a lone declaration of a parent, was never this ontology's to keep.
    if comparison.new.kinds(entity):
        return False
    return len(removed) > 1 or not comparison.new.children(Hierarchy.CLASSES, entity)
