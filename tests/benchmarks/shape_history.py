"""Grades the releases of an ontology of shapes, such as UCO, and tries a sample of the grades with pySHACL.

    python tests/benchmarks/shape_history.py CLONE TAG TAG…

For a changed property shape of a class, instances with various values of that property are validated by both releases.
It exits with 1 if one newly fails while no breaking change names the property.
"""

import io
import subprocess
import sys
import tarfile
import tempfile
import time
from collections import Counter
from itertools import pairwise
from pathlib import Path
from random import Random

import pyshacl
from rdflib import RDF, RDFS, SH, XSD, BNode, Graph, Literal, URIRef

from ontotrail.core.diff.property_shapes import links_property_shape, path_of
from ontotrail.core.model.statement import parse
from ontotrail.core.verbs.compare import compare, read_file_pair

SAMPLE = 12
RANKS = {SH.Info: 1, SH.Warning: 2, SH.Violation: 3}
SPELLINGS = {
    XSD.dateTime: "2020-01-0{}T00:00:00",
    XSD.hexBinary: "0{}",
    XSD.base64Binary: "AAA{}",
    XSD.duration: "P{}D",
}


def unpacked(clone, tag, folder):
    archive = subprocess.run(["git", "-C", clone, "archive", tag], capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / tag, filter="data")
    return folder / tag


def graph_of(folder):
    graph = Graph()
    for path in folder.rglob("*.ttl"):
        graph.parse(path)
    # They are slow, and say nothing of the properties that are tried.
    graph.remove((None, SH.sparql, None))
    return graph


def probes(shapes, path, data):
    """Yields lists of values: none, and one or two of each sort that either release names for the property."""
    yield []
    datatypes, classes = {None, XSD.integer}, {RDFS.Resource}
    for graph in shapes:
        for shape in graph.subjects(SH.path, path):
            datatypes.update(graph.objects(shape, SH.datatype))
            classes.update(graph.objects(shape, SH["class"]))
    pairs = []
    for datatype in datatypes:
        texts = (
            ["true", "false"] if datatype == XSD.boolean else [SPELLINGS.get(datatype, "{}").format(n) for n in "12"]
        )
        pairs.append([Literal(text, datatype=datatype) for text in texts])
        if datatype and datatype not in XSD:
            # A datatype of the ontology's own lists its values.
            listed = {
                value for value in shapes[0].objects(None, RDF.first) if getattr(value, "datatype", 0) == datatype
            }
            pairs.append(sorted(listed)[:2])
    for name in classes:
        for nodes in ([URIRef(f"urn:value:{BNode()}") for _ in range(2)], [BNode(), BNode()]):
            for node in nodes:
                data.add((node, RDF.type, name))
            pairs.append(nodes)
    for pair in pairs:
        yield pair[:1]
        yield pair


def failures(shapes, data, tried):
    whole = data + Graph()
    whole += shapes.triples((None, RDFS.subClassOf, None))
    _, results, _ = pyshacl.validate(whole, shacl_graph=shapes, inplace=True)
    found = Counter()
    for result in results.objects(None, SH.result):
        node = results.value(result, SH.focusNode)
        if node in tried and results.value(result, SH.resultPath) == tried[node][1]:
            found[node] = max(found[node], RANKS[results.value(result, SH.resultSeverity)])
    return found


def sampled(review, changes):
    """Returns some changes of property shapes of each grade, each with its property."""
    by_grade = {True: [], False: []}
    for change in changes:
        edit = change.edits[0] if change.kind == "shape" else None
        if edit and links_property_shape(edit.text) and review.noun(change.entity) == "class":
            path = path_of(parse(edit.text).pair.value, review.raw.new if edit.new else review.raw.old)
            if isinstance(path, str) and review.raw.old.describes(change.entity) and review.raw.old.describes(path):
                by_grade[change.impact.grade == "breaking"].append((change, URIRef(path[1:-1])))
    return [each for found in by_grade.values() for each in Random(0).sample(found, min(SAMPLE, len(found)))]


def tried_grades(review, changes, folders):
    sample = sampled(review, changes)
    if not sample:
        return Counter()
    shapes, data, tried = list(map(graph_of, folders)), Graph(), {}
    for change, path in sample:
        for values in probes(shapes, path, data):
            node = URIRef(f"urn:probe:{len(tried)}")
            tried[node] = (change, path)
            data.add((node, RDF.type, URIRef(change.entity[1:-1])))
            data += [(node, path, value) for value in values]
    before, after = (failures(graph, data, tried) for graph in shapes)
    witnessed = {tried[node][0] for node in tried if after[node] > before[node]}
    breaking = "".join(edit.text for change in changes if change.impact.grade == "breaking" for edit in change.edits)
    counts = Counter()
    for change, path in sample:
        if change.impact.grade == "breaking":
            outcome = "breaking, with a witness" if change in witnessed else "breaking, without a witness"
        elif change not in witnessed:
            outcome = "not breaking"
        else:
            outcome = "fails by another change" if f"<{path}>" in breaking else "MISSED"
        if outcome not in ("not breaking", "breaking, with a witness"):
            print(f"    {outcome}: {review.name(change.entity)}: {change.summary}")
        counts[outcome] += 1
    return counts


def main(clone, *tags):
    total = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for folders in pairwise(unpacked(clone, tag, Path(scratch)) for tag in tags):
            files = read_file_pair(*folders, with_imports=False)
            start = time.process_time()
            review = compare(files.old, files.new, statements=files.statements).review
            changes = list(review.all_changes())
            seconds = time.process_time() - start
            grades = Counter(str(change.impact.grade) for change in changes if change.kind == "shape")
            others = sum(change.kind != "shape" and "conformed" in change.impact.reason for change in changes)
            print(f"{folders[1].name}: {seconds:.1f} s, shapes {dict(grades)}, {others} others break them", flush=True)
            total += tried_grades(review, changes, folders)
    print(dict(total))
    return 1 if total["MISSED"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
