"""The verbs that merge in a git checkout. `merge.py` hands over to them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ..checkout.commit import authorship
from ..checkout.merging import begin
from ..checkout.merging.begin import Target
from ..checkout.merging.finish import abort, finish
from ..checkout.merging.stop import Stop
from ..checkout.merging.under_way import UnderWay
from ..checkout.operation import Kind, commit_at, rebase_folder_in
from ..checkout.state import advice_on_loose_conflicts, current_branch, stashes_of
from ..checkout.store import CheckoutStore
from ..checkout.tags import checked_tag_name, make_tag, unpushed_tags
from ..errors import GitError, OntotrailError, RepositoryError
from ..history.fast_forward import check_fast_forward
from ..history.merge import Method, Pending
from ..history.undo_log import add_entry
from ..merge.conflicts import Choice
from ..merge.entries import OpenConflicts
from ..merge.sheets import Overview
from ..notices import notify
from ..phrases import counted
from ..progress import Progress
from ..reasoning.limits import Limits
from ..store.records import Version
from .merge_results import MergeOptions, MergeResult, Outcome, unused_details
from .source import Source


def _store_of(source: Source) -> CheckoutStore:
    assert isinstance(source.store, CheckoutStore)
    return source.store


def merge_in_checkout(
    source: Source,
    theirs: Version | str,
    method: Method,
    options: MergeOptions,
    into: str | None,
    progress: Progress,
    *,
    finishes: bool,
) -> MergeResult:
    store = _store_of(source)
    store.refresh(progress)
    git, branch = store.git, store.model.branch
    begin.refuse_second_merge(store)
    if into and into != branch:
        raise RepositoryError(f"git merges only into the branch that is checked out, so switch to {into} first")
    target = _target(source, theirs)
    _check_label(store, options)
    ours = commit_at(git, "HEAD")
    if ours and method is not Method.CHERRY_PICK and begin.is_ancestor(git, target.commit, ours):
        return _at_head(store, Outcome.UP_TO_DATE, f"{branch} has it already.", unused_details(options))
    if ours is None or (method is Method.THREE_WAY and begin.can_fast_forward(store, ours, target.commit)):
        return _fast_forward(store, ours, target, options, progress)

    if method is not Method.CHERRY_PICK:
        begin.require_merge_commits_allowed(git, target)
    if finishes:
        authorship(git, options.author, None)
    check = (options.limits or Limits()) if options.check else None
    with begin.begun(store, target, method, check, progress) as (under_way, stop):
        if not finishes:
            return MergeResult(Outcome.PENDING, "Nothing is committed until the merge is finished.")
        try:
            under_way.record.choices = stop.choose(options.requests, {})
        except OntotrailError:
            abort(under_way)
            raise
        return _settle(under_way, stop, options, ours)


def _target(source: Source, theirs: Version | str) -> Target:
    store = _store_of(source)
    if isinstance(theirs, str):
        if commit := store.commit_named(theirs):
            return Target(commit, commit if theirs.startswith("-") else theirs)
        theirs = source.version(theirs)
    commit = store.commit_of(theirs)
    branches = store.git.text("for-each-ref", f"--points-at={commit}", "--format=%(refname:short)", "refs/heads")
    return Target(commit, next(iter(branches.split()), commit))


def _fast_forward(
    store: CheckoutStore, ours: str | None, target: Target, options: MergeOptions, progress: Progress
) -> MergeResult:
    branch = store.model.branch
    gaps = []
    if options.check and (new := store.version_at(target.commit)):
        old = store.version_at(ours) if ours else None
        gaps = check_fast_forward(store, branch, old, new, options.limits, progress)
    begin.fast_forward(store, target)
    warnings = unused_details(replace(options, label=None)) + _label(store, options)
    if ours:
        _log_for_undo(store, f"Fast-forward {branch} to {target.name}", "pull", ours, options)
    result = _at_head(store, Outcome.FAST_FORWARD, f"{branch} was fast-forwarded to {target.commit[:7]}.", warnings)
    return replace(result, conflicts=OpenConflicts(entries=[], notes=[], gaps=gaps))


def pending_in_checkout(source: Source) -> Pending | None:
    under_way = UnderWay.found_in(_store_of(source))
    return under_way.pending() if under_way else None


def look_in_checkout(
    source: Source, choices: Mapping[str, Choice], limits: Limits | None, progress: Progress
) -> Overview:
    with UnderWay.required_in(_store_of(source)).opened(limits, progress) as stop:
        return stop.overview(choices)


def choose_in_checkout(source: Source, choices: Mapping[str, Choice | None]) -> None:
    under_way = UnderWay.required_in(_store_of(source))
    all_choices = {**under_way.record.choices, **choices}
    under_way.record.choices = {id_: choice for id_, choice in all_choices.items() if choice}
    under_way.save()


def set_checked_in_checkout(source: Source, is_checked: bool) -> None:
    under_way = UnderWay.required_in(_store_of(source))
    under_way.record.is_checked = is_checked
    under_way.save()


def abort_in_checkout(source: Source) -> list[str]:
    store = _store_of(source)
    under_way = UnderWay.required_in(store)
    autostash = under_way.autostash
    notes = abort(under_way) + _stash_left(store, autostash)
    store.refresh()
    return notes


def resolve_in_checkout(source: Source, options: MergeOptions, progress: Progress) -> MergeResult:
    """A rebase, or a run of picks, goes on until it is done or a conflict is open."""
    store = _store_of(source)
    under_way = UnderWay.required_in(store)
    _check_label(store, options)
    warnings: list[str] = []
    is_first = True
    start, autostash = under_way.operation.sides.ours, under_way.autostash
    while True:
        under_way.record.is_checked |= options.check
        with under_way.opened(options.limits, progress) as stop:
            under_way.record.choices = stop.choose(options.requests, under_way.record.choices)
            result = _settle(under_way, stop, options, start)
        warnings += result.warnings
        following = UnderWay.found_in(store) if result.outcome is Outcome.SAVED else None
        if following is None:
            before = "" if is_first or result.outcome is Outcome.SAVED else "That step is done. "
            left = _stash_left(store, autostash)
            return replace(result, summary=before + result.summary, warnings=warnings + left, is_stash_left=bool(left))
        # The choices and the message were meant for the conflicts that the user has seen.
        options = MergeOptions(check=under_way.record.is_checked, limits=options.limits, label=options.label)
        under_way, is_first = following, False


def _stash_left(store: CheckoutStore, autostash: str) -> list[str]:
    """Returns a warning if git could not put back the work that it had set aside. git itself calls that a success."""
    if not autostash or autostash not in stashes_of(store.git):
        return []
    advice = advice_on_loose_conflicts(store) or f"'git stash apply {autostash[:12]}' brings it back"
    return [f"the uncommitted work that git had set aside did not go back cleanly, and is kept in the stash. {advice}"]


def _settle(under_way: UnderWay, stop: Stop, options: MergeOptions, start: str) -> MergeResult:
    """`start` is the commit at which this command began."""
    store, kind, wording = under_way.store, under_way.operation.kind, under_way.wording
    choices = under_way.record.choices
    conflicts = stop.open_conflicts(choices)
    if conflicts.entries:
        under_way.record.message = options.message or under_way.record.message
        under_way.save()
        unused = replace(options, message="")
        return MergeResult(
            Outcome.PENDING,
            f"{wording.title}: {counted(len(conflicts.entries), 'conflict')} open. {wording.explanation}".strip(),
            conflicts=conflicts,
            warnings=unused_details(unused, "the merge is not finished", "; give that again when you finish it"),
        )

    is_one_of_several = (under_way.git_folder / "sequencer").exists()
    finished = finish(under_way, stop, choices, options.message, options.author)
    warnings = finished.notes
    if options.author and kind in (Kind.REBASE, Kind.CHERRY_PICK):
        warnings.append(f"a {kind} keeps the commit's own author, so the author went unused")
    is_paused = rebase_folder_in(under_way.git_folder) is not None
    if not is_paused and UnderWay.found_in(store) is None:
        warnings += _label(store, options)
        # Earlier steps of a rebase or of a run of picks are git's, and are not known here.
        if finished.is_committed and kind is not Kind.REBASE and not is_one_of_several:
            _log_for_undo(store, wording.title, "made", under_way.operation.sides.ours, options)
    head = store.git.text("rev-parse", "--short", "HEAD")
    if is_paused:
        summary = f"The rebase has paused at {head}, as you asked git to. Go on with 'git rebase --continue'."
    elif kind is Kind.REBASE:
        summary = f"The rebase is finished, and {wording.branch} is at {head}."
    elif finished.is_committed:
        summary = f"Committed {head} on {wording.branch}."
    elif commit_at(store.git, "HEAD") != start:
        summary = f"The {kind} is finished, and {wording.branch} is at {head}. An empty commit was left out."
    else:
        summary = f"The {kind} changes nothing on {wording.branch}, so no commit was made."
    result = _at_head(store, Outcome.SAVED, summary, warnings)
    return replace(result, conflicts=conflicts, keeps_layout=finished.keeps_layout)


def _log_for_undo(store: CheckoutStore, description: str, kind: str, parent: str, options: MergeOptions) -> None:
    git, label = store.git, (options.label or "").strip()
    branch = current_branch(git)
    if branch is None:
        return
    tag = unpushed_tags(store).get(label)
    facts = {"branch": branch, "parent": parent, "commit": commit_at(git, "HEAD"), "tag": (label, tag) if tag else None}
    try:
        add_entry(store, description, kind, facts)
    except OntotrailError as error:
        # The merge is done by now, and must not be reported as failed.
        notify(f"Undo will not take this back. {error}")


def _at_head(store: CheckoutStore, outcome: Outcome, summary: str, warnings: list[str]) -> MergeResult:
    store.refresh()
    commit = store.git.text("rev-parse", "HEAD")
    return MergeResult(outcome, summary, store.version_at(commit), warnings=warnings, commit=commit)


def _check_label(store: CheckoutStore, options: MergeOptions) -> None:
    if options.label:
        checked_tag_name(store.git, options.label)


def _label(store: CheckoutStore, options: MergeOptions) -> list[str]:
    """Tags the newest commit. Returns a warning if git refuses, since the merge is done by then."""
    if not options.label:
        return []
    try:
        make_tag(store, options.label.strip(), "HEAD")
    except GitError as error:
        return [f"the commit was not tagged: {error}"]
    return []
