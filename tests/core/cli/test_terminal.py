"""What a terminal gets and a pipe does not: colour, a progress bar, fewer warnings, and no control characters."""

import io
import os
import re
import subprocess
import sys
from contextlib import contextmanager, redirect_stderr, redirect_stdout

import pytest

from ontotrail.core.cli import progress_bar
from ontotrail.core.cli.colours import paint_difference
from ontotrail.core.cli.common import note
from ontotrail.core.cli.main import run
from ontotrail.core.cli.terminal import in_charge
from ontotrail.core.git.command import Git
from ontotrail.core.progress import on_terminal, terminal_lent, watched_by
from support import write
from support.git import Checkout, needs_git

STYLE = re.compile(r"\x1b\[[\d;]*m")
MARKED = re.compile(r"\x1b\[7;\d+m(.*?)\x1b\[0m")
ERASE_LINE = "\x1b[2K"


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def _usual_terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)


@contextmanager
def terminal():
    screen = Terminal()
    with redirect_stdout(screen), redirect_stderr(screen):
        yield screen


def shown(*words):
    with pytest.MonkeyPatch.context() as patch, terminal() as screen:
        patch.setattr(progress_bar, "SECONDS_UNTIL_SHOWN", float("inf"))
        run([str(word) for word in words])
    return screen.getvalue()


def goat(path, comment):
    return write(path, f':Goat a owl:Class ; rdfs:comment """{comment}""" .')


@pytest.fixture
def files(tmp_path):
    old = goat(tmp_path / "old.ttl", "Eats [red]hay[/red] all day.\n    - Climbs trees.")
    return old, goat(tmp_path / "new.ttl", "Eats [red]grass[/red] all day.\n    - Climbs rocks.")


def test_the_words_that_changed_are_marked(files):
    assert MARKED.findall(shown("diff", *files)) == ["hay", "trees", "grass", "rocks"]


@pytest.mark.parametrize("options", [[], ["--overview"], ["--order", "kind", "--bulk"]])
def test_colour_is_all_that_a_terminal_adds(cli, files, options):
    piped, coloured = cli("diff", *files, *options, status=1).out, shown("diff", *files, *options)
    assert "\x1b" not in piped
    assert coloured != piped
    assert STYLE.sub("", coloured) == piped


def test_statements_are_not_paired_where_the_text_does_not_say_how():
    painted = "\n".join(paint_difference(["  - label: a b", "  - label: c d", "  + label: a e"]))
    assert not MARKED.findall(painted)
    assert painted.count("\x1b[31m") == 2


def test_a_conflict_marks_where_the_sides_differ(cli, tmp_path):
    sides = [goat(tmp_path / f"{food}.ttl", f"Eats {food} daily") for food in ("hay", "grass", "oats")]
    words = ["merge-files", *sides, "-o", tmp_path / "merged.ttl"]
    coloured = shown(*words)
    assert MARKED.findall(coloured) == ["grass", "oats"]
    assert cli(*words, status=1).out in STYLE.sub("", coloured)


