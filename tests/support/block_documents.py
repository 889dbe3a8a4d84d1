"""Runs of revisions in every syntax that has blocks, made of the blocks that bear on one another most slyly.

In a template, @A and @B stand for entities, @P for a property, @N for a blank node's label and @T for a text.
"""

import random
import re
from functools import cache
from typing import NamedTuple

from ontotrail.core.syntax.read import read
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.syntax.write import write


class Shape(NamedTuple):
    # The first is the usual one.
    headers: list[str]
    blocks: list[str]
    # Blocks that are broken, or make a document unfit for reading by blocks.
    rare: list[str]
    trailer: str = ""


OBO = Shape(
    [
        "format-version: 1.2\nontology: zoo\nidspace: Y http://purl.obolibrary.org/obo/Z_\n",
        "format-version: 1.2\nontology: zoo\nidspace: Y http://purl.obolibrary.org/obo/Z_\nremark: one\n",
        "format-version: 1.2\nontology: zoo\nidspace: Y http://e.org/\n",
        "ontology: zoo\ndefault-namespace: n\nowl-axioms: Ontology(SubClassOf(<http://purl.obolibrary.org/obo/Z_1> "
        "<http://purl.obolibrary.org/obo/Z_2>))\n",
    ],
    [
        "[Term]\nid: Z:@A\nname: @T\nis_a: Z:@B ! @T\n",
        '[Term]\nid: Y:@A\nis_a: Z:@B {source="@T"}\n',
        "[Term]\nid: Z\\:@A\nname: @T\n",
        "[Term]\nid: http://purl.obolibrary.org/obo/Z_@A\nis_a: Y:@B\nis_obsolete: true\n",
        "[Term]\nid: Z:@A\nintersection_of: Z:@B\n",
        "[Term]\nid: Z:@A\nequivalent_to: Z:@B\n",
        "[Term]\nid: Z:@A\nintersection_of: @P Z:@B\nunion_of: Z:@B\n",
        "[Term]\nid: Z:@A\ndisjoint_from: Z:@B\nalt_id: Z:@B\n",
        "[Term]\nid: Z:@A\nrelationship: @P Z:@B\n",
        '[Term]\nid: Z:@A\nequivalent_to: Z:@B {gci_relation="@P", gci_filler="Z:1"}\n',
        '[Term]\nid: Z:@A\nis_a: Z:@B {gci_relation="@P", gci_filler="Z:1"}\n',
        '[Term]\nid: Z:@A\ndef: "@T" [X:@B]\nsynonym: "@T" EXACT []\n',
        '[Term]\nid: Z:@A\ndef: "@T" []\nname: @T {dc:by="me"}\n',
        "[Term]\nid: Z:@A\ncomment: [Term]\n! [Term]\nodd: @T\ncreation_date: never\n",
        "[Instance]\nid: Z:@A\ninstance_of: Z:@B\nrelationship: skos:narrower Z:@B\n",
        "[Term]\nid: Z:@A\nTerm]\nid: Z:@B\nid: Z:@A\nnonsense\n",
    ],
    [
        "[Typedef]\nid: @P\nxref: Z:@A\n",
        "[Typedef]\nid: @P\nis_metadata_tag: true\n",
        "[Typedef]\nid: @P\nname: @T\n",
        "[Term]\nid: Z:@A\nis_a: http://a%\n",
        "[Term]\n",
        "[Odd]\nid: @T\n",
        "name: stray\n",
        "<<<<<<< ours\n",
    ],
)

