import difflib
import gzip

import pytest
from hypothesis import given, settings

from ontotrail.core.layout.rewrite import mismatch, rewrite
from ontotrail.core.syntax.read import read
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.syntax.write import write
from support import annotated, document, history_files, needs_corpus, ontology, some, statements
from support.generators import GRAPHS, OWL_ONTOLOGIES

SYNTAXES = [
    *(Syntax.TURTLE, Syntax.N_TRIPLES, Syntax.RDF_XML, Syntax.OWL_XML),
    *(Syntax.FUNCTIONAL, Syntax.MANCHESTER, Syntax.OBO),
]
DECLARED = """<http://example.org/zoo> a owl:Ontology . :p a owl:ObjectProperty . :q a owl:ObjectProperty .
:A a owl:Class . :B a owl:Class . :C a owl:Class . :D a owl:Class . :E a owl:Class .
skos:definition a owl:AnnotationProperty . skos:altLabel a owl:AnnotationProperty .
"""
BASE = DECLARED + " ".join(f':K{n} a owl:Class ; rdfs:label "k{n}" ; rdfs:subClassOf :A .' for n in range(30))
NOTED = annotated(":K3", "rdfs:subClassOf", ":A", 'rdfs:comment "why"')
HEADER = BASE + '<http://example.org/zoo> rdfs:comment "a", "b", "c", "d", "e" '
EDITS = {
    "a label": (BASE, BASE.replace('"k7"', '"seven"')),
    "a parent": (BASE, BASE.replace('"k7" ; rdfs:subClassOf :A', '"k7" ; rdfs:subClassOf :B')),
    "a class": (BASE, BASE + ':K55 a owl:Class ; rdfs:label "new" ; rdfs:subClassOf :K5 .'),
    "a restriction": (BASE, BASE + f":K3 rdfs:subClassOf {some(':p', ':B')} ."),
    "an axiom annotation": (BASE, BASE + NOTED),
    "a header annotation": (HEADER + ".", HEADER + ', "z" .'),
}


def written(turtle, syntax):
    return write(ontology(turtle), syntax).data


def changed_lines(before, after):
    return sum(line[0] in "+-" for line in difflib.ndiff(before.decode().splitlines(), after.decode().splitlines()))


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize("step", [1, -1], ids=["made", "taken back"])
def test_an_edit_touches_only_its_own_lines(syntax, edit, step):
    old, new = (written(turtle, syntax).replace(b"\n", b"\r\n") for turtle in EDITS[edit][::step])
    wanted = read(new, "zoo").statements
    data, keeps_layout = rewrite(old, wanted)
    assert keeps_layout
    assert mismatch(read(data, "zoo"), wanted) == (set(), set())
    assert changed_lines(old, data) <= changed_lines(old, new) + 4
    assert data.count(b"\n") == data.count(b"\r\n")


def test_comments_and_spacing_written_by_hand_stay():
    text = '# The goat\n:Goat   a owl:Class;  # ours\n  rdfs:label "goat" ,"Ziege"@de;\n  rdfs:subClassOf :{}.\n# End'
    assert rewrite(document(text.format("Animal")), statements(text.replace(' ,"Ziege"@de', "").format("Animal"))) == (
        document(text.replace(' ,"Ziege"@de', "").format("Animal")),
        True,
    )


def test_compression_and_a_byte_order_mark_stay():
    data, _ = rewrite(gzip.compress(b"\xef\xbb\xbf" + document(":A :p 1 .")), statements(":A :p 2 ."))
    assert gzip.decompress(data).startswith(b"\xef\xbb\xbf@prefix")
    assert read(data, "zoo").statements == statements(":A :p 2 .")


def test_a_syntax_that_is_not_edited_in_place_is_written_afresh_and_says_so():
    data, keeps_layout = rewrite(written(":A :p 1 .", Syntax.JSON_LD), statements(":A :p 2 ."))
    assert (read(data, "zoo").statements, keeps_layout) == (statements(":A :p 2 ."), False)


@pytest.mark.parametrize("syntax", SYNTAXES)
@settings(max_examples=30)
@given(OWL_ONTOLOGIES, OWL_ONTOLOGIES, OWL_ONTOLOGIES)
def test_any_ontology_becomes_any_other(syntax, common, old, new):
    wanted = read(written(DECLARED + common + new, syntax), "zoo").statements
    data, _ = rewrite(written(DECLARED + common + old, syntax), wanted)
    assert mismatch(read(data, "zoo"), wanted) == (set(), set())


@settings(max_examples=60)
@given(GRAPHS, GRAPHS)
def test_any_graph_becomes_any_other(old, new):
    assert read(rewrite(document(old), statements(new)).data, "zoo").statements == statements(new)


@needs_corpus
@pytest.mark.parametrize(("history", "position"), [("pizza", 4), ("pizza", 7), ("gist", 2), ("pato", 6)])
def test_real_files_keep_their_layout(history, position):
    old, new = (path.read_bytes() for path in history_files(history)[position : position + 2])
    wanted = read(new, "new").statements
    data, keeps_layout = rewrite(old, wanted)
    assert keeps_layout
    assert mismatch(read(data, "edited"), wanted) == (set(), set())


def test_a_variable_that_no_rule_uses_any_more_is_no_loss():
    old = written(DECLARED, Syntax.FUNCTIONAL)
    assert rewrite(old, read(old, "zoo").statements | statements("<urn:x> a swrl:Variable .")) == (old, True)


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_a_text_of_several_lines_is_added_to_turtle_as_a_long_string(line_end):
    wanted = statements(r':A :p 1, "one\ntwo \\n \"" .')
    data, _ = rewrite(document(":A :p 1 .").replace(b"\n", line_end), wanted)
    assert read(data, "zoo").statements == wanted
    assert b'"""one' in data


def test_the_comment_of_a_removed_axiom_does_not_join_the_one_above():
    old = b"<urn:a> <urn:p> <urn:b> . # first\n<urn:a> <urn:p> <urn:c> . # second\n"
    wanted = read(old.splitlines()[0], "").statements
    assert rewrite(old, wanted).data == b"<urn:a> <urn:p> <urn:b> . # first\n# second\n"
