"""Notices a file that is saved on top of a version that it was not made from.

Ontotrail keeps the working file in step, but it cannot see an editor that writes an older copy back, or a file that
was moved. What is saved then shows it.
"""

from pathlib import Path

from ..errors import RepositoryError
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
    if before is None:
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


def refuse_file_of_other_branch(store: Store, graph: VersionGraph, version: Version, file: Path) -> None:
    """Refuses a version that would bring in, unasked, what the same file has just saved to another branch."""
    parent = graph.parent(version)
    if parent is None or graph.model.working_file != file.resolve():
        return
    last = list(graph.versions.values())[-2]
    is_on_other_branch = last.branch != version.branch and graph.heads.get(last.branch) == last and last != parent
    if not is_on_other_branch or last.file_name != file.name:
        return
    if store.operations.has_switched_since(graph.model, last.recorded):
        return
    new = store.numbers(version)
    distance_to_last = new.symmetric_difference_cardinality(store.numbers(last))
    distance_to_parent = new.symmetric_difference_cardinality(store.numbers(parent))
    if distance_to_last < distance_to_parent:
        raise RepositoryError(
            f"{file} still holds what it saved on {last.branch}, but the current branch is {version.branch}, so "
            f"nothing was saved. Name the branch that is meant: {last.branch} to go on there, or {version.branch} "
            "to bring those changes along"
        )
