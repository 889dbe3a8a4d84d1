"""Merging and git work that runs in a process of its own. Nothing here may import Qt."""

from pathlib import Path

from ontotrail.core.files import replace_file
from ontotrail.core.git import import_history as importing
from ontotrail.core.git import sync as sharing
from ontotrail.core.history import merge as merging
from ontotrail.core.history.details import Details, Saved
from ontotrail.core.merge.conflicts import Choice
from ontotrail.core.merge.files import FileMerge
from ontotrail.core.merge.overview import Overview, overview
from ontotrail.core.progress import Progress
from ontotrail.core.reasoning.reasoner import Limits, Reasoner
from ontotrail.core.store.records import Model
from ontotrail.core.store.store import Store

Paths = tuple[Path, Path, Path, Path]
Choices = dict[str, Choice]


def look_at_merge(repository: Path, model: Model, choices: Choices, limits: Limits, progress: Progress) -> Overview:
    """Fails if a choice cannot be carried out."""
    with Store.open(repository) as store, merging.VersionMerge(store, model, progress, limits) as versions:
        versions.merge.reconsider(choices)
        return overview(versions.merge, choices)


def finish_merge(repository: Path, model: Model, details: Details, limits: Limits, progress: Progress) -> Saved:
    with Store.open(repository) as store, merging.VersionMerge(store, model, progress, limits) as versions:
        return versions.finish(details)


def _files(paths: Paths, choices: Choices, limits: Limits | None, progress: Progress) -> FileMerge:
    with Reasoner(limits, progress) as reasoner:
        files = FileMerge(paths[:3], None, paths[3], progress, reasoner if limits else None)
        files.merge.reconsider(choices)
    return files


def look_at_files(paths: Paths, choices: Choices, limits: Limits | None, progress: Progress) -> Overview:
    return overview(_files(paths, choices, limits, progress).merge, choices)


def write_files(paths: Paths, choices: Choices, limits: Limits | None, progress: Progress) -> bool:
    """Returns whether the layout was kept."""
    data, keeps_layout = _files(paths, choices, limits, progress).document(choices, progress)
    replace_file(paths[3], data)
    return keeps_layout


def refresh(repository: Path, source: importing.GitSource, model: str, progress: Progress) -> importing.Imported:
    with Store.open(repository) as store:
        return importing.import_git(store, source, model, progress)


def clone(repository: Path, url: str, progress: Progress) -> sharing.Pulled:
    return sharing.clone(url, repository, progress)


def pull(repository: Path, url: str, progress: Progress) -> sharing.Pulled:
    with Store.open(repository) as store:
        return sharing.pull(store, url, progress)


def push(repository: Path, url: str, progress: Progress) -> str:
    with Store.open(repository) as store:
        return sharing.push(store, url, progress)
