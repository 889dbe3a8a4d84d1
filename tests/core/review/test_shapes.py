"""SHACL is told as shapes, and graded by the data that conforms."""

from collections import Counter
from random import Random

import pytest

from ontotrail.core.blocks.ontology import BlockOntology
from ontotrail.core.reports.content import Report
from ontotrail.core.verbs import compare as verbs
from support import review, write
from support.shapes import SHACL, trial

TERMS = """<http://example.org/zoo> a owl:Ontology . :tag a rdf:Property ; rdfs:label "ear tag" .
:Animal a owl:Class . :Cow a owl:Class ; rdfs:subClassOf :Animal . :Goat a owl:Class . :Yak a rdfs:Class ."""


def changes(old, new):
    return list(review(SHACL + TERMS + old, SHACL + TERMS + new).all_changes())


def is_breaking(old, new):
    found = changes(old, new)
    assert found
    return any(change.impact.grade == "breaking" for change in found)


def node(constraints, target=":Cow", name=":S"):
    return f"{name} a sh:NodeShape ; sh:targetClass {target} ; {constraints} . "


def tag(constraints="", rest="", **more):
    return node(f"sh:property [ sh:path :tag ; {constraints} ] ; {rest}", **more)


def qualified(sibling):
    first = "sh:qualifiedValueShape [ sh:class :Cow ] ; sh:qualifiedMinCount 1 ; sh:qualifiedValueShapesDisjoint true"
    return tag(first, sibling)


NAMED = ":P sh:path :tag ; sh:maxCount {} . "
SPARQL = 'sh:sparql [ sh:select "{}" ; sh:message "{}" ]'
KNOWS = "sh:property [ sh:path :knows ; sh:node :S ]"
COMPONENT = ':C a sh:ConstraintComponent ; sh:parameter [ sh:path :colour ] ; sh:validator [ sh:ask "{}" ] . '
SHARED = node("sh:property _:p") + node("sh:property _:p", ":Goat", ":T") + "_:p sh:path :tag ; sh:maxCount {} ."
LOOSE_AND_TIGHT = [
    (tag("sh:class :Animal"), tag("sh:class :Cow")),
    (tag("sh:nodeKind sh:Literal"), tag("sh:datatype xsd:string")),
    (tag("sh:minInclusive 1"), tag("sh:minExclusive 1.0")),
    (tag('sh:maxInclusive "2021-01-01"^^xsd:date'), tag('sh:maxInclusive "2020-01-01"^^xsd:date')),
    (tag("sh:maxLength 10"), tag("sh:maxLength 9")),
    (tag('sh:languageIn ( "en" )'), tag('sh:languageIn ( "en-GB" )')),
    (tag("sh:uniqueLang true"), tag("sh:maxCount 1")),
    (tag("sh:lessThanOrEquals :x"), tag("sh:lessThan :x")),
    (tag("sh:datatype xsd:integer"), tag("sh:in ( 1 2 )")),
    (tag("sh:minCount 1"), tag("sh:hasValue 1")),
    (tag("sh:or ( [ sh:class :Cow ] [ sh:class :Goat ] )"), tag("sh:class :Cow")),
    (tag("sh:not [ sh:in ( 1 ) ]"), tag("sh:not [ sh:in ( 1 2 ) ]")),
    (tag("sh:xone ( [ sh:datatype xsd:int ] [ sh:datatype xsd:date ] )"), tag("sh:datatype xsd:int")),
    (node("sh:not :P") + NAMED.format(1), node("sh:not :P") + NAMED.format(3)),
    (node("sh:property :P") + NAMED.format(3), node("sh:property :P") + NAMED.format(1)),
    (NAMED.format(3), NAMED.format(1)),
    (SHARED.format(3), SHARED.format(1)),
    (qualified(""), qualified("sh:property [ sh:path :tag ; sh:qualifiedValueShape [ sh:class :Goat ] ]")),
    (tag("sh:datatype xsd:int", "sh:closed true"), node("sh:closed true")),
    (node("sh:closed true ; sh:ignoredProperties ( :tag )"), node("sh:closed true")),
    (tag("sh:minCount 1", "sh:deactivated true"), tag("sh:minCount 1")),
    (tag("sh:minCount 1 ; sh:severity sh:Warning"), tag("sh:minCount 1")),
    (tag("sh:minCount 1"), tag("sh:minCount 1", target=":Animal")),
    (tag("sh:minCount 1"), tag("sh:minCount 1", "sh:targetSubjectsOf :x")),
    (tag("sh:maxCount 1"), tag("sh:maxCount 1").replace(":tag", "[ sh:oneOrMorePath :tag ]")),
    (tag("sh:maxCount 3", KNOWS), tag("sh:maxCount 1", KNOWS)),
    (tag(), tag(SPARQL.format("a", "m"))),
    (COMPONENT.format("a") + tag(), COMPONENT.format("a") + tag(rest=':colour "red"')),
    ("", tag("sh:minCount 1")),
    ("", ":Imported sh:targetClass :Cow ."),
    ("", ":Imported sh:property [ sh:path :tag ; sh:minCount 1 ] ."),
    ("", "[] sh:targetNode :daisy ; sh:class :Cow ."),
    ("", ":Yak a sh:NodeShape ; sh:property [ sh:path :tag ; sh:minCount 1 ] ."),
]


