import pytest

from ontotrail.core import EditError
from ontotrail.core.edit import primitives
from ontotrail.core.edit.draft import Draft
from ontotrail.core.edit.script import read_script
from ontotrail.core.edit.steps import by_step_name, run_step
from ontotrail.core.towl import schema_primitives as schemas
from support import annotated, ontology, some, statements, term
from support.editing import ZOO, keep, newest, run

SURE = annotated(":Goat", "rdfs:subClassOf", ":Animal", 'rdfs:comment "sure"')
EATS = f":Goat rdfs:subClassOf {some(':eats', ':Plant')} ."


def count(word, number, on):
    return f'[ a owl:Restriction ; owl:onProperty {on} ; owl:{word} "{number}"^^xsd:nonNegativeInteger ]'


def changed(step, start=ZOO):
    before = ontology(start)
    draft = Draft(before.statements(), before.prefixes, ())
    for each in read_script(step, ""):
        run_step(draft, each)
    return draft.statements()


# A step without its model, what it takes out of ZOO and what it puts in.
EFFECTS = [
    ("AddClass(Cow)", "", ":Cow a owl:Class ."),
    ("AddClass(http://example.org/other#Cow)", "", "<http://example.org/other#Cow> a owl:Class ."),
    (
        "RenameClass(:Stone, Rock)",
        ':Stone a owl:Class ; rdfs:comment "hard" .',
        ':Rock a owl:Class ; rdfs:comment "hard" .',
    ),
    ("DropClass(Stone)", ':Stone a owl:Class ; rdfs:comment "hard" .', ""),
    (
        "AddDataProperty(Goat, horns, xsd:int)",
        "",
        ":horns a owl:DatatypeProperty ; rdfs:domain :Goat ; rdfs:range xsd:int .",
    ),
    ("AddDataProperty(, horns, )", "", ":horns a owl:DatatypeProperty ."),
    (
        "DropDataProperty(Animal, age)",
        ":age a owl:DatatypeProperty ; rdfs:domain :Animal ; rdfs:range xsd:string .",
        "",
    ),
    (
        "RenameDataProperty(Goat, age, years)",
        ":age a owl:DatatypeProperty ; rdfs:domain :Animal ; rdfs:range xsd:string .",
        ":years a owl:DatatypeProperty ; rdfs:domain :Animal ; rdfs:range xsd:string .",
    ),
    ("ChangeDataPropertyDomain(Animal, age, 'billy goat')", ":age rdfs:domain :Animal .", ":age rdfs:domain :Goat ."),
    ("ChangeDataPropertyDomain(Animal, age, unchanged)", "", ""),
    (
        "ChangeDataPropertyRange(Animal, age, string, integer)",
        ":age rdfs:range xsd:string .",
        ":age rdfs:range xsd:integer .",
    ),
    (
        "AddObjectProperty(sits, Goat, Stone)",
        "",
        ":sits a owl:ObjectProperty ; rdfs:domain :Goat ; rdfs:range :Stone .",
    ),
    ("DropObjectProperty(likes)", ":likes a owl:ObjectProperty ; rdfs:domain :Animal .", ""),
    (
        "RenameObjectProperty(likes, loves)",
        ":likes a owl:ObjectProperty ; rdfs:domain :Animal .",
        ":loves a owl:ObjectProperty ; rdfs:domain :Animal .",
    ),
    ("ChangeObjectPropertyDomain(eats, Animal, )", ":eats rdfs:domain :Animal .", ""),
    (
        "ChangeObjectPropertyRange(likes, , Plant or Stone)",
        "",
        ":likes rdfs:range [ a owl:Class ; owl:unionOf (:Plant :Stone) ] .",
    ),
    ('AddAnnotationProperty(Class, Plant, rdfs:label "a, (b"@en)', "", ':Plant rdfs:label "a, (b"@en .'),
    ("AddAnnotationProperty(Class, Plant, “comment(“green”)”)", "", ':Plant rdfs:comment "green" .'),
    (
        r'AddAnnotationProperty(ObjectProperty, eats, "dcterms:creator \"me\"")',
        "",
        ':eats dcterms:creator "me" . dcterms:creator a owl:AnnotationProperty .',
    ),
    (
        "AddAnnotationProperty(Class, Plant, checkedOn)",
        "",
        ":checkedOn a owl:AnnotationProperty ; rdfs:domain :Plant .",
    ),
    (
        'AddAnnotationProperty(KeyAxiom, Animal hasKey(tag), comment "k")',
        ":Animal owl:hasKey (:tag) .",
        ':Animal owl:hasKey _:k . _:k rdf:first :tag ; rdf:rest () . [] a owl:Axiom ; owl:annotatedSource :Animal ; owl:annotatedProperty owl:hasKey ; owl:annotatedTarget _:k ; rdfs:comment "k" .',
    ),
    ("DropAnnotationProperty(Class, Stone, comment)", ':Stone rdfs:comment "hard" .', ""),
    ("DropAnnotationProperty(EntityAxiom, Goat SubClassOf Animal, comment)", SURE, ":Goat rdfs:subClassOf :Animal ."),
    (
        'ChangeAnnotationProperty(Class, Stone, comment "hard", comment "soft")',
        ':Stone rdfs:comment "hard" .',
        ':Stone rdfs:comment "soft" .',
    ),
    ("AddEntityAxiom(Class, Stone, disjointWith(Plant))", "", ":Stone owl:disjointWith :Plant ."),
    ("AddEntityAxiom(Class, Stone, SubClassOf(Stone Plant))", "", ":Stone rdfs:subClassOf :Plant ."),
    ('AddEntityAxiom(Class, Stone, "Stone SubClassOf: Plant, Animal")', "", ":Stone rdfs:subClassOf :Plant, :Animal ."),
    ("AddEntityAxiom(DataProperty, age, FunctionalProperty)", "", ":age a owl:FunctionalProperty ."),
    ("AddEntityAxiom(ObjectProperty, likes, Characteristics: Symmetric)", "", ":likes a owl:SymmetricProperty ."),
    ("DropEntityAxiom(Class, Goat, subClassOf(Animal))", SURE, ""),
    ("ChangeEntityAxiom(Class, Goat, SubClassOf Animal, SubClassOf Stone)", SURE, SURE.replace(":Animal", ":Stone")),
    ('AddKeyAxiom(Goat, "hasKey(tag, eats)")', "", ":Goat owl:hasKey (:tag :eats) ."),
    ("DropKeyAxiom(Animal, tag)", ":Animal owl:hasKey (:tag) .", ""),
    ("ChangeKeyAxiom(Animal, HasKey: tag, age)", ":Animal owl:hasKey (:tag) .", ":Animal owl:hasKey (:age) ."),
    (
        "AddEntityExpression(ObjectProperty, eats, minCardinality(1))",
        "",
        f":Animal rdfs:subClassOf {count('minCardinality', 1, ':eats')} .",
    ),
    (
        "AddEntityExpression(DataProperty, age, age max 1)",
        "",
        f":Animal rdfs:subClassOf {count('maxCardinality', 1, ':age')} .",
    ),
    (
        "AddEntityExpression(Class, Animal, age some xsd:int)",
        "",
        f":Animal rdfs:subClassOf {some(':age', 'xsd:int')} .",
    ),
    (
        'AddEntityExpression(Class, Stone, "unionOf(Goat, Plant)")',
        "",
        ":Stone owl:equivalentClass [ a owl:Class ; owl:unionOf (:Goat :Plant) ] .",
    ),
    ("DropEntityExpression(Class, Goat, eats some Plant)", EATS, ""),
    ("ChangeEntityExpression(Class, Goat, eats some Plant, eats some Stone)", EATS, EATS.replace("Plant", "Stone")),
    (
        "AddEntity(Class, Kid, Goat, young goat)",
        "",
        ':Kid a owl:Class ; rdfs:subClassOf :Goat ; rdfs:label "young goat"@en .',
    ),
    ("AddEntity(Individual, g1, Goat)", "", ":g1 a owl:NamedIndividual, :Goat ."),
    ("MoveEntity(Goat, , Stone)", SURE, ":Goat rdfs:subClassOf :Stone ."),
    (
        "DeprecateEntity(Plant, Stone)",
        f"{EATS} :eats rdfs:range :Plant .",
        f"{EATS.replace('Plant', 'Stone')} :eats rdfs:range :Stone . :Plant owl:deprecated true ; dcterms:isReplacedBy :Stone . dcterms:isReplacedBy a owl:AnnotationProperty .",
    ),
    (
        "MergeEntities(Goat, Animal)",
        f':Goat a owl:Class ; rdfs:label "billy goat"@en . {SURE} {EATS}',
        f':Animal skos:altLabel "billy goat"@en . {EATS.replace("Goat", "Animal")}',
    ),
    ("DeleteEntity(Plant)", f":Plant a owl:Class . {EATS} :eats rdfs:range :Plant .", ""),
]
REFUSALS = [
    ("AddClass(Goat)", "already something called 'Goat'"),
    ("AddClass(big goat)", "cannot be the name in an IRI"),
    ("AddClass(nowhere:Goat)", "prefix of 'nowhere:Goat' is not declared"),
    ("AddClass(Cow, Bull)", r"wrong number of arguments; write AddClass\(model, className\)"),
    ("AddClas(Cow)", "did you mean AddClass"),
    ("RenameClass(Goat, Plant)", "already something called"),
    ("RenameClass(eats, Food)", "eats is not a class"),
    ("RenameClass(Goats, Kid)", "did you mean 'Goat'"),
    ("RenameClass(owl:Thing, All)", "built in"),
    ("DropClass(Plant)", "still used by 2 statements"),
    ("AddDataProperty(Goat, horns, Plant)", "Plant is not a datatype"),
    ("DropDataProperty(Plant, age)", "age is not a property of Plant"),
    ("DropDataProperty(Animal, tag)", "still used by 1 statement"),
    ("RenameDataProperty(Animal, eats, x)", "eats is not a data property"),
    ("ChangeDataPropertyDomain(Plant, age, Goat)", "Domain: Plant” is not there"),
    ("ChangeDataPropertyRange(Animal, age, integer, float)", "is not there"),
    ("AddObjectProperty(sits, Goat, Moon)", "no entity is called 'Moon'"),
    ("DropObjectProperty(eats)", "still used"),
    ("RenameObjectProperty(eats, )", "the new name is missing"),
    ("ChangeObjectPropertyDomain(eats, , Goat)", "has a domain; say which"),
    ("ChangeObjectPropertyRange(eats, Plant, age)", "age is not a class"),
    ('AddAnnotationProperty(Class, Stone, comment "hard")', "is there already"),
    ('AddAnnotationProperty(Class, Stone, eats "x")', "not an annotation property"),
    ('DropAnnotationProperty(Class, Stone, comment "soft")', "is not there"),
    ('ChangeAnnotationProperty(EntityAxiom, Goat SubClassOf Animal, label, comment "x")', "no such annotation"),
    ("AddEntityAxiom(Class, Goat, subClassOf(Animal))", "is there already"),
    ("AddEntityAxiom(Class, Goat, SymmetricProperty)", "a class has no Characteristics"),
    ("AddEntityAxiom(DataProperty, age, SymmetricProperty)", "no axiom of OWL"),
    ("AddEntityAxiom(Class, Goat, SubClassOf: Plant some Stone)", "Plant is not an object property"),
    ("AddEntityAxiom(Class, Goat, SubClassOf: :Moon)", "no entity is called"),
    ("AddEntityAxiom(Thing, Goat, subClassOf(Plant))", "no type of entity"),
    ("DropEntityAxiom(Class, Goat, subClassOf(Plant))", "is not there"),
    ("ChangeEntityAxiom(Class, Goat, SubClassOf Animal, SubClassOf eats some)", "it ends where"),
    ("AddKeyAxiom(Animal, tag)", "is there already"),
    ("DropKeyAxiom(Animal, age)", "is not there"),
    ("ChangeKeyAxiom(Animal, tag, subClassOf(Plant))", "is no key"),
    ("AddEntityExpression(AnnotationProperty, label, min 1)", "not on an annotation property"),
    ("DropEntityExpression(ObjectProperty, eats, minCardinality(1))", "is not there"),
    ("ChangeEntityExpression(Class, Goat, eats only Plant, eats some Stone)", "is not there"),
    ("MoveEntity(Animal, , Goat)", "would make a cycle"),
    ("MergeEntities(Goat, eats)", "eats is not a class"),
    ("DeprecateEntity(Goat, Goat)", "the same entity"),
]


