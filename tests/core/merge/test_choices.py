import json

import pytest

from ontotrail.core import OntotrailError, ReadError, Repository, merge_files
from ontotrail.core.merge.conflicts import Choice, Take
from ontotrail.core.merge.three_way import Merge
from ontotrail.core.syntax.read import read, read_file
from support import ontology, some, statements, term, write

ZOO = ':Goat a owl:Class . :F1 a owl:Class ; rdfs:label "dry hay" . :Oat a owl:Class . :eats a owl:ObjectProperty . '
RANGES = """## ID Ranges File
Prefix: allocatedto: <http://purl.obolibrary.org/obo/IAO_0000597>
Prefix: idprefix: <http://purl.obolibrary.org/obo/IAO_0000599>
Prefix: iddigits: <http://purl.obolibrary.org/obo/IAO_0000596>
Prefix: idrange: <http://purl.obolibrary.org/obo/zoo/idrange/>

Ontology: <http://purl.obolibrary.org/obo/zoo/zoo-idranges.owl>

Annotations:
    idprefix: "http://purl.obolibrary.org/obo/ZOO_",
    iddigits: 7

AnnotationProperty: idprefix:
AnnotationProperty: iddigits:
AnnotationProperty: allocatedto:

Datatype: idrange:1
    Annotations:
        allocatedto: "Aviary"
    EquivalentTo:
        xsd:integer[>= 0 , <= 999]

Datatype: idrange:2
    Annotations:
        allocatedto: "Reptile House (night shift)"
    EquivalentTo:
        xsd:integer[> 4999, < 6000]

Datatype: xsd:integer
"""


def label(text):
    return f":Goat rdfs:label {text} . "


def files(folder, *texts):
    return [write(folder / f"{name}.ttl", text) for name, text in zip(("base", "ours", "theirs"), texts, strict=True)]


def numbered(number, name):
    return f'obo:ZOO_{number:07} a owl:Class ; rdfs:label "{name}" . '


def clash(folder, common=""):
    return files(folder, common, common + numbered(7, "hen"), common + numbered(7, "newt"))


def test_statements_are_picked_by_the_keys_that_the_command_gives(cli, tmp_path):
    kid = ':Kid a owl:Class ; rdfs:label "kid" . '
    paths = files(tmp_path, ZOO + kid, ZOO, ZOO + kid + ':Kid rdfs:comment "Young.", "Small." .')
    words = "merge-files", *paths, "-o", tmp_path / "out.ttl"
    (conflict,) = json.loads(cli(*words, "--format", "json", status=1).out)["conflicts"]
    keys = [each["key"] for each in conflict["statements"] if "Small" not in each["text"]]
    cli(*words, "--take", f"pick={','.join(keys)}", conflict["id"])
    assert read_file(tmp_path / "out.ttl").statements == statements(ZOO + kid + ':Kid rdfs:comment "Young." .')
    with pytest.raises(OntotrailError, match="no statement with the key 123"):
        merge_files(*paths, choices={conflict["id"]: "pick=123"})


@pytest.fixture
def relabelled():
    return Merge(*(ontology(ZOO + label(text)) for text in ('"a"', '"b"', '"c"')))


def test_an_edit_in_manchester_syntax_may_use_labels(relabelled):
    text = "Class: Goat\n  Annotations: rdfs:label \"it's d\"\n  SubClassOf: eats some 'dry hay'"
    result = relabelled.result({relabelled.conflicts[0].id: Choice(Take.MANCHESTER, text)})
    assert result == statements(ZOO + label('"it\'s d"') + f":Goat rdfs:subClassOf {some(':eats', ':F1')} .")


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("Class: Goat\n  SubClassOf: 'dry hay' and Oats", 2, 29, "did you mean 'Oat'"),
        ("Class: Goat\n  SubClassOf: eats some )", 2, 25, "expected a name"),
        ("Goat", 1, 1, "expected a frame"),
    ],
)
def test_an_error_in_an_edit_has_its_place(relabelled, text, line, column, cause):
    with pytest.raises(ReadError, match=cause) as raised:
        relabelled.result({relabelled.conflicts[0].id: Choice(Take.MANCHESTER, text)})
    assert (raised.value.line, raised.value.column) == (line, column)


