"""The verbs that merge a version into a branch: start, look, choose, finish and abort.

A checkout is handed on to `merge_checkout.py`, which is imported only then.
"""

from __future__ import annotations

import logging
from collections.abc import Mapping
from dataclasses import replace

from ..errors import OntotrailError, RepositoryError
from ..history.branches import branch_key
from ..history.details import Details
from ..history.fast_forward import check_fast_forward, fast_forward, warnings_after_fast_forward
from ..history.locks import broken_locks
from ..history.merge import (
    Method,
    Pending,
    discard_merge,
    new_merge,
    pending_merge,
    refuse_second_merge,
    required_merge,
    store_merge,
)
from ..history.refs import checked_ref_name
from ..history.working_file import require_saved
from ..merge.conflicts import Choice
from ..merge.entries import OpenConflicts
from ..merge.requests import ChoiceRequest, parse_request
from ..merge.sheets import Overview
from ..phrases import counted
from ..progress import Progress, silent
from ..reasoning.limits import Limits
from ..store.records import Model, Version
from ..store.store import Store
from .merge_results import MergeOptions, MergeResult, Outcome, unused_details
from .source import Source

__all__ = [
    "ChoiceRequest",
    "MergeOptions",
    "MergeResult",
    "Method",
    "Outcome",
    "Pending",
    "abort_merge",
    "choose",
    "look_at_merge",
    "merge",
    "merge_under_way",
    "parse_method",
    "parse_request",
    "resolve",
    "set_checked",
    "start_merge",
]

_log = logging.getLogger(__name__)


_DEFAULTS = MergeOptions()


def parse_method(name: str) -> Method:
    if name not in list(Method):
        raise OntotrailError(f"{name!r} is no way to merge; use {', '.join(Method)}")
    return Method(name)


def merge(
    source: Source,
    theirs: Version | str,
    method: Method = Method.THREE_WAY,
    options: MergeOptions = _DEFAULTS,
    *,
    into: str | None = None,
    progress: Progress = silent,
) -> MergeResult:
    """Merges a version into a branch, by default the current one. With open conflicts, go on with `resolve`.

    If it raises an error, nothing has changed and no merge is under way. Only when git refuses the commit
    does the merge stay under way. In a checkout, give a branch by its name: its last commit may be no version.
    """
    if source.is_checkout:
        from .merge_checkout import merge_in_checkout

        return merge_in_checkout(source, theirs, method, options, into, progress, finishes=True)
    theirs = source.version(theirs) if isinstance(theirs, str) else theirs
    begun = _begin(source, theirs, method, options, into, progress)
    if isinstance(begun, MergeResult):
        return begun
    return _settle(source.store, source.model_of(theirs), begun, options, progress)


def start_merge(
    source: Source,
    theirs: Version | str,
    method: Method = Method.THREE_WAY,
    options: MergeOptions = _DEFAULTS,
    *,
    into: str | None = None,
    progress: Progress = silent,
) -> MergeResult:
    """Does as `merge`, but leaves a merge that needs a new version under way, so that the user can look at it first."""
    if source.is_checkout:
        from .merge_checkout import merge_in_checkout

        return merge_in_checkout(source, theirs, method, options, into, progress, finishes=False)
    theirs = source.version(theirs) if isinstance(theirs, str) else theirs
    begun = _begin(source, theirs, method, options, into, progress)
    if isinstance(begun, MergeResult):
        return begun
    store_merge(source.store, source.model_of(theirs), begun)
    return MergeResult(Outcome.PENDING, "Nothing changes until the merge is finished.")


def merge_under_way(source: Source, model: Model) -> Pending | None:
    """In a checkout, that may also be a merge, rebase, cherry-pick or revert that git began."""
    if source.is_checkout:
        from .merge_checkout import pending_in_checkout

        return pending_in_checkout(source)
    return pending_merge(source.store, model)


def look_at_merge(
    source: Source,
    model: Model,
    choices: Mapping[str, Choice],
    limits: Limits | None = None,
    progress: Progress = silent,
) -> Overview:
    """Describes the merge that is under way as these choices would leave it. Fails if one cannot be carried out."""
    if source.is_checkout:
        from .merge_checkout import look_in_checkout

        return look_in_checkout(source, choices, limits, progress)
    pending = required_merge(source.store, model)
    # Imported here, since the engine is large and the window would load it at every start.
    from ..history.version_merge import open_merge

    with open_merge(source.store, model, pending, limits, progress) as merging:
        return merging.overview(choices)


def choose(source: Source, model: Model, choices: Mapping[str, Choice | None]) -> None:
    """Stores choices by conflict id without working out the merge. None opens a conflict again."""
    if source.is_checkout:
        from .merge_checkout import choose_in_checkout

        choose_in_checkout(source, choices)
        return
    store = source.store
    with store.database.writing():
        pending = required_merge(store, model)
        kept = dict(pending.choices)
        for id_, choice in choices.items():
            if choice is None:
                kept.pop(id_, None)
            else:
                kept[id_] = choice
        store_merge(store, model, pending._replace(choices=kept))


