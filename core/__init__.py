"""Ontotrail's public API. What is not exported here may change between releases."""

from .api.checks import Check, check
from .api.diffs import Diff, compare, patched, read, serialize
from .api.edits import Applied
from .api.histories import State
from .api.merges import Conflict, Merged, merge_files
from .api.repository import Repository
from .api.services import Services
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
    "State",
    "UndecidedError",
    "Version",
    "__version__",
    "check",
    "compare",
    "merge_files",
    "patched",
    "read",
    "serialize",
]
