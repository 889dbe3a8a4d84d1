"""What the commands share: their set-up, their output and their exit statuses."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Callable, Collection, Iterable
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, TextIO, TypeAlias

from ..model.names import printable
from ..syntax.reading import Problem
from ..verbs.output import write_output
from ..verbs.source import Source
from .parser import Parser, add_shared_options

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction[Parser]

Arguments: TypeAlias = argparse.Namespace
SUCCESS, DIFFERENCE, ERROR, UNDECIDED = 0, 1, 2, 3
MOST_WARNINGS = 10
# Whether --all-warnings was given.
shows_all_warnings = ContextVar("shows_all_warnings", default=False)


def command(
    commands: Commands, name: str, run: Callable[[Arguments], int], *, repository: bool = True, model: bool = False
) -> argparse.ArgumentParser:
    """Adds a command. Its help text is the docstring of `run`, and its examples stand in `catalogue.py`."""
    parser = commands.add_parser(name, help=(run.__doc__ or "").split("\n")[0], description=run.__doc__, add_help=False)
    add_shared_options(parser)
    parser.set_defaults(run=run)
    if repository:
        parser.add_argument("repository", metavar="REPO", type=Path, help="the repository file, or a git checkout")
    if model:
        parser.add_argument("--model", metavar="NAME", help="which model, if there are several: NAME or PROJECT/NAME")
    return parser


def optional_argument(parser: argparse.ArgumentParser, name: str, metavar: str, help_text: str) -> None:
    """Adds a last argument that may be left out. With `nargs="?"` older Pythons would refuse it after an option."""
    parser.add_argument(name, metavar=f"[{metavar}]", help=help_text).required = False


def format_option(parser: argparse.ArgumentParser, *others: str) -> None:
    parser.add_argument(
        "--format", choices=("text", "json", *others), default="text", help="the form of the output (default: text)"
    )


def say(text: str) -> None:
    print(printable(text))


def note(text: str) -> None:
    """Prints to standard error, so that standard output stays fit for scripts."""
    _write(sys.stderr, f"{printable(text)}\n", "message")


def show(text: str, painter: str) -> None:
    """Prints whole lines, which a terminal gets in the colours of one of `colours.PAINTERS`."""
    _write(sys.stdout, text, painter)


def _write(stream: TextIO, text: str, painter: str) -> None:
    # Only the stand-ins of `terminal.py` can show more than text.
    if hasattr(stream, "show"):
        stream.show(text, painter)
    else:
        stream.write(text)


def say_json(value: object) -> None:
    # Escaped ASCII is the same JSON whatever encoding the terminal or pipe has.
    print(json.dumps(value, indent=1 if sys.stdout.isatty() else None))


def problem_line(file: object, problem: Problem) -> str:
    if problem.line:
        return f"{file}, {problem}"
    return f"{file}: {problem}"


def warn(file: object, problems: Iterable[Problem]) -> None:
    lines = [f"warning: {problem_line(file, problem)}" for problem in problems]
    hidden = len(lines) - MOST_WARNINGS
    if hidden > 0 and not shows_all_warnings.get() and not sys.stderr.isatty():
        # A terminal cuts every long run of warnings by itself.
        lines[MOST_WARNINGS:] = [f"warning: {file}: and {hidden:,} more; 'ontotrail-cli problems' lists them all"]
    for line in lines:
        note(line)
    if hasattr(sys.stderr, "end_warnings"):
        # One file's warnings must not hide the next one's.
        sys.stderr.end_warnings()


def advise_on_files(folder: Path) -> bool:
    """Says so if a folder was taken whole although not all in it looks like a source. Tells whether it did."""
    if not folder.is_dir():
        return False
    # Most runs meet no folder, and start sooner without this import.
    from ..verbs.choose_files import advice_on_files

    advice = advice_on_files(folder)
    if advice:
        note(f"note: {advice}")
    return bool(advice)


def advise_on_checkout(source: Source) -> None:
    """Does the same for a checkout."""
    if not source.is_checkout:
        return
    from ..verbs.choose_files import advice_on_checkout

    if advice := advice_on_checkout(source):
        note(f"note: {advice}")


def is_standard_output(output: Path) -> bool:
    return str(output) == "-"


def put(
    data: bytes,
    output: Path,
    source: Source | None = None,
    *,
    kind: str = "",
    edited_files: Collection[Path] = (),
    force: bool = False,
) -> int:
    """Writes a command's result to the file that `-o` names, or for `-` to standard output."""
    if is_standard_output(output):
        sys.stdout.buffer.write(data)
        return SUCCESS
    written = write_output(output, data, source=source, kind=kind, edited_files=edited_files, force=force)
    if written.note:
        note(written.note)
    return SUCCESS
