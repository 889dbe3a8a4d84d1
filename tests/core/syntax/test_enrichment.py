import pytest
from hypothesis import given

from ontotrail.core.diff.structural import Comparison
from ontotrail.core.diff.words import mark_changes
from ontotrail.core.model.facts import ANONYMOUS
from ontotrail.core.model.names import Names
from ontotrail.core.model.styled import StyledRenderer
from ontotrail.core.syntax.enrichment import IDENTIFIER, enriched, take_out_identifiers
from ontotrail.core.syntax.read import read
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.verbs.checkout import Form, document_of
from ontotrail.core.verbs.source import Source
from support import commit, compare, document, some, statements
from support.generators import OWL_ONTOLOGIES

MAX = '[ :hasName "Max" ] .'


def marked_edits(comparison):
    """For each edit, the words that are marked on its new side, or None if it has no old side."""
    renderer = StyledRenderer(Names(comparison.new), comparison.new.kinds)
    sides = [[text and renderer.spans(text, ANONYMOUS)[1] for text in edit] for edit in comparison.edits(ANONYMOUS)]
    return {old and "".join(span.text for span in mark_changes(old, new)[1] if span.changed) for old, new in sides}


@pytest.mark.parametrize(("own", "other"), [("123", "456"), ("456", "123")])
def test_figure_4_the_identifier_says_which_max_got_which_phone(store, own, other):
    first = commit(store, MAX)
    loaded = document_of(Source(store), first, Form(is_enriched=True)).data.decode()
    assert "InverseFunctionalProperty" in loaded
    edited = loaded.replace('"Max"', f'"Max" ; :hasPhone "{own}"') + f'[ :hasName "Max" ; :hasPhone "{other}" ] .'
    comparison = Comparison(store.snapshot(first), store.snapshot(commit(store, edited)))
    assert (len(comparison.removed), len(comparison.added)) == (1, 2)
    assert marked_edits(comparison) == {f'; hasPhone "{own}"', None}


def test_figure_4_without_identifiers_a_similar_structure_is_paired():
    comparison = compare(MAX, '[ :hasName "Max" ; :hasPhone "123" ] . [ :hasName "Moritz" ; :hasPhone "456" ] .')
    assert marked_edits(comparison) == {'; hasPhone "123"', None}


@pytest.mark.parametrize("syntax", [Syntax.TURTLE, Syntax.RDF_XML, Syntax.FUNCTIONAL])
def test_enrichment_alone_changes_no_statement_and_is_done_once(store, syntax):
    turtle = f":p a owl:ObjectProperty . :a :p [ :n 1 ; :p [ :n 2 ] ], _:s . :b :p _:s . {MAX} {MAX}"
    data = document_of(Source(store), commit(store, turtle), Form(syntax, is_enriched=True)).data
    assert data.count(b"urn:uuid:") == 5
    assert read(data, "zoo").statements == statements(turtle)
    if syntax is Syntax.TURTLE:
        again = commit(store, data.decode())
        assert document_of(Source(store), again, Form(is_enriched=True)).data == store.document(again)


def test_a_file_without_anonymous_individuals_keeps_its_bytes(store):
    turtle = f":A rdfs:subClassOf {some(':p', ':B')} . # a comment"
    assert document_of(Source(store), commit(store, turtle), Form(is_enriched=True)).data == document(turtle)


@given(OWL_ONTOLOGIES)
def test_identifiers_go_on_individuals_alone_and_come_off_again(turtle):
    original = statements(f"{turtle} :a :p [ :n 1 ] .")
    result = enriched(original)
    assert sum(text.count(f"{IDENTIFIER} <urn:uuid:") for text in result) == 1
    take_out_identifiers(result)
    assert result == original