@pytest.mark.parametrize(("step", "removed", "added"), EFFECTS, ids=[each[0] for each in EFFECTS])
def test_effect(step, removed, added):
    assert statements(removed) <= statements(ZOO)
    assert changed(step) == statements(ZOO) - statements(removed) | statements(added)


@pytest.mark.parametrize(("step", "reason"), REFUSALS, ids=[each[0] for each in REFUSALS])
def test_refusal_names_its_line_and_leaves_nothing(shared_store, step, reason):
    if not shared_store.catalogue.models():
        keep(shared_store, "zoo", ZOO)
    with pytest.raises(EditError, match=rf"s\.txt, line 2: \w+: .*{reason}"):
        run(shared_store, "AddClass(zoo, Fine)\n" + step.replace("(", "(zoo, ", 1))
    assert newest(shared_store) == statements(ZOO)


def test_all_32_primitives_are_there_and_those_on_content_are_tried_both_ways():
    assert len(primitives.PRIMITIVES) + len(schemas.PRIMITIVES) == 32
    for table in (EFFECTS, REFUSALS):
        assert by_step_name(primitives.PRIMITIVES).keys() <= {each[0].partition("(")[0] for each in table}


def test_a_name_that_two_entities_share_is_refused():
    with pytest.raises(Exception, match="names 2 entities"):
        changed("DropClass(Stone)", f"{ZOO} <http://example.org/other#Stone> a owl:Class .")


