"""Faults that come without an edit to the faulty statement, or that an older fault could mask."""

import pytest

from ontotrail import core
from ontotrail.core.blocks import limits
from ontotrail.core.blocks.ontology import BlockOntology, OldSide
from ontotrail.core.verbs.compare import compare, read_file_pair
from support import review, some, write

HEADER = "<http://example.org/zoo> a owl:Ontology . "
PIG = ':Pig a owl:Class ; rdfs:label "pig" ; skos:definition "It oinks all day." . '
PIGLET = ':Piglet a owl:Class ; rdfs:label "piglet" ; rdfs:subClassOf :Pig . '
DODO = ":Dodo a owl:Class ; owl:deprecated true . :ate a owl:ObjectProperty . "
NOTE = ":note a owl:AnnotationProperty . "
RETIRED = ":note owl:deprecated true . "
NOTED = """[] a owl:Axiom ; owl:annotatedSource :Piglet ; owl:annotatedProperty rdfs:subClassOf ;
    owl:annotatedTarget :Pig ; :note "x" . """
PETS = ':Cow a owl:Class . :a a owl:NamedIndividual, {} ; rdfs:label "Bo" . :b a owl:NamedIndividual, {} ; rdfs:label "Bo" .'
CONCEPTS = ':a a skos:Concept ; skos:prefLabel "Bo" ; skos:inScheme {} . :b a skos:Concept ; skos:prefLabel "Bo" ; skos:inScheme {} .'
EATS = f":Pig rdfs:subClassOf {some(':ate', ':Dodo')} . "


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (PETS.format(":Pig", ":Cow"), PETS.format(":Pig", ":Pig"), "duplicate_label"),
        (PETS.format(":Cow", ":Cow"), PETS.format(":Pig", ":Pig"), ""),
        (CONCEPTS.format(":s", ":t"), CONCEPTS.format(":s", ":s"), "duplicate_label"),
        (CONCEPTS.format(":s", ":s"), CONCEPTS.format(":s", ":s, :t"), ""),
        (':Pig rdfs:label "hog" .', ':Pig rdfs:label "hog", "a"@de, "b"@de .', "multiple_labels"),
        (':Pig rdfs:label "hog" .', ':Pig rdfs:label "hog", "swine" .', "multiple_labels"),
        (':Pig rdfs:label "a"@de, "b"@de .', ':Pig rdfs:label "a"@nl, "b"@nl .', ""),
        (':Pig rdfs:label "hog" .', ':Pig rdfs:label "swine" .', ""),
        (
            f"{DODO} :Pig rdfs:subClassOf :Dodo .",
            f"{DODO} :Pig rdfs:subClassOf :Dodo . {EATS}",
            "deprecated_class_reference",
        ),
        (f"{DODO} :Pig rdfs:subClassOf :Dodo .", DODO + EATS, ""),
        (NOTE + RETIRED, NOTE + RETIRED + NOTED, "deprecated_property_reference"),
        (NOTE + NOTED, NOTE + RETIRED + NOTED, "deprecated_property_reference"),
        (NOTE + RETIRED + NOTED, NOTE + RETIRED + NOTED.replace('"x"', '"y"'), ""),
        ("", NOTED, "undeclared_reference"),
        (':Pig :note "y" .', f':Pig :note "y" . {NOTED}', ""),
    ],
)
def test_a_fault_is_new_if_the_old_side_had_fewer(old, new, expected):
    zoo = HEADER + PIG + PIGLET
    assert [fault.check for fault in review(zoo + old, zoo + new).faults.found] == expected.split()


@pytest.mark.parametrize(
    ("left", "message"),
    [
        (PIG.replace(":Pig", ":Hog"), "renamed, but its old IRI :Pig is still used by piglet"),
        (':Pig rdfs:label "Schwein"@de .', "no longer declared but still used by piglet"),
    ],
)
def test_a_term_that_is_still_used_must_stay_declared(left, message):
    faults = review(HEADER + PIG + PIGLET, HEADER + PIGLET + left).faults.found
    assert [(fault.check, fault.message) for fault in faults] == [("undeclared_reference", message)]


