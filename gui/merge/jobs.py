"""Work with git that runs in a process of its own. Nothing here may import Qt."""

from pathlib import Path

from ontotrail.core.git import import_history as importing
from ontotrail.core.git import sync as sharing
from ontotrail.core.progress import Progress
from ontotrail.core.store.store import Store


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