_TURTLE_PREFIXES = """@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix Z: <http://e.org/Z_> .
@base <http://e.org/zoo> .
"""
TURTLE = Shape(
    [_TURTLE_PREFIXES + "@prefix : <http://e.org/> .\n", _TURTLE_PREFIXES + "PREFIX : <http://f.org/>\n"],
    [
        ':Z_@A a owl:Class ;\n    rdfs:label "@T" ;\n    rdfs:subClassOf :Z_@B .\n',
        'Z:@A rdfs:subClassOf Z:@B . <Z_@B> rdfs:label "@T" .\n',
        ":Z\\_@A a owl:Class, owl:NamedIndividual .\n",
        ":@P a owl:ObjectProperty .\n",
        ":@P a owl:DatatypeProperty .\n",
        ":Z_@A owl:disjointWith :Z_@B .\n",
        "[] a owl:AllDisjointClasses ; owl:members ( Z:@A Z:@B ) .\n",
        "[] a owl:Axiom ;\n owl:annotatedSource :Z_@A ;\n owl:annotatedProperty rdfs:subClassOf ;\n"
        ' owl:annotatedTarget :Z_@B ;\n rdfs:comment "@T" .\n',
        "[] a owl:Axiom ; owl:annotatedSource :Z_@A ; owl:annotatedProperty rdfs:subClassOf ;\n"
        ' owl:annotatedTarget [ owl:onProperty :@P ; owl:someValuesFrom :Z_1 ] ; rdfs:comment "@T" .\n',
        ":Z_@A rdfs:subClassOf [\n owl:onProperty :@P ;\n owl:someValuesFrom :Z_1 ] .\n",
        "[ owl:intersectionOf ( Z:@B Z:1 ) ;\n owl:equivalentClass :Z_@A ;\n] .\n",
        "[ owl:onProperty :@P ; owl:hasValue 1 ;\n rdfs:subClassOf :Z_@A ;\n] .\n",
        ":Z_@A rdfs:subClassOf _:@N .\n",
        "_:@N owl:onProperty :@P ; owl:allValuesFrom :Z_@A .\n",
        "_:@N :@P _:@N.\n",
        ':Z_@A :@P [ rdfs:label "@T" ] .\n',
        "[ :@P Z:@A ] .\n",
        ':Z_@A :@P "@T" ; <http://e.org/@P> "@T" . :@P rdfs:label "@T" .\n',
        '[] a owl:Axiom ; owl:annotatedSource :@P ; owl:annotatedProperty :@P ; owl:annotatedTarget "@T" .\n',
        ':Z_@A rdfs:comment """@T .\n:Z_@B a owl:Class .\n:Z_1 rdfs:label "@T" .\n""" .\n',
        ":Z_@A rdfs:comment '''@T .\n:Z_@B a owl:Class .\n''' .\n",
        ':Z_@A a owl:Class ; # it ends """ here.\n:@P :Z_@B .\n',
        ":Z_@A\n skos:narrower :Z_@B ;\n owl:deprecated true .\n",
        '<> a owl:Ontology ; owl:versionInfo "@T" .\n',
        '<http://e.org/zoo> owl:versionInfo "@T" .\n',
    ],
    [
        "@prefix : <http://g.org/> .\n",
        "base <http://g.org/>\n",
        '<http://e.org/\\u005A_@A> rdfs:label "@T" .\n',
        ':Z_@A rdfs:comment """open .\n',
        '""" .\n',
        ":g {\n:Z_@A a owl:Class .\n:Z_@B a owl:Class .\n}\n",
        "<http://e.org/a%> a owl:Class .\n",
        ":Z_@A a\n",
    ],
)

_TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
_OWL = "http://www.w3.org/2002/07/owl#"
N_TRIPLES = Shape(
    [""],
    [
        f"<http://e.org/Z_@A> {_TYPE} <{_OWL}Class> .\n",
        '<http://e.org/Z_@A> <http://www.w3.org/2000/01/rdf-schema#label> "@T ." .\n',
        f"<http://e.org/Z_@A> <{_OWL}disjointWith> <http://e.org/Z_@B> . # so.\n",
        "<http://e.org/Z_@A> <http://e.org/@P> _:@N .\n",
        "_:@N <http://e.org/@P> _:@N .\n",
        "_:@N <http://e.org/@P> <http://e.org/Z_@A> .\n",
        f"_:r@A {_TYPE} <{_OWL}Axiom> .\n_:r@A <{_OWL}annotatedSource> <http://e.org/Z_@A> .\n"
        f"_:r@A <{_OWL}annotatedProperty> {_TYPE} .\n_:r@A <{_OWL}annotatedTarget> <{_OWL}Class> .\n",
        '_:r@A <http://e.org/@P> "@T" .\n',
    ],
    ["<http://e.org/Z_@A> a <http://e.org/Z_@B> .\n", "_:@N <http://e.org/p> _:@N <http://e.org/g> .\n", "# so.\n"],
)

