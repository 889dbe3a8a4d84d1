"""Ontotrail's public API. What is not exported here may change between releases."""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import (
    CheckError,
    ConsentError,
    ConstantError,
    ConversionError,
    EditError,
    GitError,
    LockedError,
    NotFoundError,
    OntotrailError,
    PatchError,
    QueryError,
    ReadError,
    RepositoryError,
    UndecidedError,
)
from .release import __version__

if TYPE_CHECKING:
    from .api.checks import Check, check
    from .api.diffs import Diff, compare, patched, read, serialize
    from .api.edits import Applied
    from .api.histories import State
    from .api.merges import Conflict, Merged, merge_files
    from .api.migrations import Migration, migrate
    from .api.repository import Repository
    from .api.services import Services
    from .api.sources import Sources, sources
    from .store.records import Model, Project, Version

__all__ = [
    "Applied",
    "Check",
    "CheckError",
    "Conflict",
    "ConsentError",
    "ConstantError",
    "ConversionError",
    "Diff",
    "EditError",
    "GitError",
    "LockedError",
    "Merged",
    "Migration",
    "Model",
    "NotFoundError",
    "OntotrailError",
    "PatchError",
    "Project",
    "QueryError",
    "ReadError",
    "Repository",
    "RepositoryError",
    "Services",
    "Sources",
    "State",
    "UndecidedError",
    "Version",
    "__version__",
    "check",
    "compare",
    "merge_files",
    "migrate",
    "patched",
    "read",
    "serialize",
    "sources",
]

# These are loaded when they are first used, since every command and helper process passes through here.
_HOMES = {
    ".api.checks": "Check check",
    ".api.diffs": "Diff compare patched read serialize",
    ".api.edits": "Applied",
    ".api.histories": "State",
    ".api.merges": "Conflict Merged merge_files",
    ".api.migrations": "Migration migrate",
    ".api.repository": "Repository",
    ".api.services": "Services",
    ".api.sources": "Sources sources",
    ".store.records": "Model Project Version",
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
