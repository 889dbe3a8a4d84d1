"""Finds the files beside an ontology that might be one of its imports."""

import re
from itertools import islice
from pathlib import Path

from ..lazy import lazy
from ..model.terms import split_iri
from ..syntax.reading import EXTENSIONS
from .catalog import NAME

_SUBFOLDERS = ("imports", "components", "modules")
_MOST_FILES = 2000
_HEAD_BYTES = 32 << 10


class Neighbours:
    def __init__(self, file: Path) -> None:
        self._file = file
        self._heads: dict[Path, bytes] = {}

    @lazy
    def _paths(self) -> list[Path]:
        found = []
        for folder in (self._file.parent, *(self._file.parent / name for name in _SUBFOLDERS)):
            try:
                listed = (path for path in folder.iterdir() if path.suffix.lower() in EXTENSIONS and path.name != NAME)
                found += sorted(path for path in islice(listed, _MOST_FILES) if path.is_file() and path != self._file)
            except OSError:
                continue
        return found

    def _head(self, path: Path) -> bytes:
        if path not in self._heads:
            try:
                with path.open("rb") as file:
                    # Without its zero bytes, UTF-16 can be searched like the rest.
                    self._heads[path] = file.read(min(path.stat().st_size, _HEAD_BYTES)).replace(b"\0", b"")
            except OSError:
                self._heads[path] = b""
        return self._heads[path]

    def candidates(self, iri: str) -> list[Path]:
        """Files that are named like the IRI, or that call themselves by it near their start."""
        stem = split_iri(iri)[1].strip("/#").split(".")[0].casefold()
        named = [path for path in self._paths if path.name.split(".")[0].casefold() == stem]
        quoted = re.escape(iri.encode())
        own_name = re.compile(
            rb"""(?:Ontology\s+rdf:about=|ontologyIRI=|version[Ii][Rr][Ii][\s=]+(?:rdf:resource=)?|xml:base=)["'<]%b["'>]"""
            rb"|Ontology[(:]\s*(?:<[^>]*>\s*)?<%b>|<%b>\s+(?:a|rdf:type|<\S*#type>)\s" % (quoted, quoted, quoted)
        )
        return list(dict.fromkeys(named + [path for path in self._paths if own_name.search(self._head(path))]))
