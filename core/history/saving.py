"""Saving a document as a new version."""

from __future__ import annotations

import getpass
import os
import shutil
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..errors import RepositoryError
from ..imports.resolving import Import, import_problems, resolve_imports
from ..imports.stored import RepositorySource, stored_imports
from ..instances.guarding import refuse_constant
from ..layout.rewriting import AFRESH
from ..model.names import one_line
from ..model.terms import split_iri
from ..processes import NO_CONSOLE
from ..progress import Progress, silent
from ..reasoning.reasoner import Limits
from ..store.documents import digest
from ..store.records import Model, Version, time_text
from ..store.store import Store
from ..syntax.rdf.reader import iri_fault
from ..syntax.read import read
from ..syntax.reading import Problem, Reading
from ..syntax.unpacking import load
from ..wording import counted
from .checking import Checker, note_content, reasoner_for
from .locks import refuse_locked
from .metadata import checked_metadata
from .recording import Record, record_version, set_head
from .refs import checked_ref_name


@dataclass(frozen=True)
class Details:
    """What the user says about a version. Anything left out gets its default."""

    message: str = ""
    label: str | None = None
    author: str | None = None
    branch: str | None = None
    valid_from: datetime | None = None
    recorded: datetime | None = None
    provenance: str | None = None
    metadata: str = ""
    base: str | None = None
    # The checksum of the file as the user saw it.
    previewed: str | None = None
    # The versions that the document was made from, the first of which must still be the newest on the branch.
    parents: tuple[str, ...] = ()
    # With limits, the reasoner must find no new fault.
    check: Limits | None = None
    # False for the same data under another schema, which is no change of the data.
    guards_constants: bool = True
    # What else belongs to the same transaction, once the version is there.
    then: Callable[[Version], object] | None = None


class Saved(NamedTuple):
    version: Version
    added: int
    removed: int
    same_bytes: bool
    problems: list[Problem]
    # Whether Ontotrail made the document and could not keep the layout of the one before.
    is_afresh: bool = False
    # What the check before saving left undecided.
    doubts: tuple[Problem, ...] = ()
    # How many versions its instances got.
    carried: int = 0

    @property
    def outcome(self) -> str:
        if self.added or self.removed or not self.version.parents:
            return f"{counted(self.added, 'statement')} added, {self.removed:,} removed{f'; {AFRESH}' * self.is_afresh}"
        cause = "is the same as in" if self.same_bytes else "differs only in layout from"
        return f"no statement changed; the file {cause} the version before"


@cache
def default_author() -> str:
    if author := os.environ.get("ONTOTRAIL_AUTHOR"):
        return author
    try:
        if git := shutil.which("git"):
            command = [git, "config", "user.name"]
            done = subprocess.run(command, capture_output=True, timeout=5, check=False, creationflags=NO_CONSOLE)
            author = done.stdout.decode(errors="replace")
        return (author or "").strip() or getpass.getuser()
    except (OSError, KeyError, subprocess.TimeoutExpired):
        return ""


def checked_provenance(provenance: str | None) -> str | None:
    if provenance and iri_fault(provenance):
        raise RepositoryError(f"the provenance {provenance!r} is not an absolute IRI")
    return provenance or None


def check_previewed(details: Details, data: bytes, path: Path) -> None:
    if details.previewed and details.previewed != digest(data):
        raise RepositoryError(f"{path} changed after it was previewed, so nothing was saved; look at it again")


def save_file(
    store: Store, path: Path, model: str | None, details: Details, progress: Progress = silent, *, track: bool = True
) -> Saved:
    """Saves a file, creating the model if need be. With `track`, it becomes the model's working file."""
    data = load(path)
    check_previewed(details, data, path)
    reading = read(data, str(path), details.base, progress)
    progress("Reading imports", 0.8)
    imports = resolve_imports(reading, path, RepositorySource(store))
    doubts = _doubts(store, _existing_model(store, model, path), reading, imports, details, progress)
    progress("Saving", 0.85)
    with store.database.writing():
        target = model_for(store, model, path, reading)
        if track:
            store.catalogue.set_working_file(target, path)
        saved = save(store, target, data, path.name, reading, replace(details, check=None), imports)
    return _checked(store, saved, doubts, details)


