"""What differs between the imports of two states."""

from collections.abc import Collection

from ..model.ontology import Ontology, StatementSet
from ..model.types import StatementText
from ..store.snapshot import Snapshot


def borrowed_by(ontology: Ontology) -> Collection[StatementText]:
    """Returns the labels, kinds and parents that an ontology has from its imports."""
    if isinstance(ontology, Snapshot):
        return ontology.index.texts(ontology.imported)
    return ontology.imported if isinstance(ontology, StatementSet) else ()


def borrowed_difference(old: Ontology, new: Ontology) -> set[StatementText]:
    """Returns the borrowed statements that only one side has. With no imports on the old side there are none."""
    if isinstance(old, Snapshot) and isinstance(new, Snapshot) and old.index is new.index:
        return set(old.index.texts(old.imported ^ new.imported)) if old.imported else set()
    before = set(borrowed_by(old))
    return before.symmetric_difference(borrowed_by(new)) if before else set()