_RDF_ROOT = f"""<?xml version="1.0"?>
<!DOCTYPE rdf:RDF [ <!ENTITY z "http://%s.org/Z_"> ]>
<rdf:RDF xmlns="http://e.org/" xml:base="http://e.org/zoo" xmlns:owl="{_OWL}"
  xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#"%s>
"""
RDF_XML = Shape(
    [_RDF_ROOT % ("e", ""), _RDF_ROOT % ("f", ""), _RDF_ROOT % ("e", ' xml:lang="en"')],
    [
        '<owl:Class rdf:about="Z_@A">\n<rdfs:label>@T</rdfs:label>\n<rdfs:subClassOf rdf:resource="&z;@B"/>\n'
        "</owl:Class>\n",
        '<rdf:Description rdf:about="&z;@A" rdfs:label="@T"/>\n',
        "<owl:NamedIndividual rdf:about='Z_@A'/>\n",
        '<owl:ObjectProperty rdf:about="@P"/>\n',
        '<owl:Class rdf:about="Z_@A">\n<owl:disjointWith>\n<owl:Class rdf:about="Z_@B"/>\n</owl:disjointWith>\n'
        "</owl:Class>\n",
        '<owl:Axiom>\n<owl:annotatedSource rdf:resource="Z_@A"/>\n<owl:annotatedProperty rdf:resource='
        '"http://www.w3.org/2000/01/rdf-schema#subClassOf"/>\n<owl:annotatedTarget rdf:resource="Z_@B"/>\n'
        "<rdfs:comment>@T</rdfs:comment>\n</owl:Axiom>\n",
        '<owl:Class rdf:about="Z_@A">\n<rdfs:subClassOf rdf:nodeID="@N"/>\n</owl:Class>\n',
        '<owl:Restriction rdf:nodeID="@N">\n<owl:onProperty rdf:resource="@P"/>\n</owl:Restriction>\n',
        '<rdf:Description rdf:nodeID="@N">\n<@P rdf:nodeID="@N"/>\n</rdf:Description>\n',
        '<owl:Class>\n<owl:intersectionOf rdf:parseType="Collection">\n<owl:Class rdf:about="Z_@B"/>\n'
        '<owl:Class rdf:about="Z_1"/>\n</owl:intersectionOf>\n<owl:equivalentClass rdf:resource="Z_@A"/>\n'
        "</owl:Class>\n",
        '<owl:Axiom>\n<owl:annotatedSource rdf:resource="http://e.org/@P"/>\n<owl:annotatedProperty rdf:resource='
        '"http://e.org/@P"/>\n<owl:annotatedTarget>@T</owl:annotatedTarget>\n</owl:Axiom>\n',
        "<!-- @T -->\n",
        "<Z_@A>\n<@P>@T /></@P>\n</Z_@A>\n",
        '<!-- @T\n<owl:Class rdf:about="Z_@A"/>\n<owl:Class rdf:about="Z_@B"/>\n-->\n',
        '<owl:Class rdf:about="Z_@A">\n<rdfs:comment><![CDATA[\n<owl:Class rdf:about="Z_@B"/>\n]]></rdfs:comment>\n'
        "</owl:Class>\n",
        '<owl:Ontology rdf:about="">\n<owl:versionInfo>@T</owl:versionInfo>\n</owl:Ontology>\n',
    ],
    [
        "<!--\n",
        '<owl:Class rdf:nodeID="_:@N"/>\n',
        "-->\n",
        '<owl:Class rdf:ID="Z_@A"/>\n',
        '<owl:Class rdf:about="&#90;_@A"/>\n',
        '<owl:Class xml:base="http://e.org/Z_@A" rdf:about=""/>\n',
        '<owl:Class rdf:about="Z_@A"><@P rdf:parseType="Literal"><b>@T</b></@P></owl:Class>\n',
        '<owl:Class rdf:about="http://a%"/>\n',
        '<owl:Class rdf:about="Z_@A">\n',
        "</owl:Class>\n",
    ],
    "</rdf:RDF>\n<!-- end -->\n",
)

