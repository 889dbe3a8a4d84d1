"""The W3C suites, through the reader that the product uses."""

from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pyoxigraph as ox
import pytest

from ontotrail.core import ReadError
from ontotrail.core.model.collector import statements_of
from ontotrail.core.syntax.read import read
from support import CORPUS, needs_corpus

pytestmark = needs_corpus
MANIFEST = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"
BASE = "https://w3c.github.io/rdf-tests/rdf/rdf11/"
SUITES = ["rdf-turtle", "rdf-trig", "rdf-xml", "rdf-n-triples", "rdf-n-quads"]
EMPTY = "An empty file is far more often an accident than an empty graph, so it is refused."
# Each departure from a suite, with its reason.
TOLERATED = {
    "rdf-turtle": {"turtle-syntax-file-01.ttl": EMPTY},
    "rdf-trig": {"trig-syntax-file-01.trig": EMPTY},
    "rdf-n-triples": {"nt-syntax-file-01.nt": EMPTY},
    "rdf-n-quads": {"nt-syntax-file-01.nq": EMPTY},
    "rdf-xml": {"rdf-element-not-mandatory/test001.rdf": "XML that never names RDF cannot be told from any other XML."},
}


def entries(suite, *kinds):
    """The action and result of each test of these kinds."""
    folder = CORPUS / "w3c" / "rdf-tests" / suite
    store = ox.Store()
    store.load(path=folder / "manifest.ttl", base_iri=(folder / "manifest.ttl").as_uri())
    query = f"SELECT * {{ ?test a ?kind ; <{MANIFEST}action> ?action OPTIONAL {{ ?test <{MANIFEST}result> ?result }} }}"
    for row in store.query(query):
        if row["kind"].value.endswith(kinds):
            action, result = (
                term and Path(url2pathname(urlsplit(term.value).path)) for term in (row["action"], row["result"])
            )
            yield action, result, f"{BASE}{suite}/{action.relative_to(folder).as_posix()}"


def expected(path):
    """Read by pyoxigraph alone, so that a fault in preparing the text cannot hide on both sides."""
    quads = ox.parse(path=path, format=ox.RdfFormat.N_QUADS)
    return statements_of(
        (*map(str, q.triple), "" if q.graph_name == ox.DefaultGraph() else str(q.graph_name)) for q in quads
    )


@pytest.mark.parametrize("suite", SUITES)
def test_evaluation_and_positive_syntax(suite):
    failed, count = set(), 0
    for action, result, base in entries(suite, "Eval", "PositiveSyntax"):
        if "bad" in action.name and result is None:
            continue
        count += 1
        try:
            found = read(action.read_bytes(), action.name, base).statements
            if result and found != expected(result):
                failed.add(base.partition(f"{suite}/")[2])
        except ReadError:
            failed.add(base.partition(f"{suite}/")[2])
    assert count > 35
    assert failed == set(TOLERATED.get(suite, ()))


def test_each_canonicalisation_input_equals_its_canonical_form():
    forms = sorted((CORPUS / "w3c" / "rdf-canon" / "rdfc10").glob("*-rdfc10.nq"))
    assert len(forms) > 60
    for form in forms:
        given = form.with_name(form.name.replace("rdfc10", "in")).read_bytes()
        assert read(b"#\n" + given, form.name).statements == read(b"#\n" + form.read_bytes(), form.name).statements, (
            form.name
        )