def test_statements_are_offered_in_manchester_syntax_only_if_they_read_back(relabelled):
    eating = statements(f":Goat rdfs:subClassOf {some(':eats', ':F1')} .")
    assert "eats some 'dry hay'" in relabelled.notation.manchester(eating, eating)
    listing = statements(":Goat :likes ( :Oat :F1 ) .")
    assert relabelled.notation.manchester(listing, listing) is None


@pytest.mark.parametrize("name", ["ZOO:0000009", "obo:ZOO_0000009", "<http://purl.obolibrary.org/obo/ZOO_0000009>"])
def test_renumbering_takes_a_short_name(tmp_path, name):
    merged = merge_files(*clash(tmp_path), choices={"all": f"renumber-theirs={name}"})
    assert read(merged.document, "").statements == statements(numbered(7, "hen") + numbered(9, "newt"))


@pytest.mark.parametrize(
    ("name", "cause"), [("ZOO:0000008", "in use"), ("ZOO:0000009", "in use"), ("zo:10", "zo: of zo:10 is not declared")]
)
def test_renumbering_refuses_an_alternative_id_an_imported_one_and_an_unknown_prefix(tmp_path, name, cause):
    write(tmp_path / "more.ttl", '<http://example.org/more> a owl:Ontology . obo:ZOO_0000009 rdfs:comment "Taken." .')
    header = "<http://example.org/zoo> a owl:Ontology ; owl:imports <http://example.org/more> . "
    paths = clash(tmp_path, header + ':Goat oio:hasAlternativeId "ZOO:0000008" . ')
    assert merge_files(*paths).conflicts[0].free_iri.endswith("ZOO_0000010")
    with pytest.raises(OntotrailError, match=cause):
        merge_files(*paths, choices={"all": f"renumber-theirs={name}"})


@pytest.mark.parametrize(("user", "number"), [("reptile house", "0005001"), ("Aviary", "0000000"), ("Shop", "0000008")])
def test_the_number_that_is_offered_lies_in_the_range_of_the_user(tmp_path, monkeypatch, user, number):
    monkeypatch.setattr("ontotrail.core.verbs.merge_files.default_author", lambda: user)
    (tmp_path / "zoo-idranges.owl").write_text(RANGES)
    (conflict,) = merge_files(*clash(tmp_path, numbered(5000, "toad"))).conflicts
    assert conflict.free_iri == f"http://purl.obolibrary.org/obo/ZOO_{number}"


def goat(name, text):
    return f':{name} a owl:Class ; rdfs:label "{text}" ; rdfs:subClassOf :A, :B, :C . '


KID = ":Kid rdfs:subClassOf :Goat . "


def test_a_table_of_renames_answers_the_question(cli, tmp_path):
    paths = files(tmp_path, goat("Goat", "goat"), goat("Capra", "capra"), goat("Goat", "goat") + KID)
    words = "merge-files", *paths, "-o", tmp_path / "out.ttl"
    assert "is :Capra in ours a rename of :Goat?" in cli(*words, status=1).out
    old, new = term("Goat")[1:-1], term("Capra")[1:-1]
    (tmp_path / "renames.tsv").write_text(f"{old}\t{new}\n")
    cli(*words, "--renames", tmp_path / "renames.tsv")
    assert read_file(tmp_path / "out.ttl").statements == statements(
        goat("Capra", "capra") + KID.replace("Goat", "Capra")
    )
    assert merge_files(*paths, renames={old: new}).conflicts == ()


def test_a_repository_remembers_the_answer(tmp_path):
    with Repository.create(tmp_path / "zoo.ontotrail") as repository:
        repository.commit(write(tmp_path / "zoo.ttl", goat("Goat", "goat")))
        for branch, text in (("kid", KID), ("doe", KID.replace("Kid", "Doe"))):
            repository.commit(write(tmp_path / "side.ttl", goat("Goat", "goat") + text), model="zoo", branch=branch)
        repository.commit(write(tmp_path / "zoo.ttl", goat("Capra", "capra")))
        (question,) = repository.merge("kid").conflicts
        assert repository.resolve({question.id: "rename"}).version
        assert repository.merge("doe").version
    young = ":Kid rdfs:subClassOf :Capra . :Doe rdfs:subClassOf :Capra ."
    assert read_file(tmp_path / "zoo.ttl").statements == statements(goat("Capra", "capra") + young)
