"""Ontotrail's public API. What is not exported here may change between releases."""

from .api.checks import Check, check
from .api.diffs import Diff, compare, patched, read, serialize
from .api.merges import Conflict, Merged, merge_files
from .api.repository import Repository
from .errors import (
    CheckError,
    ConversionError,
    GitError,
    NotFoundError,
    OntotrailError,
    PatchError,
    ReadError,
    RepositoryError,
    UndecidedError,
)
from .release import __version__
from .store.records import Model, Project, Version

__all__ = [
    "Check",
    "CheckError",
    "Conflict",
    "ConversionError",
    "Diff",
    "GitError",
    "Merged",
    "Model",
    "NotFoundError",
    "OntotrailError",
    "PatchError",
    "Project",
    "ReadError",
    "Repository",
    "RepositoryError",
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
