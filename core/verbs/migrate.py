"""The verbs that bring a user's file from one release of an ontology to another."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..errors import OntotrailError, ReadError
from ..files import same_file
from ..migration.exports import exported
from ..migration.fates import Outcome
from ..migration.folders import documents_of, respelt_together
from ..migration.listing import plan_json, plan_lines, questions_table, replacements_in
from ..migration.plan import Entry, Plan
from ..migration.rewrite import migrated_rows, unfit_terms
from ..migration.succession import Succession
from ..migration.survey import Survey
from ..model.ontology import Ontology
from ..model.types import Iri
from ..modules.disk import load_content
from ..progress import Progress, silent
from ..references.files import checksum_of_file, open_user_file
from ..references.identifiers import Identifiers
from ..references.table import Table
from ..references.terms import has_term
from ..review.mapping_file import read_mapping
from ..store.folder import Folder
from ..store.records import Model, Version
from .compare import compare, notes_for
from .output import Written, WrittenFolder, refuse_repository, write_folder_output, write_output
from .source import Source
from .states import OntologyState, ontologies_between, state_of_version, state_of_working_file

__all__ = [
    "Entry",
    "Migrated",
    "MigrationOptions",
    "Outcome",
    "Plan",
    "check_outputs",
    "export_format_of",
    "export_questions",
    "export_replacements",
    "migrated_bytes",
    "plan_json",
    "plan_lines",
    "plan_migration",
    "plan_version_migration",
    "write_migration",
]

_EXPORT_FORMATS = {".tsv": "sssom", ".ru": "sparql", ".rq": "sparql", ".sparql": "sparql"}


@dataclass(frozen=True)
class MigrationOptions:
    # Further releases, oldest first. The versions between two of one repository are found without being named.
    via: Sequence[OntologyState] = ()
    # A table of the user's choices, or those choices as old and new identifiers.
    renames: Path | Mapping[str, str] | None = None
    # The headings or numbers of the only columns to migrate.
    columns: Sequence[str] = ()
    prefixes: Mapping[str, str] = field(default_factory=dict)
    base: str | None = None


class Migrated(NamedTuple):
    """What was written, and the plan as it was carried out."""

    written: Written | WrittenFolder
    plan: Plan


def plan_migration(
    old: OntologyState,
    new: OntologyState,
    path: Path,
    options: MigrationOptions | None = None,
    progress: Progress = silent,
) -> Plan:
    """Works out what migrating a file or a folder would replace and leave, and writes nothing."""
    options = options or MigrationOptions()
    for module in new.ontology.modules:
        if module.fault:
            raise OntotrailError(f"{module.fault}. Without that file, what {new.title} says of a term is not known")
    if path.is_dir():
        folder = _folder_at(path)
        checksum, file = folder.checksum, None
        documents = documents_of(folder, path, options.base, progress)
    else:
        checksum, file = checksum_of_file(path), open_user_file(path, options.base, progress)
        documents = {} if isinstance(file, Table) else {path.name: file}
    releases = [new.ontology, *(state.ontology for state in reversed(options.via)), old.ontology]
    identifiers = Identifiers(options.prefixes, *(release.prefixes for release in releases))
    succession = Succession(
        old.ontology,
        new.ontology,
        between=lambda: [state.ontology for state in options.via] or ontologies_between(old, new, progress),
        answers=notes_for(old, new).answers,
        choices=_choices(options.renames, identifiers, releases),
        review=lambda: compare(old, new, progress=progress).review,
    )
    plan = Plan(path, checksum, identifiers, options.base)
    plan.inputs = [each for state in (old, *options.via, new) for each in _files_of(state)]
    if isinstance(options.renames, Path):
        plan.inputs.append(options.renames)
    if file is None:
        plan.files = list(folder.entries)
    if isinstance(file, Table):
        plan.columns = file.columns_called(options.columns) or None
        plan = Survey(plan, succession).of_table(file, progress)
        return plan.leaving(unfit_terms(plan, file))
    if options.columns:
        what = file.reading.syntax.title_text if file else "a folder"
        raise OntotrailError(f"{path}: this is {what}, which has no columns to choose")
    return Survey(plan, succession).of_documents(documents)


def _folder_at(path: Path) -> Folder:
    folder = load_content(path)
    assert isinstance(folder, Folder)
    return folder


def _files_of(state: OntologyState) -> list[Path]:
    """A saved version lies in no file that an output could replace."""
    path = state.project.path
    if path is None or state.version:
        return []
    return [path, *(path / module.path for module in state.ontology.modules)]


def check_outputs(plan: Plan, output: Path | None = None, reports: Iterable[Path] = ()) -> None:
    """Refuses to write over what a migration reads. Only the migrated file itself may be replaced, by its result."""
    read = [plan.path, *(plan.path / name for name in plan.files), *plan.inputs]
    refused = [(path, read) for path in reports]
    if output and not same_file(output, plan.path):
        refused += [(path, read) for path in (output, *(output / name for name in plan.files))]
    for path, inputs in refused:
        if any(same_file(path, each) for each in inputs):
            raise OntotrailError(f"{path}: the migration reads this file, so nothing was written; name another")


def plan_version_migration(
    source: Source, model: Model, old: Version, new: Version | None, path: Path, progress: Progress = silent
) -> Plan:
    """Does the same between two versions, or without `new` from a version to the working file."""
    target = state_of_version(source, new) if new else state_of_working_file(source, model, progress)
    return plan_migration(state_of_version(source, old), target, path, progress=progress)


def _choices(
    renames: Path | Mapping[str, str] | None, identifiers: Identifiers, releases: list[Ontology]
) -> dict[Iri, Iri]:
    def is_known(term: Iri) -> bool:
        return any(has_term(release, term) for release in releases)

    if not isinstance(renames, Path):
        pairs = (renames or {}).items()
        return {identifiers.meaning(old, is_known): identifiers.meaning(new, is_known) for old, new in pairs}
    choices: dict[Iri, Iri] = {}
    for former, latter in read_mapping(renames, identifiers, is_known):
        if choices.setdefault(former, latter) != latter:
            raise ReadError(f"{former} is given two replacements, {choices[former]} and {latter}", file=str(renames))
    return choices


def migrated_bytes(plan: Plan, progress: Progress = silent) -> tuple[Iterable[bytes], Plan]:
    """Returns the migrated file in pieces, and the plan without any choice that does not fit into the file."""
    if plan.files:
        raise OntotrailError(f"{plan.path}: this is a folder, so its result needs a folder to be written to")
    _require_unchanged(plan, checksum_of_file(plan.path))
    file = open_user_file(plan.path, plan.base, progress)
    if isinstance(file, Table):
        plan = plan.leaving(unfit_terms(plan, file))
        return file.pieces_of(migrated_rows(plan, file, progress)), plan
    data, refused = file.respelt(plan.replacements)
    return [data], plan.leaving(refused)


def _require_unchanged(plan: Plan, checksum: str) -> None:
    if checksum != plan.checksum:
        raise OntotrailError(f"{plan.path} has changed since it was read, so nothing was written; start again")


def write_migration(plan: Plan, output: Path, source: Source | None = None, progress: Progress = silent) -> Migrated:
    """Writes the migrated file. In place it keeps a copy, since terms that were merged cannot be told apart again."""
    refuse_repository(output)
    check_outputs(plan, output)
    kind = "" if same_file(plan.path, output) else "migration"
    if plan.files:
        folder = _folder_at(plan.path)
        _require_unchanged(plan, folder.checksum)
        files, refused = respelt_together(documents_of(folder, plan.path, plan.base, progress), plan.replacements)
        store = source.store if source else None
        written = write_folder_output(output, folder.with_files(files), store=store, kind=kind)
        return Migrated(written, plan.leaving(refused))
    pieces, plan = migrated_bytes(plan, progress)
    return Migrated(write_output(output, pieces, source=source, kind=kind), plan)


def export_format_of(path: Path) -> str:
    if path.suffix.lower() not in _EXPORT_FORMATS:
        raise OntotrailError(f"{path.name}: end the name with .sssom.tsv for SSSOM, or with .ru for SPARQL Update")
    return _EXPORT_FORMATS[path.suffix.lower()]


def export_replacements(plan: Plan, path: Path) -> tuple[Written, list[str]]:
    """Writes a plan's replacements in the format of the file's extension. Also returns what had to be left out."""
    check_outputs(plan, reports=[path])
    text, omissions = exported(replacements_in(plan), export_format_of(path))
    return write_output(path, text.encode(), kind="report"), omissions


def export_questions(plan: Plan, path: Path) -> Written:
    """Writes the candidates as a table for a person to choose from, which then serves as `renames`."""
    check_outputs(plan, reports=[path])
    return write_output(path, questions_table(plan).encode(), kind="report")