_OWL_ROOT = f"""<?xml version="1.0"?>
<Ontology xmlns="{_OWL}" xml:base="http://e.org/" ontologyIRI="http://e.org/zoo">
  <Prefix name="Z" IRI="http://%s.org/Z_"/>
"""
OWL_XML = Shape(
    [_OWL_ROOT % "e", _OWL_ROOT % "f"],
    [
        '<Declaration>\n<Class IRI="Z_@A"/>\n</Declaration>\n',
        '<Declaration><NamedIndividual abbreviatedIRI="Z:@A"/></Declaration>\n',
        '<Declaration><DataProperty IRI="@P"/></Declaration>\n',
        '<SubClassOf>\n<Class IRI="Z_@A"/>\n<Class abbreviatedIRI="Z:@B"/>\n</SubClassOf>\n',
        '<SubClassOf>\n<Annotation>\n<AnnotationProperty abbreviatedIRI="rdfs:comment"/>\n<Literal>@T</Literal>\n'
        '</Annotation>\n<Class abbreviatedIRI="Z:@A"/>\n<Class IRI="Z_@B"/>\n</SubClassOf>\n',
        '<Declaration>\n<AnnotationProperty IRI="@P"/>\n</Declaration>\n',
        '<AnnotationPropertyDomain>\n<AnnotationProperty IRI="@P"/>\n<IRI>Z_@A</IRI>\n</AnnotationPropertyDomain>\n',
        '<DisjointClasses><Class IRI="Z_@A"/><Class IRI="Z_@B"/></DisjointClasses>\n',
        '<DataPropertyDomain><DataProperty IRI="@P"/><Class IRI="Z_@A"/></DataPropertyDomain>\n',
        '<ClassAssertion><Class IRI="Z_@A"/><AnonymousIndividual nodeID="@N"/></ClassAssertion>\n',
        '<ObjectPropertyAssertion><ObjectProperty IRI="@P"/><NamedIndividual IRI="Z_@A"/>\n'
        '<AnonymousIndividual nodeID="_:@N"/></ObjectPropertyAssertion>\n',
        '<AnnotationAssertion>\n<AnnotationProperty abbreviatedIRI="rdfs:label"/>\n<IRI>Z_@A</IRI>\n'
        '<Literal xml:lang="en_US">@T</Literal>\n</AnnotationAssertion>\n',
        '<!--\n<Declaration><Class IRI="Z_@A"/></Declaration>\n<Declaration><Class IRI="Z_@B"/></Declaration>\n-->\n',
    ],
    [
        '<Prefix name="Z" IRI="http://g.org/"/>\n',
        '<Annotation><AnnotationProperty IRI="p"/><Literal>@T</Literal></Annotation>\n',
        "<Import>http://e.org/other</Import>\n",
        '<Declaration><Class IRI="http://a%"/></Declaration>\n',
        '<SubClassOf><Class IRI="Z_@A"/></SubClassOf>\n',
        "stray\n",
        "<SubClassOf>\n",
        "</SubClassOf>\n",
    ],
    "</Ontology>\n",
)

