"""The refusal to write over uncommitted work."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Collection

from ..errors import OntotrailError, Remedy, RepositoryError
from ..phrases import listed
from .store import CheckoutStore

_SIGNS = ("would be overwritten", "would be removed", "would lose untracked")


def work_in_the_way(store: CheckoutStore, files: Collection[str]) -> RepositoryError:
    return RepositoryError(
        f"{store.path}: this would replace uncommitted work in {listed(sorted(files))}, so nothing was changed; "
        "save or discard that, or move it away, first",
        # Ontotrail saves and discards only the ontology's own files.
        remedy=Remedy.SAVE_OR_DISCARD if _are_of_ontology(store, files) else Remedy.TRY_AGAIN,
    )


def failure_to_move(store: CheckoutStore, done: subprocess.CompletedProcess[bytes]) -> OntotrailError:
    """Returns the error for a switch or a fast-forward that git refused."""
    said = os.fsdecode(done.stderr)
    if any(sign in said for sign in _SIGNS):
        return work_in_the_way(store, [line.strip() for line in said.split("\n") if line.startswith("\t")])
    return store.git.failure(done)


def _are_of_ontology(store: CheckoutStore, files: Collection[str]) -> bool:
    try:
        working = store.working_content(store.path)
    except OntotrailError:
        return False
    return working is not None and any(file in working.entries for file in files)
