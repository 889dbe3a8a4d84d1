import json
import subprocess
import sys

import pytest

from ontotrail.core.reports import listing
from ontotrail.core.syntax import parallel
from support import document, history_files, needs_corpus, write

OLD = ':G a owl:Class ; rdfs:label "goat" ; rdfs:subClassOf :Animal .'
NEW = ':G a owl:Class ; rdfs:label "goat" ; rdfs:subClassOf :Ruminant .'


@pytest.fixture
def repo(cli, tmp_path):
    path = tmp_path / "zoo é?#.ontotrail"
    cli("init", path)
    return path


def test_the_main_job(cli, repo, tmp_path):
    assert json.loads(cli("log", repo, "--format", "json").out) == []
    file = tmp_path / "zoo.ttl"
    first = cli("commit", repo, write(file, OLD), "-m", "start", "--label", "v1").out.strip()
    second = cli("commit", repo, write(file, NEW), "-m", "move").out.strip()
    log = json.loads(cli("log", repo, "--format", "json").out)
    assert [(e["id"], e["parents"], e["label"], e["message"]) for e in log] == [
        (second, [first], None, "move"),
        (first, [], "v1", "start"),
    ]
    assert "(v1)  +3 -0  start  [tester]" in cli("log", repo).out
    report = json.loads(cli("diff", "v1", "main", "--repo", repo, "--format", "json", status=1).out)
    assert report["summary"].items() >= {"added": 1, "removed": 1, "logical_added": 1, "logical_removed": 1}.items()
    (entity,) = report["entities"]
    assert (entity["iri"], entity["label"], entity["status"]) == ("http://example.org/zoo#G", "goat", "modified")
    assert [(c["kind"], c["old"], c["new"]) for c in entity["changes"]] == [
        ("moved", "SubClassOf: Animal", "SubClassOf: Ruminant")
    ]
    cli("checkout", repo, first[:6], "-o", file)
    assert file.read_bytes() == document(OLD)
    assert "no faults" in cli("verify", repo).out


def test_a_change_of_layout_is_saved_and_said(cli, repo, tmp_path):
    cli("commit", repo, write(tmp_path / "zoo.ttl", OLD))
    assert "no statement changed" in cli("commit", repo, write(tmp_path / "zoo.ttl", f"# note\n{OLD}")).err
    assert cli("diff", "main~1", "main", "--repo", repo).out == "No statement changed.\n"


def test_an_unreadable_file_is_named_and_the_repository_untouched(cli, repo, tmp_path):
    before = repo.read_bytes()
    output = cli("commit", repo, write(tmp_path / "zoo.ttl", ":A a owl:Class .\n:B a nope:Class ."), status=2)
    assert "zoo.ttl, line 12, column 6: The prefix nope: has not been declared" in output.err
    assert (output.out, repo.read_bytes()) == ("", before)


def test_items_are_created_renamed_described_and_removed(cli, repo, tmp_path):
    cli("create", repo, "model", "park/birds")
    cli("commit", repo, write(tmp_path / "zoo.ttl", OLD))
    cli("rename", repo, "model", "birds", "fowl")
    cli("amend", repo, "main", "--label", "v1", "--valid-from", "2001-02-03")
    cli("metadata", repo, "version", "@2002-01-01", "--set", write(tmp_path / "note.ttl", '<> :status "agreed" .'))
    assert '"agreed"' in cli("metadata", repo, "version", "v1").out
    assert (
        "the metadata, line 11"
        in cli("metadata", repo, "model", "fowl", "--set", write(tmp_path / "x", "<> ."), status=2).err
    )
    cli("restore", repo, "v1")
    cli("remove", repo, "project", "park")
    assert cli("list", repo).out == ""
    cli("undo", repo)
    assert cli("list", repo).out.startswith("park\n  fowl  versions: 2")


def test_a_folder_becomes_a_history(cli, repo, tmp_path):
    folder = tmp_path / "releases"
    folder.mkdir()
    for name, turtle in {"zoo-1.10.ttl": NEW, "zoo-1.9.ttl": OLD, "zoo-2.0.ttl": ":A"}.items():
        write(folder / name, turtle)
    assert "Nothing was saved" in cli("import-folder", repo, folder, status=2).err
    cli("import-folder", repo, folder, "--skip-unreadable")
    assert [entry["label"] for entry in json.loads(cli("log", repo, "--format", "json").out)] == ["1.10", "1.9"]


def test_large_files_are_read_in_two_processes_with_the_same_result(cli, tmp_path, monkeypatch):
    old, new, bad = (
        write(tmp_path / "old.ttl", OLD),
        write(tmp_path / "new.ttl", NEW),
        write(tmp_path / "bad.ttl", ":A ?"),
    )
    alone = cli("diff", old, new, status=1).out
    monkeypatch.setattr(parallel, "_WORTHWHILE_BYTES", 0)
    assert cli("diff", old, new, status=1).out == alone
    assert "bad.ttl, line 11" in cli("diff", bad, new, status=2).err


def test_the_command_line_loads_no_library_that_it_does_not_need(tmp_path):
    file = write(tmp_path / "zoo.ttl", OLD)
    command = [sys.executable, "-X", "importtime", "-m", "ontotrail.core.cli", "diff", file, file]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "pyoxigraph" in imports
    assert "PySide6" not in imports
    assert "rdflib" not in imports
    for module in ("rich", "jinja2", "argcomplete", "ontotrail.core.cli.terminal", "ontotrail.core.cli.catalogue"):
        assert f" {module}\n" not in imports


@needs_corpus
@pytest.mark.parametrize("name", ["pizza", "schemaorg"])
def test_real_histories_come_back_exactly(cli, repo, tmp_path, name):
    for file, id_ in [(file, cli("commit", repo, file).out.strip()) for file in history_files(name)]:
        cli("checkout", repo, id_, "-o", tmp_path / "out")
        assert (tmp_path / "out").read_bytes() == file.read_bytes()
    cli("verify", repo)


def test_checkout_converts_and_refuses_to_lose_statements(cli, repo, tmp_path):
    file, out = write(tmp_path / "zoo.ttl", OLD), tmp_path / "out.ofn"
    cli("commit", repo, file, "--label", "owl")
    cli("checkout", repo, "owl", "-o", out, "--syntax", "functional")
    assert b"SubClassOf(:G :Animal)" in out.read_bytes()
    cli("diff", file, out)
    cli("commit", repo, write(file, f"{NEW} :B a rdfs:Class ."))
    assert "B: type: Class" in cli("checkout", repo, "main", "-o", out, "--syntax", "ofn", status=2).err
    assert b":Animal" in out.read_bytes()
    assert "left out: B: type: Class" in cli("convert", file, "-o", tmp_path / "out.owx", "--lossy").err
    assert "exists already" in cli("convert", file, "-o", out, status=2).err


def test_a_very_large_diff_is_only_listed_unless_grades_are_asked_for(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(listing, "MOST_GRADED", 1)
    files = write(tmp_path / "old.ttl", OLD), write(tmp_path / "new.ttl", NEW)
    listed, graded = cli("diff", *files, status=1), cli("diff", *files, "--graded", status=1)
    assert listed.out.splitlines()[2:] == ["goat  :G", "  - SubClassOf: Animal", "  + SubClassOf: Ruminant"]
    assert "--graded" in listed.err
    assert "moved" in graded.out
    assert not graded.err
