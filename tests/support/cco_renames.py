"""The renames between CCO's v1.7 and v2.0, by rdflib. The corpus does not hold CCO's own table of them."""

import io
import subprocess
import tarfile
from collections import defaultdict

from rdflib import OWL, RDF, RDFS, SKOS, Graph, URIRef

from ontotrail.core.model.terms import iri_value
from ontotrail.core.verbs.compare import compare, read_file_pair

from . import CORPUS

TAGS = ("v1.7-2024-11-03", "v2.0-2024-11-06")
# ModalRelationOntology lacks this. Mended, it is the hard case, since it copies the labels of the other modules.
MISSING_PREFIX = b"@prefix dcterms: <http://purl.org/dc/terms/> .\n"


def releases(folder):
    """Writes the two releases into a folder, and returns their paths."""
    clone = folder / "cco.git"
    subprocess.run(["git", "clone", "--quiet", "--bare", CORPUS / "cco-history.bundle", clone], check=True)
    for tag in TAGS:
        archive = subprocess.run(["git", "-C", clone, "archive", tag], check=True, capture_output=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            for member in files:
                if member.name.endswith(".ttl"):
                    path = folder / tag / member.name
                    path.parent.mkdir(parents=True, exist_ok=True)
                    path.write_bytes(MISSING_PREFIX + files.extractfile(member).read())
    return [folder / tag for tag in TAGS]


def true_renames(old_file, new_file):
    """Pairs a module's lost and new terms: by label and definition, by either, or by a label that spells the IRI."""
    old, new = Graph().parse(old_file), Graph().parse(new_file)
    gone, born = _terms(old) - _terms(new), _terms(new) - _terms(old)
    pairs = set()
    for properties in ([RDFS.label, SKOS.definition], [RDFS.label], [SKOS.definition]):
        news = _by_texts(new, born, properties)
        for texts, olds in _by_texts(old, gone, properties).items():
            if any(texts) and len(olds) == len(news[texts]) == 1:
                pairs.add((str(olds[0]), str(news[texts][0])))
                gone.remove(olds[0])
                born.remove(news[texts][0])
    for term in gone:
        spelt = [each for each in born if term.endswith("/" + str(new.value(each, RDFS.label)).replace(" ", ""))]
        pairs.update((str(term), str(heir)) for heir in spelt)
    return pairs


def _terms(graph):
    terms = {subject for subject in graph.subjects(RDF.type) if isinstance(subject, URIRef)}
    return terms - set(graph.subjects(RDF.type, OWL.Ontology))


def _by_texts(graph, terms, properties):
    found = defaultdict(list)
    for term in terms:
        found[tuple(frozenset(map(str, graph.objects(term, each))) for each in properties)].append(term)
    return found


def found_renames(old, new):
    """Returns how sure Ontotrail is of each pair of IRIs. A term that moved with its namespace counts too."""
    files = read_file_pair(old, new)
    review = compare(files.old, files.new, statements=files.statements).review
    found = {}
    for entity in review.raw.group()[0]:
        rename = review.renaming.cause(entity)
        if rename and review.raw.old.kind(entity) != "ontology" and review.raw.old.describes(entity):
            found[iri_value(entity), iri_value(review.renaming.forward(entity))] = rename.confidence
    return found
