"""Works out which files were the ontology in each commit of a history.

A commit with `ontotrail.toml` speaks for itself. One without takes the choice of the commits after it, widened to the
names that the files had before they moved. Otherwise adding the settings, or moving a folder, would look like a
change to the ontology.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache

from ..errors import MissingObjectError, ReadError
from ..modules.roles import is_catalog, selected_role
from ..modules.settings import SETTINGS_FILE, Selection, read_selection
from ..store.folder import Role
from .command import Git
from .commits import Commit
from .renamed_files import former_paths
from .trees import Tree

_EVERYTHING = Selection()


def selections_of(
    git: Git,
    commits: Sequence[Commit],
    trees: Mapping[str, Tree],
    default: Selection,
    read_blob: Callable[[str], bytes],
    *,
    uses_settings: bool = True,
) -> dict[str, Selection]:
    """Takes commits with their parents first. `default` holds where no settings file is near."""

    @cache
    def selection_in(blob: str) -> Selection | None:
        try:
            selection = read_selection(read_blob(blob))
            # An illegal pattern shows only when one is used.
            selected_role("file", selection)
        except (ReadError, MissingObjectError):
            # Settings that were committed broken, or that a partial clone lacks, must not hide the commit.
            return None
        return selection

    own: dict[str, Selection] = {}
    for commit in commits if uses_settings else ():
        blob = trees[commit.hash].get(SETTINGS_FILE)
        if blob and (selection := selection_in(blob)):
            own[commit.hash] = selection

    from_settings = dict(own)
    _hand_down(git, commits, trees, from_settings)
    # A branch that left before the settings were added goes on as its start did.
    for commit in commits:
        first_parent = next(iter(commit.parents), "")
        if commit.hash not in from_settings and first_parent in from_settings and first_parent not in own:
            from_settings[commit.hash] = from_settings[first_parent]

    selections = dict(from_settings)
    _hand_down(git, commits, trees, selections, default)
    return selections


def _hand_down(
    git: Git,
    commits: Sequence[Commit],
    trees: Mapping[str, Tree],
    selections: dict[str, Selection],
    default: Selection | None = None,
) -> None:
    """Gives parents the selection of a child, preferring one that has any of its modules."""
    is_provisional: set[str] = set()
    for commit in reversed(commits):
        if default is not None:
            selections.setdefault(commit.hash, default)
        selection = selections.get(commit.hash)
        if selection is None:
            continue
        for parent in commit.parents:
            if parent in selections and parent not in is_provisional:
                continue
            before, after = trees[parent], trees[commit.hash]
            selections[parent] = selection
            if selection != _EVERYTHING and before.keys() != after.keys():
                selections[parent] = _with_former_paths(
                    selection, former_paths(git, parent, commit.hash, before, after)
                )
            # An old branch knows nothing of today's folders, and must not hide the history that it shares.
            if any(selected_role(path, selections[parent]) is Role.MODULE for path in before if not is_catalog(path)):
                is_provisional.discard(parent)
            else:
                is_provisional.add(parent)


def _with_former_paths(selection: Selection, former: Mapping[str, str]) -> Selection:
    include, exclude, context = list(selection.include), list(selection.exclude), list(selection.context)
    for new_path, old_path in sorted(former.items()):
        role = selected_role(new_path, selection)
        if role is selected_role(old_path, selection) or is_catalog(old_path):
            continue
        pattern = exact_pattern(old_path)
        if role is Role.CONTEXT:
            context.append(pattern)
            continue
        if selection.is_context(old_path):
            context.append(f"!{pattern}")
        if role is None:
            exclude.append(pattern)
            continue
        if not selection.is_included(old_path):
            include.append(pattern)
        if selection.is_excluded(old_path):
            exclude.append(f"!{pattern}")
    widened = Selection(tuple(include), tuple(exclude), tuple(context))
    # The same object has its patterns compiled already.
    return selection if widened == selection else widened


def exact_pattern(path: str) -> str:
    """Returns the pattern that matches one path from the top, whatever signs are in it."""
    return "/" + re.sub(r"[*?\[\]]", r"\\\g<0>", path)