def test_deleting_lifts_the_children_and_shrinks_a_disjointness():
    start = ":A a owl:Class . :B a owl:Class ; rdfs:subClassOf :A . :C rdfs:subClassOf :B . [] a owl:AllDisjointClasses ; owl:members (:B :X :Y) ."
    assert changed("DeleteEntity(B)", start) == statements(
        ":A a owl:Class . :C rdfs:subClassOf :A . :X owl:disjointWith :Y ."
    )


def test_a_disjointness_outlives_a_member_that_its_comment_spells_out():
    comment = f'rdfs:comment "without {term("B")} too"'
    disjoint = "[] a owl:AllDisjointClasses ; {} ; owl:members ({} :X :Y :Z) ."
    start = f":B a owl:Class . {disjoint.format(comment, ':B')}"
    assert changed("DropClass(B)", start) == statements(disjoint.format(comment, ""))


def test_a_merge_keeps_an_axiom_whose_literal_spells_out_the_successor():
    has_value = f'[ a owl:Restriction ; owl:onProperty :tag ; owl:hasValue "see {term("B")} too" ]'
    rest = f":tag a owl:DatatypeProperty . :B a owl:Class . :{{}} rdfs:subClassOf {has_value} ."
    assert changed("MergeEntities(A, B)", f":A a owl:Class . {rest.format('A')}") == statements(rest.format("B"))
