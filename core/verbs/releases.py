"""Turning a folder of releases into a history."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..history.details import Details, Saved
from ..history.releases import Release, files_in, propose
from ..history.save_file import save_file
from ..history.transaction import FileUpdate, transaction
from ..progress import Progress, part_of, silent
from .source import Source

__all__ = ["ImportedReleases", "Release", "import_releases", "propose_releases"]


class ImportedReleases(NamedTuple):
    saved: list[Saved]
    file_updates: list[FileUpdate]


def propose_releases(paths: Sequence[Path], progress: Progress = silent) -> list[Release]:
    """Proposes the order, labels and dates of some files, or of those in one folder. Unreadable ones come last."""
    if len(paths) == 1 and not paths[0].is_file():
        paths = files_in(paths[0])
    return propose(paths, progress)


def import_releases(
    source: Source, releases: Sequence[Release], model: str | None, progress: Progress = silent
) -> ImportedReleases:
    """Saves all the releases or none. One with no date takes that of a neighbour, so time never runs backwards."""
    saved = []
    date = next((release.date for release in releases if release.date), None)
    with transaction(source.store) as current:
        for position, release in enumerate(releases):
            date = release.date or date
            details = Details(message=release.path.name, label=release.label or None, valid_from=date)
            step = part_of(progress, position, len(releases), release.path.name)
            saved.append(save_file(source.store, release.path, model, details, step))
    return ImportedReleases(saved, current.file_updates)
