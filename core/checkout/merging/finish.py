"""Ends the merge that is under way, through git's own commands."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from ...errors import GitError, HookError, Remedy, RepositoryError
from ...files import replace_file
from ...git.command import Git
from ...git.hooks import APPROVED_TREE
from ...merge.three_way import Choices
from ...phrases import listed
from ...review.notes import answer_renames
from ..commit import authorship
from ..index import store_blob
from ..operation import Kind, commit_at, operation_in, rebase_folder_in, rebase_message_file
from .files import Item, paths_from, stage_from_disk, unstaged_paths
from .other_files import Text
from .rebase_message import commit_step, would_lose_lines
from .record import drop_record
from .stop import Stop
from .under_way import UnderWay
from .writing import items_of, keep_copy, write_files


class Finished(NamedTuple):
    # False if the commit was left out, since its changes were there already.
    is_committed: bool
    notes: list[str]
    keeps_layout: bool


def finish(under_way: UnderWay, stop: Stop, choices: Choices, message: str, author: str | None) -> Finished:
    """Takes choices that leave no conflict open. A rebase goes on afterwards."""
    store, operation = under_way.store, under_way.operation
    git = store.git
    if message:
        under_way.record.message = message
    under_way.save()
    signature = authorship(git, author, None)
    work = stop.hand_work(choices)
    merged = stop.merged(work.choices)
    notes = [*_stage_result(under_way, stop, choices), *(merged.notes if merged else ())]
    renames = stop.ontology.folders.rename_answers(choices) if stop.ontology.folders else {}

    tree = git.text("write-tree")
    is_empty = tree == git.text("rev-parse", "HEAD^{tree}") and commit_at(git, "MERGE_HEAD") is None
    env = {APPROVED_TREE: tree}
    under_way.require_current()
    if operation.kind is Kind.REBASE:
        notes += _continue_rebase(under_way, env, is_empty=is_empty)
    elif is_empty:
        _go_on(under_way, operation.kind, "--skip", env=env)
    else:
        _commit(under_way, env | signature)
        if (under_way.git_folder / "sequencer").exists():
            _go_on(under_way, operation.kind, "--continue", env={})
    drop_record(under_way.git_folder)
    answer_renames(store, store.model, renames)
    return Finished(not is_empty, notes, keeps_layout=not (merged and merged.afresh))


def _stage_result(under_way: UnderWay, stop: Stop, choices: Choices) -> list[str]:
    """Returns what the user must be told about the files that they edited by hand."""
    git, state = under_way.store.git, stop.state
    work = stop.hand_work(choices)
    items = items_of(git, stop, stop.merged(work.choices))
    for path, other in stop.others(work.choices).items():
        if path not in work.kept:
            outcome = other.outcomes[choices[other.question.id].take]
            items[path] = Item(outcome.mode, store_blob(git, outcome.data)) if isinstance(outcome, Text) else outcome

    notes = []
    to_stage = []
    for path in work.kept:
        item, left = items.pop(path, None), state.left(path)
        is_part = path in state.index.unmerged or path in work.settling or (item and item.blob) != (left and left.blob)
        if is_part or path not in state.unstaged:
            to_stage.append(path)
            notes.append(f"{path} was edited by hand, and goes into the commit as you left it")
        else:
            notes.append(f"your edits to {path} are no part of the merge, and stay uncommitted")
    if under_way.operation.kind is Kind.REBASE:
        _refuse_other_edits(state.unstaged - items.keys() - set(to_stage))
    for question in work.questions:
        [path] = question.files
        if path in items and (copy := keep_copy(git, path)):
            notes.append(f"what {path} held is kept as {copy}")
    write_files(under_way, stop, items)
    stage_from_disk(git, to_stage)
    return notes


def _refuse_other_edits(paths: Collection[str]) -> None:
    """git does not go on with a rebase while there are any, and skipping a commit would throw them away."""
    if paths:
        raise RepositoryError(
            f"git cannot go on with the rebase while there are changes in {listed(sorted(paths))}. Put them into this "
            "commit with 'git add FILE', or keep a copy elsewhere and take them back with 'git restore FILE'. Then "
            "finish again; your choices are kept. Do not stash, which would take this commit's changes away too",
            remedy=Remedy.TRY_AGAIN,
        )


def _commit(under_way: UnderWay, env: dict[str, str]) -> None:
    git = under_way.store.git
    # git runs these two only for a merge that it commits in one go.
    runs_merge_hooks = under_way.record.is_own and under_way.operation.kind is Kind.MERGE
    if runs_merge_hooks:
        _require_success(under_way, _run_hook(git, "pre-merge-commit", env=env))
    message = under_way.message or under_way.wording.title
    words = ("-c", "i18n.commitEncoding=UTF-8", "commit", "--quiet", "--cleanup=whitespace", "--file=-")
    _require_success(under_way, git.run(*words, feed=message.encode(errors="replace"), env=env))
    if runs_merge_hooks:
        _run_hook(git, "post-merge", "0", env=env)


def _run_hook(git: Git, name: str, *words: str, env: dict[str, str]) -> subprocess.CompletedProcess[bytes] | None:
    hook = git.folder / git.text("rev-parse", "--git-path", f"hooks/{name}")
    # git has this command since 2.36.
    if not os.access(hook, os.X_OK) or "hook" not in git.text("--list-cmds=builtins").split():
        return None
    return git.run("hook", "run", name, "--", *words, env=env)


def _require_success(under_way: UnderWay, done: subprocess.CompletedProcess[bytes] | None) -> None:
    if done is None or done.returncode == 0:
        return
    if b".lock'" in done.stderr:
        raise under_way.store.git.failure(done)
    summary = f"git did not make the commit, so the {under_way.operation.kind} is still under way, with your choices"
    raise HookError(summary, (done.stdout + done.stderr).decode(errors="replace").strip())


def _continue_rebase(under_way: UnderWay, env: dict[str, str], *, is_empty: bool) -> list[str]:
    """Returns what the set-up's hook said about the commits that git then replayed by itself."""
    git, operation = under_way.store.git, under_way.operation
    _refuse_other_edits(unstaged_paths(git))
    if under_way.record.message and (file := rebase_message_file(operation)):
        replace_file(file, f"{under_way.record.message}\n".encode(errors="replace"))
    if not is_empty and would_lose_lines(git, operation, under_way.message):
        _require_success(under_way, commit_step(git, operation, under_way.message, env))
    step = "--skip" if is_empty and operation.applies_patches else "--continue"
    said = _go_on(under_way, "rebase", step, env=env).stderr.decode(errors="replace")
    return [line.partition("ontotrail: warning: ")[2] for line in said.splitlines() if "ontotrail: warning: " in line]


