"""Fills the statement index from documents. It can always be done again, since the documents are the truth."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ..errors import ReadError
from ..imports.resolver import Import, borrowed_statements
from ..imports.stored import stored_imports
from ..progress import Progress, silent
from ..store.index import StatementIndex
from ..store.records import Version
from ..store.store import Store
from ..syntax.obo.revisions import Revisions
from ..syntax.read import READER_VERSION, read
from ..syntax.reading import Problem, Reading, Syntax


def read_leniently(data: bytes, name: str, base: str | None, earlier: Revisions) -> Reading | ReadError:
    """One broken revision, or a stricter reader, must not lock anyone out of their history."""
    try:
        return read(data, name, base, earlier=earlier)
    except ReadError as error:
        return error


def index_version(
    store: Store, model: int, version: int, reading: Reading | ReadError, imports: Sequence[Import]
) -> None:
    if isinstance(reading, ReadError):
        problem = Problem(reading.line, f"this version cannot be read, and shows the one before: {reading.cause}")
        index_version(store, model, version, Reading(Syntax.TURTLE, set(), problems=[problem]), [])
        store.mark_unreadable(model, version)
        return
    details = {
        "syntax": reading.syntax,
        "prefixes": reading.prefixes,
        "problems": reading.problems,
        "identifiers": reading.identifiers,
        "names": reading.header.names,
    }
    store.add_snapshot(model, version, reading.statements, borrowed_statements(imports), details)


def problems_of(store: Store, version: Version) -> list[Problem]:
    return [Problem(*problem) for problem in store.details(version)["problems"]]


def syntax_of(store: Store, version: Version) -> Syntax:
    return Syntax(store.details(version)["syntax"])


def _readings(store: Store, model: int, progress: Progress) -> Iterator[tuple[int, Reading | ReadError]]:
    """Removed versions too, since a removal can be undone."""
    sql = "SELECT key, document, file_name, base_iri FROM version WHERE model = ? ORDER BY key"
    rows, earlier = store.database.rows(sql, model), Revisions()
    for position, (key, document, name, base) in enumerate(rows):
        progress("Rebuilding the index", position / len(rows))
        yield key, read_leniently(store.documents.get(document), name, base, earlier)


def rebuild(store: Store, progress: Progress = silent, *, only_outdated: bool = False) -> None:
    for (model,) in store.database.rows("SELECT DISTINCT model FROM version"):
        if only_outdated and store.reader_version(model) == READER_VERSION:
            continue
        with store.database.writing():
            StatementIndex.reset(store.database, model, READER_VERSION)
            for version, reading in _readings(store, model, progress):
                index_version(store, model, version, reading, stored_imports(store, version))


def is_outdated(store: Store) -> bool:
    models = store.database.rows("SELECT DISTINCT model FROM version")
    return any(store.reader_version(model) != READER_VERSION for (model,) in models)


def open_store(path: Path, progress: Progress = silent) -> Store:
    """Opens a repository, first rebuilding any index that another version of the reader made."""
    store = Store.open(path)
    try:
        rebuild(store, progress, only_outdated=True)
    except BaseException:
        store.close()
        raise
    return store
