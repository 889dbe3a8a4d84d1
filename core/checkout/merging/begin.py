"""Begins a merge or a cherry-pick through git, and puts the merge of the whole ontology over git's."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...errors import CheckError, GitError, Remedy, RepositoryError, UnsavedWorkError
from ...git.command import Git
from ...history.consistency import reasoner_for
from ...history.locks import broken_locks
from ...history.merge import Method
from ...history.working_file import has_unsaved_work
from ...merge.folders.assembly import MergedFolder
from ...phrases import listed
from ...progress import Progress
from ...reasoning.limits import Limits
from ..in_the_way import failure_to_move
from ..operation import Kind, Sides, commit_at, sides_for
from ..state import require_at_rest
from ..store import CheckoutStore
from ..working_tree import changed_paths
from .files import listing_of, paths_from
from .finish import abort
from .ontology import OntologyMerge
from .stop import Stop
from .under_way import UnderWay
from .writing import items_of, style_for, write_files


class Target(NamedTuple):
    """What is to be merged."""

    commit: str
    # As git understands it. git's message names it.
    ref: str

    @property
    def name(self) -> str:
        return self.commit[:7] if self.ref == self.commit else self.ref


def refuse_second_merge(store: CheckoutStore) -> None:
    if under_way := UnderWay.found_in(store):
        raise RepositoryError(
            f"“{under_way.wording.title}” is not finished; finish or abort it first", remedy=Remedy.FINISH_MERGE
        )
    require_at_rest(store, "merge")


def is_ancestor(git: Git, commit: str, of: str) -> bool:
    return git.answer("merge-base", "--is-ancestor", commit, of) is not None


def can_fast_forward(store: CheckoutStore, ours: str, theirs: str) -> bool:
    if not is_ancestor(store.git, ours, theirs) or store.git.answer("config", "--bool", "merge.ff") == "false":
        return False
    old, new = store.version_at(ours), store.version_at(theirs)
    if old is None or new is None or not store.has_rows("lock"):
        return True
    return not any(broken_locks(store, store.model, store.snapshot(old), store.snapshot(new)))


def require_merge_commits_allowed(git: Git, target: Target) -> None:
    if git.answer("config", "merge.ff") == "only":
        raise RepositoryError(
            f"merging {target.name} needs a merge commit, and git's setting merge.ff allows only fast-forwards. "
            f"Rebase, or begin it with 'git merge --no-ff --no-commit {target.name}' and finish it here"
        )


def fast_forward(store: CheckoutStore, target: Target) -> None:
    """git refuses if that would touch a file with uncommitted work."""
    words = ("-c", "merge.autoStash=false", "merge", "--ff-only", "--no-overwrite-ignore", "--quiet", target.ref)
    done = store.git.run(*words)
    if done.returncode:
        raise failure_to_move(store, done)


@contextmanager
def begun(
    store: CheckoutStore, target: Target, method: Method, check: Limits | None, progress: Progress
) -> Iterator[tuple[UnderWay, Stop]]:
    """Leaves the merge under way, with markers at the conflicts. With limits, the reasoner looks for more."""
    git = store.git
    kind = Kind.CHERRY_PICK if method is Method.CHERRY_PICK else Kind.MERGE
    sides = sides_for(git, kind, git.text("rev-parse", "HEAD"), target.commit)
    if kind is Kind.MERGE and not sides.bases:
        advice = "; 'git fetch --unshallow' gets the rest of the history" if _is_shallow(store) else ""
        raise RepositoryError(f"{target.name} has no commit in common with this branch{advice}")
    _refuse_uncommitted_work(store, sides)
    is_union = method is Method.UNION
    with reasoner_for(store, check, progress) as reasoner:
        # The slow part comes first, so that git's merge of the lines stands for only a moment.
        ontology = OntologyMerge(store, sides, reasoner if check else None, progress, is_union=is_union)
        marked = _marked(git, ontology, target)
        _refuse_uncommitted_work(store, sides)
        under_way = _begin_in_git(store, kind, target)
        try:
            if under_way.operation.sides != sides:
                raise RepositoryError(
                    "a branch moved meanwhile, so nothing was merged; try again", remedy=Remedy.TRY_AGAIN
                )
            under_way.record.is_own = True
            under_way.record.is_checked = check is not None
            under_way.record.is_union = is_union
            under_way.record.their_name = target.name
            under_way.save()
            stop = Stop(ontology, under_way.state())
            write_files(under_way, stop, items_of(git, stop, marked), marked.marked if marked else ())
        except (RepositoryError, GitError, CheckError, OSError):
            abort(under_way)
            raise
        yield under_way, Stop(ontology, under_way.state())


def _is_shallow(store: CheckoutStore) -> bool:
    return (store.places.common_folder / "shallow").exists()


def _marked(git: Git, ontology: OntologyMerge, target: Target) -> MergedFolder | None:
    if ontology.folders is None:
        return None
    style = style_for(git, next(iter(ontology.roles)), "HEAD", target.name)
    return ontology.folders.marked(ontology.folders.choose(), style)


def _refuse_uncommitted_work(store: CheckoutStore, sides: Sides) -> None:
    """Edits of other files may stay, unless the merge touches them, which git sees to."""
    git = store.git
    if changed_paths(git) and has_unsaved_work(store, store.model):
        raise UnsavedWorkError(store.path)
    if staged := paths_from(git, "diff-index", "--cached", "--name-only", "-z", "HEAD", "--"):
        raise RepositoryError(
            f"the staged changes to {listed(staged)} would go into the merge; commit or unstage them",
            remedy=Remedy.TRY_AGAIN,
        )
    # git would write over a file that it ignores.
    ours = listing_of(git, sides.ours)
    base = listing_of(git, next(iter(sides.bases), None))
    added = [
        path for path, item in listing_of(git, sides.theirs).items() if path not in ours and base.get(path) != item
    ]
    if in_the_way := [path for path in added if (store.path / path).is_file()]:
        raise RepositoryError(
            f"the merge would write over {listed(in_the_way)}, which git does not track; move it away",
            remedy=Remedy.TRY_AGAIN,
        )


def _begin_in_git(store: CheckoutStore, kind: Kind, target: Target) -> UnderWay:
    git = store.git
    if kind is Kind.MERGE:
        done = git.run("-c", "merge.autoStash=false", "merge", "--no-ff", "--no-commit", "--no-squash", target.ref)
    else:
        # With --no-commit git would keep no note of the cherry-pick. An editor that fails stops it at the same point.
        parent = ("--mainline", "1") if commit_at(git, f"{target.commit}^2") else ()
        words = ("-c", f"core.hooksPath={os.devnull}", "cherry-pick", "--edit", *parent, target.commit)
        done = git.run(*words, env={"GIT_EDITOR": "false"})
    if under_way := UnderWay.found_in(store):
        return under_way
    raise git.failure(done)
