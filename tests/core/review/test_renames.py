import pytest

from ontotrail.core.errors import ReadError
from ontotrail.core.review.mapping_file import read_mapping
from support import history_files, needs_corpus, review, review_of_files, some, statements, term

OLD = f""":Animal a owl:Class . :eats a owl:ObjectProperty .
:Gaot a owl:Class ; rdfs:label "goat" ; rdfs:subClassOf :Animal .
:Wolf a owl:Class ; rdfs:subClassOf {some(":eats", ":Gaot")} ."""
NEW = OLD.replace(":Gaot", ":Goat")
MOVED = "@prefix : <http://example.org/park#> ." + OLD
PAIR = term("Gaot"), term("Goat")


def kinds(found):
    return sorted(change.kind for change in found.all_changes())


def test_references_fold_into_the_rename_which_shows_its_evidence():
    (change,) = review(OLD, NEW).all_changes()
    assert (change.kind, change.impact.grade, len(change.edits)) == ("renamed", "breaking", 4)
    assert change.rename.evidence == "the same label and parent, 1 use taken over, 3 of 3 statements in common"


def test_an_edit_made_with_a_rename_stays_its_own_change():
    assert kinds(review(OLD, NEW + ':Goat skos:definition "x" .')) == ["definition", "renamed"]


def test_siblings_that_share_only_a_parent_are_no_rename():
    sibling = ':{0} a owl:Class ; rdfs:label "{0}" ; rdfs:subClassOf :Animal .'
    assert kinds(review(OLD + sibling.format("Cow"), OLD + sibling.format("Hen"))) == ["created", "deleted"]


def test_the_user_has_the_last_word():
    assert kinds(review(OLD, NEW, {PAIR: False})) == ["created", "deleted", "restriction"]
    unlike = ':Gaot a owl:Class ; rdfs:label "a" .', ':Goat a owl:Class ; rdfs:label "b" .'
    assert kinds(review(*unlike)) == ["created", "deleted"]
    assert kinds(review(*unlike, {PAIR: True})) == ["relabelled", "renamed"]


def test_a_namespace_moves_as_one_change():
    assert kinds(review(OLD, MOVED + ":Hen a owl:Class .")) == ["created", "namespace-moved"]


def test_a_rename_is_taken_back_in_what_was_said_since_as_well():
    found = review(OLD, NEW)
    later = statements(NEW + ":Kid rdfs:subClassOf :Goat .")
    assert found.without(found.all_changes(), later) == statements(OLD + ":Kid rdfs:subClassOf :Gaot .")


@pytest.mark.parametrize("gap", [",", "\t", ";", " "])
def test_a_mapping_is_read_with_any_delimiter_and_a_heading(tmp_path, gap):
    (path := tmp_path / "map.csv").write_text(f"old{gap}new\r\n{gap.join(end[1:-1] for end in PAIR)}\r\n", "utf-8-sig")
    assert read_mapping(path) == {PAIR: True}


def test_a_heading_can_put_the_new_iri_first(tmp_path):
    (path := tmp_path / "map.csv").write_text(f"New IRI,old_iri\n{PAIR[1]},{PAIR[0]}\n")
    assert read_mapping(path) == {PAIR: True}


def test_a_row_with_one_iri_is_refused_with_its_line(tmp_path):
    (path := tmp_path / "map.csv").write_text("http://a/x,http://b/x\nhttp://a/y\n")
    with pytest.raises(ReadError, match=r"map.csv, line 2: a row needs two IRIs"):
        read_mapping(path)


@needs_corpus
@pytest.mark.parametrize(("history", "position", "deleted"), [("gist", 6, 31), ("pizza", 9, 0)])
def test_real_namespace_moves_read_as_one_move_and_their_real_edits(history, position, deleted):
    found = review_of_files(*history_files(history)[position : position + 2])
    (move,) = [change for change in found.all_changes() if change.kind == "namespace-moved"]
    assert len(move.edits) > 0.6 * len(found.raw.removed)
    assert kinds(found).count("deleted") == deleted


def test_a_renamed_property_or_datatype_folds_whatever_the_value():
    values = ['"a"', '"a b"@en', '"a"@en', '"1"^^:Code', '"1 2"^^:Code', '"1"^^xsd:int', ":Hay", "[ :note :Hay ]"]
    old = ':note rdfs:label "note" . :Code a rdfs:Datatype ; rdfs:label "code" .'
    old += "".join(f':t{n} rdfs:label "{n}" ; :note {value} ; :kept {value} .' for n, value in enumerate(values))
    new = old.replace(":note", ":remark").replace(":Code", ":Cipher")
    answers = {(term("note"), term("remark")): True, (term("Code"), term("Cipher")): True}
    changes = list(review(old, new, answers).all_changes())
    assert [change.kind for change in changes] == ["renamed"] * 2
    assert {edit.new for change in changes for edit in change.edits} == statements(new) - statements(old)
