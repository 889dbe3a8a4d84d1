"""The diff command."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ..diff.report import json_report, text_report
from ..diff.structural import Comparison
from ..history.indexing import open_store
from ..history.refs import resolve
from ..imports.resolving import borrowed_statements, import_problems, resolve_imports
from ..model.names import Names, NameStyle
from ..syntax.parallel import read_both
from .common import DIFFERENCE, SUCCESS, Arguments, command, format_option, say_json, warn

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "diff", diff, repository=False, model=True)
    parser.add_argument("old", metavar="OLD")
    parser.add_argument("new", metavar="NEW")
    parser.add_argument("--repo", metavar="REPO", type=Path, help="take OLD and NEW as references in this repository")
    parser.add_argument("--base", metavar="IRI", help="what relative IRIs in the files resolve against")
    parser.add_argument("--names", choices=list(map(str, NameStyle)), default="label", help="what to call entities")
    parser.add_argument("--language", metavar="TAG", default="en", help="the language of labels to prefer")
    parser.add_argument("--no-imports", action="store_true", help="do not look for the files' imports")
    format_option(parser)


@contextmanager
def compared(arguments: Arguments) -> Iterator[Comparison]:
    if arguments.repo:
        with open_store(arguments.repo) as store:
            old, new = (store.snapshot(resolve(store, ref, arguments.model)) for ref in (arguments.old, arguments.new))
            yield Comparison(old, new)
        return
    paths = Path(arguments.old), Path(arguments.new)
    readings = read_both(*paths, arguments.base)
    sides = []
    for path, reading in zip(paths, readings, strict=True):
        imports = [] if arguments.no_imports else resolve_imports(reading, path)
        warn(path, reading.problems + import_problems(imports))
        sides.append(reading.ontology(borrowed_statements(imports)))
    yield Comparison(*sides)


def diff(arguments: Arguments) -> int:
    """Compare two files, or two versions. Exits with 1 if they differ."""
    with compared(arguments) as comparison:
        names = Names(comparison.new, comparison.old, style=NameStyle(arguments.names), language=arguments.language)
        if arguments.format == "json":
            say_json(json_report(comparison, names))
        else:
            for text in text_report(comparison, names):
                print(text)
        return DIFFERENCE if comparison else SUCCESS
