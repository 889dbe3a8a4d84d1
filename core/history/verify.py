"""Checks that everything in a repository is whole, and that the index says what the documents say."""

from collections.abc import Iterator

from ..errors import OntotrailError, ReadError
from ..model import facts as f
from ..progress import Progress, silent
from ..store.index import SUBJECT, StatementIndex
from ..store.records import Model, version_id
from ..store.store import Store
from ..syntax.read import READER_VERSION, read


def verify(store: Store, progress: Progress = silent, *, with_index: bool = True) -> list[str]:
    """What is wrong, as sentences. Empty if all is well."""
    faults: list[str] = []
    store.forget()
    checks = [_structure(store), _documents(store, progress), _identities(store)]
    checks += [_index(store, model, progress) for model in store.catalogue.models() if with_index]
    for check in checks:
        try:
            faults += check
        except OntotrailError as error:
            faults.append(str(error))
    return list(dict.fromkeys(faults))


def _structure(store: Store) -> Iterator[str]:
    yield from (f"SQLite reports: {text}" for (text,) in store.database.rows("PRAGMA integrity_check") if text != "ok")
    for table, _, target, _ in store.database.rows("PRAGMA foreign_key_check"):
        yield f"a {table} refers to a {target} that is not there"


def _documents(store: Store, progress: Progress) -> Iterator[str]:
    rows = store.database.rows("SELECT key, (SELECT min(id) FROM version WHERE document = document.key) FROM document")
    for position, (key, version) in enumerate(rows):
        progress("Checking documents", position / len(rows))
        try:
            store.documents.get(key)
        except OntotrailError:
            yield f"the document of {f'version {version[:8]}' if version else 'an import'} is damaged"


def _identities(store: Store) -> Iterator[str]:
    rows = store.database.rows(
        """SELECT id, sha256, parents, author, message, recorded, base_iri
           FROM version JOIN document ON document.key = version.document"""
    )
    for id_, *fixed in rows:
        if not all(isinstance(value, str | None) for value in fixed) or version_id(*fixed) != id_:
            yield f"the record of version {id_[:8]} does not match its id"


def _index(store: Store, model: Model, progress: Progress) -> Iterator[str]:
    versions = list(store.graph(model).versions.values())
    if not versions or store.reader_version(model._key) not in (READER_VERSION, None):
        return
    advice = "'ontotrail-cli reindex' rebuilds it"
    try:
        # A new view, so that nothing comes from a cache.
        index = StatementIndex(store.database, model._key)
        index.catch_up()
        texts = index.texts(range(index.size))
        if not _facts_agree(index, texts):
            yield f"the index of {model.name} holds wrong facts; {advice}"
        snapshots = [store.snapshot(version) for version in versions]
    except OntotrailError:
        yield f"the index of {model.name} is damaged; {advice}"
        return
    for position, (version, snapshot) in enumerate(zip(versions, snapshots, strict=True)):
        progress(f"Checking {model.name}", position / len(versions))
        try:
            statements = read(store.document(version), version.file_name, version.base).statements
        except ReadError:
            if version.id in store.unreadable(model._key):
                continue
            statements = set()
        in_range = not snapshot.numbers or snapshot.numbers.max() < len(texts)
        if not in_range or statements != {texts[number] for number in snapshot.numbers}:
            yield f"the index does not match the document of version {version.name}; {advice}"


def _facts_agree(index: StatementIndex, texts: list[str]) -> bool:
    stored = {(role, *row) for role in f.ROLES for row in index.stored_facts(role)}
    if stored != {(role, n, entity, value) for n, text in enumerate(texts) for role, entity, value in f.facts(text)}:
        return False
    runs = index.stored_facts(SUBJECT)
    listed = {(number, entity) for first, entity, length in runs for number in range(first, first + int(length))}
    return listed == {(number, entity) for number, text in enumerate(texts) for entity in f.subjects(text)}
