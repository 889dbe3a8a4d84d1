"""Work that parses, and so runs in a process of its own. Nothing here may import Qt."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ontotrail.core.history import backups, releases
from ontotrail.core.history import conversion as converting
from ontotrail.core.history import download_imports as completing
from ontotrail.core.history import reindex as indexing
from ontotrail.core.history import revert as revising
from ontotrail.core.history import save as saving
from ontotrail.core.history import verify as verifying
from ontotrail.core.history.details import Details, Saved
from ontotrail.core.hooks import Consent
from ontotrail.core.imports.resolver import resolve_imports
from ontotrail.core.model.names import one_line
from ontotrail.core.progress import Progress
from ontotrail.core.store.records import Model, Version
from ontotrail.core.store.store import Store
from ontotrail.core.syntax.archives import load
from ontotrail.core.syntax.parallel import read_both
from ontotrail.core.verbs import commit
from ontotrail.core.verbs.source import Source


def partial_path(repository: Path) -> Path:
    return repository.with_name(f".{repository.name}.partial")


def discard_partial(repository: Path) -> None:
    for suffix in ("", "-journal"):
        Path(f"{partial_path(repository)}{suffix}").unlink(missing_ok=True)


@contextmanager
def opened_or_made(repository: Path) -> Iterator[Store]:
    """A new repository gets its name only once it holds something."""
    if repository.exists():
        with Store.open(repository) as store:
            yield store
        return
    discard_partial(repository)
    with Store.create(partial_path(repository)) as store:
        yield store
    partial_path(repository).rename(repository)


def save(
    repository: Path, file: Path, model: str | None, details: Details, consent: Consent, progress: Progress
) -> Saved:
    with opened_or_made(repository) as store:
        return commit.commit(Source(store), file, model, replace(details, consent=consent), progress)


def import_releases(repository: Path, chosen: list[releases.Release], model: str | None, progress: Progress) -> int:
    with opened_or_made(repository) as store:
        return len(releases.import_releases(store, chosen, model, progress))


def propose(paths: list[Path], progress: Progress) -> list[releases.Release]:
    return releases.propose(releases.files_in(paths[0]) if paths[0].is_dir() else paths, progress)


def hold_two_files(repository: Path, old: Path, new: Path, progress: Progress) -> None:
    """Two files are compared as the two versions of a repository that is thrown away afterwards."""
    readings = read_both(old, new, None, progress)[:2]
    labels = [one_line(path.name).lstrip("@") for path in (old, new)]
    if labels[0] == labels[1] or "main" in labels:
        labels = [f"{label} ({side})" for label, side in zip(labels, ("old", "new"), strict=True)]
    with Store.create(repository) as store:
        model = store.catalogue.create_model("files")
        for path, reading, label in zip((old, new), readings, labels, strict=True):
            progress("Indexing", None)
            saving.save(
                store,
                model,
                load(path),
                path.name,
                reading,
                Details(str(path), label, author=""),
                resolve_imports(reading, path),
            )


def restore(repository: Path, version: Version, progress: Progress) -> Saved:
    with Store.open(repository) as store:
        return commit.restore(Source(store), version, Details(), progress)


def refresh_index(repository: Path, progress: Progress) -> None:
    indexing.open_store(repository, progress).close()


def verify(repository: Path, progress: Progress) -> list[str]:
    with Store.open(repository) as store:
        return verifying.verify(store, progress)


def back_up(repository: Path, target: Path, progress: Progress) -> Path:
    with Store.open(repository) as store:
        return backups.back_up(store, target, progress)


def convert(repository: Path, version: Version, form: converting.Form, progress: Progress) -> converting.Converted:
    with Store.open(repository) as store:
        return converting.version_as(store, version, form, progress)


def download(repository: Path, iris: list[str], progress: Progress) -> completing.Downloads:
    with Store.open(repository) as store:
        return completing.download_imports(store, iris, progress)


def save_chosen(
    repository: Path, model: Model, file: Path, ids: list[str], details: Details, consent: Consent, progress: Progress
) -> Saved:
    with Store.open(repository) as store:
        return commit.commit_changes(
            Source(store), file, f"{model.project}/{model.name}", ids, replace(details, consent=consent), progress
        )


def revert(
    repository: Path, old: Version, new: Version | None, ids: list[str], progress: Progress
) -> revising.Reverted:
    with Store.open(repository) as store:
        return revising.revert(store, old, new, ids, progress)


def commit_patch(repository: Path, model: Model, file: Path, progress: Progress) -> Saved:
    """The working file follows, unless it holds unsaved work."""
    with Store.open(repository) as store:
        return commit.commit_patch_file(Source(store), model, file, Details(f"Apply {file.name}"), progress)
