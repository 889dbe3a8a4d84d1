"""Each check finds its fault when a change brings it, and keeps quiet when the old side had it."""

import json

import pytest

from ontotrail import core
from ontotrail.core.blocks import limits
from ontotrail.core.blocks.ontology import OldSide
from ontotrail.core.store.snapshot import Snapshot
from support import review, some, write
from support.editor import Editor
from support.git import needs_git


def cls(name, label=None, definition=None, parent="Animal", more=""):
    label = f'"{name.lower()}"' if label is None else label
    definition = f'"The {name}."' if definition is None else definition
    parts = [f":{name} a owl:Class", parent and f"rdfs:subClassOf :{parent}", label and f"rdfs:label {label}"]
    return " ; ".join(filter(None, [*parts, definition and f"skos:definition {definition}", more])) + " .\n"


HEADER = "<http://example.org/zoo> a owl:Ontology .\n"
ZOO = HEADER + cls("Animal", parent="") + cls("Pig") + cls("Cow")
ZOO += cls("Dodo", parent="", more="owl:deprecated true") + ":ate a owl:ObjectProperty ; owl:deprecated true .\n"
FAULTS = {
    "duplicate_label": cls("Hog", '"pig"'),
    "duplicate_definition": cls("Hog", definition='"The Pig."'),
    "multiple_labels": cls("Hog", '"hog", "swine"'),
    "multiple_definitions": cls("Hog", definition='"One.", "Two."'),
    "missing_label": cls("Hog", ""),
    "missing_definition": cls("Hog", definition=""),
    "label_whitespace": cls("Hog", '"hog "@en'),
    "label_formatting": cls("Hog", '"wild\\thog"'),
    "annotation_whitespace": cls("Hog", more='rdfs:comment "Wild.\\n"'),
    "deprecated_class_reference": cls("Hog", more="owl:disjointWith :Dodo"),
    "deprecated_property_reference": cls("Hog", more=f"rdfs:subClassOf {some(':ate', ':Cow')}"),
    "undeclared_reference": cls("Hog", more="owl:disjointWith :Cwo"),
}


def checks(old, new):
    return [fault.check for fault in review(old, new).faults.found]


@pytest.mark.parametrize("check", FAULTS)
def test_a_fault_is_found_when_it_comes_and_only_then(check):
    faulty = ZOO + FAULTS[check]
    assert checks(ZOO, faulty) == [check]
    assert checks(ZOO + cls("Hog"), faulty) == [check]
    assert checks(faulty, ZOO + cls("Hog")) == []
    assert checks(faulty, faulty + ':Hog rdfs:comment "Seen." .') == []


@pytest.mark.parametrize("check", FAULTS)
def test_a_fault_is_not_new_under_another_iri(check):
    faulty = ZOO + FAULTS[check] + ':Hog dcterms:created "2020" ; dcterms:creator "the editors" .'
    renamed = review(faulty, faulty.replace(":Hog", ":Boar"))
    assert renamed.renaming
    assert not renamed.faults


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", cls("Hog", '"pig"@de, "hog"@en, "cochon"@fr')),
        ("", cls("Hog", '"dodo"')),
        ("", cls("Hog", '"pig"', "", more="owl:deprecated true")),
        ("", cls("Hog", more="rdfs:seeAlso :Dodo, :Nowhere ; rdfs:subClassOf <http://xmlns.com/foaf/0.1/Agent>")),
        ("", "<http://xmlns.com/foaf/0.1/Agent> a owl:Class ; rdfs:subClassOf :Animal ."),
        ("", ':babe a :Pig ; rdfs:label "pig" . :daisy a :Cow ; rdfs:label "pig" . :nameless a :Pig .'),
        (":code a owl:DatatypeProperty .", ':code a owl:DatatypeProperty . :babe a :Pig ; :code " 7" .'),
        (cls("Hog", '"hog "'), cls("Hog", '"wild hog "')),
        (cls("Hog", '"x"') + cls("Sow", '"x"'), cls("Hog", '"x"@en') + cls("Sow", '"x"@en')),
        ("", "dcterms:created a owl:AnnotationProperty ; rdfs:label 'made' ; rdfs:subPropertyOf dcterms:date ."),
        (':Pig :note "a" .', ':Pig :note "a" . :Cow :note "b" .'),
    ],
)
def test_no_false_alarm(old, new):
    assert checks(ZOO + old, ZOO + new) == []


