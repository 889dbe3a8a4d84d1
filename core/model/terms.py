"""RDF terms as strings in canonical N-Triples: `<iri>`, `"text"@en`, `"1"^^<datatype>` or `_:label`.

Strings compare, hash and sort in C, which is what makes a million of them cheap.
"""

import re
from typing import Any, NamedTuple, TypeGuard

from . import vocabulary as v
from .types import NO_IRI, Iri, Term

_SHORT_ESCAPES = {"\b": "b", "\t": "t", "\n": "n", "\f": "f", "\r": "r", '"': '"', "\\": "\\"}
_UNESCAPED = {short: character for character, short in _SHORT_ESCAPES.items()}
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))", re.DOTALL)
_SPECIAL_IN_TEXT = re.compile(r'["\\\x00-\x1f\x7f\ufffe\uffff]')
_SPECIAL_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')


class Literal(NamedTuple):
    """The parts of a literal. It has a language or a datatype, or neither."""

    text: str
    language: str = ""
    datatype: Iri = NO_IRI


def _code_escape(match: re.Match[str]) -> str:
    return f"\\u{ord(match[0]):04X}"


def _text_escape(match: re.Match[str]) -> str:
    if short := _SHORT_ESCAPES.get(match[0]):
        return f"\\{short}"
    return _code_escape(match)


def _unescape_one(match: re.Match[str]) -> str:
    if code := match[1] or match[2]:
        return chr(int(code, 16))
    return _UNESCAPED.get(match[3], match[3])


def unescape(text: str) -> str:
    """Resolves the backslash escapes of N-Triples."""
    if "\\" not in text:
        return text
    return _ESCAPE.sub(_unescape_one, text)


def iri(value: str) -> Iri:
    """Makes the term for an IRI. Characters that no IRI may hold are escaped, so an illegal one keeps its spelling."""
    return f"<{_SPECIAL_IN_IRI.sub(_code_escape, value)}>"  # type: ignore[return-value]


def iri_value(term: Iri) -> str:
    """Returns an IRI without its brackets and escapes."""
    return unescape(term[1:-1])


def literal(text: str, language: str = "", datatype: Iri = NO_IRI) -> Term:
    """Makes the term for a literal. `xsd:string` and `rdf:PlainLiteral` are left out, since they add nothing."""
    if datatype == v.PLAIN_LITERAL and "@" in text and not language:
        untagged, _, tag = text.rpartition("@")
        if re.fullmatch(r"[A-Za-z0-9-]*", tag):
            text = untagged
            language = tag
    term = f'"{_SPECIAL_IN_TEXT.sub(_text_escape, text)}"'
    if language:
        term = f"{term}@{language.lower()}"
    elif datatype not in ("", v.STRING, v.PLAIN_LITERAL):
        term = f"{term}^^{datatype}"
    return term  # type: ignore[return-value]


def literal_parts(term: Term) -> Literal:
    if term[-1] == '"' and "\\" not in term:
        return Literal(term[1:-1])
    end = term.rindex('"')
    text = unescape(term[1:end])
    suffix: Any = term[end + 1 :]
    if suffix[:1] == "@":
        return Literal(text, suffix[1:])
    return Literal(text, "", suffix[2:])


def lexical(term: Term) -> str:
    """Returns the text of a literal or the value of an IRI."""
    if term[0] == '"':
        return literal_parts(term).text
    return unescape(term[1:-1])


def is_iri(node: object) -> TypeGuard[Iri]:
    return isinstance(node, str) and node[0] == "<"


def is_literal(node: object) -> TypeGuard[Term]:
    return isinstance(node, str) and node[0] == '"'


def is_blank(node: object) -> TypeGuard[Term]:
    """Tells whether a term is a labelled blank node."""
    return isinstance(node, str) and node[0] == "_"


def split_iri(value: str) -> tuple[str, str]:
    """Splits the value of an IRI into its namespace and local name."""
    trimmed = value.rstrip("/#")
    cut = max(trimmed.rfind("#"), trimmed.rfind("/"))
    if cut < 0:
        cut = trimmed.rfind(":")
    return value[: cut + 1], value[cut + 1 :]


def bare_name(place: str) -> str:
    """Returns the last word of an IRI or a path, without extensions, by which a file is named like an IRI."""
    return split_iri(place)[1].strip("/#").split(".")[0].casefold()


def local_name(term: Iri) -> str:
    value = iri_value(term)
    return split_iri(value)[1].rstrip("/#") or value
