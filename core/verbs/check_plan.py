"""Gathers what the checks of a change need from around its two sides: settings, imports, id ranges and editors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..checks.faults import Gap
from ..checks.plan import BothAnswers, Imports, Plan
from ..checks.settings import CheckRules, read_check_rules
from ..errors import QueryError, ReadError
from ..history.author import default_author
from ..imports.records import Source as ImportSource
from ..model import vocabulary as v
from ..model.ontology import Ontology
from ..modules.id_ranges import IdRange, ranges_under
from ..modules.settings import SettingsFile
from .project import settings_at
from .source import Source
from .states import OntologyState


class RuleSource(NamedTuple):
    """Where one side's rules come from."""

    settings: Callable[[], SettingsFile | None]
    # Reads a file that the settings name.
    read_file: Callable[[str], bytes]


def plan_checks(old: OntologyState, new: OntologyState, rules: tuple[RuleSource, RuleSource] | None = None) -> Plan:
    """The rules of each side's own project count, unless others are given."""
    sides = []
    gaps = []
    for is_new, source in zip((False, True), rules or (_rules_of(old), _rules_of(new)), strict=True):
        try:
            sides.append(read_check_rules(source.settings(), source.read_file))
        except ReadError as error:
            # Bad settings on the old side must not fail the change that mends them.
            sides.append(CheckRules())
            gaps.append(Gap(f"{error}, so its [checks] are not used", is_failure=is_new))
    return Plan(
        old=sides[0],
        new=sides[1],
        gaps=[gap for gap in gaps if gap.is_failure or gap._replace(is_failure=True) not in gaps],
        imports=partial(_imports_of, new),
        id_ranges=partial(_id_ranges, new),
        editors=partial(_editors, old, new),
        ask=_asker(old.ontology, new.ontology, [check.query for side in sides for check in side.queries]),
    )


def rules_in_file(settings: Path) -> RuleSource:
    return RuleSource(partial(settings_at, settings), partial(_read_under, settings.parent))


def file_in_commit(source: Source, commit: str, path: str) -> bytes:
    # Only a checkout waits for this import.
    from ..checkout.state import checkout_of

    done = checkout_of(source.store).git.run("cat-file", "blob", f"{commit}:{PurePosixPath(path)}")
    if done.returncode:
        raise ReadError(f"the commit {commit[:10]} has no such file")
    return done.stdout


def _rules_of(state: OntologyState) -> RuleSource:
    if state.source and state.source.is_checkout and state.version:
        from ..checkout.state import checkout_of

        commit = checkout_of(state.source.store).commit_of(state.version)
        return RuleSource(state.project.settings, partial(file_in_commit, state.source, commit))
    return RuleSource(state.project.settings, partial(_read_under, _folder_of(state)))


def _folder_of(state: OntologyState) -> Path | None:
    """Returns the folder on disk in which a state's files lie, or their working copies do."""
    path = state.project.path
    if path is None and state.source and state.source.is_checkout:
        path = state.source.path
    elif path is None and state.model:
        path = state.model.working_file
    if path is None:
        return None
    return path if path.is_dir() else path.parent


def _read_under(folder: Path | None, path: str) -> bytes:
    if folder is None:
        raise ReadError("the ontology has no folder to look in")
    file = (folder / path).resolve()
    if not file.is_relative_to(folder.resolve()):
        raise ReadError("it lies outside the folder of the settings")
    return file.read_bytes()


def _imports_of(state: OntologyState) -> Imports:
    ontology = state.ontology
    records = [record for record, _ in state.imports()]
    missing = [f"the import {record.iri}" for record in records if record.source is ImportSource.MISSING]
    if not records and not ontology.modules:
        # Nobody has looked for them.
        missing = [f"the import {iri}" for iri in ontology.header.all(v.IMPORTS)]
    missing += [f"the unreadable file {module.path}" for module in ontology.modules if module.fault]
    at_hand = [record.iri for record in records if record.source not in (ImportSource.MISSING, ImportSource.CONTEXT)]
    return Imports(at_hand, missing)


def _id_ranges(state: OntologyState) -> list[IdRange]:
    top = _folder_of(state)
    if top is None:
        return []
    folders = {top} | {(top / module.path).parent for module in state.ontology.modules}
    return [each for folder in sorted(folders) for each in ranges_under(folder)]


def _editors(old: OntologyState, new: OntologyState) -> list[str]:
    """Returns the authors of the versions from one side to the other, and whoever has unsaved changes."""
    if not (old.source and old.model and old.version):
        return []
    graph = old.source.graph(old.model)
    newest = new.version or graph.head
    if newest is None or newest.id not in graph.versions:
        return []
    behind = {version.id for version in graph.ancestry(old.version)}
    authors = [version.author for version in graph.ancestry(newest) if version.id not in behind]
    if new.version is None:
        authors.append(_user_of(old.source))
    return sorted({author.partition(" <")[0] for author in authors})


def _user_of(source: Source) -> str:
    if not source.is_checkout:
        return default_author()
    from ..checkout.state import checkout_of

    return checkout_of(source.store).git.answer("config", "user.name") or ""


def _asker(old: Ontology, new: Ontology, queries: Sequence[str]) -> Callable[[str], BothAnswers]:
    @cache
    def all_answers() -> dict[str, BothAnswers | QueryError]:
        return _ask_both(old, new, queries)

    def ask(query: str) -> BothAnswers:
        answers = all_answers()[query]
        if isinstance(answers, QueryError):
            raise answers
        return answers

    return ask


def _ask_both(old: Ontology, new: Ontology, texts: Sequence[str]) -> dict[str, BothAnswers | QueryError]:
    """Loads the new side once. Only if a query finds anything there is the store moved to the old side."""
    # Few projects have queries.
    from ..query.dataset import Dataset
    from ..query.sparql import SparqlQuery

    results: dict[str, BothAnswers | QueryError] = {}
    dataset = Dataset()
    statements = set(new.statements())
    with_rows = []
    for text in dict.fromkeys(texts):
        try:
            query = SparqlQuery(text, {**old.prefixes, **new.prefixes}, allows_network=False)
            dataset.move_to(statements)
            answers = query.run(dataset.store)
            if answers.boolean is not None or answers.is_graph:
                raise QueryError("it must be a SELECT that gives a row for each fault")
        except QueryError as error:
            results[text] = error
            continue
        results[text] = BothAnswers(answers.variables, [], answers.rows)
        if answers.rows:
            with_rows.append((text, query, answers))
    if with_rows:
        dataset.move_to(set(old.statements()))
    for text, query, answers in with_rows:
        try:
            results[text] = BothAnswers(answers.variables, query.run(dataset.store).rows, answers.rows)
        except QueryError as error:
            results[text] = error
    return results
