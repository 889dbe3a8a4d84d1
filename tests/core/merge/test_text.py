"""Their comments, spelling and syntax come along, or the merge says what it left out."""

import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ontotrail.core as ontotrail
from ontotrail.core.layout.line_diff import changes
from ontotrail.core.merge.text.comment_merge import Source, merge_comments
from ontotrail.core.syntax.read import read
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.syntax.write import write
from support import document, ontology

COMMENTED = [syntax for syntax in Syntax if syntax.spec.comment]
ZOO = """\
:Ant a owl:Class ;
    rdfs:subClassOf :Insect ;
    rdfs:label "ant" .

:Bee a owl:Class ;
    rdfs:subClassOf :Insect ;
    rdfs:label "bee" .

:Insect a owl:Class ;
    rdfs:label "insect" .

:Owl a owl:Class ;
    rdfs:label "barn owl" ."""
EMMET = ZOO.replace('"ant"', '"emmet"')
TERMS = """<http://purl.obolibrary.org/obo/z.owl> a owl:Ontology .
obo:Z_1 a owl:Class ; rdfs:label "ant" ; rdfs:comment "Small." .
obo:Z_2 a owl:Class ; rdfs:label "bee" ; rdfs:subClassOf obo:Z_1 ."""


@pytest.fixture
def merge(tmp_path):
    def run(*texts, extensions=(".owl", ".owl", ".owl"), **options):
        paths = []
        for name, extension, text in zip(("base", "ours", "theirs"), extensions, texts, strict=True):
            paths.append(tmp_path / f"{name}{extension}")
            paths[-1].write_bytes(text if isinstance(text, bytes) else document(text))
        return ontotrail.merge_files(*paths, **options)

    return run


def written(turtle, syntax):
    return write(ontology(turtle), syntax).data


def with_comment(data, syntax, word, remark):
    """Puts a comment above the first line that has the word."""
    start = data.rfind(b"\n", 0, data.index(word)) + 1
    return data[:start] + syntax.spec.comment.format(remark).encode() + b"\n" + data[start:]


@given(*[st.lists(st.sampled_from([b"a", b"b", b"c", b"d", b"\n"]), max_size=14)] * 2)
def test_the_changes_turn_one_text_into_the_other(old, new):
    edited = list(old)
    for change in reversed(changes(old, new)):
        assert edited[change.start : change.end] == old[change.start : change.end]
        edited[change.start : change.end] = new[change.new_start : change.new_end]
    assert edited == new


@pytest.mark.parametrize("syntax", COMMENTED)
def test_their_comment_on_a_line_that_both_change_is_kept(merge, syntax):
    base, ours, theirs = (written(TERMS.replace("ant", name), syntax) for name in ("ant", "emmet", "pismire"))
    merged = merge(base, ours, with_comment(theirs, syntax, b"pismire", "ask Ann"), choices={"all": "ours"})
    assert (merged.document, merged.notes) == (with_comment(ours, syntax, b"emmet", "ask Ann"), ())


@pytest.mark.parametrize("syntax", COMMENTED)
@pytest.mark.parametrize(
    ("their_remark", "kept", "is_reported"),
    [("draft of June", "final of June", False), ("sketch of May", "final of May", True)],
)
def test_a_comment_that_both_reword_is_written_once(merge, syntax, their_remark, kept, is_reported):
    data = written(TERMS, syntax)
    base, ours, theirs, expected = (
        with_comment(data, syntax, b"Small", remark) for remark in ("draft of May", "final of May", their_remark, kept)
    )
    merged = merge(base, ours, theirs)
    assert merged.document == expected
    assert any(their_remark in note for note in merged.notes) == is_reported


def test_their_comment_at_the_end_of_our_changed_line_stays_there(merge):
    merged = merge(ZOO, EMMET, ZOO.replace('"ant" .', '"ant" . # red'))
    assert merged.document == document(EMMET.replace('"emmet" .', '"emmet" . # red'))


def test_two_comments_for_the_end_of_one_line_stay_two(merge):
    merged = merge(ZOO, ZOO + " # hoot", ZOO + " # white")
    assert merged.document == document(
        ZOO.replace('    rdfs:label "barn', '    # white\n    rdfs:label "barn') + " # hoot"
    )


