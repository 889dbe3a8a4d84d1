import pytest
from hypothesis import given

from ontotrail.core import OntotrailError
from ontotrail.core.merge.conflicts import Choice, Take
from ontotrail.core.merge.overview import overview
from ontotrail.core.merge.three_way import Merge
from ontotrail.core.model.parts import bare
from support import annotated, ontology, some, statements, term
from support.generators import GRAPHS, OWL_ONTOLOGIES

FARM = ":Animal a owl:Class . :Plant a owl:Class . :Goat a owl:Class . :eats a owl:ObjectProperty . "
KID = ':Kid a owl:Class ; rdfs:label "kid" ; rdfs:subClassOf :Goat . '
HEADER = "<http://example.org/zoo> a owl:Ontology ; "


def merge(base, ours, theirs):
    return Merge(*(ontology(FARM + text) for text in (base, ours, theirs)))


def label(text):
    return f":Goat rdfs:label {text} ."


def noted(notes):
    return annotated(":Goat", "rdfs:subClassOf", ":Animal", notes)


def new(name, parent, id_="F001"):
    return f':{id_} a owl:Class ; rdfs:label "{name}" ; rdfs:subClassOf :{parent} . '


def eating(food):
    return f":Goat rdfs:subClassOf {some(':eats', food)} ."


UNDER = ":Goat rdfs:subClassOf :Animal ."
NOTE = "skos:note a owl:AnnotationProperty . "
RENAMED = KID.replace(":Kid", ":Young")
CLEAN = {
    "labels in two languages": ("", label('"a"@en'), label('"b"@fr'), label('"a"@en, "b"@fr')),
    "the same edit": (label('"a"'), label('"b"'), label('"b"'), label('"b"')),
    "the same edit and more": (UNDER, eating(":Plant"), eating(":Plant") + KID, eating(":Plant") + KID),
    "two annotations of one axiom": (
        *(UNDER, noted('rdfs:comment "a"'), noted("rdfs:seeAlso :Plant")),
        noted('rdfs:comment "a" ; rdfs:seeAlso :Plant'),
    ),
    "one annotation dropped and one added": (
        *(noted('rdfs:comment "a"'), UNDER, noted('rdfs:comment "a" ; rdfs:label "b"')),
        noted('rdfs:label "b"'),
    ),
    "one new term, told twice": (
        *("", new("hen", "Animal"), new("hen", "Animal") + ':F001 skos:definition "x" .'),
        new("hen", "Animal") + ':F001 skos:definition "x" .',
    ),
    "an edit to what was renamed": (
        *(KID, RENAMED, KID.replace('"kid"', '"billy"') + ":Twin rdfs:subClassOf :Kid ."),
        RENAMED.replace('"kid"', '"billy"') + ":Twin rdfs:subClassOf :Young .",
    ),
    "a declaration that goes with its last use, and a new use": (
        *(NOTE + ':Goat skos:note "a" .', "", NOTE + ':Goat skos:note "a" . :Plant skos:note "b" .'),
        NOTE + ':Plant skos:note "b" .',
    ),
    "a cycle that one side had": ("", UNDER + ":Animal rdfs:subClassOf :Goat .", KID, None),
    "both deprecate": (KID, KID + ":Kid owl:deprecated true .", KID + ":Kid owl:deprecated true .", "same"),
}
CONFLICTS = [
    ("both-changed", label('"a"'), label('"b"'), label('"c"')),
    ("both-changed", label('"a"'), label('"b"'), ""),
    ("both-changed", "", label('"b"@en'), label('"c"@en')),
    ("both-changed", "", ':Goat obo:IAO_0000115 "b" .', ':Goat obo:IAO_0000115 "c" .'),
    ("both-changed", UNDER, ":Goat rdfs:subClassOf :Plant .", ":Goat rdfs:subClassOf :Other ."),
    ("both-changed", eating(":Plant"), eating(":Grass"), eating(":Hay")),
    ("both-changed", UNDER, noted('rdfs:comment "a"'), ""),
    ("both-changed", noted('rdfs:comment "a"'), noted('rdfs:comment "b"'), noted('rdfs:comment "c"')),
    ("both-changed", *(f":age a owl:FunctionalProperty . {fact}" for fact in ("", ":x :age 1 .", ":x :age 2 ."))),
    ("both-changed", KID, RENAMED, KID.replace(":Kid", ":Small")),
    ("both-changed", KID, RENAMED, ""),
    ("removed-but-used", KID, "", KID + ":Twin rdfs:subClassOf :Kid ."),
    ("removed-but-used", KID, "", KID + ':Kid skos:definition "x" .'),
    ("removed-but-used", KID, "", KID.replace('"kid"', '"billy"')),
    ("removed-but-used", KID + UNDER, UNDER, KID + noted("rdfs:seeAlso :Kid")),
    (
        "removed-but-used",
        KID + eating(":Plant"),
        KID + eating(":Plant") + ":Kid owl:deprecated true .",
        KID + eating(":Kid"),
    ),
    ("id-clash", "", new("hen", "Animal"), new("oat", "Plant")),
    ("id-clash", "", ":F001 a owl:Class .", ":F001 a owl:ObjectProperty ."),
    ("id-clash", "", *(f":F001 a owl:Class ; rdfs:subClassOf :{parent} ." for parent in ("Animal", "Plant"))),
    ("cycle", UNDER, UNDER + ":Animal rdfs:subClassOf :Plant .", UNDER + ":Plant rdfs:subClassOf :Goat ."),
]


