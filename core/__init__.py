"""Ontotrail's public API. What is not exported here may change between releases."""

from .api.diffs import Diff, compare, patched, read, serialize
from .api.merges import Conflict, Merged, merge_files
from .api.repository import Repository
from .errors import ConversionError, GitError, NotFoundError, OntotrailError, PatchError, ReadError, RepositoryError
from .release import __version__
from .store.records import Model, Project, Version

__all__ = [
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
    "Version",
    "__version__",
    "compare",
    "merge_files",
    "patched",
    "read",
    "serialize",
]
