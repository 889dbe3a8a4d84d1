"""Finds the files beside an ontology that might be one of its imports."""

import logging
import re
from itertools import islice
from pathlib import Path

from ..lazy import lazy
from ..model.terms import bare_name
from ..syntax.registry import EXTENSIONS
from .catalog import NAME

_log = logging.getLogger(__name__)

_SUBFOLDERS = ("imports", "components", "modules")
_MAX_FILES = 2000
_HEAD_BYTES = 32 << 10


class Neighbours:
    """The ontology files in a file's folder, and in the subfolders where imports are usually kept."""

    def __init__(self, file: Path) -> None:
        self._file = file
        self._heads: dict[Path, bytes] = {}

    @lazy
    def _paths(self) -> list[Path]:
        folder = self._file.parent
        found = self._files_in(folder)
        for name in _SUBFOLDERS:
            found += self._files_in(folder / name)
        return found

    def _files_in(self, folder: Path) -> list[Path]:
        try:
            listed = (path for path in folder.iterdir() if path.suffix.lower() in EXTENSIONS and path.name != NAME)
            return sorted(path for path in islice(listed, _MAX_FILES) if path.is_file() and path != self._file)
        except OSError as error:
            _log.debug("No imports are looked for in %s: %s", folder, error)
            return []

    def _head(self, path: Path) -> bytes:
        if path not in self._heads:
            try:
                with path.open("rb") as file:
                    # Without its zero bytes, UTF-16 can be searched like the rest.
                    self._heads[path] = file.read(min(path.stat().st_size, _HEAD_BYTES)).replace(b"\0", b"")
            except OSError as error:
                _log.debug("Cannot look into %s: %s", path, error)
                self._heads[path] = b""
        return self._heads[path]

    def candidates(self, iri: str) -> list[Path]:
        """Returns the files that are named like the IRI, or that call themselves by it near their start."""
        named = [path for path in self._paths if bare_name(path.name) == bare_name(iri)]
        quoted = re.escape(iri.encode())
        own_name = re.compile(
            rb"""(?:Ontology\s+rdf:about=|ontologyIRI=|version[Ii][Rr][Ii][\s=]+(?:rdf:resource=)?|xml:base=)["'<]%b["'>]"""
            rb"|Ontology[(:]\s*(?:<[^>]*>\s*)?<%b>|<%b>\s+(?:a|rdf:type|<\S*#type>)\s" % (quoted, quoted, quoted)
        )
        self_named = [path for path in self._paths if own_name.search(self._head(path))]
        return list(dict.fromkeys(named + self_named))
