import random
import sqlite3
from contextlib import closing

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ontotrail.core import RepositoryError
from ontotrail.core.history import reindex, version_record
from ontotrail.core.history.verify import find_faults
from ontotrail.core.model import facts
from ontotrail.core.store import database, schema
from ontotrail.core.store.compression import DamageError
from ontotrail.core.store.store import Store
from support import commit, document, ontology, statements
from support.generators import GRAPHS


def execute(path, sql, *values):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(sql, values).fetchall()


def test_a_newer_format_is_refused(store):
    execute(store.path, f"PRAGMA user_version = {schema.FORMAT + 1}")
    with pytest.raises(RepositoryError, match=f"format {schema.FORMAT + 1}, written by a newer Ontotrail"):
        Store.open(store.path)


def test_an_older_format_is_migrated(store, monkeypatch):
    monkeypatch.setattr(database, "FORMAT", schema.FORMAT + 1)
    monkeypatch.setitem(schema.MIGRATIONS, schema.FORMAT, ("CREATE TABLE later (x)",))
    with Store.open(store.path) as migrated:
        assert migrated.database.rows("SELECT * FROM later") == []
        assert migrated.database.value("PRAGMA user_version") == schema.FORMAT + 1


@pytest.mark.parametrize("content", [b"", b"@prefix : <x> ." * 100])
def test_another_file_is_not_taken_for_a_repository_or_overwritten(tmp_path, content):
    path = tmp_path / "other"
    path.write_bytes(content)
    with pytest.raises(RepositoryError, match="not an Ontotrail repository"):
        Store.open(path)
    with pytest.raises(RepositoryError, match="exists already"):
        Store.create(path)
    assert path.read_bytes() == content


def test_long_histories_are_small_and_come_back_exactly(store):
    noise = random.Random(0).randbytes(20_000).hex()
    texts = [f'# {noise}\r\n:A rdfs:label "{number}" .' for number in range(150)]
    with store.database.writing():
        versions = [commit(store, text) for text in texts]
    assert store.database.value("SELECT sum(length(data)) FROM document") < 5 * 20_000
    assert store.database.value("SELECT count(*) FROM document WHERE base IS NULL") == 3
    for position in (149, 0, 64, 65, 70, 69):
        assert store.document(versions[position]) == document(texts[position])


def test_a_save_that_fails_leaves_no_trace(store, monkeypatch):
    commit(store, ":A a owl:Class .")
    before = store.path.read_bytes()

    def fail_after_indexing(*arguments):
        reindex.index_version(*arguments)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(version_record, "index_version", fail_after_indexing)
        with pytest.raises(KeyboardInterrupt):
            commit(store, ":B a owl:Class .")
    assert store.path.read_bytes() == before
    assert set(store.snapshot(commit(store, ":C a owl:Class .")).statements()) == statements(":C a owl:Class .")
    assert find_faults(store) == []


def test_two_connections_see_each_others_versions(store):
    store.snapshot(commit(store, ':A rdfs:label "one" .')).label("<x>")
    with Store.open(store.path) as other:
        theirs = commit(other, ':A rdfs:label "two" .')
    ours = commit(store, ':A rdfs:label "two", "three"@fr .')
    assert ours.parents == (theirs.id,)
    assert store.snapshot(theirs).label("<http://example.org/zoo#A>") == "two"
    assert find_faults(store) == []


@settings(max_examples=25)
@given(history=st.lists(GRAPHS, min_size=1, max_size=4))
def test_a_stored_version_answers_like_its_file(tmp_path_factory, history):
    with Store.create(tmp_path_factory.mktemp("store") / "zoo.ontotrail") as store:
        for turtle, version in [(turtle, commit(store, turtle)) for turtle in history]:
            stored, loaded = store.snapshot(version), ontology(turtle)
            assert set(stored.statements()) == loaded.statements()
            for role in facts.ROLES:
                assert sorted(stored.facts(role)) == sorted(loaded.facts(role))
            for entity in {entity for text in loaded.statements() for entity in facts.subjects(text)}:
                assert sorted(stored.about(entity)) == sorted(loaded.about(entity))


@pytest.mark.parametrize(
    ("table", "column", "repairable"),
    [
        ("document", "data", False),
        ("statement_page", "data", True),
        ("fact_block", "data", True),
        ("snapshot", "statements", True),
    ],
)
def test_verify_finds_a_flipped_byte(store, table, column, repairable):
    commit(store, ':A a owl:Class ; rdfs:label "aardvark" .')
    row, data = execute(store.path, f"SELECT rowid, {column} FROM {table}")[0]
    execute(
        store.path,
        f"UPDATE {table} SET {column} = ? WHERE rowid = ?",
        data[:-6] + bytes([data[-6] ^ 4]) + data[-5:],
        row,
    )
    assert any("damaged" in fault for fault in find_faults(store))
    if repairable:
        reindex.rebuild(store)
        assert find_faults(store) == []


def test_verify_finds_an_altered_record_and_a_swapped_index(store):
    first, second = commit(store, ":A a owl:Class .", message="one"), commit(store, ":B a owl:Class .")
    execute(store.path, "UPDATE version SET message = 'two' WHERE id = ?", first.id)
    execute(store.path, "UPDATE snapshot SET statements = (SELECT statements FROM snapshot WHERE version = 1)")
    record, index = find_faults(store)
    assert first.id[:8] in record
    assert second.id[:8] in index


def test_an_index_from_another_reader_is_rebuilt_on_opening(store):
    version = commit(store, ":A a owl:Class .")
    execute(store.path, "UPDATE statement_index SET reader = 0")
    execute(store.path, "DELETE FROM statement_page")
    with reindex.open_store(store.path) as reopened:
        assert set(reopened.snapshot(version).statements()) == statements(":A a owl:Class .")


def test_a_large_change_is_read_from_its_pages_and_the_working_file(store):
    def labelled(changed):
        return "".join(f':t{n} rdfs:label "é {n} {n % 5 == 0 and changed}" .' for n in range(11_000))

    old, new = (commit(store, labelled(changed)) for changed in ("old", "new"))
    removed, unsaved = statements(labelled("old")) - statements(labelled("new")), statements(":a :b :c .")
    with Store.open(store.path) as cold:
        index = cold.index_of(old)
        numbers = cold.numbers(old) - cold.numbers(new) | index.add_unsaved(unsaved)
        assert sorted(index.changed_texts(numbers)) == sorted(removed | unsaved)
    assert len(removed) == 2200
    store.database.run("DELETE FROM statement_page WHERE first = 512")
    store.index_of(old)._pages.clear()
    with pytest.raises(DamageError, match="reindex"):
        store.snapshot(old).difference(store.snapshot(new))
