"""The blocks of RDF/XML and OWL/XML are the children of the root. Expat tells where nothing else is open."""

from __future__ import annotations

import re
from xml.parsers import expat

from ..model import vocabulary as v
from ..model.terms import iri_value
from ..model.types import Iri
from ..syntax import search, xml_text
from ..syntax.iris import is_absolute
from . import limits
from .dialect import Dialect, refuse
from .spellings import DoubtError, Spelling

_BASES = re.compile(r"""(?:xml:base|ontologyIRI)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_FIRST_CHILD = re.compile(rb"\n([ \t]*)<[^/!?]")
_CHARACTER_REFERENCE = re.compile(rb"&#\w+;")
# FOAF's IRIs, at xmlns.com, declare nothing.
_OWN_SCOPE = re.compile(rb"xmlns[\s:=]|xml:base")
# The elements inside an XML literal are text, and would be taken for RDF.
_XML_LITERAL = re.compile(rb"""parseType\s*+=\s*+["'](?!(?:Collection|Resource)["'])""")
_SINGLE_QUOTE = re.compile(rb"=\s*+'")
_PREFIX = re.compile(rb"Prefix(?<=[<:]Prefix)[\s/>]")
# Printable ASCII, but for what XML makes writers escape.
_NEVER_ESCAPED = re.compile(r"""(?![<>&"'])[ -~]""")
_ESCAPED_LABEL = re.compile(rb"""ID\s*+=\s*+(?:"[^"<&]*+|'[^'<&]*+)&""")
# A tab or a line end, which is dropped from a relative IRI.
_ESCAPED_BREAK = rb"&\#(?:x0*+[9ADad]|0*+(?:9|10|13));"
# The reader joins the pieces of a text around any markup, and takes a blank text for the base.
_HIDDEN_IN_TEXT = re.compile(
    rb"""<(?:[^\s<>/:]++:)?+(?:IRI|AbbreviatedIRI|Import)(?=[\s/>])
    (?! \s*+>\s*+
        (?=(?:&\#?\w++;|[^<\w\#:])*+[\w\#:])  # It is not blank,
        (?:[^<&\t\n]++|(?!%b)&)++\s*+</       # and is in one piece.
    )"""
    % _ESCAPED_BREAK,
    re.VERBOSE,
)
_HIDING_VALUE = rb"""\s*+=\s*+(?:["'][\s?;/]++["']|(?:"[^"<]*?|'[^'<]*?)%b)""" % _ESCAPED_BREAK
_HIDDEN_IN_ATTRIBUTES = (re.compile(b"IRI" + _HIDING_VALUE), re.compile(b"facet" + _HIDING_VALUE))
# CDATA, a declaration, or a comment that holds an angle bracket. The rare sign comes first, which makes it quick.
_ODD_MARKUP = re.compile(rb"!(?<=<!)(?!--[^<>]{2,}+(?<=--)>)")
# A name that may be the empty prefix and nothing more.
_BARE_COLON = re.compile(rb"""bbreviatedIRI(?:\s*+=\s*+["']:["']|(?<!</AbbreviatedIRI)\s*+>(?:&#\w++;|[^<\w])*+</)""")
_PREFIXES = re.compile(rb"(?:\s*+<Prefix\s[^<>]*/>)*+")


def _before_equals(word: bytes) -> list[bytes]:
    """Returns the ways in which an attribute's name may end."""
    return [word + sign for sign in (b"=", b" ", b"\t", b"\n")]


class _XmlDialect(Dialect):
    empty_references = (b'""', b"''")

    def __init__(self, text: bytes, base: str) -> None:
        root = xml_text.root_element(text)
        if root is None or not xml_text.is_closed(text):
            raise DoubtError("its root is not closed")
        self._root = root
        after_root = xml_text.root_start(text) + len(b"<%b%b>" % root)
        after_header = self._after_header(text, after_root)
        start = text.find(b"\n", after_header) + 1
        end_tag = text.rfind(b"</" + root.name)
        end = text.rfind(b"\n", 0, end_tag) + 1
        child = _FIRST_CHILD.search(text, max(start - 1, 0))
        if not 0 < start < end or text[after_header:start].strip() or text[end:end_tag].strip() or child is None:
            raise DoubtError("its root's tags have no lines of their own")
        super().__init__(text[:start], text[end:], base)
        self.boundary = re.compile(rb"\n(?=%b<[^/!?])" % child[1])
        for double_quoted, single_quoted in _BASES.findall(root.attributes.decode()):
            self.bases.append(xml_text.unescaped(double_quoted or single_quoted))
        if not all(map(is_absolute, self.bases)):
            raise DoubtError("its base is relative")

    def _after_header(self, text: bytes, after_root: int) -> int:
        return after_root

    def is_whole(self, text: bytes, start: int, end: int) -> bool:
        try:
            expat.ParserCreate().Parse(b"<_>%b</_>" % text[start:end], True)
        except expat.ExpatError:
            return False
        return True

    def quick_anchors(self, text: bytes, start: int, end: int, spacing: int) -> list[int] | None:
        """Counts the tags that open and close. A text that holds `/>` lowers the count, so that it ends below 0."""
        if len(text) < limits.COUNTED_BYTES:
            return None
        if search.find(text, b"<?", start, end) >= 0 or _ODD_MARKUP.search(text, start, end):
            return None
        anchors = [start]
        depth = 0
        while start < end:
            boundary = self.boundary.search(text, start + spacing, end)
            stop = boundary.end() if boundary else end
            for sign, step in ((b"<", 1), (b"<!", -1), (b"</", -2), (b"/>", -1)):
                depth += step * search.count(text, sign, start, stop)
            if depth < 0:
                return None
            if depth == 0:
                anchors.append(stop)
            start = stop
        return anchors if depth == 0 else None

    def check(self, text: bytes, start: int, end: int) -> None:
        super().check(text, start, end)
        refuse(_OWN_SCOPE, text, start, end, [b"xmlns", b"xml:base"])
        refuse(_ESCAPED_LABEL, text, start, end, _before_equals(b"ID"))
        for reference in {match[0] for match in search.matches(_CHARACTER_REFERENCE, [b"&#"], text, start, end)}:
            if _NEVER_ESCAPED.fullmatch(xml_text.unescaped(reference.decode())):
                raise DoubtError(f"it holds {reference!r}")


class RdfXmlDialect(_XmlDialect):
    # An rdf:ID counts as a label, since the reader objects to one that comes twice.
    label = re.compile(rb"""ID\s*+=\s*+["'][^"'A-Za-z0-9]*+([A-Za-z0-9]*+)""")
    label_openings = _before_equals(b"ID")
    plain_line: re.Pattern[bytes] | None = re.compile(
        rb" *+<(?![\w:]*(?:annotatedSource|equivalentClass))[\w:.-]++"
        rb'(?: rdf:resource="[^"<\n]*+"/>|(?: (?:rdf:datatype|xml:lang)="[^"<\n]*+")?>[^<\n]*+</[\w:.-]++>)\n'
    )
    is_mapped = False
    _has_single_quotes = False

    def __init__(self, text: bytes, base: str) -> None:
        super().__init__(text, base)
        self.prefixes = xml_text.root_prefixes(text)
        if self._root.name != b"rdf:RDF" or self.prefixes.get("rdf") != v.rdf.iri:
            raise DoubtError("its root is not rdf:RDF")
        if any(each.startswith(v.owl.iri) and each != v.owl.iri for each in self.prefixes.values()):
            self.plain_line = None

    def check(self, text: bytes, start: int, end: int) -> None:
        super().check(text, start, end)
        refuse(_XML_LITERAL, text, start, end, [b"parseType"])
        if any(search.matches(_SINGLE_QUOTE, [b"='", b"= ", b"=\t", b"=\n"], text, start, end)):
            self._has_single_quotes = True

    def passing_uses(self, entity: Iri) -> list[bytes]:
        value = iri_value(entity).encode()
        phrases = [b'<owl:annotatedProperty rdf:resource="%b"/>' % value]
        for prefix, namespace in self.prefixes.items():
            if value.startswith(namespace.encode()):
                name = b"%b:%b" % (prefix.encode(), value.removeprefix(namespace.encode()))
                phrases += [b"<%b>" % name, b"</%b>" % name, b"<%b " % name]
        return phrases

    def subject_spellings(self, entity: Iri) -> list[Spelling]:
        """A subject ends an attribute, whereas a property is named far more often as an element."""
        spellings = self.spellings(entity)
        if self._has_single_quotes or not iri_value(entity)[-1].isascii() or not iri_value(entity)[-1].isalpha():
            return spellings
        return [
            each if each.text in self.empty_references else each._replace(text=each.text + b'"') for each in spellings
        ]


class OwlXmlDialect(_XmlDialect):
    label = re.compile(rb"""nodeID\s*+=\s*+["'][^"'A-Za-z0-9]*+([A-Za-z0-9]*+)""")
    label_openings = (b"nodeID",)
    # It steps over the annotations of an assertion, which are by far the commonest.
    loose = re.compile(
        rb"Annotation(?:Assertion(?<=<AnnotationAssertion)>(?:\s*+<Annotation>(?:[^<]++|<(?![!?]|/Annotation>))*+"
        rb"</Annotation>)*+|(?<!/Annotation)([\s>]))"
    )
    # The property of an annotation, which a value follows, or of an assertion, which a subject and a value follow.
    # Or the name of the element for a class.
    plain_line = re.compile(
        rb" *+<AnnotationProperty [^<>\n]*/>\n(?= *+<(?:Literal[ >]|\w*IRI>[^<\n]*+</\w*IRI>\n *+<(?:Literal|\w*IRI)))"
        rb'| *+<Class \w*IRI="(?P<subject>[^"<\n]*+)"/>\n'
    )

    _has_bare_colon = False

    def namespaces_for(self, entity: Iri) -> list[tuple[str, str]]:
        """Protégé often makes the ontology's IRI the empty prefix, but never writes that prefix by itself."""
        namespaces = super().namespaces_for(entity)
        if self._has_bare_colon:
            return namespaces
        return [each for each in namespaces if each != ("", iri_value(entity))]

    def _after_header(self, text: bytes, after_root: int) -> int:
        prefixes = _PREFIXES.match(text, after_root)
        assert prefixes
        return prefixes.end()

    def check(self, text: bytes, start: int, end: int) -> None:
        super().check(text, start, end)
        refuse(_PREFIX, text, start, end, [b"Prefix"])
        if _BARE_COLON.search(text, start, end):
            self._has_bare_colon = True
        for pattern in (_HIDDEN_IN_TEXT, *_HIDDEN_IN_ATTRIBUTES):
            refuse(pattern, text, start, end)
