"""Work that parses, and so runs in a process of its own. Nothing here may import Qt."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ontotrail.core.history import revert as revising
from ontotrail.core.history.details import Details, Saved
from ontotrail.core.progress import Progress
from ontotrail.core.store.records import Model, Version
from ontotrail.core.store.store import Store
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


def revert(
    repository: Path, old: Version, new: Version | None, ids: list[str], progress: Progress
) -> revising.Reverted:
    with Store.open(repository) as store:
        return revising.revert(store, old, new, ids, progress)


def commit_patch(repository: Path, model: Model, file: Path, progress: Progress) -> Saved:
    """The working file follows, unless it holds unsaved work."""
    with Store.open(repository) as store:
        return commit.commit_patch_file(Source(store), model, file, Details(f"Apply {file.name}"), progress)
