"""Reading a model's working file, and telling whether it holds unsaved work."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ..errors import RepositoryError, UnsavedWorkError
from ..imports.resolver import Import, borrowed_statements, resolve_imports
from ..imports.stored import RepositorySource
from ..model.ontology import StatementSet
from ..progress import Progress, silent
from ..store.documents import digest_of_stream
from ..store.records import Model
from ..store.store import Store
from ..syntax.archives import load, opened
from ..syntax.read import read
from ..syntax.registry import Syntax


class WorkingFile(NamedTuple):
    path: Path
    data: bytes
    ontology: StatementSet
    imports: list[Import]
    base: str | None
    syntax: Syntax

    @classmethod
    def read(cls, store: Store, model: Model, path: Path | None = None, progress: Progress = silent) -> WorkingFile:
        """Reads the model's working file, or another file as if it were that, with the newest version's base IRI."""
        path = path or model.working_file
        if path is None:
            raise RepositoryError(
                f"{model.name} has no working file; load a version into one, as 'checkout --track' does"
            )
        head = store.graph(model).head
        return cls.read_with_base(store, path, head.base if head else None, progress)

    @classmethod
    def read_with_base(cls, store: Store, path: Path, base: str | None, progress: Progress = silent) -> WorkingFile:
        data = load(path)
        reading = read(data, str(path), base, progress)
        imports = resolve_imports(reading, path, RepositorySource(store))
        ontology = reading.ontology(borrowed_statements(imports))
        return cls(path=path, data=data, ontology=ontology, imports=imports, base=base, syntax=reading.syntax)


def file_checksum(path: Path) -> str:
    """Returns the checksum of a file's document. It is read in pieces, since freeing a large one stalls the window."""
    with opened(path) as stream:
        return digest_of_stream(stream)


def has_unsaved_work(store: Store, model: Model) -> bool:
    """Tells whether the working file holds something that no version does."""
    path = model.working_file
    return path is not None and path.is_file() and not store.holds_document(file_checksum(path))


def require_saved(store: Store, model: Model) -> None:
    """Refuses early, before slow work, what the transaction would refuse at its end."""
    if model.working_file and has_unsaved_work(store, model):
        raise UnsavedWorkError(model.working_file)