@pytest.mark.parametrize(("loose", "tight"), LOOSE_AND_TIGHT)
def test_only_tightening_is_breaking(loose, tight):
    assert is_breaking(loose, tight)
    assert not is_breaking(tight, loose)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (tag('sh:pattern "a b"'), tag('sh:pattern "a  b"')),
        (tag('sh:pattern "a" ; sh:flags "i"'), tag('sh:pattern "a"')),
        (tag(SPARQL.format("a", "m")), tag(SPARQL.format("b", "m"))),
        (COMPONENT.format("a") + tag(":colour 1"), COMPONENT.format("b") + tag(":colour 1")),
        (tag("sh:node :Imported"), tag("sh:node :AnotherImported")),
    ],
)
def test_what_cannot_be_decided_is_breaking_and_says_so(old, new):
    (change,) = changes(old, new)
    assert change.impact.grade == "breaking"
    assert "cannot be decided" in change.impact.reason


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (tag(), tag("sh:minCount 0 ; sh:order 1 ; sh:defaultValue 2")),
        (tag("sh:in ( 1 2 )"), tag("sh:in ( 2 1 )")),
        (tag(SPARQL.format("a", "m")), tag(SPARQL.format("a", "n"))),
        (tag("sh:minCount 1 ; sh:maxCount 2"), tag("sh:minCount 1", "sh:property [ sh:path :tag ; sh:maxCount 2 ]")),
        (tag("sh:minCount 1", "sh:deactivated true"), tag("sh:minCount 2", "sh:deactivated true")),
    ],
)
def test_shapes_that_accept_the_same_data_differ_editorially(old, new):
    assert {change.impact.grade for change in changes(old, new)} == {"editorial"}


def test_a_new_parent_brings_its_shapes():
    (change,) = changes(tag("sh:minCount 1"), tag("sh:minCount 1") + ":Goat rdfs:subClassOf :Cow .")
    assert (change.kind, change.impact.grade) == ("moved", "breaking")


def test_no_data_has_a_new_term():
    assert not is_breaking("", ":Pig a owl:Class . " + tag("sh:minCount 1", target=":Pig"))
    new_property = ":age a rdf:Property . " + tag(rest="sh:property [ sh:path :age ; {} ]")
    assert not is_breaking(tag(), new_property.format("sh:maxCount 1"))
    assert is_breaking(tag(), new_property.format("sh:minCount 1"))
    assert is_breaking("", "skos:Concept a owl:Class . " + tag("sh:minCount 1", target="skos:Concept"))


def test_only_the_edit_that_tightens_is_blamed():
    keeper = "sh:property [ sh:path :keeper ; sh:maxCount {} ]"
    found = changes(tag("sh:maxCount 3", keeper.format(1)), tag("sh:maxCount 1", keeper.format(3)))
    assert {(change.summary, change.impact.grade, change.direction) for change in found} == {
        ("ear tag: at most 3 → at most 1", "breaking", "tightened"),
        ("keeper: at most 1 → at most 3", "compatible", "loosened"),
    }


def test_shapes_are_called_shapes():
    found = review(
        SHACL + TERMS + tag("sh:maxCount 3") + NAMED.format(3), SHACL + TERMS + tag("sh:maxCount 1") + NAMED.format(1)
    )
    told = {found.noun(change.entity): change for change in found.all_changes()}
    assert {change.summary for change in told.values()} == {"ear tag: at most 3 → at most 1"}
    assert set(told) == {"node shape", "property shape"}
    change = told["node shape"]
    assert list(map(str, Report(found).lines(change, change.edits[0]))) == ["ear tag: at most 3", "ear tag: at most 1"]


def test_files_that_are_read_by_blocks_are_graded_by_their_unchanged_shapes_too(tmp_path, monkeypatch):
    monkeypatch.setattr(verbs, "SMALLEST_PAIR_BYTES", 0)
    filler = "".join(f"\n\n:C{number} a owl:Class ." for number in range(200))
    text = SHACL + TERMS + filler + "\n\n" + node("sh:not :P") + "\n\n" + NAMED
    files = verbs.read_file_pair(write(tmp_path / "a.ttl", text.format(1)), write(tmp_path / "b.ttl", text.format(3)))
    assert isinstance(files.new.ontology, BlockOntology)
    assert verbs.compare(files.old, files.new, statements=files.statements).review.grade() == "breaking"


def test_pyshacl_rejects_nothing_after_a_change_that_is_not_breaking():
    outcomes = Counter(trial(Random(seed), tries=1, tries_if_breaking=1)[0] for seed in range(20))
    assert not outcomes["MISSED"]
    assert outcomes["not breaking"] >= 3
    assert outcomes["breaking, with a witness"] >= 2
