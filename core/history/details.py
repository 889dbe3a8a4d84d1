"""What a user says about a new version, and what they are told once it is saved."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..hooks import Consent, SavePoint
from ..layout.rewrite import AFRESH
from ..phrases import counted, listed
from ..store.records import Version

if TYPE_CHECKING:
    from ..reasoning.limits import Limits
    from ..syntax.reading import Problem


@dataclass(frozen=True)
class Details:
    """Anything that is left out gets its default."""

    message: str = ""
    label: str | None = None
    author: str | None = None
    branch: str | None = None
    valid_from: datetime | None = None
    recorded: datetime | None = None
    provenance: str | None = None
    metadata: str = ""
    # What relative IRIs resolve against. A file that is saved without one keeps its parent's, and "" drops that.
    base: str | None = None
    # For a folder without `ontotrail.toml`, what that would say. None keeps the parent's choice of files.
    selection: str | None = None
    # Whether a folder is saved although one of its files can no longer be read.
    allows_broken: bool = False
    # Whether the warnings afterwards list the faults that the version brought. The window has shown them before.
    tells_faults: bool = False
    # The checksum of the file or folder as the user saw it.
    previewed: str | None = None
    # The versions that the document was made from, the first of which must still be the newest on the branch.
    parents: tuple[str, ...] = ()
    # With limits, the reasoner must find no new fault.
    check: Limits | None = None
    # None where the user cannot be asked, as in a merge or an import. Dependent data is then left as it is.
    consent: Consent | None = None
    # For the saves that a specialist feature makes itself.
    skipped_hooks: tuple[SavePoint, ...] = ()
    # For a version that is not the user's own typing: the name under which undo takes it back, files and all.
    undo_title: str = ""


class Carried(NamedTuple):
    """A version of another model that an after-save hook made, to keep its data in step."""

    version: Version
    summary: str


class FileUpdate(NamedTuple):
    """What happened to a working file or folder when its branch moved."""

    path: Path
    # The copy of what it held, unless that was the newest version of a branch.
    kept: Path | None = None
    was_missing: bool = False
    # False if its folder is gone too, so that it could not be written.
    is_written: bool = True
    # The syntax that it has now, if its name does not suggest that.
    other_syntax: str = ""
    is_folder: bool = False
    # The further copies, if several files of a folder held something else.
    more_kept: tuple[Path, ...] = ()
    # The working path until now, if one file became a folder or a folder one file.
    former_path: Path | None = None
    # Files that lay in the folder already, and that this version's choice of files lets in.
    strangers: tuple[str, ...] = ()
    # True if it holds unsaved work, and was therefore not touched.
    is_left_behind: bool = False

    @property
    def needs_attention(self) -> bool:
        is_changed_otherwise = bool(self.other_syntax or self.former_path or self.strangers or self.is_left_behind)
        return self.kept is not None or self.was_missing or not self.is_written or is_changed_otherwise

    def __str__(self) -> str:
        kind = "folder" if self.is_folder else "file"
        if self.is_left_behind:
            return (
                f"The working {kind} {self.path} holds unsaved work, so it was left as it is. It still has what was "
                "undone, and its next save brings that back, unless you revert or discard those changes."
            )
        if not self.is_written:
            return f"The working {kind} {self.path} and its folder are gone. Load the newest version before you edit."
        if self.was_missing:
            return (
                f"The working {kind} {self.path} was missing, and now holds the newest version. "
                f"If you moved it, the moved {kind} lacks these changes."
            )
        said = f"The working {kind} {self.path} now holds the newest version."
        if self.former_path:
            said += f" It takes the place of {self.former_path}, as that version is a {kind}."
        if self.other_syntax:
            said += f" It is in {self.other_syntax} now, as that version was saved."
        if self.strangers:
            said += f" That version's choice of files lets in {listed(self.strangers)} too, which the next save adds."
        if self.kept:
            said += f" What it held is kept as {', '.join(map(str, (self.kept, *self.more_kept)))}"
        return said


@dataclass(frozen=True)
class Saved:
    version: Version
    added: int
    removed: int
    same_bytes: bool
    # The warnings from reading the document.
    problems: list[Problem]
    # Whether Ontotrail made the document and could not keep the layout of the one before.
    layout_lost: bool = False
    # Sentences that the user must see, such as what a check left undecided.
    warnings: list[str] = field(default_factory=list)
    carried: list[Carried] = field(default_factory=list)
    file_updates: list[FileUpdate] = field(default_factory=list)
    # For a folder, what changed besides statements, such as "87 terms relocated, 1 file added".
    file_summary: str = ""

    @property
    def outcome(self) -> str:
        """Says what changed, as part of a sentence."""
        if self.added or self.removed or self.file_summary or not self.version.parents:
            sizes = f"{counted(self.added, 'statement')} added, {self.removed:,} removed"
            if self.file_summary:
                sizes += f"; {self.file_summary}"
            if self.layout_lost:
                return f"{sizes}; {AFRESH}"
            return sizes
        if self.version.is_folder:
            if self.same_bytes:
                return "no statement changed; the files are the same as in the version before"
            return "no statement changed; the files differ only in layout, repeated statements, context or settings"
        if self.same_bytes:
            return "no statement changed; the file is the same as in the version before"
        return "no statement changed; the file differs only in layout from the version before"