@pytest.mark.parametrize(("name", "value"), [("NO_COLOR", "1"), ("TERM", "dumb")])
def test_the_environment_turns_colour_off_and_the_option_on_again(files, monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    assert "\x1b" not in shown("diff", *files)
    assert "\x1b" in shown("diff", *files, "--color", "always")


def test_the_option_decides_but_data_and_files_stay_plain(cli, files, tmp_path):
    assert "\x1b" not in shown("diff", *files, "--color", "never")
    assert "\x1b" in cli("--color", "always", "diff", *files, status=1).out
    assert "\x1b" not in cli("diff", *files, "--color", "always", "--format", "csv", status=1).out
    shown("diff", *files, "--color", "always", "-o", tmp_path / "report.txt")
    assert b"\x1b" not in (tmp_path / "report.txt").read_bytes()


def test_no_control_character_of_a_file_reaches_the_terminal(cli, tmp_path):
    old = write(tmp_path / "old.ttl", ":Goat a owl:Class .")
    new = write(tmp_path / "new.ttl", ':Goat a owl:Class ; rdfs:label "go\x1b[2Jat\x07\x9b" .')
    printed = [
        shown("diff", old, new, "--color", "never", "--format", name) for name in ("text", "csv", "kgcl", "html")
    ]
    printed.append(shown("convert", new, "--syntax", "functional", "-o", "-"))
    for text in printed:
        assert "2Jat" in text
        assert not set(text) & set("\x1b\x07\x9b\r")
    assert "\x1b[2J" in cli("convert", new, "--syntax", "functional", "-o", "-").out


def warn_often(count, *, all_warnings=False):
    with in_charge("never", all_warnings=all_warnings, with_progress=False):
        for number in range(count):
            note(f"warning: {number}")
        print("result")


def test_a_long_run_of_warnings_is_counted_and_logged(caplog):
    with terminal() as screen, caplog.at_level("INFO", "ontotrail"):
        warn_often(25)
    *first, count, last = screen.getvalue().splitlines()
    assert first == [f"warning: {number}" for number in range(10)]
    assert count.startswith("warning: and 15 more warnings; --all-warnings shows them")
    assert last == "result"
    assert caplog.messages == [f"warning: {number}" for number in range(10, 25)]


def test_a_pipe_and_the_option_get_every_warning(capsys):
    warn_often(25)
    assert capsys.readouterr().err.count("\n") == 25
    with terminal() as screen:
        warn_often(25, all_warnings=True)
    assert screen.getvalue().count("warning") == 25


def test_the_warnings_of_each_file_are_cut_by_themselves(cli, tmp_path):
    files = [tmp_path / "old.obo", tmp_path / "new.obo"]
    for file in files:
        terms = "".join(f"\n[Term]\nid: A:{number}\nno colon in {file.stem}\n" for number in range(14))
        file.write_text(f"format-version: 1.2\nontology: a\n{terms}")
    assert shown("diff", *files).count("and 4 more warnings") == 2
    assert cli("diff", *files, status=1).err.count("and 4 more; 'ontotrail-cli problems' lists them all") == 2
    assert cli("diff", *files, "--all-warnings", status=1).err.count("warning: ") == 28


@contextmanager
def watched(monkeypatch, delay=0):
    """Gives a terminal, and a function that draws a frame in place of the bar's thread."""
    monkeypatch.setattr(progress_bar, "SECONDS_UNTIL_SHOWN", delay)
    monkeypatch.setattr(progress_bar, "_SECONDS_PER_FRAME", None)
    with terminal() as screen, in_charge("never", all_warnings=False, with_progress=True):
        bar = sys.stderr.bar
        yield screen, bar.draw if bar else lambda: None


def test_the_bar_shows_the_step_as_text_and_gives_way_to_a_message(monkeypatch):
    with watched(monkeypatch) as (screen, draw):
        on_terminal("Reading [bold]a\x1b[2J.ttl", 0.5)
        draw()
        assert "50% Reading [bold]a␛[2J.ttl" in screen.getvalue()
        note("Saved.")
        assert screen.getvalue().endswith(f"{ERASE_LINE}Saved.\n")
        draw()
    assert screen.getvalue().endswith(ERASE_LINE)


def test_there_is_no_bar_too_early_during_a_question_or_after_the_result(monkeypatch):
    with watched(monkeypatch, delay=float("inf")) as (screen, draw):
        draw()
    assert screen.getvalue() == ""
    with watched(monkeypatch) as (screen, draw):
        with terminal_lent():
            draw()
        print("result")
        draw()
    assert screen.getvalue() == "result\n"


def test_a_dumb_terminal_gets_no_bar(monkeypatch):
    monkeypatch.setenv("TERM", "dumb")
    with watched(monkeypatch) as (screen, draw):
        draw()
    assert screen.getvalue() == ""


class Recorder:
    def __init__(self):
        self.steps = []
        self.loans = 0

    def report(self, step, share):
        self.steps.append(step)

    @contextmanager
    def away(self):
        self.loans += 1
        yield


@pytest.fixture
def checkout(tmp_path):
    git = Checkout(tmp_path / "zoo")
    for food in ("hay", "grass"):
        goat(tmp_path / "zoo" / "zoo.ttl", food)
        git("add", ".")
        git("commit", "-m", food)
    return tmp_path / "zoo"


@needs_git
def test_long_jobs_report_their_steps(cli, checkout, tmp_path):
    repo = tmp_path / "zoo.ontotrail"
    cli("init", repo)
    for words, step in [
        (["log", checkout], "Commit 2 of 2"),
        (["import-git", repo, checkout], "Revision"),
        (["verify", repo], "Checking"),
        (["diff", "main", "main~1", "--repo", repo, "--fail-on", "breaking"], "Reading the changes"),
    ]:
        recorder = Recorder()
        with watched_by(recorder):
            cli(*words)
        assert step in " ".join(recorder.steps), words


@needs_git
def test_git_has_the_terminal_when_it_may_ask(checkout):
    recorder = Recorder()
    with watched_by(recorder):
        Git(checkout).run("rev-parse", "HEAD")
        assert recorder.loans == 0
        Git(checkout).run("ls-remote", ".")
        assert recorder.loans == 1
        Git(checkout).transfer("fetch", ".", progress=on_terminal)
        assert recorder.loans >= 2


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_the_script_for_a_shell_calls_the_program_and_no_python(cli, shell):
    script = cli("completion", shell).out
    assert "_ARGCOMPLETE" in script
    assert "ontotrail-cli" in script
    assert not re.search(r"python[\d.]* ", script)


@pytest.mark.parametrize(
    ("line", "offered"),
    [("ontotrail-cli merge", ["merge", "merge-files"]), ("ontotrail-cli diff a b --format s", ["sparql", "sssom"])],
)
def test_the_program_answers_the_shell(tmp_path, line, offered):
    answer = tmp_path / "answer"
    asking = {"_ARGCOMPLETE": "1", "_ARGCOMPLETE_STDOUT_FILENAME": str(answer), "COMP_LINE": line}
    environment = os.environ | asking | {"COMP_POINT": str(len(line))}
    subprocess.run([sys.executable, "-m", "ontotrail.core.cli"], env=environment, check=True)
    assert sorted(answer.read_text().split("\v")) == offered
