"""The verbs that merge three files, for a user or as git's mergetool."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..blocks.revisions import rereading_by_blocks
from ..history.author import default_author
from ..layout.rewrite import AFRESH
from ..merge.choices import apply_requests
from ..merge.conflicts import Choice
from ..merge.entries import OpenConflicts
from ..merge.files import FileMerge
from ..merge.overview import open_conflicts, overview
from ..merge.requests import ChoiceRequest, parse_request
from ..merge.sheets import Overview
from ..merge.text.markers import MarkerStyle, sides_of
from ..phrases import counted
from ..progress import Progress, silent
from ..reasoning.limits import Limits
from ..reasoning.reasoner import Reasoner
from ..review.renames import Answers
from .output import refuse_repository, write_output

__all__ = [
    "ChoiceRequest",
    "MergeFiles",
    "MergedFile",
    "look_at_files",
    "merge_files",
    "merged_file",
    "parse_request",
]

_HOW_TO_SETTLE = "edit between the markers, or open the merge view with 'git mergetool --tool ontotrail'."


class MergeFiles(NamedTuple):
    """The files of a merge. An empty base file stands for no common ancestor."""

    base: Path
    ours: Path
    theirs: Path
    # Where the result goes, if anywhere.
    output: Path | None = None
    # Whether the three are git's temporary copies of the output file, beside which their imports then lie.
    is_from_git: bool = False
    # For an old and a new IRI, whether the user confirmed or rejected that rename beforehand.
    renames: Answers | None = None

    @property
    def are_folders(self) -> bool:
        """Whether any of the three is a folder. The result is then one too."""
        return any(path.is_dir() for path in (self.base, self.ours, self.theirs))


@dataclass(frozen=True)
class MergedFile:
    """The merged document. Where a conflict is open it keeps ours, or for git has both sides between markers."""

    data: bytes
    keeps_layout: bool
    conflicts: OpenConflicts
    is_clean: bool
    # Sentences that the user must see.
    notes: list[str] = field(default_factory=list)
    # Those of them that say what was left out of a side's comments, spelling or syntax.
    text_notes: list[str] = field(default_factory=list)
    # For a merge of folders, the bytes of each file by its path. `data` is then empty.
    files: Mapping[str, bytes] | None = None


@rereading_by_blocks()
def merge_files(
    files: MergeFiles,
    requests: Sequence[ChoiceRequest] = (),
    *,
    choices: Mapping[str, Choice] | None = None,
    base_iri: str | None = None,
    check: Limits | None = None,
    progress: Progress = silent,
) -> MergedFile:
    """Merges three files or folders in the layout of ours, and writes the output if there is one.

    `choices` are those that were made in an overview. With `check`, the reasoner looks for conflicts too.
    """
    if files.output:
        refuse_repository(files.output)
    if files.are_folders:
        # Imported here, since git's driver starts for one file at a time.
        from .merge_folders import merge_folders

        return merge_folders(files, requests, choices or {}, base_iri, check, progress)
    with _opened(files, base_iri, check, progress) as merging:
        made = apply_requests(merging.merge, requests, choices or {})
    markers = MarkerStyle if files.is_from_git else None
    merged = merged_file(merging, made, files.output or "the merged document", markers=markers, progress=progress)
    if files.output:
        edited = [files.ours]
        if files.is_from_git and _holds_driver_result(files.output, merging):
            edited.append(files.output)
        written = write_output(files.output, merged.data, kind="merge", edited_files=edited)
        if written.note:
            merged.notes.append(written.note)
    return merged


@rereading_by_blocks()
def look_at_files(
    files: MergeFiles, choices: Mapping[str, Choice], check: Limits | None = None, progress: Progress = silent
) -> Overview:
    """Describes the merge as these choices would leave it. Fails if one cannot be carried out."""
    if files.are_folders:
        from .merge_folders import look_at_folders

        return look_at_folders(files, choices, check, progress)
    with _opened(files, None, check, progress, is_shown=True) as merging:
        merging.merge.reconsider(choices)
    return overview(merging.merge, choices)


@contextmanager
def _opened(
    files: MergeFiles, base_iri: str | None, check: Limits | None, progress: Progress, *, is_shown: bool = False
) -> Iterator[FileMerge]:
    paths = files.base, files.ours, files.theirs
    home = files.output if files.is_from_git else None
    if check is None:
        yield FileMerge(paths, base_iri, home, progress, answers=files.renames, user=default_author, is_shown=is_shown)
    else:
        with Reasoner(check, progress) as reasoner:
            yield FileMerge(paths, base_iri, home, progress, reasoner, answers=files.renames, user=default_author)


def merged_file(
    merging: FileMerge,
    choices: Mapping[str, Choice],
    name: Path | str,
    *,
    markers: Callable[[], MarkerStyle] | None = None,
    progress: Progress = silent,
) -> MergedFile:
    """Makes the document. With `markers`, which tells their style, open conflicts get git's markers."""
    conflicts = open_conflicts(merging.merge, choices)
    if conflicts.entries and markers:
        document = merging.marked_document(choices, markers(), progress)
        advice = _HOW_TO_SETTLE
    else:
        document = merging.document(choices, progress)
        advice = "there the file keeps ours for now."
    notes = [f"{name}: {note}" for note in document.notes]
    if not document.keeps_layout:
        notes.append(f"{name}: {AFRESH}")
    if conflicts.entries:
        notes.append(f"{name}: {counted(len(conflicts.entries), 'conflict')} open; {advice}")
    return MergedFile(
        data=document.data,
        keeps_layout=document.keeps_layout,
        conflicts=conflicts,
        is_clean=not conflicts.entries,
        notes=notes,
        text_notes=document.notes,
    )


def _holds_driver_result(output: Path, merging: FileMerge) -> bool:
    """Tells whether git's working file is as the merge driver left it, so that replacing it loses no one's work."""
    if not output.is_file():
        return False
    held = output.read_bytes()
    # The markers' size, labels and style are git's to choose, so only what lies on each side of them is compared.
    sides = sides_of(held)
    if sides is None:
        return held == merging.document({}).data
    return sides == sides_of(merging.marked_document({}, MarkerStyle()).data)