def test_a_deleted_modules_namespace_was_at_hand(tmp_path):
    for side in ("old", "new"):
        (tmp_path / side).mkdir()
        write(tmp_path / side / "zoo.ttl", f"{HEADER}{PIG} :Pig rdfs:subClassOf <http://example.org/farm#Stock> .")
    farm = "<http://example.org/farm> a owl:Ontology . <http://example.org/farm#Stock> a owl:Class ."
    write(tmp_path / "old" / "farm.ttl", farm)
    faults = core.compare(tmp_path / "old", tmp_path / "new").faults()
    assert [fault["check"] for fault in faults] == ["undeclared_reference"]


@pytest.mark.parametrize("header", ["ontology: zoo\n", ""])
@pytest.mark.parametrize(("relation", "count"), [("part_off", 1), ("part_of", 0), ("near", 0), ("RO:0000001", 0)])
def test_an_obo_relation_needs_a_stanza(tmp_path, header, relation, count):
    text = f"format-version: 1.2\n{header}\n[Typedef]\nid: part_of\nname: part of\n\n"
    text += "[Term]\nid: ZOO:1\nname: a\nrelationship: near ZOO:2\n\n[Term]\nid: ZOO:2\nname: b\n"
    (tmp_path / "old.obo").write_text(text)
    (tmp_path / "new.obo").write_text(f"{text}relationship: {relation} ZOO:1\n")
    faults = core.compare(tmp_path / "old.obo", tmp_path / "new.obo").faults()
    assert [fault["check"] for fault in faults] == ["undeclared_reference"] * count


@pytest.mark.parametrize("form", ["text", "markdown", "html", "json", "csv"])
def test_a_filter_does_not_narrow_the_gate_and_says_what_it_hides(tmp_path, cli, form):
    old, new = (
        write(tmp_path / "old.ttl", PIG),
        write(tmp_path / "new.ttl", f'{PIG} :Hog a owl:Class ; rdfs:label "pig" ; skos:definition "Wild." .'),
    )
    output = cli("diff", old, new, "--kind", "deleted", "--fail-on-fault", "error", "--format", form, status=1)
    assert "filter hides 1 new fault" in output.out + output.err


@pytest.mark.parametrize(("tag", "is_renamed"), [("@de", False), ("@en-GB", True), ("", True)])
def test_a_word_of_another_language_is_not_the_same_label(tag, is_renamed):
    old = ':A1 a owl:Class ; rdfs:label "gift"@en ; rdfs:subClassOf :Pig .'
    new = f':A2 a owl:Class ; rdfs:label "Gift"{tag} ; rdfs:subClassOf :Pig .'
    assert bool(review(PIG + old, PIG + new).renaming) is is_renamed


def test_none_of_this_has_a_large_file_read_whole(tmp_path, monkeypatch):
    herd = "".join(f':T{n} a owl:Class ; rdfs:label "term {n}" .\n' for n in range(60))
    kept = "\n".join([HEADER, herd, PIGLET, DODO, NOTE, RETIRED, ":T1 rdfs:subClassOf :Dodo .\n"])
    old = write(tmp_path / "old.ttl", f"{kept}{PIG}\n{PETS.format(':T1', ':T2')}\n")
    more = "\n".join([PIG.replace(":Pig", ":Hog"), PETS.format(":T1", ":T1"), NOTED, EATS.replace(":Pig", ":T1")])
    new = write(tmp_path / "new.ttl", kept + more)
    whole = core.compare(old, new).faults()
    assert sorted(fault["check"] for fault in whole) == [
        "deprecated_class_reference",
        "deprecated_property_reference",
        "duplicate_label",
        "undeclared_reference",
    ]
    monkeypatch.setattr("ontotrail.core.verbs.compare.SMALLEST_PAIR_BYTES", 0)
    monkeypatch.setattr(limits, "SMALLEST_BYTES", 0)
    monkeypatch.setattr(limits, "LARGEST_SHARE", 100)
    pair = read_file_pair(old, new)
    assert isinstance(pair.new.ontology, BlockOntology)
    monkeypatch.setattr(OldSide, "whole", property(lambda side: pytest.fail("it was read whole")), raising=False)
    found = compare(pair.old, pair.new, statements=pair.statements).faults.found
    assert [fault.message for fault in found] == [fault["message"] for fault in whole]
