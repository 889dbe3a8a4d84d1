import pytest

from ontotrail.core import OntotrailError, Repository, merge_files
from ontotrail.core.syntax.read import read, read_file
from support import statements, write

BASE = ':Goat rdfs:label "goat" .'
OURS = ':Goat rdfs:label "nanny" .'
THEIRS = ':Goat rdfs:label "billy" .'
HEN = "\n:Hen a owl:Class ."


@pytest.fixture
def file(tmp_path):
    return tmp_path / "zoo.ttl"


@pytest.fixture
def repository(tmp_path, file):
    """Its branch `side` is one version ahead of `main`."""
    with Repository.create(tmp_path / "zoo.ontotrail") as created:
        created.commit(write(file, BASE))
        created.commit(write(tmp_path / "side.ttl", THEIRS + HEN), model="zoo", branch="side")
        yield created


def test_a_fast_forward_says_that_the_message_went_unused(repository, file):
    merged = repository.merge("side", "Bring in the hen")
    assert merged.version == repository.log()[0]
    assert "the message went unused" in merged.notes[0]
    assert read_file(file).statements == statements(THEIRS + HEN)


def test_a_conflict_is_resolved_by_its_id(repository, file):
    repository.commit(write(file, OURS))
    merged = repository.merge("side")
    (conflict,) = merged.conflicts
    assert (merged.version, conflict.kind) == (None, "both-changed")

    merged = repository.resolve({conflict.id: "ours"}, "Keep the nanny")
    assert merged.version.message == "Keep the nanny"
    assert read_file(file).statements == statements(OURS + HEN)


def test_an_aborted_merge_changes_nothing(repository, file):
    ours = repository.commit(write(file, OURS))
    repository.merge("side")
    repository.abort_merge()
    assert repository.log()[0] == ours
    with pytest.raises(OntotrailError, match="no merge is under way"):
        repository.resolve({})


def test_files_are_merged_with_an_edit(tmp_path):
    paths = [write(tmp_path / f"{number}.ttl", text) for number, text in enumerate([BASE, OURS, THEIRS + HEN])]
    assert len(merge_files(*paths).conflicts) == 1
    merged = merge_files(*paths, choices={"all": 'edit=:Goat rdfs:label "kid" .'})
    assert merged.conflicts == ()
    assert read(merged.document, "merged").statements == statements(':Goat rdfs:label "kid" .' + HEN)


@pytest.mark.parametrize("choices", [["ours"], {"all": "mine"}, {"all": 1}, {1: "ours"}, {"f00": "ours"}])
def test_bad_choices_are_refused(repository, file, choices):
    repository.commit(write(file, OURS))
    repository.merge("side")
    with pytest.raises(OntotrailError):
        repository.resolve(choices)


def test_other_bad_arguments_are_refused(repository, file):
    with pytest.raises(OntotrailError, match="no way to merge"):
        repository.merge("side", method="octopus")
    with pytest.raises(OntotrailError, match="must be text"):
        repository.merge("side", 7)
    with pytest.raises(OntotrailError, match="not the path"):
        merge_files(None, file, file)
