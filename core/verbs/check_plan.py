"""Gathers what the checks of a change need from around its two sides: settings, imports, id ranges and editors."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..checks.faults import Gap
from ..checks.plan import Asked, Imports, Plan, Ranges
from ..checks.settings import CheckRules, read_check_rules
from ..errors import ReadError
from ..history.author import default_author
from ..imports.changes import borrowed_difference
from ..imports.records import Source as ImportSource
from ..imports.resolver import NOT_ON_THIS_MACHINE
from ..model import vocabulary as v
from ..model.ontology import Ontology, by_subject
from ..model.types import Iri
from ..modules.id_ranges import RANGE_FILES, IdRange, read_ranges
from ..modules.settings import SettingsFile
from ..progress import silent
from ..store.records import Version
from ..syntax.archives import load
from .check_queries import QuerySide, ask_both
from .project import settings_at
from .source import Source
from .states import OntologyState

# Each has to be read to tell who brought in a term.
_MOST_VERSIONS_ASKED = 30


class RuleSource(NamedTuple):
    """Where one side's rules come from."""

    settings: Callable[[], SettingsFile | None]
    # Reads a file that the settings name.
    read_file: Callable[[str], bytes]
    # What the prefixes in its queries stand for, if the rules are newer than that side.
    prefixes: Mapping[str, str] | None = None


def plan_checks(old: OntologyState, new: OntologyState, rules: tuple[RuleSource, RuleSource] | None = None) -> Plan:
    """The rules of each side's own project count, unless others are given."""
    sides = []
    gaps = []
    rules = rules or (_rules_of(old), _rules_of(new))
    for is_new, source in zip((False, True), rules, strict=True):
        try:
            sides.append(read_check_rules(source.settings(), source.read_file))
        except ReadError as error:
            # Bad settings on the old side must not fail the change that mends them.
            sides.append(CheckRules())
            gaps.append(Gap(f"{error}, so its [checks] are not used", is_failure=is_new))
    asking = [
        QuerySide(state.ontology, side.queries, {**state.ontology.prefixes, **(source.prefixes or {})})
        for state, side, source in zip((old, new), sides, rules, strict=True)
    ]
    return Plan(
        old=sides[0],
        new=sides[1],
        gaps=[gap for gap in gaps if gap.is_failure or gap._replace(is_failure=True) not in gaps],
        imports=partial(_imports_of, new),
        changed_in_imports=cache(lambda: list(by_subject(borrowed_difference(old.ontology, new.ontology)))),
        broken_imports=partial(_broken_imports, old, new),
        id_ranges=partial(_ranges_on_disk, old, new),
        editors=partial(_editors, old, new),
        ask=_asker(*asking),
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


def _broken_imports(old: OntologyState, new: OntologyState) -> list[str]:
    """A new import that is merely not on this machine is none of them, unless it takes the place of one that was."""
    before = [record for record, _ in old.imports()]
    after = [record for record, _ in new.imports()]
    missing_before = {record.iri for record in before if record.source is ImportSource.MISSING}
    lost = [record for record in after if record.source is ImportSource.MISSING and record.iri not in missing_before]
    if errors := [record.location for record in lost if record.location not in ("", NOT_ON_THIS_MACHINE)]:
        return errors
    at_hand = {record.iri for record in after if record.source is not ImportSource.MISSING}
    if all(record.iri in at_hand or record.iri in missing_before for record in before):
        return []
    return [f"the import {record.iri} is not at hand" for record in lost]


def _range_folders(*states: OntologyState) -> set[PurePosixPath]:
    """The ranges lie at the top or beside a module."""
    return {PurePosixPath()} | {PurePosixPath(each.path).parent for state in states for each in state.ontology.modules}


def _read_ranges(paths: Iterable[str], read_file: Callable[[str], bytes]) -> Ranges:
    found: list[IdRange] = []
    errors = []
    for path in sorted(paths):
        try:
            found += read_ranges(read_file(path), path)
        except ReadError as error:
            errors.append(str(error))
    return Ranges(found, errors)


def _ranges_on_disk(old: OntologyState, new: OntologyState) -> tuple[Ranges, Ranges]:
    @cache
    def under(top: Path | None) -> Ranges:
        if top is None:
            return Ranges()
        paths = [str(path) for folder in _range_folders(old, new) for path in (top / folder).glob(RANGE_FILES)]
        return _read_ranges(paths, lambda path: load(Path(path)))

    return under(_folder_of(old)), under(_folder_of(new))


def ranges_in_commit(source: Source, commit: str, old: OntologyState, new: OntologyState) -> Ranges:
    from ..checkout.state import checkout_of

    listing = checkout_of(source.store).git("ls-tree", "-r", "-z", "--name-only", commit)
    folders = _range_folders(old, new)
    paths = [PurePosixPath(os.fsdecode(path)) for path in listing.split(b"\0") if path]
    wanted = [str(path) for path in paths if path.parent in folders and path.match(RANGE_FILES)]
    return _read_ranges(wanted, partial(file_in_commit, source, commit))


def _versions_brought(old: OntologyState, new: OntologyState) -> list[Version] | None:
    """Returns the versions from one side to the other, or None if the two share no history."""
    if not (old.source and old.model and old.version):
        return None
    graph = old.source.graph(old.model)
    newest = new.version or graph.head
    if newest is None or newest.id not in graph.versions:
        return None
    behind = {version.id for version in graph.ancestry(old.version)}
    return [version for version in graph.ancestry(newest) if version.id not in behind]


def _editors(old: OntologyState, new: OntologyState) -> list[str]:
    """Returns the authors of the versions from one side to the other, and whoever has unsaved changes."""
    versions = _versions_brought(old, new)
    if versions is None or old.source is None:
        return []
    authors = [version.author for version in versions]
    if new.version is None:
        authors.append(_user_of(old.source))
    return _names_of(authors)


def _names_of(authors: Iterable[str]) -> list[str]:
    return sorted({author.partition(" <")[0] for author in authors})


def creators_between(old: OntologyState, new: OntologyState) -> Callable[[Iri], list[str]]:
    """Returns a function that names the authors of the versions that brought in a term."""
    versions = _versions_brought(old, new) or []
    source, model = old.source, old.model
    if source is None or model is None or len(versions) > _MOST_VERSIONS_ASKED:
        return lambda term: []
    by_id = source.graph(model).versions

    @cache
    def snapshot(version_id: str) -> Ontology:
        source.store.require_read([by_id[version_id]], silent)
        return source.store.snapshot(by_id[version_id])

    def brings(version: Version, term: Iri) -> bool:
        parents = [parent for parent in version.parents if parent in by_id]
        return snapshot(version.id).describes(term) and not any(snapshot(each).describes(term) for each in parents)

    return lambda term: _names_of(version.author for version in versions if brings(version, term))


def _user_of(source: Source) -> str:
    if not source.is_checkout:
        return default_author()
    from ..checkout.state import checkout_of

    return checkout_of(source.store).git.answer("config", "user.name") or ""


def _asker(old: QuerySide, new: QuerySide) -> Callable[[Mapping[str, str]], list[Asked]]:
    @cache
    def answers(moves: frozenset[tuple[str, str]]) -> list[Asked]:
        return ask_both(old, new, dict(moves))

    return lambda moves: answers(frozenset(moves.items()))
