"""One example of every OWL 2 axiom and expression, with how it reads."""

from support import annotated, some

DECLARATIONS = """
:A a owl:Class . :B a owl:Class . :C a owl:Class . :T a rdfs:Datatype .
:p a owl:ObjectProperty . :q a owl:ObjectProperty . :r a owl:ObjectProperty .
:d a owl:DatatypeProperty . :e a owl:DatatypeProperty . :f a owl:DatatypeProperty .
:n a owl:AnnotationProperty . :m a owl:AnnotationProperty .
:a a owl:NamedIndividual . :b a owl:NamedIndividual . :c a owl:NamedIndividual .
"""


def _restriction(on, rest):
    return f":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty {on} ; {rest} ] ."


def _range(inside):
    return f":d rdfs:range [ a rdfs:Datatype ; {inside} ] ."


def _negative(rest):
    return f"[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty {rest} ."


RULE = """[] a swrl:Imp ;
    swrl:body ( [ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 :x ] ) ;
    swrl:head ( [ a swrl:IndividualPropertyAtom ; swrl:propertyPredicate :p ;
                  swrl:argument1 :x ; swrl:argument2 :b ] ) ."""

CONSTRUCTS = {
    ":A a owl:Class .": "Declaration: Class",
    ":d a owl:DatatypeProperty .": "Declaration: DataProperty",
    ":A rdfs:subClassOf :B .": "SubClassOf: B",
    ":A owl:equivalentClass :B .": "EquivalentTo: B",
    ":A owl:disjointWith :B .": "DisjointWith: B",
    "[] a owl:AllDisjointClasses ; owl:members (:C :A :B) .": "DisjointClasses: A, B, C",
    ":A owl:disjointUnionOf (:C :B) .": "DisjointUnionOf: B, C",
    ":A owl:hasKey (:d :p) .": "HasKey: p, d",
    f"{some(':p', ':B')} rdfs:subClassOf :A .": "Axiom: p some B SubClassOf A",
    f":A owl:equivalentClass [ a owl:Class ; owl:intersectionOf (:B {some(':p', ':C')}) ] .": (
        "EquivalentTo: B and (p some C)"
    ),
    ":A rdfs:subClassOf [ a owl:Class ; owl:unionOf (:B [ a owl:Class ; owl:complementOf :C ]) ] .": (
        "SubClassOf: B or (not C)"
    ),
    ":A owl:equivalentClass [ a owl:Class ; owl:oneOf (:b :a) ] .": "EquivalentTo: {a, b}",
    _restriction(":p", "owl:allValuesFrom :B"): "SubClassOf: p only B",
    _restriction(":p", "owl:hasValue :a"): "SubClassOf: p value a",
    _restriction(":p", "owl:hasSelf true"): "SubClassOf: p Self",
    _restriction(":p", "owl:minCardinality 1"): "SubClassOf: p min 1",
    _restriction(":p", "owl:maxQualifiedCardinality 2 ; owl:onClass :B"): "SubClassOf: p max 2 B",
    _restriction("[ owl:inverseOf :p ]", "owl:cardinality 3"): "SubClassOf: inverse (p) exactly 3",
    _restriction(":d", "owl:someValuesFrom xsd:int"): "SubClassOf: d some xsd:int",
    _restriction(":d", "owl:allValuesFrom :T"): "SubClassOf: d only T",
    _restriction(":d", 'owl:hasValue "x"@en'): 'SubClassOf: d value "x"@en',
    _restriction(":d", "owl:maxCardinality 1"): "SubClassOf: d max 1",
    _restriction(":d", "owl:qualifiedCardinality 1 ; owl:onDataRange xsd:int"): "SubClassOf: d exactly 1 xsd:int",
    ":p rdfs:subPropertyOf :q .": "SubPropertyOf: q",
    ":p owl:propertyChainAxiom (:r :q) .": "SubPropertyChain: r o q",
    ":p owl:equivalentProperty :q .": "EquivalentTo: q",
    ":p owl:propertyDisjointWith :r .": "DisjointWith: r",
    "[] a owl:AllDisjointProperties ; owl:members (:p :q :r) .": "DisjointProperties: p, q, r",
    "[] a owl:AllDisjointProperties ; owl:members (:d :e :f) .": "DisjointProperties: d, e, f",
    ":q owl:inverseOf :p .": "InverseOf: q",
    ":p rdfs:domain :A .": "Domain: A",
    ":p rdfs:range :B .": "Range: B",
    "[ owl:inverseOf :p ] rdfs:subPropertyOf :q .": "Axiom: inverse (p) SubPropertyOf q",
    **{
        f":p a owl:{name}Property .": f"Characteristics: {name}"
        for name in (
            "Functional",
            "InverseFunctional",
            "Symmetric",
            "Asymmetric",
            "Transitive",
            "Reflexive",
            "Irreflexive",
        )
    },
    ":d a owl:FunctionalProperty .": "Characteristics: Functional",
    ":d rdfs:subPropertyOf :e .": "SubPropertyOf: e",
    ":d owl:equivalentProperty :e .": "EquivalentTo: e",
    ":d rdfs:domain :B .": "Domain: B",
    _range("owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:minInclusive 1 ] [ xsd:maxExclusive 9 ])"): (
        "Range: xsd:integer[< 9, >= 1]"
    ),
    _range('owl:oneOf ("a" 2)'): 'Range: {2, "a"}',
    _range("owl:unionOf (xsd:int xsd:string)"): "Range: xsd:int or xsd:string",
    _range("owl:intersectionOf (xsd:int [ a rdfs:Datatype ; owl:datatypeComplementOf xsd:byte ])"): (
        "Range: xsd:int and (not xsd:byte)"
    ),
    ":T owl:equivalentClass [ a rdfs:Datatype ; owl:oneOf (1 2) ] .": "EquivalentTo: {1, 2}",
    f":a a {some(':p', ':B')} .": "Types: p some B",
    ":a :p :b .": "Facts: p b",
    ':a :d "1.50"^^xsd:double .': 'Facts: d "1.50"^^xsd:double',
    _negative(":p ; owl:targetIndividual :b"): "Facts: not p b",
    _negative(":d ; owl:targetValue 4"): "Facts: not d 4",
    ":a owl:sameAs :b .": "SameAs: b",
    ":a owl:differentFrom :c .": "DifferentFrom: c",
    "[] a owl:AllDifferent ; owl:members (:a :b :c) .": "DifferentIndividuals: a, b, c",
    ':A :n "word"@en .': "n: word @en",
    ":A :n :B .": "n: B",
    ":n rdfs:subPropertyOf :m .": "SubPropertyOf: m",
    ":n rdfs:domain :C .": "Domain: C",
    ":n rdfs:range xsd:string .": "Range: xsd:string",
    annotated(":B", "rdfs:subClassOf", ":C", ':n "why"'): 'SubClassOf: C  [n "why"]',
    RULE: "Rule: A(?x) -> p(?x, b)",
}
