"""Merges a version into a branch that is simply behind it, by moving the branch."""

from __future__ import annotations

import logging

from ..errors import CheckError, Remedy, RepositoryError
from ..hooks import SavePoint, save_hooks
from ..model import vocabulary as v
from ..model.names import Names
from ..phrases import listed
from ..progress import Progress, silent
from ..reasoning.limits import Limits
from ..store.operations import Edit
from ..store.records import Model, Version
from ..store.store import Store
from .branches import branch_key
from .consistency import Checker, reasoner_for
from .refs import checked_ref_name
from .transaction import FileUpdate, OnUnsaved, transaction

_log = logging.getLogger(__name__)


def check_fast_forward(
    store: Store, branch: str, ours: Version | None, theirs: Version, limits: Limits | None, progress: Progress = silent
) -> list[str]:
    """Refuses their version if it has a fault that ours lacks, and returns what the check left undecided."""
    with reasoner_for(store, limits, progress) as reasoner:
        checker = Checker(store, reasoner)
        verdict = checker.of_version(theirs)
        new_faults = list(verdict.faults)
        if ours is not None and new_faults:
            before = checker.of_version(ours)
            new_faults = [fault for fault in new_faults if not before.has(fault)]
    if not new_faults:
        return list(verdict.gaps)
    if v.THING in new_faults:
        what = "is inconsistent"
    else:
        names = Names(store.snapshot(theirs))
        what = f"makes {listed(sorted(map(names, new_faults)))} unsatisfiable"
    raise CheckError(f"{theirs.name} {what}, so {branch} was not fast-forwarded; merge without the check to accept it")


def fast_forward(
    store: Store, model: Model, branch: str, ours: Version | None, theirs: Version, label: str | None = None
) -> list[FileUpdate]:
    """Moves a branch from our version to theirs and gives that the label, as one operation that undo takes back."""
    with transaction(store, OnUnsaved.REFUSE) as current:
        if store.graph(model).heads.get(branch) != ours:
            raise RepositoryError(
                f"another version was saved on {branch} meanwhile, so nothing was merged; try again",
                remedy=Remedy.TRY_AGAIN,
            )
        edits = [Edit("branch", branch_key(store, model, branch), "head", theirs)]
        if label:
            edits.append(Edit("version", theirs, "label", checked_ref_name(label, "label")))
        store.operations.apply(f"Fast-forward {branch} to {theirs.name}", *edits)
    _log.info("fast-forwarded %s of %s to %s", branch, model.name, theirs.id)
    return current.file_updates


def warnings_after_fast_forward(store: Store, model: Model) -> list[str]:
    """Returns what the hooks have to say, since no save has run them."""
    warnings: list[str] = []
    for hook in save_hooks(SavePoint.AFTER_FAST_FORWARD, store.has_rows):
        warnings += hook(store, model)
    return warnings
