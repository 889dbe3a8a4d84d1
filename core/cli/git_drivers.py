"""The two drivers that git calls, and the check that its hooks run."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..merge.entries import OpenConflicts
from ..model.names import printable
from ..verbs.diff_driver import describe_change, hand_on_to_difftool
from ..verbs.merge_driver import Labels, run_merge_driver
from ..verbs.merge_files import MergeFiles
from .common import DIFFERENCE, SUCCESS, Arguments, command, note, say, show
from .merge import report_conflicts

if TYPE_CHECKING:
    from .common import Commands


class _Revision(NamedTuple):
    """The three words in which git describes one side of a diff."""

    file: str
    checksum: str
    mode: str

    @property
    def path(self) -> Path | None:
        """The file that holds it, or None for the missing side of a file that was added or deleted."""
        if self.mode == ".":
            return None
        return Path(self.file)


def add_commands(commands: Commands) -> None:
    parser = command(commands, "git-merge-driver", merge_driver, repository=False)
    parser.add_argument("ancestor", metavar="ANCESTOR", type=Path, help="the file that both sides started from")
    parser.add_argument("ours", metavar="OURS", type=Path, help="our file, which the result replaces")
    parser.add_argument("theirs", metavar="THEIRS", type=Path, help="their file")
    parser.add_argument("path", metavar="PATH", type=Path, help="the file's path in the checkout")
    parser.add_argument(
        "--marker-size",
        metavar="N",
        type=int,
        help="the length of conflict markers (default: git's attribute for PATH)",
    )
    for option in ("--base-label", "--our-label", "--their-label"):
        parser.add_argument(option, metavar="TEXT", default="", help="the name beside a conflict marker")

    parser = command(commands, "git-diff-driver", diff_driver, repository=False)
    parser.add_argument("words", metavar="WORD", nargs="+", help="the path and the two revisions, as git passes them")

    parser = command(commands, "git-merge-check", merge_check, repository=False)
    parser.add_argument("hook", metavar="HOOK", help="the name of the hook that git is running")
    parser.add_argument("tree", metavar="TREE", help="the id of the tree that is about to be committed")


def merge_driver(arguments: Arguments) -> int:
    """For git: merge into OURS, with markers around what conflicts. What is no ontology is merged by lines."""
    files = MergeFiles(arguments.ancestor, arguments.ours, arguments.theirs, arguments.path, is_from_git=True)
    labels = Labels(base=arguments.base_label, ours=arguments.our_label, theirs=arguments.their_label)
    merged = run_merge_driver(files, arguments.marker_size, labels)
    for line in merged.notes:
        note(line)
    report_conflicts(merged.conflicts, "text")
    return SUCCESS if merged.is_clean else DIFFERENCE


def diff_driver(arguments: Arguments) -> int:
    """For git: compare two revisions of a file. What is no ontology is compared by lines."""
    status = hand_on_to_difftool(arguments.words)
    if status is not None:
        return status
    # git passes the path, the two revisions, and for a rename the new path. For an unmerged file it passes the path.
    path, *words = arguments.words
    if len(words) < 6:
        say(f"{path} is not merged yet")
        return SUCCESS
    old = _Revision(*words[:3])
    new = _Revision(*words[3:6])
    new_path = words[6] if len(words) > 6 else path
    description = describe_change(old.path, new.path, path)
    show(printable(f"diff --ontotrail a/{path} b/{new_path}\n{description}\n"), "difference")
    return SUCCESS


def merge_check(arguments: Arguments) -> int:
    """For git's hooks: exits with 1 if the tree about to be committed is not the merge of the whole ontology."""
    # Imported here, since the drivers start once for each file and need no checkout.
    from ..verbs.merge_check import check_merge

    verdict = check_merge(Path(), arguments.hook, arguments.tree)
    report_conflicts(OpenConflicts(list(verdict.conflicts), notes=[], gaps=[]), "text")
    sys.stdout.flush()
    for line in verdict.notes:
        note(line)
    return SUCCESS if verdict.may_commit else DIFFERENCE
