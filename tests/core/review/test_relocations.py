import csv
import io
import json

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ontotrail import core
from ontotrail.core.diff.folders import comparison_of
from ontotrail.core.model.names import Names
from ontotrail.core.modules.reading import read_folder
from ontotrail.core.review.review import Review
from ontotrail.core.store.folder import Folder, Role
from support import ROOT, document, term, write
from support.farm_files import ANIMAL, BARN, BIRDS, COW, PIG, STOCK, farm, header, write_files

SCHEMA = json.loads((ROOT / "resources/schemas/diff.schema.json").read_text())
PIG_MOVED = farm((ANIMAL, COW), (BARN, PIG))


@pytest.fixture
def folders(tmp_path):
    return lambda old, new: (write_files(tmp_path / "old", old), write_files(tmp_path / "new", new))


def review(old, new):
    sides = []
    for files in (old, new):
        folder = Folder.of({path: (Role.MODULE, document("\n".join(lines))) for path, lines in files.items()})
        sides.append(read_folder(folder).ontology())
    return Review(comparison_of(*sides), Names(*reversed(sides)))


def told(old, new):
    found = review(old, new)
    return [(found.name(change.entity), change.summary, change.impact.grade) for change in found.all_changes()]


def test_a_moved_term_is_one_quiet_change():
    assert told(farm(), PIG_MOVED) == [("pig", f"relocated from animals.ttl to {STOCK}", "editorial")]
    assert not review(farm(), PIG_MOVED).raw


def test_a_relocation_stands_beside_real_changes_and_each_has_its_files():
    new = farm((ANIMAL, COW), (BARN, PIG.replace('"pig"', '"hog"'), ':Barn rdfs:comment "red" .'))
    assert [(change.kind, change.old_files, change.new_files) for change in review(farm(), new).all_changes()] == [
        ("annotation", (), (STOCK,)),
        ("relabelled", ("animals.ttl",), (STOCK,)),
        ("relocated", ("animals.ttl",), (STOCK,)),
    ]


def test_a_term_may_be_renamed_on_the_way():
    swine = PIG.replace(":Pig", ":Swine")
    changes = review(farm(), farm((ANIMAL, COW), (BARN, swine))).changes(term("Swine"))
    assert [change.kind for change in changes] == ["renamed", "relocated"]
    assert len(changes[1].relocation.moves) == 3
    assert [change.kind for change in review(farm(), farm((ANIMAL, COW, swine))).all_changes()] == ["renamed"]


def test_some_statements_may_move_alone():
    old = farm((ANIMAL, PIG, ':Pig rdfs:comment "pink" .'))
    new = farm((ANIMAL, PIG), (BARN, ':Pig rdfs:comment "pink" .'))
    assert told(old, new) == [("pig", f"1 statement relocated from animals.ttl to {STOCK}", "editorial")]


def test_an_axiom_about_two_terms_goes_with_the_one_that_moved():
    disjoint = ":Cow owl:disjointWith :Pig ."
    assert review(farm((ANIMAL, PIG, COW, disjoint)), farm((ANIMAL, COW), (BARN, PIG, disjoint))).entities == [
        term("Pig")
    ]


def test_a_repeated_declaration_comes_and_goes_unremarked():
    declaration = ":Pig a owl:Class ."
    plain = {**farm(), "third.ttl": [header("third")]}
    in_stock = {**plain, **farm(stock=(BARN, declaration))}
    in_third = {**plain, "third.ttl": [header("third"), declaration]}
    assert told(plain, in_stock) == told(in_stock, plain) == told(in_stock, in_third) == []


def test_a_declaration_left_behind_does_not_hide_the_relocation():
    new = farm((ANIMAL, COW, ":Pig a owl:Class ."), (BARN, PIG))
    assert told(farm(), new) == told(farm(), PIG_MOVED)


def test_a_module_that_still_uses_a_term_is_warned_of():
    found = review(farm(), farm((PIG, COW), (BARN, ANIMAL)))
    assert found.warnings == {term("Animal"): ["still used in animals.ttl, whose imports no longer reach it"]}
    assert found.grade() == "compatible"


def test_what_the_root_no_longer_reaches_is_breaking():
    aside = {**farm((ANIMAL, COW)), "pigs.ttl": [header("pigs"), PIG]}
    found = review(farm(), aside)
    assert found.warnings[term("Pig")] == [
        f"now out of reach of those who import {STOCK}",
        "uses animal, which the imports of pigs.ttl do not reach",
    ]
    assert found.grade() == "breaking"

    imported = {**aside, "pigs.ttl": [header("pigs", "animals"), PIG], STOCK: [header("stock", "pigs"), BARN]}
    assert not review(farm(), imported).warnings
    assert review(farm(), imported).grade() == "compatible"