def test_their_deletion_of_a_comment_is_kept(merge):
    base, ours = (text.replace('" .', '" . # red', 1) for text in (ZOO, EMMET))
    merged = merge(base, ours, ZOO.replace('"ant"', '"pismire"'), choices={"all": "ours"})
    assert merged.document == document(EMMET)


def test_a_comment_on_what_ours_deleted_is_reported(merge):
    ours = ZOO[ZOO.index(":Bee") :]
    merged = merge(ZOO, ours, ZOO.replace(":Insect ;", ":Insect ; # six legs", 1))
    assert merged.document == document(ours)
    assert merged.notes == ("Their comment “# six legs” has no place in the merged file, and was left out.",)


def test_a_hash_in_a_text_or_an_iri_is_no_comment(merge):
    theirs = ZOO.replace('"ant"', '"""no\n# remark""", <urn:x#y>')
    merged = merge(ZOO, EMMET, theirs, choices={"all": "ours"})
    assert b"remark" not in merged.document
    assert merged.notes == ()


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: text.replace('"', "'"),
        lambda text: text.replace("    ", "\t"),
        lambda text: text.replace("rdfs:label", "<http://www.w3.org/2000/01/rdf-schema#label>"),
        lambda text: "\n\n".join(reversed(text.split("\n\n"))),
        lambda text: text.replace(" ;\n   ", " ;"),
    ],
    ids=["quotes", "indentation", "full IRIs", "order", "line breaks"],
)
def test_their_spelling_comes_along_around_our_edit(merge, respell):
    merged = merge(ZOO, EMMET, respell(ZOO))
    assert merged.document.replace(b"'emmet'", b'"emmet"') == document(respell(EMMET).replace("'emmet'", '"emmet"'))
    assert merged.notes == ()


def test_our_new_class_follows_their_renaming_of_a_prefix(merge):
    base, ours = document(ZOO), document(ZOO + '\n\n:Wasp a owl:Class ;\n    rdfs:label "wasp" .')
    merged = merge(base, ours, base.replace(b"rdfs:", b"s:"))
    assert merged.document == ours.replace(b"rdfs:", b"s:")


@pytest.mark.parametrize("addition", [' ;\n    rdfs:comment "Hoots." ;', '\n    ; rdfs:comment "Hoots."'])
def test_a_semicolon_that_both_add_is_written_once(merge, addition):
    start = ZOO.removesuffix(" .")
    merged = merge(f"{start}\n.", f"{start} ;\n.", f"{start}{addition}\n.")
    assert b"Hoots" in merged.document
    assert b";;" not in b"".join(merged.document.split())


def test_a_prefix_that_both_add_is_declared_once(merge):
    fly, moth = "@prefix fly: <urn:fly:> .\n", "@prefix moth: <urn:moth:> .\n"
    merged = merge(ZOO, f"{fly}{ZOO}", f"{moth}{fly}{ZOO}\nmoth:A a owl:Class .")
    assert merged.document == document(f"{moth}{fly}{ZOO}\nmoth:A a owl:Class .")


def test_their_order_is_reported_if_ours_has_another(merge):
    ant, bee, insect, owl = ZOO.split("\n\n")
    ours = f"{bee}\n\n{insect}\n\n{ant}\n\n{owl}"
    merged = merge(ZOO, ours, f"{bee}\n\n{insect}\n\n{owl}\n\n{ant}")
    assert merged.document == document(ours)
    assert "spelling or order" in merged.notes[0]


def test_their_new_block_keeps_its_text_over_our_rename(merge):
    drone = "\n\n# male\n:Drone   rdf:type owl:Class ; rdfs:subClassOf :Bee ."
    merged = merge(ZOO, ZOO.replace(":Bee", ":Apis"), ZOO + drone)
    assert merged.document == document((ZOO + drone).replace(":Bee", ":Apis"))


@pytest.mark.parametrize(
    "store",
    [
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: data.replace(b"\n", b"\r"),
        lambda data: data.decode().encode("utf-16"),
        lambda data: data.decode().encode("utf-8-sig"),
    ],
    ids=["Windows", "old Mac", "UTF-16", "byte order mark"],
)
def test_a_change_of_encoding_on_either_side_comes_along(merge, store):
    noted, expected = (document(text.replace(":Owl", "# née\n:Owl")) for text in (ZOO, EMMET))
    assert merge(ZOO, EMMET, store(noted)).document == store(expected)
    assert merge(ZOO, store(noted), EMMET).document == store(expected)


