"""The accessors read a statement's text directly, so they are checked against the parser."""

from hypothesis import given
from hypothesis import strategies as st

from ontotrail.core.model import accessors, parts
from ontotrail.core.model import vocabulary as v
from ontotrail.core.model.collector import statements_of
from ontotrail.core.model.header import Header
from ontotrail.core.model.lookup import Lookup
from ontotrail.core.model.ontology import StatementSet
from ontotrail.core.model.statement import Anonymous, Collection, parse, text_of
from ontotrail.core.model.substitution import substituted
from ontotrail.core.model.terms import iri, is_iri, literal
from support import statements
from support.generators import GRAPHS

A, B, NOTE = iri("urn:a"), iri("urn:b"), iri("urn:note")
NAMES = [A, B, NOTE, iri('urn:with space and "quote"')]
IRIS = st.sampled_from(NAMES)
# Everything that means something in a statement, and nothing inside a literal.
WORDS = st.sampled_from(
    [" ", '"', "\\", "\n", "x", A, f" {B} ", " GRAPH ", " COPY 2", " {| ", " |}", " ] ", " ; ", " . ", "^^"]
)
TEXTS = st.lists(WORDS, max_size=5).map("".join)
LITERALS = st.one_of(
    st.builds(literal, TEXTS),
    st.builds(literal, TEXTS, language=st.just("en")),
    st.builds(literal, TEXTS, datatype=IRIS),
)
BLANKS = st.sampled_from(["_:x", "_:y", "_:z"])
GRAPH_NAMES = st.sampled_from(["", "", iri("urn:graph"), "_:x"])
QUADS = st.tuples(IRIS | BLANKS, IRIS, IRIS | BLANKS | LITERALS, GRAPH_NAMES)


@st.composite
def datasets(draw):
    """Plain and annotated triples, trees and networks, in the default graph and in named ones."""
    quads = draw(st.lists(QUADS, min_size=1, max_size=8))
    for number in range(draw(st.integers(0, len(quads)))):
        subject, predicate, value, graph = quads[number]
        pairs = {
            v.TYPE: v.AXIOM,
            v.SOURCE: subject,
            v.PROPERTY: predicate,
            v.TARGET: value,
            NOTE: draw(LITERALS | IRIS),
        }
        quads += [(f"_:axiom{number}", *pair, graph) for pair in pairs.items()]
    return statements_of(quads)


STATEMENTS = datasets() | GRAPHS.map(statements)


def terms_of(node):
    if isinstance(node, Anonymous):
        return terms_of_pairs(node.pairs)
    if isinstance(node, Collection):
        return [term for item in node.items for term in terms_of(item)]
    return [node]


def terms_of_pairs(pairs):
    terms = []
    for pair in pairs:
        terms += [pair.predicate, *terms_of(pair.value), *terms_of_pairs(pair.annotations)]
    return terms


@given(STATEMENTS)
def test_the_parts_of_a_triple_are_those_that_the_parser_finds(texts):
    for text in texts:
        tree = parse(text)
        triple = plain = None
        if is_iri(tree.subject):
            value = tree.pair.value if isinstance(tree.pair.value, str) else None
            triple = (tree.subject, tree.pair.predicate, value)
            if value and not tree.pair.annotations and not tree.graph and tree.copy == 1:
                plain = triple
        assert text_of(tree) == text
        assert accessors.has_named_subject(text) == bool(triple)
        assert accessors.is_network(text) == bool(tree.network)
        assert accessors.triple_of(text) == triple
        assert accessors.plain_triple_of(text) == plain
        found = (accessors.subject_of(text), accessors.predicate_of(text), accessors.object_of(text))
        assert found == (triple or (None, None, None))
        assert accessors.graph_of(text) == (tree.graph or None)
        assert parts.is_annotated(text) == bool(tree.pair and tree.pair.annotations)


@given(STATEMENTS)
def test_the_iris_are_those_in_the_tree(texts):
    for text in texts:
        tree = parse(text)
        terms = terms_of(tree.subject) + terms_of_pairs([tree.pair] if tree.pair else [])
        terms += [term for quad in tree.network for term in quad]
        iris = [term for term in [*terms, tree.graph] if term and is_iri(term)]
        assert accessors.iris_in(text) == iris
        for name in NAMES:
            assert accessors.mentions(text, name) == (name in iris)


@given(LITERALS)
def test_substitution_leaves_the_words_of_a_literal_alone(value):
    new = iri("urn:new")
    changed = substituted(f"{A} {NOTE} {value}", lambda term: new if term == A else term)
    if value.endswith(A):
        value = value.removesuffix(A) + new
    assert changed == f"{new} {NOTE} {value}"


def test_a_declaration_quoted_in_a_literal_declares_no_ontology():
    quoted = literal(f"Write {B} {v.TYPE} {v.ONTOLOGY} first")
    assert StatementSet({f"{A} {v.COMMENT} {quoted}"}).headers() == []
    assert Header([f"[ {v.COMMENT} {quoted} ; {v.IMPORTS} {B} ]"]).all(v.IMPORTS) == []


def test_an_iri_quoted_in_a_literal_is_no_entity_but_a_datatype_is():
    assert Lookup(StatementSet({f"{A} {v.COMMENT} {literal(f'see {B} too')}"})).find(B) is None
    assert Lookup(StatementSet({f"{A} {v.COMMENT} {literal('1', datatype=B)}"})).find(B) == B
