"""No `-o` replaces a repository, or unsaved work without a copy."""

import argparse
from pathlib import Path

import pytest

from ontotrail.core.cli.main import build_parser
from support import document, term, write

HERD = ':billy a :Goat ; :tag "A-7" .'
SCHEMA = ":Goat a owl:Class . :tag a owl:DatatypeProperty ."
COMMANDS = {
    "status": "status zoo.ontotrail --model herd",
    "diff": "diff schema.ttl schema.ttl",
    "migrate": "migrate schema.ttl schema.ttl herd.ttl",
    "checkout": "checkout zoo.ontotrail main --model schema",
    "convert": "convert schema.ttl --syntax turtle",
    "merge-files": "merge-files schema.ttl schema.ttl schema.ttl",
    "patch": "patch schema.ttl pig.rdfp",
    "export-history": "export-history zoo.ontotrail --model herd",
    "extract": "extract history.trig",
    "tag": "tag schema.ttl --number 1",
    "view-under": "view-under zoo.ontotrail main --model herd",
    "squash": "squash zoo.ontotrail --model herd",
    "representation": "representation zoo.ontotrail --model herd",
}


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cli("init", "zoo.ontotrail")
    cli("commit", "zoo.ontotrail", write(Path("schema.ttl"), SCHEMA), "--model", "schema", "--valid-from", "2020-01-01")
    cli("commit", "zoo.ontotrail", write(Path("herd.ttl"), HERD), "--model", "herd")
    cli("link", "zoo.ontotrail", "herd", "schema")
    cli("export-history", "zoo.ontotrail", "--model", "herd", "-o", "history.trig")
    Path("pig.rdfp").write_text(f'TX .\nA {term("Pig")} {term("name")} "pig" .\nTC .\n')
    return lambda line, status=0: cli(*line.split(), status=status)


def copies():
    return [path.read_bytes() for path in Path().glob("*.unsaved-*")]


def test_every_command_with_an_output_is_listed_here():
    (commands,) = [action for action in build_parser()._actions if isinstance(action, argparse._SubParsersAction)]
    with_output = {name for name, parser in commands.choices.items() if "-o" in parser._option_string_actions}
    # This one needs a checkout, and is tried with the pull requests.
    assert with_output == {*COMMANDS, "pr-comment"}


@pytest.mark.parametrize("name", COMMANDS)
def test_a_repository_is_never_replaced(run, name):
    before = Path("zoo.ontotrail").read_bytes()
    Path("copy.owl").write_bytes(before)
    for target in ("zoo.ontotrail", "copy.owl", "zoo.ontotrail-journal"):
        run(f"{COMMANDS[name]} -o {target}", status=2)
    assert Path("copy.owl").read_bytes() == before
    assert "herd" in run("list zoo.ontotrail").out


@pytest.mark.parametrize("name", ["checkout", "convert"])
def test_not_even_by_force(run, name):
    assert "is a repository" in run(f"{COMMANDS[name]} -o zoo.ontotrail --force", status=2).err


@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "convert"])
def test_unsaved_work_is_copied_and_the_copy_named(run, name):
    write(Path("draft.ttl"), ":Unsaved a owl:Class .")
    assert "draft.unsaved-" in run(f"{COMMANDS[name]} -o draft.ttl").err
    assert copies() == [document(":Unsaved a owl:Class .")]


def test_what_a_version_holds_needs_no_copy(run):
    run(f"{COMMANDS['checkout']} -o herd.ttl")
    assert (Path("herd.ttl").read_bytes(), copies()) == (document(SCHEMA), [])


def test_a_report_replaces_the_last_one_unless_that_was_edited(run):
    run("diff schema.ttl herd.ttl -o report.md", status=1)
    run("diff herd.ttl schema.ttl -o report.md", status=1)
    assert copies() == []
    Path("report.md").write_text("My own notes")
    run("diff herd.ttl schema.ttl -o report.md", status=1)
    assert copies() == [b"My own notes"]


def test_a_file_that_was_patched_in_place_is_still_work(run):
    run("patch schema.ttl pig.rdfp -o schema.ttl")
    assert copies() == []
    patched = Path("schema.ttl").read_bytes()
    run("patch herd.ttl pig.rdfp -o schema.ttl")
    assert copies() == [patched]