def _doubts(
    store: Store, model: Model | None, reading: Reading, imports: Sequence[Import], details: Details, progress: Progress
) -> list[Problem]:
    """Runs the check that was asked for, outside the write since it can take long. Returns what it left undecided."""
    if details.check is None:
        return []
    graph = store.graph(model) if model else None
    parent = (graph.heads.get(details.branch or graph.model.branch) or graph.head) if graph else None
    with reasoner_for(store, details.check, progress, keeps=False) as reasoner:
        verdict = Checker(store, reasoner).require_sound(reading, imports, parent)
    return [Problem(None, f"the check is undecided: {gap}") for gap in verdict.gaps]


def _checked(store: Store, saved: Saved, doubts: list[Problem], details: Details) -> Saved:
    if details.check:
        note_content(store, saved.version)
    return saved._replace(doubts=tuple(doubts))


def _existing_model(store: Store, name: str | None, path: Path) -> Model | None:
    catalogue, models = store.catalogue, store.catalogue.models()
    if name is not None or not models:
        return catalogue.model(name) if name is not None and catalogue.matching(name) else None
    tracking = [model for model in models if model.working_file == path.resolve()]
    return tracking[0] if len(tracking) == 1 else catalogue.model(None)


def model_for(store: Store, name: str | None, path: Path, reading: Reading) -> Model:
    if existing := _existing_model(store, name, path):
        return existing
    stem = Path(split_iri(reading.header.iri)[1].strip("/#")).stem if reading.header.iri else ""
    return store.catalogue.create_model((one_line(stem or _text(path.stem)) or "ontology") if name is None else name)


def _text(value: str) -> str:
    """Arguments and file names can hold bytes that are no text."""
    return value.encode(errors="replace").decode()


def save(
    store: Store,
    model: Model,
    data: bytes,
    file_name: str,
    reading: Reading,
    details: Details,
    imports: Sequence[Import] | None = None,
) -> Saved:
    """Adds a version to a branch. A branch that is not there starts from the current one."""
    imports = resolve_imports(reading, None, RepositorySource(store)) if imports is None else imports
    doubts = _doubts(store, model, reading, imports, details, silent)
    database = store.database
    branch = checked_ref_name(details.branch, "branch name") if details.branch else model.branch
    recorded = details.recorded or datetime.now(UTC)
    author = _text(default_author() if details.author is None else details.author)
    message, checksum = _text(details.message), digest(data)
    with database.writing():
        graph = store.graph(model)
        parent = graph.heads.get(branch) or graph.head
        if details.parents and (parent is None or parent.id != details.parents[0]):
            raise RepositoryError(f"another version was saved on {branch} meanwhile, so nothing was saved; try again")
        record = Record(
            parents=" ".join(details.parents) or (parent.id if parent else ""),
            message=message,
            author=author,
            recorded=time_text(recorded),
            base_iri=details.base,
            file_name=_text(file_name),
            branch=branch,
            valid_from=time_text(details.valid_from or recorded),
            label=checked_ref_name(details.label, "label") if details.label else None,
            provenance=checked_provenance(details.provenance),
            metadata=checked_metadata(details.metadata),
        )
        set_head(store, model._key, branch, record_version(store, model._key, record, data, reading, imports))
        if not graph.heads:
            database.run("UPDATE model SET branch = ? WHERE key = ?", branch, model._key)
        store.operations.check_names()
        version = store.graph(model).versions[record.id(checksum)]
        refuse_locked(store, parent, version)
        if parent and details.guards_constants:
            refuse_constant(store, model, store.snapshot(parent), store.snapshot(version))
        if details.then:
            details.then(version)
        numbers = store.numbers(version)
        before = store.numbers(parent) if parent else numbers - numbers
        same_bytes = parent is not None and parent._document == version._document
    problems = reading.problems + import_problems(imports)
    saved = Saved(version, len(numbers - before), len(before - numbers), same_bytes, problems)
    return _checked(store, saved, doubts, details)


def restore(store: Store, version: Version, details: Details, progress: Progress = silent) -> Saved:
    """Saves an old version's document again as the newest. History only grows."""
    data = store.document(version)
    reading = read(data, version.file_name, version.base, progress)
    details = replace(details, message=details.message or f"Restore {version.name}", provenance=version.iri)
    model = store.catalogue.model_with_key(version._model)
    return save(
        store,
        model,
        data,
        version.file_name,
        reading,
        replace(details, base=version.base),
        stored_imports(store, version._key),
    )
