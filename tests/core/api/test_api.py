import pytest
from rdflib import RDFS, XSD, Dataset, Graph, Literal, URIRef
from rdflib.compare import isomorphic

import ontotrail.core as ontotrail
from support import document, some, write

OLD = f':A rdfs:label "aardvark" ; rdfs:subClassOf {some(":p", ":B")} .'
NEW = f':A rdfs:label "aardvark" ; rdfs:subClassOf {some(":p", ":C")} .'


def graph(turtle):
    return Graph().parse(data=document(turtle), format="turtle")


@pytest.fixture
def repository(tmp_path):
    with ontotrail.Repository.create(tmp_path / "zoo.ontotrail") as created:
        yield created


def test_graphs_go_in_and_come_out(repository, tmp_path):
    first = repository.commit(graph(OLD), "start", label="v1", valid_from="2020-01-01")
    second = repository.commit(write(tmp_path / "zoo.ttl", NEW), provenance="http://example.org/ticket/1")
    assert repository.log() == [second, first]
    assert isomorphic(repository.graph("@2020-05-05"), graph(OLD))
    diff = repository.diff("v1", second)
    assert isomorphic(diff.added, graph(f":A rdfs:subClassOf {some(':p', ':C')} ."))
    assert isomorphic(diff.removed, graph(f":A rdfs:subClassOf {some(':p', ':B')} ."))
    assert isomorphic(diff.apply(graph(OLD)), graph(NEW))
    assert diff.to_dict()["entities"] == ontotrail.compare(graph(OLD), tmp_path / "zoo.ttl").to_dict()["entities"]
    assert repository.verify() == []


def test_literals_keep_their_spelling(repository, tmp_path):
    loaded = ontotrail.read(write(tmp_path / "zoo.ttl", ':A :n "041.2345678901230"^^xsd:double .'))
    (value,) = repository.graph(repository.commit(loaded)).objects()
    assert (str(value), value.datatype) == ("041.2345678901230", XSD.double)


def test_named_graphs_come_back_as_a_dataset(repository):
    dataset = Dataset().parse(data=document(":a :p :b . :g { :a :p :c }"), format="trig")
    assert set(repository.graph(repository.commit(dataset)).quads()) == set(dataset.quads())


def test_projects_models_and_versions_are_managed(repository):
    project = repository.create_project("zoo")
    model = repository.create_model("zoo/birds")
    version = repository.commit(graph(OLD), model="birds")
    repository.commit(graph(NEW), model="park/trees")
    with pytest.raises(ontotrail.NotFoundError, match="say which model"):
        repository.log()
    assert repository.diff(version, "main", model="birds").to_dict()["summary"]["added"] == 0
    assert repository.diff(version, repository.version("main", model="trees")).to_dict()["summary"]["added"] == 1
    for item in (project, model, version):
        note = Graph().add((URIRef(item.iri), RDFS.comment, Literal("it's <b>")))
        repository.set_metadata(item, note)
        repository.rename(item, "renamed")
        assert isomorphic(repository.metadata(item), note)
    assert repository.version("renamed", model="renamed/renamed").id == version.id
    repository.remove(project)
    assert [each.name for each in repository.models()] == ["trees"]
    repository.undo()
    assert [each.name for each in repository.projects()] == ["renamed", "park"]
