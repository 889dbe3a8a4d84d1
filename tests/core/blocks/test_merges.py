"""A merge that reads only the blocks it needs gives the same bytes, conflicts and notes as one that reads all."""

import os
import re

import pytest
from merge_generator.cases import make_case
from merge_generator.ontologies import CORPUS, OWN, real_ontologies

from ontotrail.core.errors import ReadError
from ontotrail.core.syntax.read import read
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.syntax.write import write
from support.block_documents import SHAPES, revisions
from support.block_trials import compare_merges

EXAMPLES = int(os.environ.get("ONTOTRAIL_EXAMPLES", 20))
PREFIXES = """@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix : <http://purl.obolibrary.org/obo/> . :zoo.owl a owl:Ontology .
"""
# Two lines of descent, 1 to 5 and 6 to 9, and one class that stands by itself.
PARENTS = {1: None, 2: 1, 3: 2, 4: 3, 5: 4, 6: None, 7: 6, 8: 7, 9: 8, 10: None}
LABELS = dict(enumerate(["ant", "bee", "cat", "dog", "eel", "fox", "gnu", "hen", "ibis", "jay"], 1))


def test_generated_merges_are_the_same_by_blocks(tmp_path):
    ontologies = real_ontologies(CORPUS) if EXAMPLES > 1000 and CORPUS.is_dir() else OWN
    unread = 0
    for seed in range(EXAMPLES):
        case = make_case(seed, ontologies)
        _, is_unread = compare_merges(case.write(tmp_path), str(case))
        unread += is_unread
    assert unread > EXAMPLES / 4


@pytest.mark.parametrize("syntax", SHAPES)
def test_merges_of_blocks_that_bear_on_one_another_are_the_same(syntax, tmp_path):
    paths = [tmp_path / f"{name}{syntax.extension}" for name in ("ours", "base", "theirs")]
    for seed in range(EXAMPLES // 10):
        documents = list(revisions(syntax, seed, 3, is_rough=seed % 2))
        if not any(map(_can_be_read, documents)):
            # A fault that all three share may pass unnoticed.
            continue
        for path, data in zip(paths, documents, strict=True):
            path.write_bytes(data)
        compare_merges([paths[1], paths[0], paths[2]], seed)


@pytest.mark.parametrize("syntax", [Syntax.OBO, Syntax.RDF_XML])
def test_an_edit_follows_a_rename_that_only_the_label_shows(syntax, tmp_path):
    base, theirs = _zoo(syntax), _zoo(syntax, ":Z_10 rdfs:subClassOf :Z_3 .")
    paths = [tmp_path / f"{name}{syntax.extension}" for name in ("base", "ours", "theirs")]
    for path, data in zip(paths, (base, base.replace(b"0000003", b"0000033"), theirs), strict=True):
        path.write_bytes(data)
    merged, _ = compare_merges(paths, "")
    assert merged.is_clean
    assert read(merged.data, "").statements == read(theirs.replace(b"0000003", b"0000033"), "").statements


def _can_be_read(data):
    try:
        read(data, "")
    except ReadError:
        return False
    return True


def _zoo(syntax, more="", without=None):
    lines = [PREFIXES, more]
    for number, parent in PARENTS.items():
        if number != without:
            lines.append(f":Z_{number} a owl:Class ; rdfs:label '{LABELS[number]}' .")
            if parent:
                lines.append(f":Z_{number} rdfs:subClassOf :Z_{parent} .")
    # Numbers of one length sort as OBO's ids do.
    text = re.sub(r"Z_(\d+)", lambda match: f"Z_{int(match[1]):07}", "\n".join(lines))
    return write(read(text.encode(), "zoo").ontology(), syntax).data


def _new(label):
    return {"more": f":Z_11 a owl:Class ; rdfs:label '{label}' ."}


@pytest.mark.parametrize("syntax", [Syntax.OBO, Syntax.RDF_XML])
@pytest.mark.parametrize(
    ("ours", "theirs", "kinds"),
    [
        ({"more": ":Z_1 rdfs:subClassOf :Z_9 ."}, {"more": ":Z_10 rdfs:subClassOf :Z_5 ."}, []),
        ({"more": ":Z_1 rdfs:subClassOf :Z_9 ."}, {"more": ":Z_6 rdfs:subClassOf :Z_5 ."}, ["cycle"]),
        ({"more": ":Z_10 rdfs:subClassOf :Z_5 ."}, {"without": 5}, ["removed-but-used"]),
        # An unchanged block still uses the deleted class, as it does on that side.
        ({"without": 3}, {"more": ":Z_10 rdfs:subClassOf :Z_9 ."}, []),
        ({"more": ":Z_5 owl:disjointWith :Z_9 ."}, {"more": ":Z_5 rdfs:subClassOf :Z_9 ."}, ["both-changed"]),
        # Only the reasoner follows disjointness down from the ancestors, and it has the whole read.
        ({"more": ":Z_1 owl:disjointWith :Z_6 ."}, {"more": ":Z_5 rdfs:subClassOf :Z_9 ."}, []),
        (_new("kiwi"), _new("lynx"), ["id-clash"]),
    ],
)
def test_conflicts_are_found_through_blocks_that_did_not_change(syntax, ours, theirs, kinds, tmp_path):
    paths = [tmp_path / f"{name}{syntax.extension}" for name in ("base", "ours", "theirs")]
    for path, edits in zip(paths, ({}, ours, theirs), strict=True):
        path.write_bytes(_zoo(syntax, **edits))
    merged, is_unread = compare_merges(paths, "")
    assert [entry.kind for entry in merged.conflicts.entries] == kinds
    assert is_unread
