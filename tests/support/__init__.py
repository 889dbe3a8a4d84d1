"""Small helpers that let a test state its ontology in a line of Turtle."""

from pathlib import Path

import pytest

from ontotrail.core.diff.structural import Comparison
from ontotrail.core.history.details import Details
from ontotrail.core.model.names import Names
from ontotrail.core.review.review import Review
from ontotrail.core.syntax.read import read, read_file
from ontotrail.core.verbs import commit as verbs
from ontotrail.core.verbs.source import Source

PREFIXES = """\
@prefix : <http://example.org/zoo#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix swrl: <http://www.w3.org/2003/11/swrl#> .
@prefix dcterms: <http://purl.org/dc/terms/> .
@prefix obo: <http://purl.obolibrary.org/obo/> .
@prefix oio: <http://www.geneontology.org/formats/oboInOwl#> .
"""
ROOT = Path(__file__).resolve().parents[2]
CORPUS = ROOT.parent / "shared" / "corpus"
needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="the corpus is not at ../shared/corpus")


def term(name):
    return f"<http://example.org/zoo#{name}>"


def document(turtle):
    return f"{PREFIXES}{turtle}\n".encode()


def statements(turtle):
    return read(document(turtle), "zoo.ttl").statements


def ontology(turtle):
    return read(document(turtle), "zoo.ttl").ontology()


def compare(old, new):
    return Comparison(ontology(old), ontology(new))


def review(old, new, answers=None):
    comparison = compare(old, new)
    return Review(comparison, Names(comparison.new, comparison.old), answers)


def review_of_files(old, new):
    before, after = (read_file(path).ontology() for path in (old, new))
    return Review(Comparison(before, after), Names(after, before))


def write(path, turtle):
    path.write_bytes(document(turtle))
    return path


def commit(store, turtle, model=None, **details):
    path = write(store.path.with_name("zoo.ttl"), turtle)
    return verbs.commit(Source(store), path, model, Details(**details)).version


def some(on, filler):
    return f"[ a owl:Restriction ; owl:onProperty {on} ; owl:someValuesFrom {filler} ]"


def annotated(subject, predicate, value, notes):
    return (
        f"{subject} {predicate} {value} . [] a owl:Axiom ; owl:annotatedSource {subject} ; "
        f"owl:annotatedProperty {predicate} ; owl:annotatedTarget {value} ; {notes} ."
    )


def history_files(name):
    return sorted(path for path in (CORPUS / "histories" / name).iterdir() if path.name[:2].isdigit())
