"""Lets `undo` take back a version that Ontotrail made, as a restore or a merge does, by removing it."""

from collections.abc import Iterable

from ..store.operations import Change
from ..store.records import Version
from ..store.store import Store
from .branches import branch_key


def log_save(store: Store, description: str, versions: Iterable[Version]) -> None:
    """`versions` are the one that was saved, and those that linked instances got with it."""
    changes = []
    for version in versions:
        branch = branch_key(store, store.model_of(version), version.branch)
        changes.append(Change("version", version, "removed", before=1, after=0))
        # The branch need not move, since it shows a removed version's parent. This ends the offer once it has moved.
        changes.append(Change("branch", branch, "head", before=version, after=version))
    store.operations.note(description, *changes)
