"""Fills the statement index from documents. It can always be done again, since the documents are the truth."""

import logging
from collections.abc import Sequence
from pathlib import Path

from ..errors import ReadError
from ..imports.resolver import Import, borrowed_statements
from ..imports.stored import stored_imports
from ..progress import Progress, silent
from ..store.records import Model, Version
from ..store.store import Store
from ..syntax.obo.revisions import Revisions
from ..syntax.read import READER_VERSION, read
from ..syntax.reading import Problem, Reading
from ..syntax.registry import Syntax

_log = logging.getLogger(__name__)


def read_leniently(data: bytes, name: str, base: str | None, earlier: Revisions) -> Reading | ReadError:
    """Returns the error where `read` raises it. One broken revision must not lock anyone out of their history."""
    try:
        return read(data, name, base, earlier=earlier)
    except ReadError as error:
        return error


def index_version(store: Store, version: Version, reading: Reading | ReadError, imports: Sequence[Import]) -> None:
    if isinstance(reading, ReadError):
        problem = Problem(reading.line, f"this version cannot be read, and shows the one before: {reading.cause}")
        index_version(store, version, Reading(Syntax.TURTLE, set(), problems=[problem]), [])
        store.mark_unreadable(version)
        return
    details = {
        "syntax": reading.syntax,
        "prefixes": reading.prefixes,
        "problems": reading.problems,
        "identifiers": reading.identifiers,
        "names": reading.header.names,
    }
    store.add_snapshot(version, reading.statements, borrowed_statements(imports), details)


def problems_of(store: Store, version: Version) -> list[Problem]:
    return [Problem(*problem) for problem in store.details(version)["problems"]]


def syntax_of(store: Store, version: Version) -> Syntax:
    return Syntax(store.details(version)["syntax"])


def rebuild(store: Store, progress: Progress = silent, *, only_outdated: bool = False) -> None:
    """Builds each model's index anew. Removed models and versions are included, since a removal can be undone."""
    for model in _models_with_versions(store):
        if only_outdated and store.reader_version(model) == READER_VERSION:
            continue
        _log.info("rebuilding the index of %s in %s", model.name, store.path)
        with store.database.writing():
            store.reset_index(model, READER_VERSION)
            _index_all(store, store.recorded_versions(model), progress)


def is_outdated(store: Store) -> bool:
    """Tells whether another version of the reader built any index."""
    return any(store.reader_version(model) != READER_VERSION for model in _models_with_versions(store))


def open_store(path: Path, progress: Progress = silent) -> Store:
    """Opens a repository, first rebuilding any index that another version of the reader made."""
    store = Store.open(path)
    try:
        rebuild(store, progress, only_outdated=True)
    except BaseException:
        store.close()
        raise
    return store


def _models_with_versions(store: Store) -> list[Model]:
    sql = "SELECT 1 FROM version WHERE model = ? LIMIT 1"
    return [model for model in store.catalogue.all_models() if store.database.value(sql, model)]


def _index_all(store: Store, versions: list[Version], progress: Progress) -> None:
    earlier = Revisions()
    for position, version in enumerate(versions):
        progress("Rebuilding the index", position / len(versions))
        reading = read_leniently(store.document(version), version.file_name, version.base, earlier)
        index_version(store, version, reading, stored_imports(store, version))
