"""The methods of `Repository` that save, load, branch, share and maintain."""

import pytest

import ontotrail.core as ontotrail
from ontotrail.core import Repository
from support import document, term, write
from support.git import Checkout, needs_git

GOAT, PIG = ":Goat a owl:Class .\n", ":Pig a owl:Class .\n"


@pytest.fixture
def file(tmp_path):
    return tmp_path / "zoo.ttl"


@pytest.fixture
def repository(tmp_path, file):
    with Repository.create(tmp_path / "zoo.ontotrail") as created:
        created.commit(write(file, GOAT), label="v1")
        created.commit(write(file, GOAT + PIG), label="v2")
        yield created


def test_restore_and_commit_patch_take_the_working_file_along(repository, file):
    restored = repository.restore("v1")
    assert (restored.message, file.read_bytes()) == ("Restore v1", document(GOAT))
    patched = repository.commit_patch(f'TX .\nA {term("Goat")} {term("name")} "billy" .\nTC .\n', "Name", label="v3")
    assert (patched.label, patched.parents) == ("v3", (restored.id,))
    assert file.read_bytes() == repository.document(patched)
    assert b'"billy"' in file.read_bytes()


def test_a_graph_leaves_the_working_file_as_it_is(repository, file):
    repository.commit(repository.graph("v1"))
    assert not repository.diff("v1", "main")
    assert file.read_bytes() == document(GOAT + PIG)


def test_checkout_keeps_unsaved_work_and_only_that(repository, file):
    assert repository.checkout("v1", file) is None
    write(file, ":Unsaved a owl:Class .")
    kept = repository.checkout("v2", file, syntax="ntriples")
    assert kept.read_bytes() == document(":Unsaved a owl:Class .")
    assert file.read_text().count(f"{term('Pig')} ") == 1


def test_problems_and_imports(repository, file):
    version = repository.commit(
        write(
            file,
            "<urn:x:zoo> a owl:Ontology ; owl:imports <urn:x:feed> . :A a owl:Class, owl:ObjectProperty, owl:DatatypeProperty .",
        )
    )
    assert repository.imports(version) == {"urn:x:feed": None}
    assert any("A" in message for _, message in repository.problems(version))
    assert repository.problems("v1") == []


def test_branches(repository, file):
    repository.create_branch("old", "v1")
    repository.switch("old")
    assert file.read_bytes() == document(GOAT)
    repository.rename_branch("old", "first")
    assert repository.models()[0].branch == "first"
    repository.delete_branch("main")
    assert {name: head.label for name, head in repository.branches().items()} == {"first": "v1"}
    assert repository.undo() == "Delete branch main"


def test_a_backup_opens_and_takes_the_records_of_the_original(repository, tmp_path):
    with Repository.open(repository.backup(tmp_path)) as copy:
        assert copy.log() == repository.log()
        copy.rename(repository.version("v1"), "first")
        assert [version.label for version in copy.log()] == ["v2", "first"]


def test_a_record_of_another_repository_changes_nothing_here(repository, tmp_path):
    with Repository.create(tmp_path / "other.ontotrail") as other:
        foreign = other.commit(write(tmp_path / "other.ttl", PIG))
        for item in (foreign, other.models()[0], other.projects()[0]):
            with pytest.raises(ontotrail.NotFoundError):
                repository.remove(item)
    assert len(repository.log()) == 2


@needs_git
def test_push_clone_and_pull(repository, file, tmp_path):
    remote = Checkout(tmp_path / "remote.git", "--bare")
    repository.push(str(remote.folder))
    (tmp_path / "two").mkdir()
    with Repository.clone(str(remote.folder), tmp_path / "two" / "zoo.ontotrail") as clone:
        clone.commit(write(tmp_path / "two" / "zoo.ttl", PIG))
        clone.push()
    assert repository.pull() == []
    assert file.read_bytes() == document(PIG)


@needs_git
def test_import_git(repository, tmp_path):
    checkout = Checkout(tmp_path / "checkout")
    checkout.commit(GOAT, "Start")
    model = repository.import_git(checkout.folder, "zoo.ttl", model="mirror")
    assert [version.message for version in repository.log(model=model.name)] == ["Start"]


def test_revert_takes_one_unsaved_change_back_and_keeps_a_copy(repository, file):
    write(file, GOAT + ":Hen a owl:Class .\n")
    entities = ontotrail.compare(repository.graph("v2"), file).to_dict()["entities"]
    (pig,) = [entity["changes"][0]["id"] for entity in entities if entity["iri"].endswith("Pig")]
    kept = repository.revert([pig])
    assert kept.read_bytes() == document(GOAT + ":Hen a owl:Class .\n")
    assert [name in file.read_text() for name in (":Goat", ":Pig", ":Hen")] == [True, True, True]


def test_a_closed_repository_says_so(repository):
    repository.close()
    with pytest.raises(ontotrail.RepositoryError, match="closed"):
        repository.log()


def test_the_base_iri_outlasts_the_save_of_a_graph(repository, file):
    first = repository.commit(write(file, "<#Goat> a owl:Class ."), base="http://example.org/a")
    repository.commit(repository.graph(first))
    assert not repository.diff(first, repository.commit(file))