def test_dropping_a_copy_counts_only_if_the_root_reached_no_other():
    assert told(farm(stock=(BARN, PIG)), farm()) == []
    pigs = {"pigs.ttl": [header("pigs"), PIG]}
    assert told(farm() | pigs, farm((ANIMAL, COW)) | pigs) == [
        ("pig", "relocated from animals.ttl to pigs.ttl", "breaking")
    ]


def test_two_modules_made_one_break_nothing():
    assert sorted(told(farm(), {STOCK: [header("stock"), ANIMAL, PIG, COW, BARN]}))[:2] == [
        ("animal", f"relocated from animals.ttl to {STOCK}", "editorial"),
        ("animals", "ontology removed", "compatible"),
    ]
    assert review(farm(), {STOCK: [header("stock"), ANIMAL, PIG, COW, BARN]}).grade() == "compatible"


def test_an_import_that_is_really_lost_stays_breaking():
    assert review(farm(), farm() | {STOCK: [header("stock"), BARN]}).grade() == "breaking"


def test_each_file_has_its_own_ontology_iri():
    renamed = {"animals.ttl": [header("beasts"), ANIMAL, PIG, COW], STOCK: [header("goods", "beasts"), BARN]}
    assert [(name, summary) for name, summary, _ in told(farm(), renamed)] == [
        ("beasts", "ontology IRI changed from http://example.org/animals"),
        ("goods", "ontology IRI changed from http://example.org/stock"),
    ]
    unrelated = review(farm() | {"a.ttl": [header("a"), BIRDS[0]]}, farm() | {"b.ttl": [header("b"), BIRDS[1]]})
    assert not unrelated.renaming
    assert unrelated.file_summary() == "1 file added, 1 file removed"


def test_the_next_version_follows_the_root():
    old = farm((ANIMAL, '<http://example.org/animals> owl:versionInfo "7.0" ; rdfs:label "a", "b", "c" .'))
    old[STOCK].append('<http://example.org/stock> owl:versionInfo "1.2" .')
    advice = review(old, old | {"animals.ttl": [*old["animals.ttl"], PIG]}).advice(None)
    assert (advice.version, advice.prior_iri) == ("1.3", "http://example.org/stock")


@settings(max_examples=40)
@given(st.lists(st.tuples(st.sampled_from("abc"), st.sampled_from("abc")), min_size=5, max_size=5))
def test_exactly_the_terms_that_changed_file_are_relocated(routes):
    old, new = ({f"{name}.ttl": [header(name)] for name in "abc"} for _ in range(2))
    expected = {}
    for bird, (source, target) in zip(BIRDS, routes, strict=True):
        old[f"{source}.ttl"].append(bird)
        new[f"{target}.ttl"].append(bird)
        if source != target:
            expected[term(bird.split()[0][1:])] = (f"{source}.ttl",), (f"{target}.ttl",)
    assert {each.entity: (each.old_files, each.new_files) for each in review(old, new).all_changes()} == expected


@pytest.mark.parametrize("lines", [[header("animals"), ANIMAL, PIG, COW], [header("animals"), ANIMAL, PIG, COW, "#"]])
def test_a_renamed_file_is_one_line(cli, folders, lines):
    both = folders(farm(), {"src/beasts.ttl": lines, STOCK: farm()[STOCK]})
    assert cli("diff", *both, status=1).out == "No statement changed.\n\nanimals.ttl was renamed to src/beasts.ttl\n"
    cli("diff", *both, "--fail-on", "compatible")
    cli("diff", *both, "--file", STOCK)


def test_files_that_change_folder_together_are_one_line(cli, folders):
    old = {f"{number}.ttl": [bird] for number, bird in enumerate(BIRDS)}
    both = folders(old, {f"src/{path}": lines for path, lines in old.items()})
    assert cli("diff", *both, status=1).out.endswith("\n\n5 files were moved from the top folder to src/\n")


@pytest.mark.parametrize("format_name", ["text", "markdown", "html"])
def test_many_that_go_the_same_way_are_folded(cli, folders, format_name):
    both = folders(farm((ANIMAL, COW, *BIRDS)), farm((ANIMAL,)) | {"birds.ttl": BIRDS})
    report = cli("diff", *both, "--format", format_name, status=1).out
    # Markdown and HTML say each once more, in their overview.
    times = 1 if format_name == "text" else 2
    assert report.count("5 terms moved from animals.ttl to birds.ttl") == times
    assert report.count("out of reach") == times
    assert "birds.ttl was added" in report
    assert "deleted class" in report
    assert "relocated from" not in report
    assert cli("diff", *both, "--format", format_name, "--kind", "relocated", status=1).out.count("relocated from") == 5


