"""Makes Ontotrail the merge driver, diff driver, difftool and mergetool of one clone. No tracked file changes."""

from __future__ import annotations

import shlex
import subprocess
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from ..errors import GitError
from ..phrases import listed
from ..processes import NO_CONSOLE
from ..program import COMMAND_LINE, WINDOW, import_command, interpreter, is_at_passing_place, module_command
from ..syntax.registry import GIT_PATTERNS
from .attributes import NAME, Attributes, block_for
from .command import Git
from .hooks import MERGE_CHECK, MOVED, Hooks

_DEFAULT_TOOLS = ("diff.tool", "merge.tool")
_DRIVER = f"merge.{NAME}.driver"
_SECONDS_TO_START = 20


class SetupState(StrEnum):
    ABSENT = "absent"
    CURRENT = "current"
    # It works, but lacks something that setting it up again would add.
    OUTDATED = "outdated"
    MOVED = "moved"


class SetupStatus(NamedTuple):
    state: SetupState
    summary: str


def _settings(python: str) -> dict[str, str]:
    cli = shlex.join(module_command(COMMAND_LINE, python))
    window = shlex.join(module_command(WINDOW, python))
    is_there = f"{shlex.join(import_command(COMMAND_LINE, python))} 2>/dev/null"
    advice = f'echo "ontotrail: {MOVED}" >&2'
    # Git before 2.44 does not know the labels, and passes them on as they stand.
    markers = "--marker-size=%L --base-label=%S --our-label=%X --their-label=%Y"
    # Without the program, git would leave ours in the file with nothing to show that theirs is missing.
    by_lines = "git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B"
    merge = f"{cli.replace('%', '%%')} git-merge-driver {markers} -- %O %A %B %P"
    diff_by_lines = 'git --no-pager diff --no-index --no-ext-diff -- "$2" "$5" || true'
    # There is no merge.NAME.recursive: the driver itself makes a criss-cross merge's ancestor, with markers in it.
    return {
        f"merge.{NAME}.name": "Ontotrail",
        _DRIVER: f"{merge} || {{ {is_there.replace('%', '%%')} || {{ {advice}; {by_lines}; }}; exit 1; }}",
        f"diff.{NAME}.command": (
            f'run() {{ {cli} git-diff-driver -- "$@" || {{ {is_there} && exit 1; {advice}; {diff_by_lines}; }}; }}; run'
        ),
        f"difftool.{NAME}.cmd": f'{window} --difftool -- "$LOCAL" "$REMOTE"',
        f"mergetool.{NAME}.cmd": f'{window} --merge -- "$BASE" "$LOCAL" "$REMOTE" "$MERGED"',
        f"mergetool.{NAME}.trustExitCode": "true",
    }


def _git_at(folder: Path) -> Git:
    """A relative `core.hooksPath` starts at the top."""
    return Git(Path(Git(folder).answer("rev-parse", "--show-toplevel") or folder))


def install(folder: Path, patterns: Sequence[str] | None = None) -> list[str]:
    """Sets the drivers, tools and hooks up, or brings them up to date, and returns what the user should know.

    Without patterns, those of an earlier set-up stay. A tool that the user has chosen stays the default.
    """
    if is_at_passing_place():
        raise GitError("git would not find Ontotrail again. Move it to the Applications folder, and start it there")
    git = _git_at(folder)
    python = interpreter()
    attributes = Attributes(git)
    patterns = patterns or attributes.patterns() or GIT_PATTERNS
    block_for(patterns, {})
    exceptions = attributes.exceptions(patterns)
    defaults = {key: NAME for key in _DEFAULT_TOOLS if not git.answer("config", key)}
    for key, value in (_settings(python) | defaults).items():
        git("config", "--local", key, value)
    attributes.write(block_for(patterns, exceptions))
    hooks = Hooks(git)
    hooks.install(python)

    notes = [f"git now merges and compares {' '.join(patterns)} with Ontotrail."]
    if exceptions:
        notes.append(f"What the project's own attributes say about {listed(list(exceptions))} still holds.")
    if not hooks.are_current(python):
        notes.append("Another setting overrules Ontotrail's hooks, so git will not stop at a conflict between files.")
    return notes


def uninstall(folder: Path) -> None:
    git = _git_at(folder)
    Attributes(git).write(b"")
    Hooks(git).remove()
    defaults = [key for key in _DEFAULT_TOOLS if git.answer("config", "--local", key) == NAME]
    for key in (*_settings(""), *defaults):
        git.answer("config", "--local", "--unset-all", key)


def is_installed(folder: Path) -> bool:
    return bool(Git(folder).answer("config", "--local", _DRIVER))


def setup_status(folder: Path) -> SetupStatus:
    """Tells how a clone is set up. `install` makes it current, whatever it is now."""
    git = _git_at(folder)
    driver = git.answer("config", "--local", _DRIVER)
    if not driver:
        return SetupStatus(SetupState.ABSENT, "git merges and compares ontologies here by their lines.")
    python = _program_in(driver)
    if not _can_import(python, COMMAND_LINE):
        return SetupStatus(SetupState.MOVED, f"git is set up to run Ontotrail from {python}, where it no longer is.")
    attributes = Attributes(git)
    patterns = attributes.patterns()
    has_settings = all(git.answer("config", "--local", key) == value for key, value in _settings(python).items())
    if not Hooks(git).are_current(python) or not _can_import(python, MERGE_CHECK):
        reason = "git merges ontologies here file by file, and does not stop at a conflict between files."
    elif not patterns or attributes.block() != block_for(patterns, attributes.exceptions(patterns)):
        reason = "The project's attributes have changed since git was set up."
    elif not has_settings:
        reason = "git's settings for Ontotrail are not those that this release writes."
    else:
        return SetupStatus(SetupState.CURRENT, "git merges and compares ontologies here with Ontotrail.")
    return SetupStatus(SetupState.OUTDATED, reason)


def _program_in(driver: str) -> str:
    try:
        return shlex.split(driver)[0].replace("%%", "%")
    except (ValueError, IndexError):
        return driver


def _can_import(python: str, module: str) -> bool:
    """The window and the command line may have been started by two names of one Python."""
    program = Path(python)
    if not program.is_file():
        return False
    if program.parent == Path(interpreter()).parent:
        return True
    command = import_command(module, python)
    try:
        done = subprocess.run(
            command, capture_output=True, check=False, timeout=_SECONDS_TO_START, creationflags=NO_CONSOLE
        )
    except (OSError, subprocess.TimeoutExpired):
        return False
    return done.returncode == 0