_FUNCTIONAL_HEADER = "Prefix(:=<http://%s.org/>)\nPrefix(Z:=<http://e.org/Z_>)\nOntology(<http://e.org/zoo>\n"
FUNCTIONAL = Shape(
    [
        _FUNCTIONAL_HEADER % "e",
        _FUNCTIONAL_HEADER % "f",
        _FUNCTIONAL_HEADER % "e" + 'Annotation(:p "one")\n',
        _FUNCTIONAL_HEADER.replace("zoo>", "farm> <http://e.org/1>") % "e",
        _FUNCTIONAL_HEADER.replace("<http://e.org/zoo>", "") % "e",
    ],
    [
        "Declaration(Class(:Z_@A))\n",
        "Declaration(NamedIndividual(Z:@A))\n",
        "Declaration(DataProperty(:@P))\n",
        'Declaration(Annotation(rdfs:comment "@T") DataProperty(:@P))\n',
        "Declaration(AnnotationProperty(:@P))\n",
        "SubAnnotationPropertyOf(:@P :@P)\n",
        'SubClassOf(Annotation(:@P "@T") :Z_@A :Z_@B)\n',
        '# Class: :Z_@A (a " quote)\nSubClassOf(:Z_@A Z:@B)\n',
        'SubClassOf(Annotation(rdfs:comment "@T") <http://e.org/Z_@A> :Z\\_@B)\n',
        "SubClassOf(:Z_@A ObjectSomeValuesFrom(:@P :Z_@B))\n",
        "SubClassOf(\nObjectSomeValuesFrom(:@P :Z_@B)\n:Z_@A)\n",
        "DisjointClasses(:Z_@A :Z_@B)\n",
        "EquivalentClasses(ObjectIntersectionOf(:Z_1 :Z_@B) :Z_@A :Z_2)\n",
        'DataPropertyAssertion(:@P :Z_@A "@T")\n',
        "ObjectPropertyAssertion(:@P :Z_@A _:@N)\n",
        "ObjectPropertyAssertion(ObjectInverseOf(:@P) :Z_@A :Z_@B)\n",
        "ClassAssertion(:Z_@A _:@N)\n",
        'Declaration(Class(:Z_@A)) Annotation(:p "@T")\n',
        'AnnotationAssertion(rdfs:label :Z_@A "@T")\n',
        'AnnotationAssertion(:@P :@P "@T") AnnotationAssertion(Annotation(:@P "@T") rdfs:label :@P "@T")\n',
        'AnnotationAssertion(Annotation(:@P :Z_@B) rdfs:label :Z_@A "@T")\n',
        'AnnotationAssertion(rdfs:comment :Z_@A "@T \\"\nDeclaration(Class(:Z_@B))\nSubClassOf(:Z_1 :Z_2)\n"@en_US)\n',
        "DLSafeRule(Body(ClassAtom(:Z_@A Variable(:x)) ClassAtom(:Z_@B Variable(:x))) Head())\n",
    ],
    [
        "Prefix(:=<http://g.org/>)\n",
        'Annotation(:p "@T")\n',
        'AnnotationAssertion(:p :zoo "@T")\n',
        "Declaration(Class(<http://a%>))\n",
        "SubClassOf(:Z_@A\n",
        ")\n",
        'AnnotationAssertion(:p :Z_@A "open)\n',
    ],
    ")\n",
)

_MANCHESTER_HEADER = "Prefix: : <http://%s.org/>\nPrefix: Z: <http://e.org/Z_>\nOntology: <http://e.org/zoo>\n"
MANCHESTER = Shape(
    [
        _MANCHESTER_HEADER % "e",
        _MANCHESTER_HEADER % "f",
        _MANCHESTER_HEADER % "e" + 'Annotations: p "one"@en_US\n',
        _MANCHESTER_HEADER.replace("zoo>", "Z_1>") % "e",
        _MANCHESTER_HEADER.replace("Ontology:", "Prefix: Z:") % "e",
    ],
    [
        'Class: Z_@A\n  Annotations: rdfs:label "@T"\n  SubClassOf: Z:@B\n',
        'Class: Z:@A # a " quote\n  SubClassOf: Annotations: rdfs:comment "@T" <http://e.org/Z_@B>\n',
        "Class: Z_@A\n  SuperClassOf: Z_@B,\n  DisjointWith: Z_@B\n",
        "Class: Z_@A\n  SubClassOf: @P some Z_@B\n",
        'Class: zoo\n  Annotations: p "@T"@en_US\n',
        "Class: Z_@A\n  EquivalentTo: Z_@B and (r some xsd:int[< 5, > 1])\n",
        "Class: @P some Z_@B\n  SubClassOf: Z_@A\n",
        "DisjointClasses: Z_@A, Z_@B, Z_1\n",
        'Individual: Z_@A\n  Facts: @P _:@N, @P "@T"\n',
        "Individual: _:@N\n  Types: Z_@A\n",
        'Class: Z_@A\n  Annotations: rdfs:comment "@T\nClass: Z_@B\nDataProperty: p\n"\n',
        'ObjectProperty: o1\n  Annotations: rdfs:label "@T"\n',
        "AnnotationProperty: @P\n",
        "AnnotationProperty: o2\n  SubPropertyOf: @P\n",
        'Class: Z_@A\n  Annotations:\n    @P "@T"\n',
        "DataProperty: @P\n",
        "Datatype: Z_@A\n",
    ],
    [
        "DataProperty: @P\n",
        "dataproperty: @P\n",
        "ObjectProperty: @P\n",
        "Datatype: Z_@A\n",
        "Class: Z: @A\n",
        "Class: Z_@A\n  SubClassOf: p SOME Z_@B\n",
        "Class: Z_@A\n  SubClassOf: Value\n",
        "Class: <http://a%>\n",
        "Class: Z_@A\n  SubClassOf:\n",
        "  SubClassOf: Z_@B\n",
        'Class: Z_@A\n  Annotations: rdfs:label "open\n',
    ],
)