def test_an_ontology_without_definitions_is_asked_for_none():
    plain = HEADER + cls("Animal", definition="", parent="")
    assert checks(plain, plain + cls("Hog", definition="") + cls("Barn", definition="", parent="")) == []
    assert checks(plain, plain + cls("Barn", "", "", parent="")) == ["missing_label"]


def test_concepts_share_a_label_only_within_a_scheme():
    concept = ':{} a skos:Concept ; skos:prefLabel "other"@en ; skos:inScheme :{} .\n'.format
    old = ":colours a skos:ConceptScheme . :sizes a skos:ConceptScheme ." + concept("a", "colours")
    assert checks(old, old + concept("b", "sizes")) == []
    assert checks(old, old + concept("b", "colours")) == ["duplicate_label"]


def test_retiring_or_reviving_a_term_can_bring_a_fault():
    old = ZOO + cls("Hog", parent="Pig")
    assert checks(old, old + ":Pig owl:deprecated true .") == ["deprecated_class_reference"]
    assert checks(old, old.replace(cls("Pig"), "")) == ["undeclared_reference"]
    revived = ZOO + cls("Hog", '"pig"')
    assert checks(revived + ":Hog owl:deprecated true .", revived) == ["duplicate_label"]


def test_imports_declare_terms_and_a_missing_one_is_said_to_leave_that_open(tmp_path):
    importing = ZOO + "<http://example.org/zoo> owl:imports <http://example.org/birds> ."
    old, new = (
        write(tmp_path / "old.ttl", importing),
        write(tmp_path / "new.ttl", importing + cls("Hen", parent="Bird")),
    )
    report = core.compare(old, new).to_dict()
    assert report["faults"] == []
    assert ":Bird could not be checked" in report["unchecked"][0]["message"]
    birds = "<http://example.org/birds> a owl:Ontology ."
    write(tmp_path / "birds.ttl", birds + cls("Bird", parent=""))
    assert core.compare(old, new).to_dict()["unchecked"] == core.compare(old, new).faults() == []
    write(tmp_path / "birds.ttl", birds)
    assert [fault["check"] for fault in core.compare(old, new).faults()] == ["undeclared_reference"]


def obo(*stanzas):
    terms = [f'id: ZOO:{number:07}\nname: term {number}\ndef: "Term {number}, defined." []' for number in range(1, 60)]
    return "format-version: 1.2\nontology: zoo\n" + "".join(f"\n[Term]\n{each}\n" for each in (*terms, *stanzas))


@pytest.mark.parametrize("syntax", ["obo", "ttl", "owl", "ofn"])
def test_a_large_file_is_checked_without_being_read_whole(tmp_path, monkeypatch, syntax, cli):
    (tmp_path / "old.obo").write_text(obo())
    (tmp_path / "new.obo").write_text(
        obo(
            'id: ZOO:0000100\nname: term 3\ndef: "Term 4, defined." []\nis_a: ZOO:0000999\nis_a: BFO:0000001',
            "id: ZOO:0000101\nname: root",
        )
    )
    old, new = (tmp_path / f"{side}.{syntax}" for side in ("old", "new"))
    if syntax != "obo":
        cli("convert", tmp_path / "old.obo", "-o", old)
        cli("convert", tmp_path / "new.obo", "-o", new)
    whole = core.compare(old, new).faults()
    expected = ["duplicate_definition", "duplicate_label", "undeclared_reference", "missing_definition"]
    assert [fault["check"] for fault in whole] == expected
    monkeypatch.setattr("ontotrail.core.verbs.compare.SMALLEST_PAIR_BYTES", 0)
    monkeypatch.setattr(limits, "SMALLEST_BYTES", 0)
    monkeypatch.setattr(limits, "LARGEST_SHARE", 100)
    monkeypatch.setattr(OldSide, "whole", property(lambda _: pytest.fail("the whole was read")), raising=False)
    diff = core.compare(old, new)
    assert type(diff._statements.new).__name__ == "BlockOntology"
    assert diff.faults() == whole


