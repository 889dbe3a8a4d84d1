"""Puts the hooks in place that stop git from committing a wrong merge, without changing a hook that is there.

If git's own folder of hooks is in use and their names are free in it, they go there. Otherwise git is pointed at a
folder of ours, in which every hook goes on to the team's.
"""

from __future__ import annotations

import os
import re
import shlex
from contextlib import suppress
from pathlib import Path

from ..files import remove_folder, replace_file
from ..program import COMMAND_LINE, import_command, module_command
from .command import Git

# Ontotrail sets this to the tree that it commits, which then needs no second look.
APPROVED_TREE = "ONTOTRAIL_MERGED_TREE"
# An installation that lacks this module is too old for the hooks.
MERGE_CHECK = "ontotrail.core.verbs.merge_check"
GUARDS = ("pre-merge-commit", "pre-commit", "prepare-commit-msg")
_PASSED_ON = (
    *("applypatch-msg", "pre-applypatch", "post-applypatch", "commit-msg", "post-commit", "pre-rebase"),
    *("post-checkout", "post-merge", "pre-push", "post-rewrite", "pre-auto-gc", "sendemail-validate"),
)
# git acts otherwise, or more slowly, if one of these merely exists.
_PASSED_ON_IF_THERE = (
    *("reference-transaction", "post-index-change", "push-to-checkout", "pre-receive", "update", "proc-receive"),
    *("post-receive", "post-update", "p4-changelist", "p4-prepare-changelist", "p4-post-changelist", "p4-pre-submit"),
)
_FOLDER = "ontotrail-hooks"
_SETTINGS = f"{_FOLDER}/config"
_HEAD = "#!/bin/sh\n# Written by 'ontotrail-cli git-setup'. 'git-setup --undo' removes it.\n"

# Most commits conclude no merge, and so start no Python.
_WHEN = {
    "pre-merge-commit": "true",
    "pre-commit": "stopped MERGE_HEAD || stopped CHERRY_PICK_HEAD || stopped REVERT_HEAD",
    "prepare-commit-msg": (
        '[ "$2" = message ] && { stopped CHERRY_PICK_HEAD || [ -d "$(git rev-parse --git-path rebase-merge)" ]; }'
    ),
}
_GUARD = """\
stopped() {{ git rev-parse -q --verify "$1" >/dev/null; }}
if {{ {when}; }} && tree=$(git write-tree 2>/dev/null) && [ "$tree" != "${approved}" ] &&
    ! {command_line} git-merge-check {name} "$tree" </dev/null
then
    {is_there} 2>/dev/null && exit 1
    echo "ontotrail: {moved}" >&2
    {without_program}
fi
"""
MOVED = "the program has moved, so run 'ontotrail-cli git-setup' again, or 'git-setup --undo'."
_PASS_ON = f"""\
folder=$(git config --path --get-all core.hooksPath | grep -v '/{_FOLDER}$' | tail -n 1)
hook="${{{{folder:-$(git rev-parse --git-common-dir)/hooks}}}}/{{name}}"
[ -x "$hook" ] || exit 0
exec "$hook" "$@"
"""


class Hooks:
    def __init__(self, git: Git) -> None:
        self._git = git
        self._common = (git.folder / git.text("rev-parse", "--git-common-dir")).resolve()
        self._own_folder = self._common / _FOLDER

    def _teams_folder(self) -> Path | None:
        """Returns the folder that `core.hooksPath` names, apart from ours."""
        named = (self._git.answer("config", "--path", "--get-all", "core.hooksPath") or "").splitlines()
        others = [folder for folder in named if not folder.endswith(f"/{_FOLDER}")]
        return self._git.folder / others[-1] if others else None

    def _scripts(self, python: str) -> dict[Path, bytes]:
        default = self._common / "hooks"
        teams = self._teams_folder()
        is_free = not any(os.path.lexists(default / name) and not _is_ours(default / name) for name in GUARDS)
        # A link may lead to a folder that the project tracks.
        if teams is None and is_free and not default.is_symlink():
            return {default / name: os.fsencode(_HEAD + _guard(name, python)) for name in GUARDS}
        names = [*GUARDS, *_PASSED_ON, *(name for name in _PASSED_ON_IF_THERE if ((teams or default) / name).exists())]
        scripts = {}
        for name in names:
            guard = _guard(name, python) if name in GUARDS else ""
            scripts[self._own_folder / name] = os.fsencode(_HEAD + guard + _PASS_ON.format(name=name))
        return scripts

    def are_current(self, python: str) -> bool:
        scripts = self._scripts(python)
        in_use = (self._git.folder / self._git.text("rev-parse", "--git-path", "hooks")).resolve()
        return all(
            file.parent == in_use and file.is_file() and file.read_bytes() == text for file, text in scripts.items()
        )

    def install(self, python: str) -> None:
        self.remove()
        for file, text in self._scripts(python).items():
            file.parent.mkdir(exist_ok=True)
            replace_file(file, text)
            file.chmod(0o755)
        if not self._own_folder.exists():
            return
        self._git("config", "--file", str(self._common / _SETTINGS), "core.hooksPath", self._own_folder.as_posix())
        # The team's own setting stays as it is. In a moved clone this does not apply, and their hooks still run.
        place = re.sub(r"[*?\[\]\\]", r"\\\g<0>", self._common.as_posix())
        for pattern in (place, f"{place}/worktrees/"):
            self._git("config", "--local", f"includeIf.gitdir:{pattern}.path", _SETTINGS)

    def remove(self) -> None:
        included = self._git.answer("config", "--local", "--name-only", "--get-regexp", r"^includeif\.", _SETTINGS)
        for key in (included or "").splitlines():
            self._git.answer("config", "--local", "--unset-all", key, _SETTINGS)
        remove_folder(self._own_folder)
        for name in GUARDS:
            # The pre-commit framework moves a hook that it finds to this name, and goes on running it.
            for file in (self._common / "hooks" / name, self._common / "hooks" / f"{name}.legacy"):
                if _is_ours(file):
                    file.unlink()
        with suppress(OSError):
            (self._common / "hooks").rmdir()


def _is_ours(file: Path) -> bool:
    return file.is_file() and not file.is_symlink() and file.read_bytes().startswith(_HEAD.encode())


def _guard(name: str, python: str) -> str:
    without_program = "echo \"ontotrail: 'git commit --no-verify' commits without the check.\" >&2; exit 1"
    if name == "prepare-commit-msg":
        # Nothing would let the user past this hook.
        without_program = 'echo "ontotrail: warning: this commit was not checked as a whole" >&2'
    return _GUARD.format(
        when=_WHEN[name],
        approved=APPROVED_TREE,
        command_line=shlex.join(module_command(COMMAND_LINE, python)),
        is_there=shlex.join(import_command(MERGE_CHECK, python)),
        name=name,
        moved=MOVED,
        without_program=without_program,
    )
