"""A constraint on existing terms is breaking, whichever entity it comes in with."""

import pytest

from ontotrail.core import compare
from ontotrail.core.syntax.read import read_file
from support import review, some, write

TERMS = ":A a owl:Class . :B a owl:Class . :C a owl:Class . :p a owl:ObjectProperty . :r a rdf:Property . "
N = ":N a owl:Class . "
n = ":n a owl:ObjectProperty . "
NONE = "[ a owl:Restriction ; owl:onProperty :p ; owl:maxCardinality 0 ]"
FOREIGN = "<http://xmlns.com/foaf/0.1/Person>"


def breaking(old, new):
    changes = review(TERMS + old, TERMS + new).all_changes()
    return [change.summary for change in changes if change.impact.grade == "breaking"]


def all_disjoint(members):
    return f"[] a owl:AllDisjointClasses ; owl:members ( {members} ) ."


def both(one, other):
    return f"[ a owl:Class ; owl:intersectionOf ( {one} {other} ) ]"


@pytest.mark.parametrize(
    ("new", "constrained"),
    [
        (N + all_disjoint(":A :B :N"), "A and B"),
        (N + ":N owl:disjointUnionOf ( :A :B ) .", "A and B"),
        (N + ":N owl:disjointWith :B . :A rdfs:subClassOf :N .", "A and B"),
        (N + f":N rdfs:subClassOf {NONE} . :A rdfs:subClassOf :N .", "A"),
        (N + f":N rdfs:subClassOf {NONE} ; owl:equivalentClass :A .", "A"),
        (N + f":N owl:equivalentClass {NONE} . :A rdfs:subClassOf :N .", "A"),
        (N + f":N rdfs:subClassOf {NONE} ; owl:equivalentClass [ owl:unionOf ( :A :B ) ] .", "A and B"),
        (N + f":N rdfs:subClassOf {NONE} . :M a owl:Class ; rdfs:subClassOf :N . :A rdfs:subClassOf :M .", "A"),
        (N + f":N rdfs:subClassOf {NONE} ; owl:equivalentClass {both(':A', ':B')} .", "what existing terms describe"),
        (N + ":N owl:hasKey ( :p ) . :A rdfs:subClassOf :N .", "A"),
        (N + ":N rdfs:subClassOf owl:Nothing . :A rdfs:subClassOf :N .", "A"),
        (n + ":n rdfs:domain :B . :p rdfs:subPropertyOf :n .", "p"),
        (n + ":n a owl:FunctionalProperty ; owl:inverseOf :p .", "p"),
        (n + ":n a owl:AsymmetricProperty ; owl:equivalentProperty :p .", "p"),
        (f":A owl:disjointWith {FOREIGN} .", "A and Person"),
        (f":A owl:disjointWith {FOREIGN} . {FOREIGN} a owl:Class .", "A and Person"),
        ("<http://purl.org/dc/terms/creator> rdfs:range :A .", "creator"),
        (":A owl:deprecated true ; rdfs:subClassOf owl:Nothing .", "A"),
    ],
)
def test_it_names_the_existing_terms(new, constrained):
    (summary,) = breaking("", new)
    assert summary.endswith(f"; constrains {constrained}")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ":A owl:disjointWith owl:Thing ."),
        ("", ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ; owl:allValuesFrom rdfs:Literal ] ."),
        (":p rdfs:range :N .", N + ":p rdfs:range :N . :N owl:disjointWith :A ."),
        (":p rdfs:domain :A .", n + ":p rdfs:domain :A . :n owl:inverseOf :p ; rdfs:domain :A ."),
        (
            ":p a owl:FunctionalProperty .",
            n + ":p a owl:FunctionalProperty . :n a owl:FunctionalProperty ; owl:inverseOf :p .",
        ),
        (":A owl:disjointWith :B .", N + all_disjoint(":A :B :C :N")),
    ],
)
def test_what_only_resembles_a_harmless_change_is_breaking(old, new):
    assert breaking(old, new)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", N + f":N rdfs:subClassOf :A, {NONE} ; owl:disjointWith :B ."),
        ("", N + f":N owl:equivalentClass {both(':A', NONE)} ."),
        ("", N + ":N owl:equivalentClass [ owl:unionOf ( :A :B ) ] ."),
        ("", N + f":N rdfs:subClassOf {some(':p', ':B')} . :A rdfs:subClassOf :N ."),
        ("", N + n + f":N owl:equivalentClass {both(':A', some(':n', ':B'))} ; owl:disjointWith :C ."),
        ("", n + ":n a owl:FunctionalProperty ; rdfs:subPropertyOf :p ; rdfs:range :A ."),
        ("", n + ":n rdfs:domain owl:Thing . :p rdfs:subPropertyOf :n ."),
        ("", '<urn:other:n> a owl:ObjectProperty ; rdfs:label "n" ; rdfs:range :A .'),
        (all_disjoint(":A :B :C"), N + all_disjoint(":A :B :C :N")),
        (":A owl:disjointWith :B .", N + ":N owl:disjointWith :B . :A rdfs:subClassOf :N ."),
        (":A owl:disjointWith :B .", N + ":N owl:disjointUnionOf ( :A :B ) ."),
        (f":A rdfs:subClassOf {NONE} .", N + f":N rdfs:subClassOf {NONE} . :A rdfs:subClassOf :N ."),
        (":p rdfs:domain :A .", n + ":p rdfs:domain :A . :n owl:inverseOf :p ; rdfs:range :A ."),
        (":p rdfs:domain :A .", N + n + ":A rdfs:subClassOf :N . :p rdfs:subPropertyOf :n . :n rdfs:domain :N ."),
    ],
)
def test_what_demands_nothing_new_of_old_data_is_not_breaking(old, new):
    assert breaking(old, new) == []


