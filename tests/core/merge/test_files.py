import csv
import difflib
import json

import pytest

import ontotrail.core as ontotrail
from ontotrail.core.layout.rewrite import mismatch
from ontotrail.core.syntax.read import read, read_file
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.syntax.write import write
from support import CORPUS, document, needs_corpus, ontology

SYNTAXES = [Syntax.TURTLE, Syntax.RDF_XML, Syntax.OBO, Syntax.FUNCTIONAL, Syntax.MANCHESTER, Syntax.OWL_XML]
BASE = "<http://purl.obolibrary.org/obo/z.owl> a owl:Ontology . obo:Z_000 a owl:Class ."


def term(number, name):
    return f'obo:Z_{number} a owl:Class ; rdfs:label "{name}" ; rdfs:subClassOf obo:Z_000 . '


BASE += "".join(term(number, f"t{number}") for number in range(100, 120))


def files(folder, *texts):
    paths = [folder / name for name in ("base", "ours", "theirs")]
    for path, text in zip(paths, texts, strict=True):
        path.write_bytes(text)
    return paths


def written(syntax, *turtles):
    return [write(ontology(turtle), syntax).data for turtle in turtles]


def changed_lines(old, new):
    return [line for line in difflib.ndiff(old.decode().splitlines(), new.decode().splitlines()) if line[0] in "+-"]


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_terms_that_both_append_merge_and_the_rest_keeps_its_bytes(tmp_path, monkeypatch, syntax):
    # Git is not needed.
    monkeypatch.setenv("PATH", "")
    mine, edited = term(200, "mine"), BASE.replace('"t105"', '"five"') + term(201, "yours")
    base, ours, theirs, expected = written(syntax, BASE, BASE + mine, edited, edited + mine)
    merged = ontotrail.merge_files(*files(tmp_path, base, ours, theirs))
    assert (merged.conflicts, merged.keeps_layout) == ((), True)
    assert mismatch(read(merged.document, "merged"), read(expected, "expected").statements) == (set(), set())
    assert len(changed_lines(ours, merged.document)) <= len(changed_lines(base, theirs)) + 2


@pytest.mark.parametrize("syntax", [*SYNTAXES, Syntax.JSON_LD])
def test_with_a_conflict_the_file_parses_and_says_what_is_open(cli, tmp_path, syntax):
    ours, theirs = BASE + term(200, "hen --> <a>"), BASE.replace('"t105"', '"five"') + term(200, "oat")
    paths, result = files(tmp_path, *written(syntax, BASE, ours, theirs)), tmp_path / "result"
    (conflict,) = json.loads(cli("merge-files", *paths, "-o", result, "--format", "json", status=1).out)["conflicts"]
    assert (conflict["kind"], conflict["entity"]) == ("id-clash", "http://purl.obolibrary.org/obo/Z_200")
    assert read_file(result).statements == read(written(syntax, ours.replace('"t105"', '"five"'))[0], "").statements
    (problem,) = [line for line in cli("problems", result, status=1).out.splitlines() if "conflict open" in line]
    assert "oat" in problem.partition("Theirs has")[2]
    cli("merge-files", *paths, "-o", result, "--take", "renumber-theirs", "id-clash")
    expected = written(syntax, ours.replace('"t105"', '"five"') + term(201, "oat"))[0]
    assert read_file(result).statements == read(expected, "").statements


def test_their_comments_come_along(tmp_path):
    middle = "\n".join(f":C{n} a owl:Class ." for n in range(6))
    texts = middle, f":A a owl:Class .\n{middle}", f"{middle}\n# why\n:B a owl:Class ."
    merged = ontotrail.merge_files(*files(tmp_path, *map(document, texts)))
    assert merged.document == document(f":A a owl:Class .\n{texts[2]}")


def test_what_both_added_in_different_places_is_written_once(tmp_path):
    middle, new = "\n".join(f":C{n} a owl:Class ." for n in range(6)), ":A a owl:Class ."
    merged = ontotrail.merge_files(*files(tmp_path, *map(document, (middle, f"{new}\n{middle}", f"{middle}\n{new}"))))
    assert merged.document == document(f"{new}\n{middle}")


def test_manchester_edits_spell_names_as_their_frames_do(tmp_path):
    start = b"Prefix: : <urn:z:>\nOntology: <urn:z>\nClass: Z_1\nClass: Z_2\nClass: Z_3\n"
    paths = files(tmp_path, start, *(start + b"  SubClassOf: Z_%d\n" % number for number in (1, 2)))
    paths[2].write_bytes(write(read_file(paths[2]).ontology(), Syntax.TURTLE).data)
    assert b":Z_2" not in (merged := ontotrail.merge_files(*paths).document)
    assert merged.count(b"Z_2") == 2


def test_an_unreadable_side_is_named_and_nothing_is_written(cli, tmp_path):
    paths = files(tmp_path, document(""), document(""), document(":A :b ."))
    assert "theirs, line 11" in cli("merge-files", *paths, "-o", tmp_path / "result", status=2).err
    assert not (tmp_path / "result").exists()


@needs_corpus
def test_real_merges():
    for row in csv.DictReader((CORPUS / "merges" / "expected.tsv").read_text().splitlines(), delimiter="\t"):
        paths = [next((CORPUS / "merges" / row["name"]).glob(f"{side}.*")) for side in ("base", "ours", "theirs")]
        merged = ontotrail.merge_files(*paths)
        assert row["conflict"] in ({each.kind for each in merged.conflicts} or {"none"}), row
        assert merged.keeps_layout, row