def _go_on(under_way: UnderWay, command: str, step: str, env: dict[str, str]) -> subprocess.CompletedProcess[bytes]:
    """git also fails when it has come to its next stop."""
    git = under_way.store.git
    done = git.run(command, step, env=env)
    now = operation_in(git, under_way.git_folder)
    if now == under_way.operation:
        _require_success(under_way, done)
    if done.returncode and now is None:
        raise GitError(f"this step is done, but {git.failure(done)}")
    return done


def abort(under_way: UnderWay) -> list[str]:
    """Returns a sentence for each file whose edits by hand are now only in a copy."""
    git, state = under_way.store.git, under_way.state()
    staged = set(paths_from(git, "diff-index", "--cached", "--name-only", "-z", "HEAD", "--"))
    copies: dict[str, Path] = {}
    for path in sorted(staged | state.unstaged):
        if state.is_edited(path) and (copy := keep_copy(git, path)):
            copies[path] = copy
    # git refuses to abort while a file that the merge staged has further changes.
    stage_from_disk(git, sorted((staged & state.unstaged) - state.index.unmerged.keys()))
    git.run("update-index", "-q", "--unmerged", "--refresh")
    git("rebase" if rebase_folder_in(under_way.git_folder) else under_way.operation.kind, "--abort")
    drop_record(under_way.git_folder)

    notes = []
    for path, copy in copies.items():
        file = git.folder / path
        if file.is_file() and file.read_bytes() == copy.read_bytes():
            copy.unlink()
        else:
            notes.append(f"What {path} held is kept as {copy}")
    return notes