def set_checked(source: Source, model: Model, is_checked: bool) -> None:
    """Sets whether the reasoner looks for conflicts in the merge that is under way."""
    if source.is_checkout:
        from .merge_checkout import set_checked_in_checkout

        set_checked_in_checkout(source, is_checked)
        return
    store = source.store
    with store.database.writing():
        store_merge(store, model, required_merge(store, model)._replace(is_checked=is_checked))


def resolve(
    source: Source, model: Model, options: MergeOptions = _DEFAULTS, progress: Progress = silent
) -> MergeResult:
    """Stores the requested choices for the merge that is under way, and finishes it once no conflict is open."""
    if source.is_checkout:
        from .merge_checkout import resolve_in_checkout

        return resolve_in_checkout(source, options, progress)
    pending = required_merge(source.store, model)
    if options.check:
        pending = pending._replace(is_checked=True)
    return _settle(source.store, model, pending, options, progress)


def abort_merge(source: Source, model: Model) -> list[str]:
    """Gives up the merge that is under way. In a repository, undo brings it back with its choices.

    In a checkout it returns a sentence for each file whose edits by hand were kept in a copy.
    """
    if source.is_checkout:
        from .merge_checkout import abort_in_checkout

        return abort_in_checkout(source)
    discard_merge(source.store, model)
    _log.info("aborted the merge in %s", model.name)
    return []


def _begin(
    source: Source, theirs: Version, method: Method, options: MergeOptions, into: str | None, progress: Progress
) -> MergeResult | Pending:
    """Does the whole merge if it needs no new version. Otherwise describes it, and changes nothing."""
    store = source.store
    model = source.model_of(theirs)
    branch = into or model.branch
    branch_key(store, model, branch)
    refuse_second_merge(store, model)
    graph = store.graph(model)
    ours = graph.heads.get(branch)

    bases = []
    if ours is not None and method is Method.THREE_WAY:
        bases = graph.merge_bases([ours], [theirs])
    if bases == [theirs]:
        return MergeResult(Outcome.UP_TO_DATE, f"{branch} has it already.", ours, warnings=unused_details(options))
    if branch == model.branch:
        require_saved(store, model)
    if ours is None or (bases == [ours] and not _breaks_lock(store, model, ours, theirs)):
        return _fast_forward(store, branch, ours, graph.versions.get(theirs.id, theirs), options, progress)
    if method is Method.CHERRY_PICK:
        for version in (ours, theirs):
            if store.is_unreadable(version):
                raise RepositoryError(f"nothing can be cherry-picked, since {version.name} cannot be read")
    return new_merge(graph, branch, theirs, method, is_checked=options.check)


def _breaks_lock(store: Store, model: Model, ours: Version, theirs: Version) -> bool:
    return any(broken_locks(store, model, store.snapshot(ours), store.snapshot(theirs)))


def _fast_forward(
    store: Store, branch: str, ours: Version | None, theirs: Version, options: MergeOptions, progress: Progress
) -> MergeResult:
    model = store.model_of(theirs)
    warnings = unused_details(replace(options, label=None))
    label = None
    if options.label:
        label = checked_ref_name(options.label, "label")
    if label and theirs.label and theirs.label != label:
        warnings.append(f"the version is labelled {theirs.label} already, so it was not labelled {label}")
        label = None
    gaps = []
    if options.check:
        gaps = check_fast_forward(store, branch, ours, theirs, options.limits, progress)
    if store.is_unreadable(theirs):
        warnings.append(f"the document of {theirs.name} cannot be read")

    file_updates = fast_forward(store, model, branch, ours, theirs, label)
    warnings += warnings_after_fast_forward(store, model)
    head = store.graph(model).heads[branch]
    return MergeResult(
        Outcome.FAST_FORWARD,
        f"{branch} was fast-forwarded to {head.name}.",
        head,
        conflicts=OpenConflicts(entries=[], notes=[], gaps=gaps),
        warnings=warnings,
        file_updates=file_updates,
    )


def _settle(store: Store, model: Model, pending: Pending, options: MergeOptions, progress: Progress) -> MergeResult:
    """Makes the requested choices. Then saves the result, or else stores the merge with its conflicts open."""
    from ..history.version_merge import open_merge

    with open_merge(store, model, pending, options.limits, progress) as merging:
        choices = merging.choose(options.requests)
        conflicts = merging.open_conflicts(choices)
        # The choices for a stored merge outlast a save that is refused. A new merge that is refused is not stored.
        if conflicts.entries or pending.key is not None:
            store_merge(store, model, pending._replace(choices=choices))
        if conflicts.entries:
            return MergeResult(
                Outcome.PENDING,
                f"{pending.title}: {counted(len(conflicts.entries), 'conflict')} open.",
                conflicts=conflicts,
                warnings=unused_details(options, "the merge is not finished", "; give that again when you finish it"),
            )
        details = Details(options.message, options.label, options.author, undo_title=pending.title)
        saved = merging.finish(choices, details)
    return MergeResult(
        Outcome.SAVED,
        f"Saved {saved.version.name} on {saved.version.branch}: {saved.outcome}.",
        saved.version,
        saved=saved,
        conflicts=conflicts,
        warnings=saved.warnings,
        file_updates=saved.file_updates,
        keeps_layout=not saved.layout_lost,
    )