@pytest.mark.parametrize("name", ["shapes.nt", "shapes.ttl"])
def test_shapes_are_found_without_a_prefix(tmp_path, cli, name):
    shape = ":S sh:targetClass :B ; sh:property [ sh:path :p ; sh:minCount 1 ] ."
    for word in ("targetClass", "property", "path", "minCount"):
        shape = shape.replace(f"sh:{word}", f"<http://www.w3.org/ns/shacl#{word}>")
    shapes = write(tmp_path / "shapes.ttl", shape)
    if name != shapes.name:
        cli("convert", shapes, "-o", tmp_path / name)
    assert "http://www.w3.org/ns/shacl#" not in read_file(tmp_path / name).prefixes.values()
    for side, more in (("old", ""), ("new", ":A rdfs:subClassOf :B .")):
        (tmp_path / side).mkdir()
        write(tmp_path / side / "core.ttl", TERMS + more)
        (tmp_path / side / name).write_bytes((tmp_path / name).read_bytes())
    assert "may now fail" in compare(tmp_path / "old", tmp_path / "new").report("text")


@pytest.mark.parametrize("spelling", ["<http://www.w3.org/ns/shacl#{}>", "cut:cl\\#{}"])
def test_shapes_without_a_prefix_are_found_in_a_large_file(tmp_path, cli, spelling):
    shape = "@prefix cut: <http://www.w3.org/ns/sha> .\n:S {} :B ; {} [ {} :p ; {} 1 ] .\n"
    shape = shape.format(*map(spelling.format, ("targetClass", "property", "path", "minCount")))
    padding = "".join(f':P{number} rdfs:comment "{"words " * 15}" .\n' for number in range(11_000))
    old = write(tmp_path / "old.ttl", f"{shape}{TERMS}\n{padding}")
    new = write(tmp_path / "new.ttl", f"{shape}{TERMS}\n{padding}:A rdfs:subClassOf :B .")
    cli("diff", old, new, "--fail-on", "breaking", status=1)
