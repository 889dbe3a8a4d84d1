"""The two drivers that git calls."""

from __future__ import annotations

import difflib
from pathlib import Path
from typing import TYPE_CHECKING

from ..diff.structural import Comparison
from ..errors import ReadError
from ..files import replace_file
from ..merge.documents import Texts, merged_lines
from ..merge.files import FileMerge
from ..model.names import Names
from ..model.ontology import StatementSet
from ..reports.content import Report
from ..reports.formats import render
from ..review.review import Review
from ..syntax.archives import load
from ..syntax.read import read
from .common import DIFFERENCE, SUCCESS, Arguments, command, note, say
from .merge import write_merged

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "git-merge-driver", merge_driver, repository=False)
    for name in ("ancestor", "ours", "theirs", "path"):
        parser.add_argument(name, metavar=name.upper(), type=Path)
    parser.set_defaults(take=[], format="text")
    command(commands, "git-diff-driver", diff_driver, repository=False).add_argument("words", nargs="+")


def merge_driver(arguments: Arguments) -> int:
    """For git: merge into OURS. What is no ontology is merged by lines, as git would."""
    paths = arguments.ancestor, arguments.ours, arguments.theirs
    try:
        files = FileMerge(paths, home=arguments.path)
    except ReadError as error:
        side = next(
            (name for name, path in zip(Texts._fields, paths, strict=True) if str(path) == error.file), "a side"
        )
        note(f"warning: {error.in_file(f'{arguments.path} ({side})')}. It is merged by lines instead.")
        texts = Texts(*map(load, paths))
        data, is_clean = merged_lines(texts) or (texts.ours, False)
        replace_file(arguments.ours, data)
        return SUCCESS if is_clean else DIFFERENCE
    return write_merged(files, arguments.ours, str(arguments.path), arguments)


def diff_driver(arguments: Arguments) -> int:
    """For git: compare two revisions of a file. What is no ontology is compared by lines."""
    path, *others = arguments.words
    if len(others) < 6:
        say(f"{path} is not merged yet")
        return SUCCESS
    texts = [b"" if mode == "." else load(Path(file)) for file, _, mode in (others[:3], others[3:6])]
    say(f"diff --ontotrail a/{path} b/{others[6] if len(others) > 6 else path}")
    try:
        old, new = (read(data, path).ontology() if data else StatementSet(set()) for data in texts)
    except ReadError as error:
        before, after = (data.decode(errors="replace").splitlines() for data in texts)
        say("\n".join([str(error), *difflib.unified_diff(before, after, "old", "new", lineterm="")]))
    else:
        say(render(Report(Review(Comparison(old, new), Names(new, old)), ("old", "new")), "text").text)
    return SUCCESS
