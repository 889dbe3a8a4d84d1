"""Checks that everything in a repository is whole, and that the index says what the documents say."""

from collections.abc import Iterator

from ..errors import OntotrailError, ReadError
from ..model import facts
from ..model.types import StatementText
from ..progress import Progress, silent
from ..store.index import SUBJECT, StatementIndex
from ..store.records import Model, Version, version_id
from ..store.snapshot import Snapshot
from ..store.store import Store
from ..syntax.read import READER_VERSION, read

_ADVICE = "'ontotrail-cli reindex' rebuilds it"


def find_faults(store: Store, progress: Progress = silent, *, with_index: bool = True) -> list[str]:
    """Returns what is wrong, as sentences. It is empty if all is well."""
    store.forget()
    checks = [_faults_in_tables(store), _faults_in_documents(store, progress), _faults_in_ids(store)]
    if with_index:
        for model in store.catalogue.models():
            checks.append(_faults_in_index(store, model, progress))
    faults: list[str] = []
    for check in checks:
        try:
            faults.extend(check)
        except OntotrailError as error:
            faults.append(str(error))
    return list(dict.fromkeys(faults))


def _faults_in_tables(store: Store) -> Iterator[str]:
    for (text,) in store.database.rows("PRAGMA integrity_check"):
        if text != "ok":
            yield f"SQLite reports: {text}"
    for table, _, target, _ in store.database.rows("PRAGMA foreign_key_check"):
        yield f"a {table} refers to a {target} that is not there"


def _faults_in_documents(store: Store, progress: Progress) -> Iterator[str]:
    rows = store.database.rows("SELECT key, (SELECT min(id) FROM version WHERE document = document.key) FROM document")
    for position, (key, version) in enumerate(rows):
        progress("Checking documents", position / len(rows))
        try:
            store.documents.get(key)
        except OntotrailError:
            if version:
                yield f"the document of version {version[:8]} is damaged"
            else:
                yield "the document of an import is damaged"


def _faults_in_ids(store: Store) -> Iterator[str]:
    sql = """SELECT id, sha256, parents, author, message, recorded, base_iri
             FROM version JOIN document ON document.key = version.document"""
    for id_, *fixed_values in store.database.rows(sql):
        are_texts = all(isinstance(value, str | None) for value in fixed_values)
        if not are_texts or version_id(*fixed_values) != id_:
            yield f"the record of version {id_[:8]} does not match its id"


def _faults_in_index(store: Store, model: Model, progress: Progress) -> Iterator[str]:
    versions = list(store.graph(model).versions.values())
    if not versions or store.reader_version(model) not in (READER_VERSION, None):
        return
    try:
        index = store.uncached_index(model)
        texts = index.texts(range(index.size))
        if not _facts_agree(index, texts):
            yield f"the index of {model.name} holds wrong facts; {_ADVICE}"
        snapshots = [store.snapshot(version) for version in versions]
    except OntotrailError:
        yield f"the index of {model.name} is damaged; {_ADVICE}"
        return
    for position, (version, snapshot) in enumerate(zip(versions, snapshots, strict=True)):
        progress(f"Checking {model.name}", position / len(versions))
        if not _matches_document(store, version, snapshot, texts):
            yield f"the index does not match the document of version {version.name}; {_ADVICE}"


def _matches_document(store: Store, version: Version, snapshot: Snapshot, texts: list[StatementText]) -> bool:
    try:
        statements = read(store.document(version), version.file_name, version.base).statements
    except ReadError:
        if store.is_unreadable(version):
            return True
        statements = set()
    if snapshot.numbers and snapshot.numbers.max() >= len(texts):
        return False
    return statements == {texts[number] for number in snapshot.numbers}


def _facts_agree(index: StatementIndex, texts: list[StatementText]) -> bool:
    stored_facts = set()
    for role in facts.ROLES:
        for number, entity, value in index.stored_facts(role):
            stored_facts.add((role, number, entity, value))
    stored_subjects = set()
    for first, entity, length in index.stored_facts(SUBJECT):
        for number in range(first, first + int(length)):
            stored_subjects.add((number, entity))

    true_facts, true_subjects = set(), set()
    for number, text in enumerate(texts):
        for role, entity, value in facts.facts(text):
            true_facts.add((role, number, entity, value))
        for entity in facts.subjects(text):
            true_subjects.add((number, entity))
    return stored_facts == true_facts and stored_subjects == true_subjects
