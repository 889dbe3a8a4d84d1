"""What the project around a state says of it: its settings, and which of its files are sources."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..modules.settings import SETTINGS_FILE, Selection, SettingsFile, read_selection
from ..store.folder import Folder, Role
from ..store.records import Version
from ..syntax.archives import load
from .source import Source


@dataclass(frozen=True)
class Project:
    """Nothing is read until it is asked for."""

    # The files of a folder that was saved or read.
    folder: Callable[[], Folder] | None = None
    # The file or folder on disk, unless it is a saved folder.
    path: Path | None = None
    title: str = ""

    def settings(self) -> SettingsFile | None:
        """Returns a folder's own `ontotrail.toml`, or the one beside a single file."""
        if self.folder:
            folder = self.folder()
            if SETTINGS_FILE not in folder.entries:
                return None
            return SettingsFile(f"{self.title}/{SETTINGS_FILE}", folder.data(SETTINGS_FILE))
        if self.path is None:
            return None
        file = (self.path if self.path.is_dir() else self.path.parent) / SETTINGS_FILE
        return settings_at(file) if file.is_file() else None

    def non_sources(self) -> set[str] | None:
        """Returns the modules that look like releases, examples or tests, or None if someone has chosen the files."""
        if self.folder is None:
            return None
        folder = self.folder()
        settings = self.settings()
        if read_selection(settings.data if settings else folder.selection.encode()) != Selection():
            return None
        # Few comparisons get this far.
        from ..modules.proposal.propose import propose

        proposal = propose(list(folder.entries), lambda path, size: folder.data(path)[:size])
        return {path for path, verdict in proposal.files.items() if verdict.kind.role is not Role.MODULE}


def settings_at(file: Path) -> SettingsFile:
    return SettingsFile(str(file), load(file))


def project_of_version(source: Source, version: Version) -> Project:
    """A version of a single file holds no settings, so those beside the working file count."""
    if version.is_folder:
        return Project(partial(source.store.folder, version), title=version.name)
    return Project(path=source.model_of(version).working_file or _origin_of(source, version))


def note_origin(source: Source, version: Version, file: Path) -> None:
    """For a repository in a temporary folder, which has no working file: the settings beside `file` are to count."""
    _origin_note(source, version).write_bytes(os.fsencode(file.absolute()))


def _origin_of(source: Source, version: Version) -> Path | None:
    note = _origin_note(source, version)
    return Path(os.fsdecode(note.read_bytes())) if note.is_file() else None


def _origin_note(source: Source, version: Version) -> Path:
    return source.path.parent / f"{version.id}.origin"
