"""The verbs that merge three files, for a user or as git's merge driver."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..errors import ReadError
from ..layout.rewrite import AFRESH
from ..merge.choices import ChoiceRequest, apply_requests, parse_request
from ..merge.conflicts import Choice
from ..merge.documents import Texts, merged_lines
from ..merge.files import FileMerge
from ..merge.overview import OpenConflicts, Overview, open_conflicts, overview
from ..phrases import counted
from ..progress import Progress, silent
from ..reasoning.limits import Limits
from ..reasoning.reasoner import Reasoner
from ..syntax.archives import load
from .output import refuse_repository, write_output

__all__ = [
    "ChoiceRequest",
    "MergeFiles",
    "MergedFile",
    "look_at_files",
    "merge_files",
    "parse_request",
    "run_merge_driver",
]

_log = logging.getLogger(__name__)


class MergeFiles(NamedTuple):
    """The files of a merge. An empty base file stands for no common ancestor."""

    base: Path
    ours: Path
    theirs: Path
    # Where the result goes, if anywhere.
    output: Path | None = None
    # Whether the three are git's temporary copies of the output file, beside which their imports then lie.
    is_from_git: bool = False


@dataclass(frozen=True)
class MergedFile:
    """The merged document, which keeps ours wherever a conflict is open."""

    data: bytes
    keeps_layout: bool
    conflicts: OpenConflicts
    is_clean: bool
    # Sentences that the user must see.
    notes: list[str] = field(default_factory=list)


def merge_files(
    files: MergeFiles,
    requests: Sequence[ChoiceRequest] = (),
    *,
    choices: Mapping[str, Choice] | None = None,
    base_iri: str | None = None,
    check: Limits | None = None,
    progress: Progress = silent,
) -> MergedFile:
    """Merges three files in the layout of ours, and writes the output file if there is one.

    `choices` are those that were made in an overview. With `check`, the reasoner looks for conflicts too.
    """
    if files.output:
        refuse_repository(files.output)
    with _opened(files, base_iri, check, progress) as merging:
        made = apply_requests(merging.merge, requests, choices or {})
    merged = _merged_file(merging, made, files.output or "the merged document", progress)
    if files.output:
        edited = [files.ours]
        if files.is_from_git and _holds_driver_result(files.output, merging):
            edited.append(files.output)
        written = write_output(files.output, merged.data, kind="merge", edited_files=edited)
        if written.note:
            merged.notes.append(written.note)
    return merged


def look_at_files(
    files: MergeFiles, choices: Mapping[str, Choice], check: Limits | None = None, progress: Progress = silent
) -> Overview:
    """Describes the merge as these choices would leave it. Fails if one cannot be carried out."""
    with _opened(files, None, check, progress) as merging:
        merging.merge.reconsider(choices)
    return overview(merging.merge, choices)


def run_merge_driver(base: Path, ours: Path, theirs: Path, path: Path) -> MergedFile:
    """Merges git's copies of the file at `path` into the copy of ours. What is no ontology is merged by lines."""
    try:
        merging = FileMerge((base, ours, theirs), home=path)
    except ReadError as error:
        sides = {str(theirs): "theirs", str(ours): "ours", str(base): "base"}
        place = f"{path} ({sides.get(error.file, 'a side')})"
        _log.info("merging %s by lines: %s", path, error.cause)
        merged = _merged_by_lines(Texts(load(base), load(ours), load(theirs)), error.in_file(place))
    else:
        merged = _merged_file(merging, {}, path, silent)
    write_output(ours, merged.data, edited_files=[ours])
    return merged


@contextmanager
def _opened(files: MergeFiles, base_iri: str | None, check: Limits | None, progress: Progress) -> Iterator[FileMerge]:
    paths = files.base, files.ours, files.theirs
    home = files.output if files.is_from_git else None
    if check is None:
        yield FileMerge(paths, base_iri, home, progress)
    else:
        with Reasoner(check, progress) as reasoner:
            yield FileMerge(paths, base_iri, home, progress, reasoner)


def _merged_file(merging: FileMerge, choices: Mapping[str, Choice], name: Path | str, progress: Progress) -> MergedFile:
    data, keeps_layout = merging.document(choices, progress)
    conflicts = open_conflicts(merging.merge, choices)
    notes = []
    if not keeps_layout:
        notes.append(f"{name}: {AFRESH}")
    if conflicts.entries:
        notes.append(f"{name}: {counted(len(conflicts.entries), 'conflict')} open; there the file keeps ours for now.")
    return MergedFile(data, keeps_layout, conflicts, is_clean=not conflicts.entries, notes=notes)


def _merged_by_lines(texts: Texts, error: ReadError) -> MergedFile:
    data, is_clean = merged_lines(texts) or (texts.ours, False)
    return MergedFile(
        data,
        keeps_layout=True,
        conflicts=OpenConflicts(entries=[], notes=[], gaps=[]),
        is_clean=is_clean,
        notes=[f"warning: {error}. It is merged by lines instead."],
    )


def _holds_driver_result(output: Path, merging: FileMerge) -> bool:
    """Tells whether git's working file is as the merge driver left it, so that replacing it loses no one's work."""
    return output.is_file() and output.read_bytes() == merging.document({}).data