@pytest.mark.parametrize("case", CLEAN)
@pytest.mark.parametrize("step", [1, -1])
def test_independent_edits_merge_by_themselves(case, step):
    base, *sides, expected = CLEAN[case]
    expected = {None: "".join(sides), "same": sides[0]}.get(expected, expected)
    merged = merge(base, *sides[::step])
    assert (merged.conflicts, merged.result()) == ([], statements(FARM + expected))


@pytest.mark.parametrize(("kind", "base", "ours", "theirs"), CONFLICTS)
@pytest.mark.parametrize("step", [1, -1])
def test_a_conflict_is_found_and_either_side_can_be_taken(kind, base, ours, theirs, step):
    ours, theirs = (ours, theirs)[::step]
    merged = merge(base, ours, theirs)
    assert [conflict.kind for conflict in merged.conflicts] == [kind]
    assert merged.result() == statements(FARM + ours)
    assert merged.result(otherwise=Take.THEIRS) == statements(FARM + theirs)


def test_edits_carry_over_to_a_namespace_that_moved():
    park = "@prefix : <http://example.org/park#> ."
    merged = Merge(ontology(FARM), ontology(park + FARM), ontology(FARM + UNDER))
    assert (merged.conflicts, merged.result()) == ([], statements(park + FARM + UNDER))


def test_the_date_of_saving_is_no_conflict_but_the_version_is():
    assert not merge(*(f'{HEADER} oio:date "{n}" .' for n in range(3))).conflicts
    assert merge(*(f'{HEADER} owl:versionInfo "{n}" .' for n in range(3))).conflicts


def test_renumbering_takes_references_and_obo_ids_along_and_skips_ids_in_use():
    def side(name, parent, first="F_001", second="F_002"):
        return (
            new(name, parent, first)
            + new(f"small {name}", first, second)
            + f':{first} oio:id "{first.replace("_", ":")}" .'
        )

    used = ":F_003 a owl:Class ."
    merged = merge(used, used + side("hen", "Animal"), used + side("oat", "Plant") + eating(":F_001"))
    expected = used + side("hen", "Animal") + side("oat", "Plant", "F_004", "F_005") + eating(":F_004")
    assert merged.result(otherwise=Take.RENUMBER_THEIRS) == statements(FARM + expected)


@pytest.mark.parametrize(("text", "cause"), [(term("Goat")[1:-1], "in use already"), ("no iri", "not an absolute IRI")])
def test_a_new_iri_must_be_a_free_one(text, cause):
    merged = merge("", new("hen", "Animal"), new("oat", "Plant"))
    with pytest.raises(OntotrailError, match=cause):
        merged.result({merged.conflicts[0].id: Choice(Take.RENUMBER_OURS, text)})


def test_both_or_an_edit_can_be_taken():
    merged = merge(label('"a"'), label('"b"'), label('"c"'))
    (entry,) = overview(merged, {}).conflicts
    assert merged.result({entry.id: Choice(Take.BOTH)}) == statements(FARM + label('"b", "c"'))
    assert merged.result({entry.id: Choice(Take.EDIT, ':Goat rdfs:label "d", "c" .')}) == statements(
        FARM + label('"d", "c"')
    )
    with pytest.raises(OntotrailError, match="the edit, line 2"):
        merged.result({entry.id: Choice(Take.EDIT, "\n:Goat rdfs:label .")})


def sides(kept, dropped_by_ours, dropped_by_theirs, ours, theirs):
    texts = kept + dropped_by_ours + dropped_by_theirs, kept + dropped_by_theirs + ours, kept + dropped_by_ours + theirs
    return [ontology(FARM + text) for text in texts]


@given(*[OWL_ONTOLOGIES] * 5)
def test_merging_is_symmetric(a, b, c, d, e):
    one, other = Merge(*sides(a, b, c, d, e)), Merge(*sides(a, c, b, e, d))
    assert {(each.kind, each.axioms) for each in one.conflicts} == {
        (each.kind, each.axioms) for each in other.conflicts
    }
    assert one.result(otherwise=Take.BOTH) == other.result(otherwise=Take.BOTH)
    assert one.result(otherwise=Take.OURS) == other.result(otherwise=Take.THEIRS)


@given(GRAPHS, GRAPHS, GRAPHS)
def test_the_base_is_an_identity_and_so_is_the_side_itself(common, old, added):
    base, side = common + old, common + added
    for ours, theirs in ((side, base), (base, side), (side, side)):
        merged = merge(base, ours, theirs)
        assert (merged.conflicts, merged.result()) == ([], statements(FARM + side))


@given(*[OWL_ONTOLOGIES] * 5)
def test_no_edit_is_lost_and_nothing_is_made_up(a, b, c, d, e):
    merged = Merge(*sides(a, b, c, d, e))
    base, ours, theirs = (
        set(map(bare, each.statements())) for each in (merged.base, merged.ours.ontology, merged.theirs.ontology)
    )
    disputed = {axiom for conflict in merged.conflicts for axiom in conflict.axioms}
    expected = (ours | theirs) - (base - ours) - (base - theirs)
    assert set(map(bare, merged.result())) - disputed == expected - disputed
