"""Reads the regular blocks that the OWL API writes, which make up nearly all of a large file, several times faster.

Whatever is unusual is left to the full parser, which gives the same statements for these blocks. For speed this
spells statements itself, and its two inner loops keep what they use in local variables.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any
from xml.parsers import expat

from ...model import vocabulary as v
from ...model.collector import GraphCollector
from ...model.in_order import InOrder
from ...model.normal_forms import RESPELT
from ...model.statement import collection_text
from ...model.terms import literal
from ...model.types import StatementText, as_iri
from ...progress import Progress
from .. import xml_text
from .xml_names import SYNTAX_TERMS

_CHUNK_BYTES = 1 << 19
_NAME = r"[a-zA-Z][\w-]*+:[a-zA-Z_][\w.-]*+"
# Its groups are the name, a resource, an attribute, a plain text, and a text that needs escapes changed.
_SIMPLE = (
    rf'<({_NAME})(?: rdf:resource="([^"]++)"/>|((?: (?:rdf:datatype|xml:lang)="[^"]++")?)>(?=\s*+[^<])'
    r'(?:([^<&"\\\x00-\x1f\x7f\ufffe\uffff]++)<|([^<]++)<)/\1>)'
)
_EXISTENTIAL = (
    r'<owl:Restriction>\s++<owl:onProperty rdf:resource="([^"]++)"/>\s++'
    r'<owl:someValuesFrom rdf:resource="([^"]++)"/>\s++</owl:Restriction>'
)
_SOME = rf"<rdfs:subClassOf>\s++{_EXISTENTIAL}\s++</rdfs:subClassOf>"
_CONJUNCT = re.compile(rf'<rdf:Description rdf:about="([^"]++)"/>|{_EXISTENTIAL}', re.ASCII)
_DEFINITION = re.compile(
    r'<owl:equivalentClass>\s++<owl:Class>\s++<owl:intersectionOf rdf:parseType="Collection">'
    rf"(?:\s++(?:{_CONJUNCT.pattern}))+\s++</owl:intersectionOf>\s++</owl:Class>\s++</owl:equivalentClass>",
    re.ASCII,
)
_NESTED = r"(<[^\n]*+(?:\n {9}[^\n]*+)++\n {8}</[^\n]*+|[^\n]*+)"
_PROPERTY = re.compile(rf"\n {{8}}(?:(?:{_SIMPLE}|{_SOME})(?![^\n])|{_NESTED})", re.ASCII)
_LINES = r"((?:\n {8}[^\n]*+)++)"
# An annotated axiom or the description of one entity, and the comment that heads the next.
_BLOCK = re.compile(
    r'\n {4}(?:<owl:Axiom>\n {8}<owl:annotatedSource rdf:resource="([^"]++)"/>\n'
    r' {8}<owl:annotatedProperty rdf:resource="([^"]++)"/>\n {8}<owl:annotatedTarget'
    rf'(?:>(?=\S)([^<&"\\\x00-\x1f\x7f\ufffe\uffff]++)</owl:annotatedTarget>|([^\n]++)){_LINES}\n {{4}}</owl:Axiom>'
    rf'|<({_NAME}) rdf:about="([^"]++)">{_LINES}\n {{4}}</\6>)'
    r"(?:[\n ]*+<!-- [^\n>]*+(?<= --)>[\n ]*(?=\n {4}<))?",
    re.ASCII,
)
_PART = r"[\w~:=+@,;!$()*/.-]*"
_PLAIN_IRI = re.compile(rf"https?://[A-Za-z0-9.-]+(?:/{_PART})?(?:#{_PART})?", re.ASCII)
_REFERENCE = re.compile(r"&(amp|lt|gt|quot|apos);|&")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_RESTRICTION = f"[ {v.TYPE} {v.RESTRICTION} ; {v.ON_PROPERTY}"
_TARGET_START = f"{v.TARGET} "
_GAP = ""
_SOME_VALUES = v.owl("someValuesFrom")
_REIFYING = (v.TYPE, v.SOURCE, v.PROPERTY, v.TARGET)


class _UnusualError(Exception):
    """The block must be left to the full parser."""


class _Memo(dict[str, str]):
    """Remembers a function's results. Looking one up is faster than a call through `functools.cache`."""

    def __init__(self, compute: Callable[[str], str]) -> None:
        self._compute = compute

    def __missing__(self, key: str) -> str:
        value = self[key] = self._compute(key)
        return value


