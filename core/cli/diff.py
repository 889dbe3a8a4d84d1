"""Commands that report on a difference: diff and status."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..diff.structural import Comparison
from ..files import replace_file
from ..history.checkout import refuse_repository
from ..history.consistency import reasoner_for
from ..history.refs import resolve
from ..history.reindex import open_store
from ..history.working_file import WorkingFile
from ..imports.resolver import Import, borrowed_statements, import_problems, resolve_imports
from ..imports.stored import stored_imports
from ..model.names import Names, NameStyle
from ..model.ontology import Ontology, StatementSet
from ..reasoning.consequences import consequences_of
from ..reasoning.languages import LANGUAGES
from ..reasoning.reasoner import Reasoner
from ..reasoning.semantic_review import SemanticReview
from ..reasoning.theory import Theory
from ..reports import listing
from ..reports.content import Report
from ..reports.formats import FORMATS, render
from ..review.changes import ChangeKind, Grade
from ..review.filters import Criteria
from ..review.mapping_file import read_mapping
from ..review.notes import Notes, load_notes
from ..review.review import Review
from ..store.records import Version
from ..store.store import Store
from ..syntax.parallel import read_both
from .check import limit_options, limits_of
from .common import DIFFERENCE, SUCCESS, Arguments, command, note, warn

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "diff", diff, repository=False, model=True)
    parser.add_argument("old", metavar="OLD")
    parser.add_argument("new", metavar="NEW")
    parser.add_argument("--repo", metavar="REPO", type=Path, help="take OLD and NEW as references in this repository")
    parser.add_argument("--base", metavar="IRI", help="what relative IRIs in the files resolve against")
    parser.add_argument("--no-imports", action="store_true", help="do not look for the files' imports")
    _report_options(parser)
    _report_options(command(commands, "status", status, model=True))


def _report_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=list(FORMATS), default="text")
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, help="write the report here")
    parser.add_argument("--limit", metavar="N", type=int, help="where Markdown and HTML cut their lists; 0 for never")
    parser.add_argument("--fail-on", choices=list(map(str, Grade)), help="exit with 1 only for a change this grave")
    parser.add_argument("--graded", action="store_true", help="pair and grade the changes however many there are")
    parser.add_argument("--semantic", choices=list(LANGUAGES), help="compare what follows from each side")
    limit_options(parser)
    parser.add_argument("--renames", metavar="FILE", type=Path, help="a table of old and new IRIs")
    parser.add_argument("--names", choices=list(map(str, NameStyle)), default="label", help="what to call entities")
    parser.add_argument("--language", metavar="TAG", default="en", help="the language of labels to prefer")
    parser.add_argument("--labels-from", choices=("new", "old"), default="new", help="the side whose labels come first")
    group = parser.add_argument_group("filters")
    group.add_argument("--kind", action="append", choices=list(map(str, ChangeKind)), metavar="KIND", default=[])
    group.add_argument("--grade", action="append", choices=list(map(str, Grade)), default=[])
    group.add_argument("--namespace", metavar="IRI", default="", help="entities whose IRI starts so")
    group.add_argument("--subtree", metavar="ENTITY", help="an entity and what lies under it")
    group.add_argument("--text", metavar="WORDS", default="")
    group.add_argument("--unreviewed", action="store_true", help="entities that nobody has ticked")


class _Side(NamedTuple):
    title: str
    ontology: Ontology
    imports: Callable[[], Sequence[Import]] = list


def _stored(store: Store, version: Version) -> _Side:
    return _Side(version.name, store.snapshot(version), partial(stored_imports, store, version))


def _semantic(review: Review, sides: Sequence[_Side], store: Store | None, arguments: Arguments) -> Review:
    old, new = (Theory(side.ontology.statements(), side.imports()) for side in sides)
    with reasoner_for(store, limits_of(arguments)) if store else Reasoner(limits_of(arguments)) as reasoner:
        return SemanticReview(review, consequences_of(review, (old, new), arguments.semantic, reasoner))


def _names(comparison: Comparison, arguments: Arguments) -> Names:
    sides = (comparison.old, comparison.new)[:: 1 if arguments.labels_from == "old" else -1]
    return Names(*sides, style=NameStyle(arguments.names), language=arguments.language)


def _is_only_listed(comparison: Comparison, arguments: Arguments) -> bool:
    wishes = "graded fail_on semantic renames kind grade namespace subtree text unreviewed output"
    is_plain = arguments.format == "text" and not any(getattr(arguments, name) for name in wishes.split())
    return is_plain and len(comparison.removed) + len(comparison.added) > listing.MOST_GRADED


def _compare(
    arguments: Arguments,
    sides: Sequence[_Side],
    store: Store | None = None,
    old: Version | None = None,
    difference: tuple[list[str], list[str]] | None = None,
) -> int:
    comparison = Comparison(sides[0].ontology, sides[1].ontology, difference)
    names, titles = _names(comparison, arguments), (sides[0].title, sides[1].title)
    if _is_only_listed(comparison, arguments):
        note("So many statements changed that they are only listed. With --graded they are paired and graded too.")
        sys.stdout.writelines(listing.listing(comparison, names))
        return DIFFERENCE
    notes = load_notes(store, old._model) if store and old else Notes()
    answers = notes.answers | (read_mapping(arguments.renames) if arguments.renames else {})
    review = Review(comparison, names, answers)
    review = _semantic(review, sides, store, arguments) if arguments.semantic else review
    subtree = review.renaming.forward(names.entity_called(arguments.subtree)) if arguments.subtree else ""
    kinds, grades = frozenset(map(ChangeKind, arguments.kind)), frozenset(map(Grade, arguments.grade))
    criteria = Criteria(
        kinds, grades, arguments.namespace, subtree, arguments.text, only_unreviewed=arguments.unreviewed
    )
    limit = arguments.limit and max(arguments.limit, 0)
    return _emit(Report(review, titles, criteria, notes, old.label if old else None, limit), arguments)


@contextmanager
def _opened(repository: Path, arguments: Arguments) -> Iterator[Store]:
    with open_store(repository) as store:
        if arguments.output:
            refuse_repository(store, arguments.output)
        yield store


def _emit(report: Report, arguments: Arguments) -> int:
    text, omissions = render(report, arguments.format)
    if arguments.output and str(arguments.output) != "-":
        replace_file(arguments.output, text.encode())
    else:
        sys.stdout.write(text)
    for line in omissions:
        note(line)
    if arguments.fail_on:
        grave = list(Grade)[: list(Grade).index(Grade(arguments.fail_on)) + 1]
        return DIFFERENCE if any(report.counts[grade] for grade in grave) else SUCCESS
    return DIFFERENCE if any(change.kind is not ChangeKind.REWRITTEN for change in report.changes) else SUCCESS


def diff(arguments: Arguments) -> int:
    """Compare two files, or two versions. Exits with 1 if they differ."""
    if arguments.repo:
        with _opened(arguments.repo, arguments) as store:
            old, new = (resolve(store, ref, arguments.model) for ref in (arguments.old, arguments.new))
            return _compare(arguments, [_stored(store, old), _stored(store, new)], store, old)
    paths, sides = (Path(arguments.old), Path(arguments.new)), []
    titles = (paths[0].name, paths[1].name) if paths[0].name != paths[1].name else (arguments.old, arguments.new)
    old_file, new_file, difference = read_both(*paths, arguments.base)
    for path, title, reading in zip(paths, titles, (old_file, new_file), strict=True):
        imports = [] if arguments.no_imports else resolve_imports(reading, path)
        warn(path, reading.problems + import_problems(imports))
        ontology = reading.ontology(borrowed_statements(imports))
        # Finding it again would take another pass over the file.
        ontology.header = reading.header
        sides.append(_Side(title, ontology, imports.copy))
    return _compare(arguments, sides, difference=difference)


def status(arguments: Arguments) -> int:
    """Compare the working file with the newest version. Exits with 1 if they differ."""
    with _opened(arguments.repository, arguments) as store:
        model = store.catalogue.model(arguments.model)
        head, file = store.graph(model).head, WorkingFile.read(store, model)
        old = _stored(store, head) if head else _Side("nothing", StatementSet(set()))
        new = _Side(file.path.name, file.ontology, file.imports.copy)
        return _compare(arguments, [old, new], store, head)