def test_packed_files_are_merged_by_their_text(merge):
    texts = [gzip.compress(document(text)) for text in (ZOO, EMMET, ZOO + " # hoot")]
    assert gzip.decompress(merge(*texts).document) == document(EMMET + " # hoot")


@pytest.mark.parametrize(("extension", "syntax"), [(".owl", Syntax.FUNCTIONAL), (".ofn", Syntax.TURTLE)])
def test_their_change_of_syntax_is_kept_if_the_file_keeps_its_name(merge, extension, syntax):
    merged = merge(ZOO, EMMET, written(ZOO, Syntax.FUNCTIONAL), extensions=(".owl", ".owl", extension))
    assert read(merged.document, "").syntax is syntax
    assert b'"emmet"' in merged.document
    assert "Functional" in merged.notes[0]


def test_their_comment_is_reported_if_ours_changed_the_syntax(merge):
    merged = merge(ZOO, written(ZOO, Syntax.RDF_XML), ZOO + " # hoot")
    assert "# hoot" in merged.notes[-1]


def test_a_save_reports_a_conflict_that_was_left_open(cli, merge, tmp_path):
    file = tmp_path / "zoo.ttl"
    file.write_bytes(merge(ZOO, EMMET, ZOO.replace('"ant"', '"pismire"')).document)
    cli("init", tmp_path / "zoo.ontotrail")
    assert "a merge left a conflict open" in cli("commit", tmp_path / "zoo.ontotrail", file, "-m", "merged").err


def test_a_merge_of_versions_says_what_it_left_out(cli, tmp_path):
    repository, file = tmp_path / "zoo.ontotrail", tmp_path / "zoo.ttl"

    def commit(remark):
        file.write_bytes(document(f"# {remark}\n{ZOO}"))
        cli("commit", repository, file, "-m", remark)

    cli("init", repository)
    commit("first")
    cli("branch", repository, "side")
    commit("ours")
    cli("switch", repository, "side")
    commit("theirs")
    cli("switch", repository, "main")
    assert "Both sides reworded a comment" in cli("merge", repository, "side").err


@pytest.mark.parametrize(
    ("syntax", "spelt"),
    [(Syntax.TURTLE, b'"""a\tb\nc\\u000D\\\\t"""'), (Syntax.N_TRIPLES, b'"a\tb\\u000Ac\\u000D\\\\t"')],
)
def test_no_escape_is_written_that_the_owl_api_takes_for_a_letter(syntax, spelt):
    assert spelt in write(ontology(r':Ant rdfs:comment "a\tb\nc\r\\t" .'), syntax).whole()


HIVE = b"""<?xml version="1.0"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#"
  xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xml:base="http://example.org/hive">
  <owl:Class rdf:ID="Queen">
    <rdfs:label>queen</rdfs:label>
  </owl:Class>
  <owl:Class rdf:ID="Drone">
    <rdfs:label>drone</rdfs:label>
  </owl:Class>
</rdf:RDF>
"""
WORKER = b"""  <!-- most of them -->
  <owl:Class rdf:ID="Worker">
    <rdfs:label>worker</rdfs:label>
  </owl:Class>
"""
WITH_WORKER = HIVE.replace(b"</rdf:RDF>", WORKER + b"</rdf:RDF>")


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("attribute", "added"),
    [
        (b"xml:base", WITH_WORKER),
        (b'rdf:ID="Drone"', HIVE.replace(b"drone<", b"drone</rdfs:label>\n    <rdfs:label>worker<")),
    ],
)
def test_a_new_text_escapes_the_other_sides_default_language_in_place(merge, attribute, added, step):
    def in_english(text):
        return text.replace(attribute, b'xml:lang="en" ' + attribute)

    merged = merge(HIVE, *(in_english(HIVE), added)[::step])
    typed = b' rdf:datatype="http://www.w3.org/2001/XMLSchema#string">worker<'
    assert merged.document == in_english(added).replace(b">worker<", typed)


def test_a_comment_finds_its_element_in_xml_that_was_written_afresh():
    afresh = write(read(WITH_WORKER, "hive").ontology(), Syntax.RDF_XML).data
    merged = merge_comments(*(Source(text, Syntax.RDF_XML) for text in (HIVE, HIVE, WITH_WORKER, afresh)))
    assert b"#Worker" in merged.text.split(b"<!-- most of them -->\n")[1].splitlines()[0]
