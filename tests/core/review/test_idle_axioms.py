"""What constrains nothing is not breaking, and what only resembles it is."""

import pytest

from support import review

TERMS = """:Animal a owl:Class . :Cow a owl:Class ; rdfs:subClassOf :Animal . :eats a owl:ObjectProperty ; rdfs:domain :Cow .
:weight a owl:DatatypeProperty . :note a rdf:Property . :likes a owl:ObjectProperty . """


def grades(old, new):
    return {change.impact.grade for change in review(TERMS + old, TERMS + new).all_changes()}


def restricted(constraint, on=":eats"):
    return f":Cow rdfs:subClassOf [ a owl:Restriction ; owl:onProperty {on} ; {constraint} ] ."


def rule(*variables, name="[]"):
    atom = "[ a swrl:IndividualPropertyAtom ; swrl:propertyPredicate {} ; swrl:argument1 <{}> ; swrl:argument2 <{}> ]"
    declarations = "".join(f"<{variable}> a swrl:Variable . " for variable in variables)
    body, head = atom.format(":eats", *variables[:2]), atom.format(":likes", *variables[2:])
    return f"{declarations} {name} a swrl:Imp ; swrl:body ( {body} ) ; swrl:head ( {head} ) ."


@pytest.mark.parametrize(
    "idle",
    [
        ":likes rdfs:range rdfs:Resource .",
        ":note rdfs:domain owl:Thing .",
        ":weight rdfs:range rdfs:Literal .",
        ":likes rdfs:range [ owl:unionOf ( :Cow owl:Thing ) ] .",
        ":likes rdfs:range [ owl:complementOf owl:Nothing ] .",
        restricted("owl:minCardinality 0"),
        restricted("owl:minQualifiedCardinality 0 ; owl:onClass :Cow"),
        restricted("owl:maxQualifiedCardinality 1 ; owl:onClass owl:Nothing"),
        restricted("owl:allValuesFrom owl:Thing"),
        restricted("owl:allValuesFrom rdfs:Literal", ":weight"),
        ":Animal rdfs:subClassOf owl:Thing .",
        ":Animal rdfs:subClassOf rdfs:Resource .",
        ":Animal rdfs:subClassOf :Animal .",
        ":Animal owl:equivalentClass :Animal .",
        ":Animal owl:disjointWith owl:Nothing .",
        ":eats rdfs:subPropertyOf owl:topObjectProperty .",
        "owl:Thing a owl:Class .",
    ],
)
def test_an_idle_axiom_comes_and_goes_editorially(idle):
    assert grades("", idle) == grades(idle, "") == {"editorial"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ":eats rdfs:domain :Animal ."),
        (restricted("owl:someValuesFrom :Cow"), restricted("owl:minQualifiedCardinality 1 ; owl:onClass :Cow")),
        (rule("urn:v#x", "urn:v#y", "urn:v#x", "urn:v#y"), rule("urn:v#y", "urn:v#x", "urn:v#y", "urn:v#x")),
        (rule(*["urn:v#x", "urn:v#y"] * 2, name=":R"), rule(*["urn:v#a", "urn:v#b"] * 2, name=":R")),
    ],
)
def test_the_same_in_other_words_is_editorial(old, new):
    assert grades(old, new) == {"editorial"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (":note rdfs:range rdfs:Resource .", ":note rdfs:range rdfs:Literal ."),
        (":note rdfs:range :Cow .", ":note rdfs:range rdfs:Literal ."),
        (restricted("owl:minCardinality 0"), restricted("owl:cardinality 0")),
        (restricted("owl:allValuesFrom owl:Thing"), restricted("owl:allValuesFrom :Cow")),
        ("", ":Cow rdfs:subClassOf owl:Nothing ."),
        ("", restricted("owl:maxCardinality 1").replace(":Cow", "owl:Thing")),
        ("", restricted("owl:maxCardinality 1").replace(":Cow", "[ owl:complementOf :Cow ]")),
        (rule(*["urn:v#x", "urn:v#y"] * 2), rule(*["urn:v#x"] * 4)),
        ("[] a owl:Ontology ; owl:imports <urn:other> .", "[] a owl:Ontology ."),
    ],
)
def test_what_rules_something_out_is_breaking(old, new):
    assert "breaking" in grades(old, new)