RANGES = """Prefix: xsd: <http://www.w3.org/2001/XMLSchema#>
Prefix: obo: <http://purl.obolibrary.org/obo/>
Ontology: <http://purl.obolibrary.org/obo/zoo/zoo-idranges.owl>
Annotations: obo:IAO_0000599 "http://purl.obolibrary.org/obo/ZOO_", obo:IAO_0000596 7
AnnotationProperty: obo:IAO_0000597
Datatype: obo:first Annotations: obo:IAO_0000597 "North team" EquivalentTo: xsd:integer[>= 100, < 200]
Datatype: obo:second Annotations: obo:IAO_0000597 "South team" EquivalentTo: xsd:integer[>= 200, < 300]
"""


@pytest.mark.parametrize(
    ("author", "number", "message"),
    [
        ("North team", 199, ""),
        ("North team", 200, "has an id in the range of South team, while North team has 100 to 199"),
        ("visitor", 200, ""),
        ("visitor", 300, "has an id in nobody's range"),
    ],
)
def test_commit_warns_of_an_id_outside_its_authors_range(tmp_path, cli, author, number, message):
    repository, file = tmp_path / "zoo.ontotrail", tmp_path / "zoo.obo"
    (tmp_path / "zoo-idranges.owl").write_text(RANGES)
    cli("init", repository)
    file.write_text(obo())
    cli("commit", repository, file)
    file.write_text(obo(f'id: ZOO:{number:07}\nname: new\ndef: "New." []'))
    output = cli("commit", repository, file, "--author", author)
    assert len(output.out.split()) == 1
    faults = [line.partition("new fault: ")[2] for line in output.err.splitlines() if "new fault" in line]
    assert faults == ([f"new: {message} (warning, id_outside_range)"] if message else [])


@pytest.mark.parametrize("check", ["duplicate_label", "duplicate_definition"])
def test_every_report_and_the_gate_have_a_fault_before_and_after_its_save(tmp_path, cli, check):
    repository, file = tmp_path / "zoo.ontotrail", write(tmp_path / "zoo.ttl", ZOO)
    cli("init", repository)
    cli("commit", repository, file)
    write(file, ZOO + FAULTS[check])
    for form in ("text", "markdown", "html"):
        assert check in cli("status", repository, "--format", form, status=1).out.replace("\\", "")
    assert "1 new fault: " in cli("status", repository, "--overview", status=1).out
    (fault,) = json.loads(cli("status", repository, "--format", "json", "--fail-on-fault", "error", status=1).out)[
        "faults"
    ]
    assert (fault["level"], fault["check"], fault["entity"]) == ("error", check, "http://example.org/zoo#Hog")
    assert check in cli("commit", repository, file).err
    write(file, ZOO + FAULTS[check] + cls("Hen", definition=""))
    cli("status", repository, "--fail-on-fault", "error")
    cli("status", repository, "--fail-on-fault", "warn", status=1)


@pytest.mark.parametrize("is_checkout", [False, pytest.param(True, marks=needs_git)])
def test_a_commit_that_reads_by_blocks_tells_the_same_faults(tmp_path, monkeypatch, cli, is_checkout):
    monkeypatch.setattr(limits, "SMALLEST_SAVED_BYTES", 0)
    monkeypatch.setattr(limits, "SMALLEST_BYTES", 0)
    monkeypatch.setattr(limits, "LARGEST_SHARE", 100)
    monkeypatch.setattr("ontotrail.core.syntax.read.FINDINGS_FROM_BYTES", 0)
    monkeypatch.setattr("ontotrail.core.store.index._STATEMENTS_PER_LOOKUP", 1)
    repository = Editor(tmp_path / "zoo").folder if is_checkout else tmp_path / "zoo.ontotrail"
    file = (repository if is_checkout else tmp_path) / "zoo.obo"
    words = ("commit", repository, "-m", "Edit") if is_checkout else ("commit", repository, file)
    if not is_checkout:
        cli("init", repository)
    file.write_text(obo())
    cli(*words)
    file.write_text(obo('id: ZOO:0000100\nname: term 3\ndef: "Term 4, defined." []\nis_a: ZOO:0000999'))
    expected = [line.strip() for line in cli("status", repository, status=1).out.splitlines() if "(error, " in line]
    monkeypatch.setattr(Snapshot, "statements_with_texts", lambda *_: pytest.fail("the index was searched"))
    told = [line.partition("new fault: ")[2] for line in cli(*words).err.splitlines() if "new fault" in line]
    assert told == expected
    assert len(told) == 3