def test_json_and_csv_give_the_files(cli, folders):
    both = folders(farm(), PIG_MOVED | {"hen.ttl": [BIRDS[2]]})
    report = json.loads(cli("diff", *both, "--format", "json", status=1).out)
    jsonschema.validate(report, SCHEMA)
    assert [entity["changes"][0]["files"] for entity in report["entities"]] == [["hen.ttl"], ["animals.ttl", STOCK]]
    assert {"path": "hen.ttl", "old_path": None, "status": "added"} in report["files"]
    rows = list(csv.DictReader(io.StringIO(cli("diff", *both, "--format", "csv", status=1).out)))
    assert [(row["kind"], row["old"], row["new"], row["files"]) for row in (rows[0], rows[-1])] == [
        ("file-added", "", "hen.ttl", "hen.ttl"),
        ("relocated", "animals.ttl", STOCK, f"animals.ttl; {STOCK}"),
    ]


def test_single_files_say_nothing_of_files(cli, tmp_path):
    both = write(tmp_path / "a.ttl", PIG), write(tmp_path / "b.ttl", COW)
    for format_name in ("json", "csv"):
        assert "files" not in cli("diff", *both, "--format", format_name, status=1).out
    assert "neither side is a folder" in cli("diff", *both, "--file", "a.ttl", status=2).err


def test_relocations_alone_differ_and_are_no_edits(cli, folders):
    both = folders(farm(), PIG_MOVED)
    cli("diff", *both, "--fail-on", "compatible")
    cli("diff", *both, "--fail-on", "editorial", status=1)
    cli("diff", *both, "--semantic", "rdfs")
    for format_name in ("kgcl", "patch"):
        output = cli("diff", *both, "--format", format_name, status=1)
        assert "Pig" not in output.out
        assert "leaves this out: 1 term relocated" in output.err


@pytest.mark.parametrize("name", [STOCK, "more", "stock.ttl", "./more/"])
def test_the_filter_by_file(cli, folders, name):
    both = folders(farm(), farm((ANIMAL, PIG), (BARN, BIRDS[0])))
    report = cli("diff", *both, "--file", name, status=1).out
    assert f"(class in {STOCK})" in report
    assert "cow" not in report
    assert "their files are animals.ttl and more/stock.ttl" in cli("diff", *both, "--file", "tock.ttl", status=2).err


def test_the_api_knows_relocations_and_files(folders):
    old, new = folders(farm(), PIG_MOVED | {"hen.ttl": [BIRDS[2]]})
    assert [entity["label"] for entity in core.compare(old, new).to_dict(file="animals.ttl")["entities"]] == ["pig"]
    moved = core.compare(*folders(farm(), PIG_MOVED))
    assert (bool(moved), len(moved.added), moved.grade) == (True, 0, "editorial")
    assert not core.compare(old, old)


def test_one_file_counts_as_one_module(cli, tmp_path):
    file = write(tmp_path / "animals.ttl", "\n".join([ANIMAL, PIG, COW, BARN]))
    folder = write_files(tmp_path / "farm", {"animals.ttl": [ANIMAL, PIG, COW], STOCK: [BARN]})
    assert f"relocated from animals.ttl to {STOCK}" in cli("diff", file, folder, status=1).out
    assert f"relocated from {STOCK} to animals.ttl" in cli("diff", folder, file, status=1).out

    repository = tmp_path / "farm.ontotrail"
    cli("init", repository)
    cli("commit", repository, file, "-m", "one", "--label", "one")
    assert "1 term relocated, 1 file added" in cli("commit", repository, folder, "-m", "two", "--label", "two").err
    assert cli("diff", "one", "two", "--repo", repository, status=1).out.count("relocated from") == 1


def test_history_shows_a_relocation_and_blame_passes_over_it(cli, tmp_path):
    repository = tmp_path / "farm.ontotrail"
    cli("init", repository)
    swine = PIG.replace(":Pig", ":Swine")
    renamed_file = {"animals.ttl": PIG_MOVED["animals.ttl"], "stock.ttl": PIG_MOVED[STOCK]}
    back = {"animals.ttl": [header("animals"), ANIMAL, COW, swine], "stock.ttl": farm()[STOCK]}
    for number, files in enumerate([farm(), PIG_MOVED, renamed_file, back]):
        cli("commit", repository, write_files(tmp_path / "work", files), "-m", "edit", "--label", f"v{number}")
    history = json.loads(cli("history", repository, "pig", "--format", "json").out)
    assert [(entry["label"], [change["kind"] for change in entry["changes"]]) for entry in history] == [
        ("v3", ["renamed", "relocated"]),
        ("v1", ["relocated"]),
        ("v0", ["created"]),
    ]
    assert {line["label"] for line in json.loads(cli("blame", repository, "pig", "--format", "json").out)} == {"v0"}
    assert cli("review", repository, "v0", "v1", "--tick", "pig").out.startswith("1 of 1 reviewed")
