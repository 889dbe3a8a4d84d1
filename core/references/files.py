"""Opens a user's file as what it is: a document in one of the syntaxes, or else a table or a list."""

from __future__ import annotations

import re
from pathlib import Path

from ..progress import Progress, silent
from ..store.documents import digest_of_stream
from ..syntax.archives import load, opened
from ..syntax.registry import EXTENSIONS
from .document import Document
from .table import ANY_SIZE, Table

_TABLE_EXTENSIONS = (".csv", ".tsv", ".tab")
_OPENS_A_DOCUMENT = re.compile(
    r"""(?:[\s\ufeff]++|[\#!][^\r\n]*+)*+(?:
        <\? | <! | <[\w.:-]+\s+[\w.:-]+\s*= | \{\s*" | \[\s*\{ | @prefix | @base | (?i:prefix|base)\s[^\r\n]*<
      | (?:Prefix|Ontology)\s*(?:\(|:\s) | \[(?:Term|Typedef|Instance)\] | (?:format-version|ontology):\s
      | (?:<[^>\r\n]*>|_:\S+)\s*<[^>\r\n]*>\s*[<_"][^\r\n]*[.;,][ \t]*(?:[\r\n]|\Z) )""",
    re.VERBOSE,
)


def open_user_file(path: Path, base: str | None = None, progress: Progress = silent) -> Document | Table:
    """Goes by the extension, and by how the file opens if that says nothing."""
    name = path.name.lower().removesuffix(".gz")
    if not name.endswith(EXTENSIONS):
        table = Table(path)
        if name.endswith(_TABLE_EXTENSIONS) or not _OPENS_A_DOCUMENT.match(table.sample):
            return table
    return Document(load(path), str(path), base, progress)


def checksum_of_file(path: Path) -> str:
    with opened(path, ANY_SIZE) as stream:
        return digest_of_stream(stream)
