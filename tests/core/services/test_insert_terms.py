import pytest

from ontotrail.core import QueryError

VAN = "[] q:insert :Van{} . :Van a owl:Class ; rdfs:subClassOf :CarRental ."


def append_to_working_file(path, turtle):
    file = path.with_suffix(".ttl")
    file.write_text(f"{file.read_text()}\n{turtle}\n")
    return file


def test_the_working_file_gains_the_term_and_keeps_its_unsaved_edits(ask, repository, path):
    file = append_to_working_file(path, ":Boat a owl:Class .")
    ask(VAN.format(""))
    assert ":Van" in file.read_text()
    assert ":Boat" in file.read_text()
    assert b":Boat" not in repository.document("main")


def test_a_service_that_is_refused_takes_back_the_version_and_the_file(ask, repository, path):
    file = append_to_working_file(path, ":Boat a owl:Class .")
    before = file.read_bytes()
    with pytest.raises(QueryError, match="needs a category"):
        ask(VAN.format(", [ q:serviceKey 'van-1' ]"))
    assert (len(repository.log()), file.read_bytes()) == (3, before)


def test_a_comment_that_names_daml_does_not_make_it_a_daml_ontology(ask, repository, path):
    comment = ':CarRental rdfs:comment "Once a <http://www.daml.org/2001/03/daml+oil#Class> of its own" .'
    repository.commit(append_to_working_file(path, comment))
    ask(VAN.format(""))
    assert repository.document("main").count(b"daml") == comment.count("daml")
