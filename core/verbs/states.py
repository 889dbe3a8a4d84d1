"""One state of an ontology, wherever it comes from: a file, a version, a working file or bare statements.

The verbs that only read, such as comparing and checking, take these. So they work on every kind of source.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from ..history.unsaved import unsaved_of
from ..history.working_file import name_of, read_on_top, working_path
from ..imports.resolver import Import, borrowed_statements, import_problems, pointers_in, resolve_imports
from ..imports.resolver import Source as ImportSource
from ..imports.shapes import ImportedShapes, shapes_in
from ..imports.stored import stored_imports, stored_shapes
from ..model.ontology import Ontology, StatementSet
from ..model.types import StatementText
from ..modules.disk import load_content
from ..modules.imports import imports_of
from ..modules.reading import FolderReading, read_content
from ..progress import Progress, silent
from ..reasoning.theory import Theory
from ..review.changes import Answers
from ..review.surroundings import Surroundings
from ..store.records import Model, Version
from ..syntax.reading import Problem, Reading
from ..syntax.registry import Syntax
from .project import Project, project_of_version
from .source import Source


@dataclass(frozen=True)
class OntologyState:
    title: str
    ontology: Ontology
    # A function, since a version's imports are unpacked only if something reasons about them.
    imports: Callable[[], Sequence[Import]] = list
    # The warnings from reading a file. A version's were shown when it was saved.
    problems: list[Problem] = field(default_factory=list)
    # The model that it belongs to, if any, and the version that it is, if it has been saved.
    source: Source | None = None
    model: Model | None = None
    version: Version | None = None
    project: Project = field(default_factory=Project)
    # What its imports say to use in place of their retired terms, where `imports` lacks their documents.
    pointers: Sequence[StatementText] = ()
    # Likewise, the shapes that they hold.
    shapes: ImportedShapes | None = None

    def imported_shapes(self) -> ImportedShapes:
        if self.source and self.version:
            return stored_shapes(self.source.store, self.version)
        return self.shapes or shapes_in(self.imports())

    def theory(self) -> Theory:
        """Returns the statements together with their imports, for a reasoner."""
        return Theory(self.ontology.statements(), self.imports(), self.ontology.modules)


def empty_state() -> OntologyState:
    """Returns what comes before a first version."""
    return OntologyState("nothing", StatementSet(set()))


def state_of_file(
    path: Path, base: str | None = None, *, with_imports: bool = True, progress: Progress = silent
) -> OntologyState:
    """Reads a file, or a folder as one ontology."""
    reading = read_content(load_content(path), str(path), base, progress)
    return state_of_reading(reading, path, name_of(path), with_imports=with_imports)


def state_of_reading(reading: Reading, path: Path, title: str, *, with_imports: bool = True) -> OntologyState:
    """Makes the state of a file that has been read already."""
    imports: list[Import] = []
    if with_imports:
        imports = imports_of(reading, path)
    ontology = reading.ontology(borrowed_statements(imports))
    # Finding the header again would take another pass over the file.
    ontology.header = reading.header
    ontology.file_name = path.name
    project = Project(path=path)
    if isinstance(reading, FolderReading):
        folder = reading.folder
        project = Project(lambda: folder, path, title=str(path))
    return OntologyState(title, ontology, imports.copy, reading.problems + import_problems(imports), project=project)


def state_of_statements(statements: set[StatementText], prefixes: Mapping[str, str], title: str) -> OntologyState:
    """Makes the state of a graph in memory. Its imports count as missing, since it lies in no folder."""
    reading = Reading(Syntax.TURTLE, statements, dict(prefixes))
    imports = resolve_imports(reading, None)
    return OntologyState(title, reading.ontology(borrowed_statements(imports)), imports.copy)


def state_of_version(source: Source, version: Version) -> OntologyState:
    return OntologyState(
        title=version.name,
        ontology=source.store.snapshot(version),
        imports=partial(stored_imports, source.store, version),
        source=source,
        model=source.model_of(version),
        version=version,
        project=project_of_version(source, version),
    )


def state_of_working_file(source: Source, model: Model, progress: Progress = silent) -> OntologyState:
    """Numbers its statements in the model's index, so that comparing it with a version costs by the change."""
    store, path = source.store, working_path(model)
    head = store.graph(model).head
    found = read_on_top(store, model, head, path, head.base if head else None, progress=progress)
    ontology = unsaved_of(store, model, path, found).snapshot(store, model)
    return OntologyState(
        path.name, ontology, found.imports.copy, source=source, model=model, project=Project(path=path)
    )


def ontologies_between(old: OntologyState, new: OntologyState, progress: Progress = silent) -> list[Ontology]:
    """Returns the versions on the way from one state to another of the same model, oldest first.

    The way follows first parents, since what a branch said before it was merged was never released.
    """
    if not (new.source and new.model and old.version):
        return []
    graph = new.source.graph(new.model)
    if old.version.id not in graph.versions:
        return []
    behind = {version.id for version in graph.ancestry(old.version)}
    line = graph.line(new.version)[:-1] if new.version else graph.line(graph.head)
    versions = [version for version in line if version.id not in behind]
    new.source.store.require_read(versions, progress)
    return [new.source.store.snapshot(version) for version in versions]


def surroundings_of(old: OntologyState, new: OntologyState, answers: Answers) -> Surroundings:
    def lost_imports() -> list[str]:
        missing_before = {record.iri for record, _ in old.imports() if record.source is ImportSource.MISSING}
        missing = [record.iri for record, _ in new.imports() if record.source is ImportSource.MISSING]
        lost = [iri for iri in missing if iri not in missing_before]
        # A context file that cannot be read is missing under its path too.
        return [iri for iri in lost if ":" in iri] or lost

    def imported_shapes() -> tuple[ImportedShapes, ImportedShapes]:
        after = new.imported_shapes()
        if not after:
            return {}, {}
        # Of an import that was not at hand before, it cannot be told what changed.
        unseen = {record.iri for record, _ in old.imports() if record.source is ImportSource.MISSING}
        return {iri: after[iri] for iri in unseen if iri in after} | old.imported_shapes(), after

    return Surroundings(
        imported_shapes=imported_shapes,
        answers=answers,
        between=partial(ontologies_between, old, new),
        lost_imports=lost_imports,
        pointers=lambda: new.pointers or pointers_in(new.imports()),
    )
