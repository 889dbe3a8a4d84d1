"""Each reader against text written by hand, so that a writer's mistakes cannot hide a reader's."""

import pytest

from ontotrail.core.syntax.read import read
from support import annotated, some, statements

FUNCTIONAL = "Prefix(:=<http://example.org/zoo#>) # a comment\nOntology({})"
MANCHESTER = "Prefix: : <http://example.org/zoo#>\nOntology:\n{}"
OWL_XML = """<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="http://example.org/zoo">
<Prefix name="z" IRI="http://example.org/zoo#"/>{}</Ontology>"""
RULE = """<urn:swrl:var#x> a swrl:Variable . [] a swrl:Imp ;
  swrl:body ([ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 <urn:swrl:var#x> ]) ;
  swrl:head ([ a swrl:BuiltinAtom ; swrl:builtin <http://www.w3.org/2003/11/swrlb#equal> ; swrl:arguments (<urn:swrl:var#x> 1) ]) ."""


@pytest.mark.parametrize(
    ("template", "text", "turtle"),
    [
        (FUNCTIONAL, "EquivalentClasses(:C :A :B)", ":A owl:equivalentClass :B . :B owl:equivalentClass :C ."),
        (FUNCTIONAL, "ObjectPropertyAssertion(ObjectInverseOf(:p) :a :b)", ":b :p :a . :p a owl:ObjectProperty ."),
        (
            FUNCTIONAL,
            'DataPropertyAssertion(:d _:x "a\\\\\\""@EN)',
            '[ :d "a\\\\\\""@en ] . :d a owl:DatatypeProperty .',
        ),
        (
            FUNCTIONAL,
            'SubObjectPropertyOf(Annotation(:n "x") ObjectPropertyChain(:q :p) :p)',
            annotated(":p", "owl:propertyChainAxiom", "(:q :p)", ':n "x"'),
        ),
        (
            FUNCTIONAL,
            "<urn:o> <urn:o/1> Import(<urn:i>) Annotation(:n :A)",
            "<urn:o> a owl:Ontology ; owl:versionIRI <urn:o/1> ; owl:imports <urn:i> ; :n :A .",
        ),
        (
            FUNCTIONAL,
            "SubClassOf(:A ObjectMinCardinality(1 :p owl:Thing))",
            ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:minCardinality 1 ] .",
        ),
        (
            OWL_XML,
            """<SubClassOf><Class IRI="#A"/><ObjectSomeValuesFrom><ObjectProperty abbreviatedIRI="z:p"/>
            <Class IRI="http://example.org/zoo#B"/></ObjectSomeValuesFrom></SubClassOf>""",
            f":A rdfs:subClassOf {some(':p', ':B')} .",
        ),
        (
            OWL_XML,
            """<AnnotationAssertion><AnnotationProperty IRI="#n"/><AbbreviatedIRI>z:A</AbbreviatedIRI><Literal
            datatypeIRI="http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral"> a@b </Literal></AnnotationAssertion>""",
            ':A :n " a@b " .',
        ),
        (
            MANCHESTER,
            "Class: A SubClassOf: B or C that p some not D",
            f""":A a owl:Class ; rdfs:subClassOf [ a owl:Class ; owl:unionOf (:B [ a owl:Class ;
            owl:intersectionOf (:C {some(":p", "[ a owl:Class ; owl:complementOf :D ]")}) ]) ] .""",
        ),
        (
            MANCHESTER,
            "Class: A SubClassOf: d some integer[<5], d min 1 DataProperty: d",
            f""":d a owl:DatatypeProperty . :A a owl:Class ; rdfs:subClassOf
            [ a owl:Restriction ; owl:onProperty :d ; owl:minCardinality 1 ],
            {some(":d", "[ a rdfs:Datatype ; owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:maxExclusive 5 ]) ]")} .""",
        ),
        (
            MANCHESTER,
            'Individual: a Annotations: Annotations: m 1.5, m 2f n "x", n true',
            ":a a owl:NamedIndividual ; :n true . " + annotated(":a", ":n", '"x"', ':m 1.5, "2"^^xsd:float'),
        ),
        (MANCHESTER, "Rule: A(?x) -> <http://www.w3.org/2003/11/swrlb#equal>(?x, 1)", RULE),
    ],
)
def test_it_reads_as_these_triples(template, text, turtle):
    reading = read(template.format(text).encode(), "zoo.owl")
    assert (reading.statements, reading.problems) == (statements(turtle), [])