SHAPES = {
    Syntax.OBO: OBO,
    Syntax.TURTLE: TURTLE,
    Syntax.N_TRIPLES: N_TRIPLES,
    Syntax.RDF_XML: RDF_XML,
    Syntax.OWL_XML: OWL_XML,
    Syntax.FUNCTIONAL: FUNCTIONAL,
    Syntax.MANCHESTER: MANCHESTER,
}
_NUMBERS = ["1", "2", "3", "4", "12"]
_FILLINGS = {"@A": _NUMBERS, "@B": _NUMBERS, "@P": ["p", "q"], "@N": ["b1", "b2", "b12"], "@T": ["one", "two"]}


def _filled(template, chance):
    return re.sub("@[ABPNT]", lambda match: chance.choice(_FILLINGS[match[0]]), template)


def revisions(syntax, seed, count=8, *, is_rough=True):
    """Yields documents, each an edit or two away from the last. If `is_rough`, some are broken or very odd."""
    chance = random.Random(seed)
    shape = SHAPES[syntax]
    templates = chance.sample(shape.blocks, chance.randint(3, len(shape.blocks)))
    header = shape.headers[0] if chance.random() < 0.7 else chance.choice(shape.headers)
    blocks = [_filled(chance.choice(templates), chance) for _ in range(chance.randint(8, 24))]
    for _ in range(count):
        yield "".join([header, *blocks, shape.trailer]).encode()
        for _ in range(chance.randint(1, 3)):
            place = chance.randrange(len(blocks) + 1)
            luck = chance.random()
            if luck < 0.06:
                header = chance.choice(shape.headers)
            elif luck < 0.13 and is_rough:
                blocks.insert(place, _filled(chance.choice(shape.rare), chance))
            elif luck < 0.22:
                blocks.insert(place, blocks.pop(chance.randrange(len(blocks))))
            elif luck < 0.5 and len(blocks) > 3:
                del blocks[place : place + 1]
            else:
                blocks[place : place + chance.randint(0, 1)] = [_filled(chance.choice(templates), chance)]


@cache
def zoo(syntax, *, is_edited=False):
    """Returns 500 classes as Ontotrail writes them. The edits relabel, move, delete and add one each."""
    labels = {number: f"animal {number}" for number in range(1, 500)} | {250: "goat"}
    parents = {number: max(number // 2, 1) for number in labels}
    if is_edited:
        labels |= {250: "sheep", 777: "lamb"}
        parents |= {250: 100, 777: 250}
        del labels[200]
    lines = [_TURTLE_PREFIXES, "@prefix : <http://purl.obolibrary.org/obo/> . :zoo.owl a owl:Ontology ."]
    for number, label in labels.items():
        lines.append(f":Z_{number} a owl:Class ; rdfs:label '{label}' ; rdfs:subClassOf :Z_{parents[number]} .")
    return write(read("\n".join(lines).encode(), "zoo").ontology(), syntax).data
