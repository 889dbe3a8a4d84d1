"""Tells a document's syntax from its content, and recognises files that are no ontology at all."""

import re

from ..errors import ReadError
from .reading import Syntax, line_at
from .xml_text import root_element

_COMMENTS = re.compile(rb"(?:\s+|[#!][^\n]*)*+")
_XML = re.compile(rb"\s*<(?:\?|!|[\w.:-]+\s+[\w.:-]+\s*=|(?:rdf:RDF|Ontology)\s*/?>)")
_HTML = re.compile(
    rb"\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)*+<(?:!doctype\s+html|html[\s>]|head>|body>)", re.I | re.S
)
_JSON = re.compile(rb'\s*(?:\{\s*(?:"|\}\s*\Z)|\[\s*(?:\{|\]\s*\Z))')
_FUNCTIONAL = re.compile(rb"(?:Prefix|Ontology)\s*\(")
_MANCHESTER = re.compile(
    rb"(?:Prefix|Namespace|Ontology|Import|Class|Individual|Datatype|(?:Object|Data|Annotation)Property):(?:\s|<|\Z)"
)
_OBO = re.compile(rb"\[(?:Term|Typedef|Instance)\]|[a-z][\w-]*[ \t]*:[ \t]|format-version:")
_TURTLE_DIRECTIVE = re.compile(rb"(?:prefix|base)\s", re.I)
_ONE_PER_LINE = re.compile(rb"(?:<[^>\n]*>|_:\S+)[ \t]*<[^>\n]*>[ \t]*[<_\"][^\n]*\.[ \t]*(?:#[^\n]*)?(?:\n|\Z)")
_CONFLICT = re.compile(rb"^<{7,}(?: [^\n]*)?$", re.M)
_BINARY = {b"%PDF": "a PDF document", b"SQLite format 3": "a database", b"\x89PNG": "a picture"}


def candidates(data: bytes) -> list[Syntax]:
    """The syntaxes to try, the likeliest first."""
    _refuse_other_content(data)
    if _XML.match(data):
        root = root_element(data)
        is_owl = root is not None and root.local_name == b"Ontology" and not re.search(rb":about\s*=", root.attributes)
        return [Syntax.OWL_XML if is_owl else Syntax.RDF_XML]
    if _JSON.match(data):
        return [Syntax.JSON_LD]
    start = match.end() if (match := _COMMENTS.match(data)) else 0
    if _FUNCTIONAL.match(data, start):
        return [Syntax.FUNCTIONAL]
    if _MANCHESTER.match(data, start):
        return [Syntax.MANCHESTER]
    if _OBO.match(data, start) and not _TURTLE_DIRECTIVE.match(data, start):
        return [Syntax.OBO]
    by_line = [Syntax.N_TRIPLES, Syntax.N_QUADS] if _ONE_PER_LINE.match(data, start) else []
    return [*by_line, Syntax.TURTLE, *([Syntax.TRIG] if b"{" in data else [])]


def _refuse_other_content(data: bytes) -> None:
    if not data or data.isspace():
        raise ReadError("the file is empty")
    if data.startswith(b"version https://git-lfs.github.com/spec/"):
        raise ReadError("this is a Git LFS pointer, not the file it stands for; run 'git lfs pull'", 1)
    if _HTML.match(data):
        raise ReadError("this is an HTML page, not an ontology; download the raw file instead", 1)
    for magic, what in _BINARY.items():
        if data.startswith(magic):
            raise ReadError(f"this is {what}, not an ontology")
    if b"\0" in data[:16]:
        raise ReadError("this is binary data, not an ontology")


def conflict_line(data: bytes) -> int | None:
    """Where git's conflict markers begin, if the document has any."""
    match = _CONFLICT.search(data) if b"<<<<<<<" in data else None
    return line_at(data, match.start()) if match else None
