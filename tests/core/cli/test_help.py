"""The help, the reference that is made of it, and what a mistyped command line is told."""

import json
import runpy
import shlex

import pytest

from ontotrail.core.cli.catalogue import GROUPS, examples_of
from ontotrail.core.cli.help_text import commands_of
from ontotrail.core.cli.main import build_parser, run
from support import ROOT, write
from support.git import Checkout, needs_git

PROGRAM = build_parser()
COMMANDS = commands_of(PROGRAM)


def ended(capsys, line):
    """Runs a line at which the parser ends the program, and returns the exit status and all that was printed."""
    with pytest.raises(SystemExit) as end:
        run(shlex.split(line))
    printed = capsys.readouterr()
    return end.value.code, printed.out + printed.err


def test_every_command_stands_in_one_group_of_the_catalogue():
    assert sorted(name for names in GROUPS.values() for name in names) == sorted(COMMANDS)


def test_the_daily_commands_come_first(capsys):
    status, text = ended(capsys, "--help")
    assert status == 0
    assert text.index("Every day:") < text.index("\n  commit ") < text.index("Reasoning:") < text.index("\n  squash ")


def test_every_command_has_examples_that_parse():
    for name, command in COMMANDS.items():
        assert examples_of(name), f"{name} needs an example in cli/catalogue.py"
        for example in examples_of(name):
            assert PROGRAM.parse_args(shlex.split(example)[1:]).command_name == name
            assert example in command.format_help()


def test_every_command_option_and_argument_is_explained_in_words():
    unexplained = []
    for name, command in COMMANDS.items():
        if len((command.description or "").split()) < 3:
            unexplained.append(name)
        for action in command._actions:
            text = action.help or ""
            if len(text.split()) < 2 or text.startswith(("default", "or ", "for ", "of ")):
                unexplained.append(f"{name} {action.dest}")
    assert unexplained == []


def test_the_reference_is_current():
    script = runpy.run_path(str(ROOT / "tools" / "command_reference.py"))
    is_current = script["PAGE"].read_text(encoding="utf-8") == script["reference"]()
    assert is_current, "run: python tools/command_reference.py"


@pytest.mark.parametrize("record", sorted((ROOT / "tests" / "promises").glob("*.json")), ids=lambda path: path.stem)
def test_every_released_abbreviation_means_what_it_did(record):
    for name, released in json.loads(record.read_text(encoding="utf-8"))["commands"].items():
        command = COMMANDS[name]
        for flag in released["flags"]:
            for start in (flag[:length] for length in range(3, len(flag))):
                if [other for other in released["flags"] if other.startswith(start)] == [flag]:
                    assert start not in command._option_string_actions, f"{name} {start}"
                    assert [match[1] for match in command._get_option_tuples(start)] == [flag], f"{name} {start}"


def test_old_and_new_options_can_both_be_shortened():
    arguments = PROGRAM.parse_args(shlex.split("diff a b --o out --me 9 --b urn:x --bu --ov --col never"))
    assert (arguments.output.name, arguments.memory, arguments.base) == ("out", 9, "urn:x")
    assert (arguments.bulk, arguments.overview, arguments.color) == (True, True, "never")
    assert PROGRAM.parse_args(shlex.split("check a --co")).coherent


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("comit r f", "commit"),
        ("help", "--help"),
        ("--verison", "--version"),
        ("diff a b --formt json", "--format"),
        ("diff a b --fromat=json", "--format"),
        ("convert a --outptu b", "--output"),
        ("diff a b --format JSON", "json"),
        ("diff a b --kind renamde", "renamed"),
        ("remove r modle x", "model"),
        ("xyzzy", None),
        ("diff a b --xyzzy", None),
        ("diff a b c", None),
    ],
)
def test_a_mistyped_word_gets_a_suggestion(capsys, line, meant):
    status, text = ended(capsys, line)
    assert status == 2
    assert text.count("\n") == 3
    if meant:
        assert f"did you mean '{meant}'?" in text
    else:
        assert "did you mean" not in text


def test_a_mistyped_label_or_branch_gets_a_suggestion(cli, tmp_path):
    repo = tmp_path / "zoo.ontotrail"
    cli("init", repo)
    cli("commit", repo, write(tmp_path / "zoo.ttl", ":A a owl:Class ."), "--label", "spring")
    assert "did you mean 'spring'?" in cli("restore", repo, "sprnig", status=2).err
    assert "did you mean 'main'?" in cli("restore", repo, "mian~1", status=2).err
    assert "did you mean 'main'?" in cli("switch", repo, "Main", status=2).err
    assert "did you mean" not in cli("restore", repo, "main~7", status=2).err


@needs_git
def test_so_does_one_in_a_checkout(cli, tmp_path):
    git = Checkout(tmp_path / "zoo")
    write(tmp_path / "zoo" / "zoo.ttl", ":A a owl:Class .")
    git("add", ".")
    git("commit", "-m", "Start")
    git("branch", "goats")
    git("tag", "spring")
    top = tmp_path / "zoo"
    assert "did you mean 'spring'?" in cli("diff", "sprnig", "HEAD", "--repo", top, status=2).err
    for words in (["switch", top, "gaots"], ["merge", top, "gaots"], ["branch", top, "gaots", "--delete"]):
        assert "did you mean 'goats'?" in cli(*words, status=2).err
