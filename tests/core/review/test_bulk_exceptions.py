"""A planted slip is an exception, and its words show what differs."""

import pytest

from ontotrail.core.review.bulk.exceptions import exceptions_to
from ontotrail.core.review.bulk.find import bulk_edits
from support import document, review

SIX = [f"T{number}" for number in range(6)]
FILLER = "and so on " * 10


def each(template, names=SIX):
    return " ".join(f":{name} a owl:Class . " + template.replace("$", name).replace("@@", f":{name}") for name in names)


def exceptions(old, new):
    found = review(old, new)
    [bulk] = bulk_edits(found)
    return {found.name(each.entity): each.text for each in exceptions_to(found, bulk).outliers}


def note(*values):
    return f"@@ :note {', '.join(values)} ."


def sourced(value):
    return f"""@@ rdfs:comment "$" . [] a owl:Axiom ; owl:annotatedSource @@ ; owl:annotatedProperty rdfs:comment ;
        owl:annotatedTarget "$" ; dcterms:source "{value}" ."""


def under(parents):
    return f"@@ rdfs:subClassOf {parents} ."


WORDS = note('"$ beast eats beast"'), note('"$ animal eats animal"')
VALUE = note('"draft"@en'), note('"final"@en')
TAG = note('"1$"'), note('"1$"@en')
SPACING = note('"a  $"'), note('"a $"')
SOURCE = sourced("A:1"), sourced("B:1")
MOVE = under(":R"), under(":S")


@pytest.mark.parametrize(
    ("edit", "old", "new", "said"),
    [
        (WORDS, None, note('"$ animal eats aminal"'), "has note “Odd animal eats aminal” instead"),
        (WORDS, None, note('"$ animal eats animall"'), "has note “Odd animal eats animall” instead"),
        (WORDS, None, note('"$ animal hunts animal"'), None),
        (WORDS, note('"a beast"', '"my animal"'), note('"a aminal"', '"my animal"'), "has note “a aminal” instead"),
        (
            WORDS,
            note('"a beast"', '"my old beast"'),
            note('"a aminal"', '"my old animal"'),
            "has note “a aminal” instead",
        ),
        (WORDS, note('"a beast"'), note('"a animal"@de'), "has note “a animal” with language tag @de instead"),
        (VALUE, None, note('"final"@de'), "has note “final” with language tag @de instead"),
        (VALUE, None, note('"final"'), "has note “final” with no language or datatype instead"),
        (VALUE, None, note('"final "@en'), "has note “final␣” instead"),
        (TAG, None, note('"1$"^^xsd:token'), "has note “1Odd” with datatype xsd:token instead"),
        (TAG, None, TAG[0], "still has note “1Odd” with no language or datatype"),
        (SPACING, None, SPACING[0], "still has note “a␣␣Odd”"),
        (SOURCE, None, sourced("C:9"), "got source “C:9” on its comment, unlike most of these"),
        (SOURCE, None, SOURCE[0], "still has source “A:1” on its comment"),
        (SOURCE, sourced("Z:1"), sourced("Z:1"), None),
        (MOVE, None, under(":S, :Q"), "went to Q as well as S"),
        (MOVE, under(":R, :S"), under(":S"), None),
    ],
)
def test_a_slip_is_told_with_what_differs(edit, old, new, said):
    found = exceptions(each(edit[0]) + each(old or edit[0], ["Odd"]), each(edit[1]) + each(new, ["Odd"]))
    assert found == ({"Odd": said} if said else {})


@pytest.mark.parametrize("word", ["aminal", "beast"])
def test_a_long_text_is_shown_where_it_went_wrong(word):
    old = each(WORDS[0]) + each(note(f'"{FILLER}beast {FILLER}"'), ["Odd"])
    new = each(WORDS[1]) + each(note(f'"{FILLER}{word} {FILLER}"'), ["Odd"])
    assert f"so on {word} and so" in exceptions(old, new)["Odd"]


def test_a_namesake_of_the_new_value_is_told_from_it():
    names = ':done rdfs:label "done" . :other rdfs:label "done" . '
    old = names + each(note(":open"), [*SIX, "Odd"])
    assert exceptions(old, names + each(note(":done")) + each(note(":other"), ["Odd"])) == {
        "Odd": "has note done (:other) instead"
    }


@pytest.mark.parametrize("was_there", [True, False])
def test_the_new_parent_and_what_is_above_it_are_no_exceptions_to_a_move(was_there):
    branch = each(under(":R"), ["Mid"]) + each(under(":Mid, :R"), ["S"])
    assert not exceptions(each(MOVE[0]) + (branch if was_there else ""), each(MOVE[1]) + branch)


def test_every_overview_says_that_an_edit_missed_most_terms(cli, tmp_path):
    others = each(VALUE[0], [f"K{number}" for number in range(7)])
    pair = tmp_path / "old.ttl", tmp_path / "new.ttl"
    for file, edited in zip(pair, VALUE, strict=True):
        file.write_bytes(document(each(edited) + others))
    for form, said in (("text", "7 others unchanged"), ("html", "7 others unchanged"), ("json", '"unchanged": 7')):
        assert said in cli("diff", *pair, "--overview", "--format", form, status=1).out


def test_to_remove_some_values_of_a_property_misses_nothing():
    names = [f"T{number}" for number in range(45)]
    found = review(each(note('"on $"'), names), each("", names[:20]) + each(note('"on $"'), names[20:]))
    [bulk] = bulk_edits(found)
    assert (bulk.summary, exceptions_to(found, bulk).brief) == ("20 terms: note removed, with various values", "")


def test_a_filtered_part_names_its_whole(cli, tmp_path):
    tree = each(under(":R"), SIX[:4])
    pair = tmp_path / "old.ttl", tmp_path / "new.ttl"
    for file, edited in zip(pair, VALUE, strict=True):
        file.write_bytes(document(":R a owl:Class . " + tree + each(edited) + each(VALUE[0], ["Odd"])))
    [line] = [line for line in cli("diff", *pair, "--bulk", status=1).out.splitlines() if line.startswith("6 terms")]
    part = cli("diff", *pair, "--bulk", "--subtree", "R", status=1).out
    assert f"(part of #{line.rpartition('#')[2]};" in part
    assert "exception to the whole: Odd still has" in part
