"""Tells a document's syntax from its content, and recognises files that are no ontology at all."""

import re

from ..errors import ReadError
from ..hooks import load_hook
from .reading import Problem, line_at
from .registry import REGISTRY, Syntax
from .search import holds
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
# Git's attribute conflict-marker-size can make them shorter than seven. Those always have a label.
_CONFLICT = re.compile(
    rb"^<{7,}(?: [^\n]*)?$|^<{3,6} [^\n]+\n(?=(?:[^<\n][^\n]*+\n|<(?!<<)[^\n]*+\n|\n)*?={3,6}$)", re.M
)
# A merge of files begins its comment on each conflict that it leaves open with this.
OPEN_CONFLICT = "OPEN CONFLICT, ours kept for now:"
_OPEN_CONFLICT = re.compile(
    rb'(?:^[ \t]*(?:#|!|<!--) |[{,]\s*")OPEN CONFLICT, ours kept for now(?::| -) ([^\n]*?)(?: -->$|": null|$)', re.M
)
_MAGIC_NUMBERS = {b"%PDF": "a PDF document", b"SQLite format 3": "a database", b"\x89PNG": "a picture"}


def candidates(data: bytes) -> list[Syntax]:
    """Returns the syntaxes to try, the likeliest first."""
    _refuse_other_content(data)
    for syntax, spec in REGISTRY.items():
        if spec.recogniser and load_hook(spec.recogniser)(data):
            return [syntax]
    return _turtle_family(data)


def is_rdfxml(data: bytes) -> bool:
    return bool(_XML.match(data)) and not is_owlxml(data)


def is_owlxml(data: bytes) -> bool:
    if not _XML.match(data):
        return False
    root = root_element(data)
    if root is None or root.local_name != b"Ontology":
        return False
    # RDF/XML may leave out rdf:RDF, and begin with <owl:Ontology rdf:about="...">.
    return not re.search(rb":about\s*=", root.attributes)


def is_json(data: bytes) -> bool:
    return bool(_JSON.match(data))


def is_functional(data: bytes) -> bool:
    return _opens_with(_FUNCTIONAL, data)


def is_manchester(data: bytes) -> bool:
    return _opens_with(_MANCHESTER, data)


def is_obo(data: bytes) -> bool:
    return _opens_with(_OBO, data) and not _opens_with(_TURTLE_DIRECTIVE, data)


def _turtle_family(data: bytes) -> list[Syntax]:
    """These are subsets and supersets of one another, so only reading the whole document tells them apart."""
    syntaxes = []
    if _opens_with(_ONE_PER_LINE, data):
        syntaxes += [Syntax.N_TRIPLES, Syntax.N_QUADS]
    syntaxes.append(Syntax.TURTLE)
    if b"{" in data:
        syntaxes.append(Syntax.TRIG)
    return syntaxes


def _opens_with(pattern: re.Pattern[bytes], data: bytes) -> bool:
    """Tells whether the first thing after any comments and blank lines matches."""
    comments = _COMMENTS.match(data)
    assert comments
    return bool(pattern.match(data, comments.end()))


def _refuse_other_content(data: bytes) -> None:
    if not data or data.isspace():
        raise ReadError("the file is empty")
    if data.startswith(b"version https://git-lfs.github.com/spec/"):
        raise ReadError("this is a Git LFS pointer, not the file it stands for; run 'git lfs pull'", 1)
    if _HTML.match(data):
        raise ReadError("this is an HTML page, not an ontology; download the raw file instead", 1)
    for magic, what in _MAGIC_NUMBERS.items():
        if data.startswith(magic):
            raise ReadError(f"this is {what}, not an ontology")
    if b"\0" in data[:16]:
        raise ReadError("this is binary data, not an ontology")


def conflict_line(data: bytes) -> int | None:
    """Returns the line where git's conflict markers begin, if the document has any."""
    # A plain search is many times faster than the pattern.
    if holds(data, b"<<<") and (match := _CONFLICT.search(data)):
        return line_at(data, match.start())
    return None


def open_conflicts(data: bytes) -> list[Problem]:
    """Reports the conflicts that a merge of files listed in a document."""
    if not holds(data, b"OPEN CONFLICT"):
        return []
    problems = []
    for match in _OPEN_CONFLICT.finditer(data):
        message = f"a merge left a conflict open; settle it, then delete this line: {match[1].decode(errors='replace')}"
        problems.append(Problem(line_at(data, match.start(1)), message))
    return problems