def _term(iri: str) -> str:
    if not _PLAIN_IRI.fullmatch(iri) or "/." in iri:
        raise _UnusualError
    return f"<{iri}>"


def _unescaped(match: re.Match[str]) -> str:
    if match[1] is None:
        raise _UnusualError
    return _ENTITIES[match[1]]


def _quoted(text: str) -> str:
    if not xml_text.can_hold(text):
        raise _UnusualError
    return literal(_REFERENCE.sub(_unescaped, text))


def _suffix(attribute: str) -> str:
    """Turns an `xml:lang` or `rdf:datatype` attribute into what follows the quotes of a literal."""
    value = attribute.partition('"')[2].removesuffix('"')
    if attribute.startswith(" xml:lang="):
        if not re.fullmatch(r"[a-z]{2,3}(?:-[A-Za-z]{2})?", value):
            raise _UnusualError
        return f"@{value.lower()}"
    if not value:
        return ""
    datatype = as_iri(_term(value))
    if datatype in v.rdf:
        raise _UnusualError
    if datatype == v.STRING:
        return ""
    return f"^^{datatype}"


class Shortcuts:
    """Takes the regular blocks out of one document, and keeps their statements."""

    def __init__(self, prefixes: dict[str, str]) -> None:
        self._prefixes = prefixes
        self._plain: list[StatementText] = []
        # Each annotated statement, after its bare form.
        self._annotated: list[tuple[StatementText, StatementText]] = []
        self._terms = _Memo(_term)
        self._names = _Memo(self._name)
        self._suffixes = _Memo(_suffix)
        self._annotations = _Memo(self._annotations_of)

    def _name(self, name: str) -> str:
        prefix, _, local = name.partition(":")
        term = _term(self._prefixes.get(prefix, "") + local)
        if term in SYNTAX_TERMS or term in RESPELT:
            raise _UnusualError
        return term

    def _some(self, on: str, filler: str) -> str:
        return f"{_RESTRICTION} {self._terms[on]} ; {_SOME_VALUES} {self._terms[filler]} ]"

    def _pairs(self, start: str, lines: str, nested: list[str] | None = None) -> list[str]:
        """Returns the predicate and object of each property element, after `start`.

        Elements that only the full parser can read go in `nested`. Without it, all must be simple.
        """
        terms = self._terms
        names = self._names
        suffixes = self._suffixes
        found = []
        for name, resource, attribute, text, escaped, on, filler, other in _PROPERTY.findall(lines):
            if text:
                found.append(f'{start}{names[name]} "{text}"{suffixes[attribute]}')
            elif resource:
                found.append(f"{start}{names[name]} {terms[resource]}")
            elif escaped:
                found.append(f"{start}{names[name]} {_quoted(escaped)}{suffixes[attribute]}")
            elif nested is None:
                raise _UnusualError
            elif on:
                found.append(f"{start}{v.SUBCLASS_OF} {self._some(on, filler)}")
            elif _DEFINITION.fullmatch(other):
                found.append(f"{start}{v.EQUIVALENT_CLASS} {self._intersection(other)}")
            else:
                nested.append(other)
        return found

    def _intersection(self, element: str) -> str:
        operands = []
        for named, on, filler in _CONJUNCT.findall(element):
            operands.append(self._terms[named] if named else self._some(on, filler))
        return f"[ {v.TYPE} {v.CLASS} ; {v.INTERSECTION_OF} {collection_text(operands, v.INTERSECTION_OF)} ]"

    def _annotations_of(self, lines: str) -> str:
        pairs = self._pairs("", lines)
        if any(pair.startswith(_REIFYING) for pair in pairs):
            raise _UnusualError
        return f" {{| {' ; '.join(sorted(set(pairs)))} |}}"

    def _target(self, rest_of_element: str) -> str:
        """Reads an `owl:annotatedTarget` that is more than a plain text."""
        pair = self._pairs("", f"\n        <owl:annotatedTarget{rest_of_element}")[0]
        if not pair.startswith(_TARGET_START):
            raise _UnusualError
        return pair.removeprefix(_TARGET_START)

    def _read(self, text: str) -> Iterator[str]:
        """Yields what it leaves, and `_GAP` wherever it took something out."""
        terms = self._terms
        annotations = self._annotations
        annotated = self._annotated
        end = 0
        for block in _BLOCK.finditer(text):
            source, predicate, plain_target, other_target, annotation_lines, name, about, lines = block.groups()
            nested: list[str] = []
            try:
                if source:
                    if terms[predicate] in RESPELT:
                        raise _UnusualError
                    target = f'"{plain_target}"' if plain_target else self._target(other_target)
                    bare: Any = f"{terms[source]} {terms[predicate]} {target}"
                    annotated.append((bare, bare + annotations[annotation_lines]))
                else:
                    declaration: Any = f"{terms[about]} {v.TYPE} {self._names[name]}"
                    statements: list[Any] = self._pairs(f"{terms[about]} ", lines, nested)
                    self._plain += statements
                    self._plain.append(declaration)
            except _UnusualError:
                continue
            if block.start() > end:
                yield text[end : block.start()]
                yield _GAP
            for element in nested:
                yield f'<rdf:Description rdf:about="{about}">{element}</rdf:Description>'
                yield _GAP
            end = block.end()
        yield text[end:]

    def _is_usual(self, root: xml_text.Root) -> bool:
        if root.name != b"rdf:RDF" or b"xml:lang" in root.attributes:
            return False
        return all(self._prefixes.get(prefix) == v.STANDARD_PREFIXES[prefix] for prefix in ("rdf", "rdfs", "owl"))

    def rest_of(self, data: bytes, progress: Progress) -> bytes | None:
        """Returns the document without the blocks that were read, or None if they were not all right under its root."""
        root = xml_text.root_element(data)
        if root is None or not self._is_usual(root):
            return None
        start = xml_text.root_start(data) + len(b"<%b%b>" % root)
        end = data.rfind(b"</rdf:RDF")
        parts: list[str] = []
        position = start
        while position < end:
            progress("Reading", 0.7 * position / end)
            cut = data.find(b"\n    <owl:", position + _CHUNK_BYTES, end)
            if cut < 0:
                cut = end
            parts += self._read(data[position:cut].decode())
            parts.append(_GAP)
            self._annotations.clear()
            position = cut
        if not _are_balanced(parts):
            return None
        return data[:start] + "".join(parts).encode() + data[end:]

    def joined_with(self, collector: GraphCollector) -> set[StatementText]:
        """Returns the statements of the whole document, given what the full parser made of the rest."""
        collector.add_read(self._plain, self._annotated)
        return InOrder(collector.statements(), self._plain + [text for _, text in self._annotated])


def _are_balanced(parts: list[str]) -> bool:
    """Tells whether no element or comment is open at any gap, by parsing with a new element begun at each."""
    opened = []
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda name, _: opened.append(name)
    body = "".join(part or "</_g><_g>" for part in parts)
    try:
        parser.Parse(f"<_r><_g>{body}</_g></_r>", True)
    except expat.ExpatError:
        return False
    return opened.count("_g") == parts.count(_GAP) + 1
