"""Makes Ontotrail the merge driver, diff driver, difftool and mergetool of one clone. No tracked file changes."""

from __future__ import annotations

import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from ..errors import GitError
from ..files import replace_file
from ..syntax.registry import GIT_PATTERNS
from .command import Git

NAME = "ontotrail"
_START, _END = b"# ontotrail: start\n", b"# ontotrail: end\n"
_BLOCK = re.compile(re.escape(_START) + b".*?" + re.escape(_END), re.S)
_DEFAULT_TOOLS = ("diff.tool", "merge.tool")


def _settings() -> dict[str, str]:
    # With -P, a file in the checkout cannot pass for a module.
    python = f"{shlex.quote(Path(sys.executable).as_posix())} -P -m"
    cli, window = f"{python} ontotrail.core.cli", f"{python} ontotrail.gui"
    # Git before 2.44 does not know the labels, and passes them on as they stand.
    markers = "--marker-size=%L --base-label=%S --our-label=%X --their-label=%Y"
    # There is no merge.NAME.recursive: the driver itself makes a criss-cross merge's ancestor, with markers in it.
    return {
        f"merge.{NAME}.name": "Ontotrail",
        f"merge.{NAME}.driver": f"{cli.replace('%', '%%')} git-merge-driver {markers} -- %O %A %B %P",
        f"diff.{NAME}.command": f"{cli} git-diff-driver --",
        f"difftool.{NAME}.cmd": f'{window} -- "$LOCAL" "$REMOTE"',
        f"mergetool.{NAME}.cmd": f'{window} --merge -- "$BASE" "$LOCAL" "$REMOTE" "$MERGED"',
        f"mergetool.{NAME}.trustExitCode": "true",
    }


def _set_attributes(git: Git, block: bytes) -> None:
    path = git.folder / git.text("rev-parse", "--git-path", "info/attributes")
    others = b""
    if path.exists():
        others = _BLOCK.sub(b"", path.read_bytes())
    if block or others:
        path.parent.mkdir(exist_ok=True)
        # First, so that the user's own lines still win.
        replace_file(path, block + others)
    else:
        path.unlink(missing_ok=True)


def install(folder: Path, patterns: Sequence[str] = GIT_PATTERNS) -> None:
    """Sets the drivers and tools up. A difftool or mergetool that the user has chosen already stays the default."""
    git = Git(folder)
    for pattern in patterns:
        if not re.fullmatch(r'[^\s"#!][^\s]*', pattern):
            raise GitError(f"{pattern!r} cannot be a pattern for git's attributes; write a space as [[:space:]]")
    lines = "".join(f"{pattern} merge={NAME} diff={NAME}\n" for pattern in patterns)
    _set_attributes(git, _START + lines.encode() + _END)
    defaults = {key: NAME for key in _DEFAULT_TOOLS if not git.answer("config", key)}
    for key, value in (_settings() | defaults).items():
        git("config", "--local", key, value)


def uninstall(folder: Path) -> None:
    git = Git(folder)
    _set_attributes(git, b"")
    defaults = [key for key in _DEFAULT_TOOLS if git.answer("config", "--local", key) == NAME]
    for key in (*_settings(), *defaults):
        git.answer("config", "--local", "--unset-all", key)


def is_installed(folder: Path) -> bool:
    return bool(Git(folder).answer("config", "--local", f"merge.{NAME}.driver"))
