"""Downloads missing imports into the repository, and gives them to the versions that lacked them."""

from collections.abc import Sequence
from typing import NamedTuple

from ..errors import OntotrailError
from ..imports.resolver import Import, Source, outline_of, resolve_imports
from ..imports.stored import RepositorySource, record_imports, stored_imports
from ..progress import Progress, silent
from ..store.records import Version, now_text
from ..store.store import Store
from ..syntax.read import read
from .reindex import index_version


class Downloads(NamedTuple):
    fetched: list[str]
    failures: list[str]
    # Imports of what was fetched. The user has not seen these addresses, so they wait for another yes.
    further: list[str]


def download_imports(store: Store, iris: Sequence[str], progress: Progress = silent) -> Downloads:
    # Imported here, so that no other command loads the code for connections.
    from ..imports.download import fetch

    outcome, source = Downloads([], [], []), RepositorySource(store)
    for iri in iris:
        try:
            data = fetch(iri, progress)
            outcome.further.extend(outline_of(data, iri).imports)
        except OntotrailError as error:
            outcome.failures.append(str(error))
            continue
        with store.database.writing():
            key, now = store.documents.add(data, None), now_text()
            store.database.run("INSERT OR REPLACE INTO download VALUES (?, ?, ?)", iri, key, now)
        outcome.fetched.append(iri)
    sql = "SELECT version FROM version_import WHERE source = ? AND iri IN (SELECT iri FROM download)"
    lacking = {key for (key,) in store.database.rows(sql, Source.MISSING)}
    versions = [
        v for model in store.catalogue.models() for v in store.graph(model).versions.values() if v._key in lacking
    ]
    for position, version in enumerate(versions):
        progress("Adding the labels", position / len(versions))
        _complete(store, version, source)
    return outcome._replace(further=[iri for iri in dict.fromkeys(outcome.further) if source(iri) is None])


def _complete(store: Store, version: Version, source: RepositorySource) -> None:
    """What the version was saved with stays as it is."""
    had = {each.record.iri: each for each in stored_imports(store, version)}

    def find(iri: str) -> Import | None:
        return had[iri] if iri in had and had[iri].data is not None else source(iri) or had.get(iri)

    reading = read(store.document(version), version.file_name, version.base)
    imports = resolve_imports(reading, None, find)
    with store.database.writing():
        record_imports(store, version._key, imports)
        index_version(store, version, reading, imports)
