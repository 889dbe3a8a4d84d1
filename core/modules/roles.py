"""Tells which of the files in a folder or a commit belong to the ontology, and in what role."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from pathlib import PurePosixPath

from ..store.folder import Role
from ..syntax.registry import ARCHIVE_EXTENSIONS, EXTENSIONS
from .settings import SETTINGS_FILE, Selection

HEAD_BYTES = 16 << 10
_CATALOG = re.compile(r"catalog(-v\d+)?\.xml", re.I)
# What Ontotrail keeps of unsaved work, and what git's mergetool and editors leave behind.
_LEFT_BEHIND = re.compile(r"\.unsaved-\d{8}-\d{6}|_(BASE|LOCAL|REMOTE|BACKUP)_\d+\.|^~\$")
# Files of these types are mostly something else, so their content has to speak for them.
_SIGNS = {
    ".xml": re.compile(rb"<(?:[\w.-]+:)?RDF[\s>]|<(?:[\w.-]+:)?Ontology\s[^>]*2002/07/owl#"),
    ".json": re.compile(rb'"@(?:id|graph)"\s*:'),
}

# Gives the first bytes of the file at a path.
Peek = Callable[[str], bytes]


def is_passed_over(name: str) -> bool:
    """Tells whether a file or folder of this name is never part of an ontology."""
    return name.startswith(".") or "\\" in name or bool(_LEFT_BEHIND.search(name))


def may_belong(path: str) -> bool:
    """Sifts by the path alone. `roles_of` decides about the files that are left."""
    if any(map(is_passed_over, path.split("/"))):
        return False
    return path == SETTINGS_FILE or path.lower().endswith(EXTENSIONS)


def is_catalog(path: str) -> bool:
    return bool(_CATALOG.fullmatch(PurePosixPath(path).name))


def is_ontology_file(path: str, peek: Peek) -> bool:
    name = PurePosixPath(path.lower())
    if name.suffix in ARCHIVE_EXTENSIONS:
        inner = PurePosixPath(name.stem).suffix
        return inner in EXTENSIONS and inner not in (*_SIGNS, *ARCHIVE_EXTENSIONS)
    if name.suffix in _SIGNS:
        # Without its zero bytes, UTF-16 can be searched like the rest.
        return bool(_SIGNS[name.suffix].search(peek(path)[:HEAD_BYTES].replace(b"\0", b"")))
    return name.suffix in EXTENSIONS


def roles_of(paths: Collection[str], selection: Selection, peek: Peek) -> dict[str, Role]:
    """Returns the role of each file that belongs to the ontology."""
    roles = {}
    catalogs = []
    for path in filter(may_belong, paths):
        if path == SETTINGS_FILE:
            roles[path] = Role.SUPPORT
        elif is_catalog(path):
            catalogs.append(path)
        elif role := _role_of(path, selection, peek):
            roles[path] = role
    # A catalog serves the files beside it and below it.
    folders = {folder for path in roles if path != SETTINGS_FILE for folder in PurePosixPath(path).parents}
    for path in catalogs:
        if PurePosixPath(path).parent in folders:
            roles[path] = Role.SUPPORT
    return roles


def selected_role(path: str, selection: Selection) -> Role | None:
    """Returns the role that the patterns give a path, whatever the file holds."""
    if selection.is_context(path):
        return Role.CONTEXT
    if path != SETTINGS_FILE and selection.is_included(path) and not selection.is_excluded(path):
        return Role.MODULE
    return None


def _role_of(path: str, selection: Selection, peek: Peek) -> Role | None:
    role = selected_role(path, selection)
    if role and (selection.names_exactly(path) or is_ontology_file(path, peek)):
        return role
    return None
