"""Reads the regular blocks that the OWL API writes, which make up nearly all of a large file, several times faster.

Whatever is unusual is left to the full parser, which gives the same statements for these blocks.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from xml.parsers import expat

from ...model import vocabulary as v
from ...model.collector import GraphCollector
from ...model.in_order import InOrder
from ...model.normal_forms import RESPELT
from ...model.statement import collection_text
from ...model.terms import literal
from ...progress import Progress
from .. import xml_text
from .xml_writer import SYNTAX_TERMS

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
_SOME_VALUES = v.owl("someValuesFrom")
_NO_NOTES = (v.TYPE, v.SOURCE, v.PROPERTY, v.TARGET)


class _UnusualError(Exception):
    pass


class _Memo(dict[str, str]):
    def __init__(self, work_out: Callable[[str], str]) -> None:
        self._work_out = work_out

    def __missing__(self, key: str) -> str:
        value = self[key] = self._work_out(key)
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
    value = attribute.partition('"')[2][:-1]
    if "lang=" in attribute[:10]:
        if not re.fullmatch(r"[a-z]{2,3}(?:-[A-Za-z]{2})?", value):
            raise _UnusualError
        return f"@{value.lower()}"
    if value and (datatype := _term(value)) in v.rdf:
        raise _UnusualError
    return f"^^{datatype}" if value and datatype != v.STRING else ""


class Shortcuts:
    def __init__(self, prefixes: dict[str, str]) -> None:
        self._prefixes = prefixes
        self._plain: list[str] = []
        self._annotated: list[tuple[str, str]] = []
        self._terms, self._names, self._suffixes = _Memo(_term), _Memo(self._name), _Memo(_suffix)
        self._notes = _Memo(self._notes_of)

    def _name(self, name: str) -> str:
        prefix, _, local = name.partition(":")
        term = _term(self._prefixes.get(prefix, "") + local)
        if term in SYNTAX_TERMS or term in RESPELT:
            raise _UnusualError
        return term

    def _some(self, on: str, filler: str) -> str:
        return f"{_RESTRICTION} {self._terms[on]} ; {_SOME_VALUES} {self._terms[filler]} ]"

    def _pairs(self, start: str, lines: str, nested: list[str] | None = None) -> list[str]:
        """Elements that are not simple go in `nested`."""
        terms, names, suffixes, found = self._terms, self._names, self._suffixes, []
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
                parts = [terms[name] if name else self._some(*ends) for name, *ends in _CONJUNCT.findall(other)]
                listed = f"{v.INTERSECTION_OF} {collection_text(parts, v.INTERSECTION_OF)}"
                found.append(f"{start}{v.EQUIVALENT_CLASS} [ {v.TYPE} {v.CLASS} ; {listed} ]")
            else:
                nested.append(other)
        return found

    def _notes_of(self, lines: str) -> str:
        pairs = self._pairs("", lines)
        if any(pair.startswith(_NO_NOTES) for pair in pairs):
            raise _UnusualError
        return f" {{| {' ; '.join(sorted(set(pairs)))} |}}"

    def _read(self, text: str) -> Iterator[str]:
        """Yields what it leaves, and an empty text wherever it took something out."""
        terms, notes, annotated, end = self._terms, self._notes, self._annotated, 0
        for block in _BLOCK.finditer(text):
            source, predicate, value, target, note_lines, name, about, lines = block.groups()
            nested: list[str] = []
            try:
                if source:
                    if terms[predicate] in RESPELT:
                        raise _UnusualError
                    value = (
                        f'"{value}"'
                        if value
                        else self._pairs("", f"\n        <owl:annotatedTarget{target}")[0].partition(" ")[2]
                    )
                    bare = f"{terms[source]} {terms[predicate]} {value}"
                    annotated.append((bare, bare + notes[note_lines]))
                else:
                    declaration = f"{terms[about]} {v.TYPE} {self._names[name]}"
                    self._plain += self._pairs(f"{terms[about]} ", lines, nested)
                    self._plain.append(declaration)
            except _UnusualError:
                continue
            if block.start() > end:
                yield text[end : block.start()]
                yield ""
            for element in nested:
                yield from (f'<rdf:Description rdf:about="{about}">{element}</rdf:Description>', "")
            end = block.end()
        yield text[end:]

    def rest_of(self, data: bytes, progress: Progress) -> bytes | None:
        """The document without the blocks that were read, or None if they were not all directly under its root."""
        root = xml_text.root_element(data)
        is_standard = all(
            self._prefixes.get(prefix) == v.STANDARD_PREFIXES[prefix] for prefix in ("rdf", "rdfs", "owl")
        )
        if not (root and root.name == b"rdf:RDF" and is_standard) or b"xml:lang" in root.attributes:
            return None
        start = position = xml_text.root_start(data) + len(root.name) + len(root.attributes) + 2
        end, parts = data.rfind(b"</rdf:RDF"), []
        while position < end:
            progress("Reading", 0.7 * position / end)
            cut = data.find(b"\n    <owl:", position + _CHUNK_BYTES, end)
            parts += [*self._read(data[position : (position := end if cut < 0 else cut)].decode()), ""]
            self._notes.clear()
        return data[:start] + "".join(parts).encode() + data[end:] if _are_balanced(parts) else None

    def with_those_of(self, collector: GraphCollector) -> set[str]:
        collector.add_read(self._plain, self._annotated)
        return InOrder(collector.statements(), self._plain + [text for _, text in self._annotated])


def _are_balanced(parts: list[str]) -> bool:
    """Whether no element or comment is open at any place where something was taken out."""
    opened, parser = [], expat.ParserCreate()
    parser.StartElementHandler = lambda name, _: opened.append(name)
    try:
        parser.Parse(f"<_r><_g>{''.join(part or '</_g><_g>' for part in parts)}</_g></_r>", True)
    except expat.ExpatError:
        return False
    return opened.count("_g") == parts.count("") + 1
