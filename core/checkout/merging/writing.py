"""Puts a merge into the working tree and git's index, so that a kill at any point can be finished or aborted."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from pathlib import Path

from ...errors import Remedy, RepositoryError
from ...files import replace_file, unsaved_name
from ...git.command import Git
from ...git.line_merge import marker_style
from ...merge.folders.assembly import MergedFolder
from ...merge.text.markers import MarkerStyle
from ..index import store_blob
from ..operation import Sides
from .files import (
    BASE_STAGE,
    OUR_STAGE,
    PLAIN,
    THEIR_STAGE,
    Item,
    Stages,
    item_on_disk,
    listing_of,
    set_stages,
    stage_from_disk,
    write_item,
)
from .stop import Stop
from .under_way import UnderWay


def style_for(git: Git, path: str, our_name: str, their_name: str) -> MarkerStyle:
    return marker_style(Path(path), folder=git.folder)._replace(our_label=our_name, their_label=their_name)


def items_of(git: Git, stop: Stop, merged: MergedFolder | None) -> dict[str, Item | None]:
    """Returns what belongs at each of the ontology's paths. None is no file."""
    items: dict[str, Item | None] = dict.fromkeys(stop.own_paths(merged))
    if merged is None:
        return items
    index = stop.state.index
    for path, entry in merged.folder.entries.items():
        known = [index.merged.get(path), *reversed(index.unmerged.get(path, {}).values())]
        mode = next((item.mode for item in known if item and item.is_file), PLAIN)
        items[path] = Item(mode, stop.ontology.blobs.get(entry.checksum) or store_blob(git, merged.folder.data(path)))
    return items


def keep_copy(git: Git, path: str) -> Path | None:
    file = git.folder / path
    if not file.is_file():
        return None
    copy = unsaved_name(file)
    replace_file(copy, file.read_bytes())
    return copy


def write_files(
    under_way: UnderWay, stop: Stop, items: Mapping[str, Item | None], conflicted: Collection[str] = ()
) -> None:
    """Writes and stages files, but leaves the `conflicted` ones unmerged."""
    git, state = under_way.store.git, stop.state
    changed = {}
    for path, item in items.items():
        is_staged = state.index.merged.get(path) == item and path not in state.index.unmerged
        if path in conflicted or path in state.unstaged or not is_staged:
            changed[path] = item
    if not changed:
        return
    _refuse_late_edits(git, stop, changed)
    for path, item in changed.items():
        under_way.record.written.setdefault(path, []).append(item.blob if item else "")
    under_way.save()

    # While a path is unmerged git commits nothing, and `git merge --abort` restores it whatever it holds.
    begun = {path: item for path, item in changed.items() if path in conflicted or path not in state.index.unmerged}
    set_stages(git, _stages(git, under_way.operation.sides, begun, state.index.merged))
    # Removals come first, since a file may take the place of a folder.
    for path, item in sorted(changed.items(), key=lambda change: change[1] is not None):
        if item is None or item.is_file:
            write_item(git, path, item)
    special = {path: item for path, item in changed.items() if item and not item.is_file}
    set_stages(git, {path: {0: item} for path, item in special.items()})
    if special:
        git("checkout-index", "--force", "--index", "--", *special)
    stage_from_disk(git, [path for path in changed if path not in conflicted and path not in special])


def _refuse_late_edits(git: Git, stop: Stop, paths: Collection[str]) -> None:
    for path in paths:
        seen, now = stop.state.present(path), item_on_disk(git, path)
        if now and (seen is None or seen.blob != now.blob):
            raise RepositoryError(
                f"{git.folder / path} was changed during the merge, so nothing was written; try again",
                remedy=Remedy.TRY_AGAIN,
            )


def _stages(git: Git, sides: Sides, items: Mapping[str, Item | None], staged: Mapping[str, Item]) -> dict[str, Stages]:
    commits = {BASE_STAGE: next(iter(sides.bases), None), OUR_STAGE: sides.ours, THEIR_STAGE: sides.theirs}
    listings = {stage: listing_of(git, commit) for stage, commit in commits.items()}
    stages: dict[str, Stages] = {}
    for path, item in items.items():
        stages[path] = {stage: listing[path] for stage, listing in listings.items() if path in listing}
        if not stages[path] and (stand_in := item or staged.get(path)):
            stages[path] = {THEIR_STAGE: stand_in}
    return stages
