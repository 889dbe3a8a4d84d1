"""Notices a file that is saved on top of a version that it was not made from.

Ontotrail keeps the working file in step, but it cannot see an editor that writes an older copy back, or a file that
was moved. What is saved then shows it.
"""

from pathlib import Path

from ..errors import OtherBranchError
from ..model.names import one_line
from ..phrases import shortened
from ..store.records import Version
from ..store.store import Store
from ..store.versions import VersionGraph


def warning_if_taken_back(store: Store, graph: VersionGraph, version: Version, file: Path) -> str:
    """Returns a warning if a version takes back all that its parent changed, in among other changes."""
    parent = graph.parent(version)
    if parent is None:
        return ""
    before = graph.parent(parent)
    if before is None or len({before.base, parent.base, version.base}) > 1:
        return ""
    old, middle, new = (store.numbers(each) for each in (before, parent, version))
    brought = old ^ middle
    changed = middle ^ new
    # To take back those changes and do nothing else is a deliberate return.
    if not brought or not brought < changed:
        return ""
    title = parent.name
    if parent.message:
        title += f" (“{shortened(one_line(parent.message))}”)"
    return (
        f"this version takes back all that {title} changed. If that was not meant, {file.name} was an older copy; "
        "revert those changes to have them again"
    )


def saved_to_other_branches(store: Store, graph: VersionGraph, author: str | None = None) -> list[Version]:
    """Returns what the working file has saved to other branches since the last switch, newest first."""
    model = graph.model
    if model.working_file is None or graph.head is None:
        return []
    elsewhere = [
        version
        for version in reversed(graph.versions.values())
        if version.branch != model.branch and version.file_name == model.working_file.name
    ]
    if not elsewhere:
        return []
    last_switch = store.operations.last_switch(model)
    merged = {version.id for version in graph.ancestry(graph.head)}
    found = []
    for version in elsewhere:
        is_since_switch = last_switch is None or version.recorded > last_switch
        # What someone else saved came in by a pull, and not from this file.
        is_own = author is None or version.author == author
        if is_since_switch and is_own and version.id not in merged:
            found.append(version)
    return found


def refuse_file_of_other_branch(store: Store, graph: VersionGraph, version: Version, file: Path) -> None:
    """Refuses a version that would bring in, unasked, most of what the same file has saved to another branch."""
    parent = graph.parent(version)
    if parent is None or graph.model.working_file != file.resolve():
        return
    changed = store.numbers(parent) ^ store.numbers(version)
    for other in saved_to_other_branches(store, graph, version.author):
        theirs_alone = store.numbers(other) ^ store.numbers(parent)
        for base in graph.merge_bases([parent], [other])[:1]:
            theirs_alone &= store.numbers(other) ^ store.numbers(base)
        if 2 * len(theirs_alone & changed) > len(theirs_alone):
            raise OtherBranchError(file, _branch_holding(graph, other), version.branch)


def _branch_holding(graph: VersionGraph, version: Version) -> str:
    """Returns the name that the version's branch has now, since it may have been renamed."""
    if version.branch not in graph.heads:
        for name, head in graph.heads.items():
            if version in graph.line(head):
                return name
    return version.branch
